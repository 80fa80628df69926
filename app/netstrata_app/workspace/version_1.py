"""Reads workspace format 1, in which a selection that was opened is a whole document inside its parent's."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from netstrata.core.network import Network
from netstrata.storage import version_1
from netstrata.storage.archive import Reader
from netstrata.transform.part import on_source, places_in
from netstrata.transform.steps import KeepNodes
from netstrata_app.state.annotations import Annotation, fingerprint, fingerprints
from netstrata_app.state.display import MapMode
from netstrata_app.state.document import Document, Steps
from netstrata_app.state.work import Work
from netstrata_app.workspace.work import load_work


def load_document(source: Reader) -> Document:
    root = source.manifest["document"]
    found = _Found(source, version_1.load_network(root["network"], source))
    found.visit(root, (), found.network)
    stored, steps = root, Steps()
    for key in source.manifest["trail"]:
        stored = stored["parts"][key]
        steps = found.steps[id(stored)]
    works = {
        steps: replace(work, network=on_source(work.network, found.network)) for steps, work in found.works.items()
    }
    return replace(
        Document.of_works(works, steps),
        origin=dict(root["origin"]),
        annotations=found.annotations,
        colour_by=stored["colour_by"] or root["colour_by"],
    )


def map_mode(display: Any) -> MapMode:
    if display["collapsed"]:
        return MapMode.COMMUNITIES
    leading = display["mark_leaders"] or display["parent_links"] or display["size_by_density"]
    return MapMode.LEADERS if leading else MapMode.NODES


@dataclass
class _Found:
    source: Reader
    network: Network
    works: dict[Steps, Work] = field(default_factory=dict)
    steps: dict[int, Steps] = field(default_factory=dict)
    """By the id of the stored document."""
    annotations: dict[int, Annotation] = field(default_factory=dict)

    def visit(self, stored: Any, steps: Steps, network: Network) -> None:
        upgraded = {
            "results": [version_1.upgraded_result(item) for item in stored["results"]],
            "shown": stored["shown"] and stored["shown"] | {"level": stored["shown"]["cut"]},
            "computed": {},
            "rewiring": None,
        }
        self.steps[id(stored)], self.works[steps] = steps, load_work(stored | upgraded, self.source, network)
        self._keep_annotations(stored["annotations"], self.works[steps])
        identities = (
            dict(zip(network.names.tolist(), network.identities.tolist(), strict=True)) if stored["parts"] else {}
        )
        for part in stored["parts"].values():
            own = version_1.load_network(part["network"], self.source)
            step = KeepNodes.of(own.title, np.array([identities[name] for name in own.names.tolist()]))
            inner = step.apply(network)
            self._keep_columns(own, places_in(inner, self.network.identities))
            self.visit(part, (*steps, step), inner)

    def _keep_columns(self, part: Network, rows: np.ndarray) -> None:
        """A node table could be joined to a part alone. Its columns go to the source."""
        known, inside = self.network.columns, np.flatnonzero(rows >= 0)
        added = {
            title: column[rows]
            for title, column in part.columns.items()
            if title not in known or known[title][inside].texts() != column.texts()
        }
        if added:
            self.network = replace(self.network, columns=known.beside(added, " (2)"))

    def _keep_annotations(self, stored: Any, work: Work) -> None:
        """Format 1 holds only a fingerprint, of a part's own node numbers. The runs tell whose it is."""
        members: dict[int, np.ndarray] = {}
        keys = np.array([int(key, 16) for key in stored], np.uint64)
        clusterings = [run.clustering(level) for run in work.results for level in run.all_levels]
        for clustering in [*clusterings, *([work.shown.clustering] if work.shown else [])] if stored else []:
            prints = fingerprints(clustering, np.arange(work.network.node_count))
            for community in np.flatnonzero(np.isin(prints, keys)).tolist():
                members[int(prints[community])] = work.network.identities[clustering.mask([community])]
        for key, item in zip(keys.tolist(), stored.values(), strict=True):
            new = Annotation(str(item["name"]), str(item["note"]), members.get(key))
            key = key if new.members is None else fingerprint(new.members)
            old = self.annotations.get(key, Annotation())
            self.annotations[key] = Annotation(
                _both(old.name, new.name, " / "), _both(old.note, new.note, "\n"), new.members
            )


def _both(first: str, second: str, separator: str) -> str:
    """The same nodes could be named once in a part and once outside it."""
    return separator.join(dict.fromkeys(filter(None, (first, second))))
