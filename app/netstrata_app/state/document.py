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
from netstrata.results.node_measures import NodeMeasure, measures_for
from netstrata.transform.part import on_source, places_in, source_of
from netstrata.transform.steps import KeepNodes, Step
from netstrata_app.state.annotations import Annotation
from netstrata_app.state.changes import EVERYTHING, NOTHING, Change
from netstrata_app.state.groupings import ColourKey, Grouping
from netstrata_app.state.work import Work

Steps = tuple[Step, ...]


@dataclass(frozen=True, eq=False)
class Document(Work):
    """The fields of `Work` are those of the network on screen."""

    origin: Mapping[str, Any] = field(default_factory=dict)
    """The name of the file and the options that it was read with, as the command line calls them."""
    steps: Steps = ()
    """What leads from the source to the network on screen."""
    shelved: Mapping[Steps, Work] = field(default_factory=dict)
    """The work done after other steps."""
    annotations: Mapping[int, Annotation] = field(default_factory=dict)
    """By the fingerprint of their members."""
    measures: tuple[str, ...] = ()
    """The titles of the computed columns that are switched on."""
    colour_by: str | None = None
    """The title of the column that `colouring` is kept in step with."""

    @staticmethod
    def of_works(works: Mapping[Steps, Work], steps: Steps) -> "Document":
        shelved = {other: work for other, work in works.items() if other != steps}
        return Document(**_work_fields(works[steps]), steps=steps, shelved=shelved)

    @property
    def is_open(self) -> bool:
        return self.source.node_count > 0

    @property
    def source(self) -> Network:
        return source_of(self.network)

    @property
    def trail(self) -> list[tuple[str, Steps]]:
        """The title and the steps of each network on the way down to this one."""
        inner = [
            (step.title, self.steps[: index + 1])
            for index, step in enumerate(self.steps)
            if isinstance(step, KeepNodes)
        ]
        return [(self.source.title, ()), *inner]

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

    def moved_to(self, steps: Steps, network: Network) -> "Document":
        """With the work that was left there, if any. `network` is what those steps give."""
        works = self.works
        work = works.pop(steps, None) or Work(network)
        work = replace(work, network=on_source(work.network, self.source))
        return replace(self, **_work_fields(work), steps=steps, shelved=works)

    def earlier_positions(self) -> np.ndarray | None:
        """Where the nodes stood in the work that was left last; NaN for those that were not in it."""
        for work in reversed(list(self.shelved.values())):
            if work.positions is not None:
                places = places_in(work.network, self.network.identities)
                return np.where((places >= 0)[:, None], work.positions[places], np.float32(np.nan))
        return None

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

    def heading(self, title: str) -> str:
        """What a column is called on screen."""
        return self.offered_measures[title].heading(self.network) if title in self.offered_measures else title

    def colour_key(self, most: int) -> ColourKey:
        assert self.shown is not None
        if self.colouring:
            return self.colouring.key(most)
        return Grouping.of_shown("Communities", self.shown, self.community_name).key(most, "In no community")

    def annotation(self, community: int) -> Annotation:
        found = (
            self.annotations.get(int(self.shown.fingerprints[community])) if self.shown and self.annotations else None
        )
        return found or Annotation()

    def community_name(self, community: int) -> str:
        """What a community of the shown clustering is called, everywhere."""
        if name := self.annotation(community).name:
            return f"{community + 1} · {name}"
        leaders = self.leaders
        if leaders is None or leaders.heads[community] < 0:
            return str(community + 1)
        return f"{community + 1} · {self.network.labels[leaders.heads[community]]}"

    def name_and_leader(self, community: int) -> str:
        """The name, and the leader too if that is not what it is named after."""
        leaders, name = self.leaders, self.community_name(community)
        if leaders and leaders.heads[community] >= 0 and self.annotation(community).name:
            return f"{name} ({self.network.labels[leaders.heads[community]]})"
        return name

    def changes_since(self, old: "Document") -> Change:
        if self.network is not old.network:
            return EVERYTHING & ~Change.THEME
        change = NOTHING
        for name, flag in _FIELD_CHANGES.items():
            if getattr(self, name) is not getattr(old, name):
                change |= flag
        return change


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
    "measures": Change.COLUMNS,
    "computed": Change.COLUMNS,
    "colour_by": Change.COLUMNS,
}

CLOSED = Document(Network(np.empty(0, str), Graph.of(np.zeros(1), np.empty(0), np.empty(0))))
