"""Everything about the open file, as one immutable value: a source network, steps, and the work after each."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from netstrata.core.columns import Column
from netstrata.core.graph import Graph
from netstrata.core.network import Network
from netstrata.core.table import Table
from netstrata.layout.palette import NO_COLOUR
from netstrata.leadership.leaders import name_after
from netstrata.results.node_measures import NodeMeasure, measures_for
from netstrata.results.result import Result
from netstrata.transform.filters import Filter
from netstrata.transform.part import on_source, places_in, source_of
from netstrata.transform.steps import KeepNodes, OneFile, Step
from netstrata_app.state.annotations import Annotation
from netstrata_app.state.appearance import STORED, Appearance, as_stored
from netstrata_app.state.changes import EVERYTHING, NOTHING, Change
from netstrata_app.state.groupings import ColourKey, ColumnColours, Grouping, looks_like_codes
from netstrata_app.state.preview import Preview
from netstrata_app.state.shown import serial_of
from netstrata_app.state.work import Work

Steps = tuple[Step, ...]
_KEPT_WHOLE = 1
_SMALL_ENOUGH = 200_000
"""Work on a network of fewer entries is always kept whole."""


@dataclass(frozen=True, eq=False)
class Document(Work):
    """The fields of `Work` are those of the network on screen."""

    origin: Mapping[str, Any] = field(default_factory=dict)
    """The name of the file and the options that it was read with, as the command line calls them."""
    steps: Steps = ()
    """What leads from the source to the network on screen."""
    plan: Steps = ()
    """The same, with the filters that are switched off or keep everything."""
    files: tuple[OneFile, ...] = ()
    """The parts of the source, if it is made of several files."""
    periods: Mapping[str, Steps] = field(default_factory=dict)
    """The steps that give each period, by its name."""
    preview: Preview | None = None
    shelved: Mapping[Steps, Work] = field(default_factory=dict)
    """The work done after other steps."""
    annotations: Mapping[int, Annotation] = field(default_factory=dict)
    """By the fingerprint of their members."""
    measures: tuple[str, ...] = ()
    """The titles of the computed columns that are switched on."""
    colour_by: str | None = None
    """The title of the column that `colouring` is kept in step with."""
    appearance: Appearance = field(default_factory=Appearance)

    @staticmethod
    def of_file(network: Network, origin: Mapping[str, Any]) -> "Document":
        appearance, colour_by = as_stored(network)
        return Document(network.prepared(), origin=origin, appearance=appearance, colour_by=colour_by)

    @staticmethod
    def of_works(works: Mapping[Steps, Work], steps: Steps) -> "Document":
        shelved = {other: work for other, work in works.items() if other != steps}
        return Document(**_work_fields(works[steps]), steps=steps, plan=steps, shelved=shelved)

    @property
    def is_open(self) -> bool:
        return self.source.node_count > 0

    @property
    def source(self) -> Network:
        return source_of(self.network)

    @property
    def trail(self) -> list[tuple[str, Steps]]:
        """The title and the plan of each network on the way down to this one, each with its own filters."""
        cuts = [index for index, step in enumerate(self.plan) if isinstance(step, KeepNodes)]
        root = self.plan[0].description if self.plan and isinstance(self.plan[0], OneFile) else self.source.title
        titles = [root, *(self.plan[index].description for index in cuts)]
        return [(title, self.plan[:stop]) for title, stop in zip(titles, [*cuts, len(self.plan)], strict=True)]

    @property
    def runs(self) -> list[tuple[Steps, Result]]:
        """Those on this map under any filters, oldest first. Of the periods, only the one on screen."""
        periods = set(self.periods.values()) - {self.steps}
        works = {steps: work for steps, work in self.works.items() if stage_of(steps) == stage_of(self.steps)}
        runs = [(steps, run) for steps, work in works.items() if steps not in periods for run in work.results]
        return sorted(runs, key=lambda run: serial_of(run[1]))

    @property
    def filters(self) -> list[Filter]:
        return filters_in(self.steps)

    @property
    def title(self) -> str:
        return self.trail[-1][0]

    @property
    def file_stem(self) -> str:
        return file_stem(self.title)

    @property
    def works(self) -> dict[Steps, Work]:
        """All of them, the one on screen last."""
        return {**self.shelved, self.steps: Work(**_work_fields(self))}

    def moved_to(self, plan: Steps, network: Network) -> "Document":
        """With the work that was left there, if any. `network` is what those steps give."""
        works, steps = self.works, in_force(plan)
        work = works.pop(steps, None) or Work(network)
        work = replace(work, network=on_source(work.network, self.source))
        for key, old in list(works.items())[:-_KEPT_WHOLE]:
            works[key] = self.to_shelve(old) if filters_in(key) else old
        return replace(self, **_work_fields(work), steps=steps, plan=plan, shelved=works, preview=None)

    def to_shelve(self, work: Work) -> Work:
        return work.lightened() if len(self.source.arcs.indices) > _SMALL_ENOUGH else work

    def forerunner(self) -> Work | None:
        """The work that was left last, if only filters or the file set it apart from this one."""
        for steps, work in reversed(list(self.shelved.items())):
            if work.shown:
                return work if stage_of(steps) == stage_of(self.steps) else None
        return None

    def earlier_positions(self, network: Network) -> np.ndarray | None:
        """Where a network's nodes stood last; NaN for those that were not drawn in that layout."""
        places, found = np.full((network.node_count, 2), np.nan, np.float32), False
        for work in reversed(self.works.values()):
            if work.positions is not None:
                rows, known = places_in(work.network, network.identities), ~np.isnan(places[:, 0])
                shared, new = known & (rows >= 0), ~known & (rows >= 0)
                if not found or (shared.any() and np.array_equal(places[shared], work.positions[rows[shared]])):
                    places[new], found = work.positions[rows[new]], True
                if not np.isnan(places[:, 0]).any():
                    break
        return places if found else None

    def worn_colours(self, network: Network) -> np.ndarray:
        """The colour of each node's community when it was last shown, or `NO_COLOUR`."""
        worn = np.full(network.node_count, NO_COLOUR)
        for work in reversed(self.works.values()):
            if work.shown and (worn == NO_COLOUR).any():
                rows = places_in(work.network, network.identities)
                new = (worn == NO_COLOUR) & (rows >= 0)
                worn[new] = work.shown.node_colours[rows[new]]
        return worn

    @cached_property
    def offered_measures(self) -> dict[str, NodeMeasure]:
        return measures_for(self.source)

    def measured(self, measure: NodeMeasure) -> Column | None:
        """Its column, if that is up to date."""
        found = self.computed.get(measure.name)
        return found.column if found and found.basis is self.basis(measure.basis) else None

    def title_of(self, name: str) -> str:
        """The title of a measure's column."""
        return next(title for title, measure in self.offered_measures.items() if measure.name == name)

    @cached_property
    def computed_columns(self) -> Table:
        found = {
            title: self.measured(measure) for title, measure in self.offered_measures.items() if title in self.measures
        }
        return Table({title: column for title, column in found.items() if column is not None})

    @cached_property
    def columns(self) -> Table:
        """The computed columns that are switched on and up to date, and the file's own."""
        return Table({**self.computed_columns, **self.network.columns})

    def column(self, title: str | None, stored: str) -> Column | None:
        """The column of that title, or for `STORED` that part of the file's drawing."""
        return (
            self.network.drawing.get(stored) if title == STORED else None if title is None else self.columns.get(title)
        )

    def heading(self, title: str) -> str:
        """What a column is called on screen."""
        return self.offered_measures[title].heading(self.network) if title in self.offered_measures else title

    def colours_by(self, column: Column) -> ColumnColours:
        """For the column that `colour_by` names. It reads every node."""
        title, as_groups = self.colour_by or "", self.appearance.as_groups
        if title == STORED:
            return ColumnColours.stored(column)
        guess = title not in self.offered_measures and looks_like_codes(column)
        return ColumnColours.of(self.heading(title), column, guess if as_groups is None else as_groups)

    def colour_key(self, most: int) -> ColourKey:
        assert self.shown is not None
        if self.colouring:
            return self.colouring.key(most)
        return Grouping.of_shown("Communities", self.shown, self.community_name).key(most, "In no community")

    def annotation(self, community: int) -> Annotation:
        return (self.shown and self.shown.annotations(self.annotations).get(community)) or Annotation()

    def given_name(self, community: int) -> str:
        """The user's name for a community, else its telling terms, else nothing."""
        terms = (
            self.terms.names if self.terms and self.shown and self.terms.clustering is self.shown.clustering else None
        )
        return self.annotation(community).name or (terms[community] if terms else "")

    def leader_label(self, community: int) -> str:
        head = self.leaders.heads[community] if self.leaders else -1
        return self.network.labels[head] if head >= 0 else ""

    def community_name(self, community: int) -> str:
        """What a community of the shown clustering is called, everywhere."""
        name = self.given_name(community) or name_after(self.leader_label(community))
        return f"{community + 1} · {name}" if name else str(community + 1)

    def name_and_leader(self, community: int) -> str:
        """The name, and the leader too if that is not what it is named after."""
        name, leader = (
            self.community_name(community) + " ↩" * self.annotation(community).carried,
            self.leader_label(community),
        )
        return f"{name} ({leader})" if leader and self.given_name(community) else name

    def changes_since(self, old: "Document") -> Change:
        if self.network is not old.network:
            return EVERYTHING & ~Change.THEME
        change = NOTHING
        for name, flag in _FIELD_CHANGES.items():
            if getattr(self, name) is not getattr(old, name):
                change |= flag
        return change


def in_force(plan: Steps) -> Steps:
    return tuple(step for step in plan if step.active)


def filters_in(steps: Steps) -> list[Filter]:
    return [step for step in steps if isinstance(step, Filter)]


def stage_of(steps: Steps) -> Steps:
    """Networks of one stage share a map."""
    return tuple(step for step in steps if isinstance(step, KeepNodes))


def file_stem(title: str) -> str:
    """A start for the names of files made from a network."""
    return re.sub(r"[^\w-]+", "-", title.split(".")[0]).strip("-") or "network"


def _work_fields(work: Work) -> dict[str, Any]:
    return {item.name: getattr(work, item.name) for item in fields(Work)}


_FIELD_CHANGES = {
    "results": Change.RESULTS,
    "shelved": Change.RESULTS,
    "result": Change.RESULT,
    "shown": Change.LEVEL,
    "selection": Change.SELECTION,
    "positions": Change.POSITIONS,
    "projection": Change.PROJECTION,
    "axis": Change.AXIS,
    "zoom": Change.ZOOM,
    "densities": Change.NAMES,
    "leaders": Change.NAMES,
    "annotations": Change.NAMES,
    "colouring": Change.NAMES,
    "rewiring": Change.VERDICT,
    "chain": Change.CHAIN,
    "appearance": Change.COLUMNS,
    "terms": Change.NAMES,
    "plan": Change.STEPS,
    "periods": Change.STEPS,
    "preview": Change.PREVIEW,
    "measures": Change.COLUMNS,
    "computed": Change.COLUMNS,
    "colour_by": Change.COLUMNS,
}

CLOSED = Document(Network(np.empty(0, str), Graph.of(np.zeros(1), np.empty(0), np.empty(0))))
