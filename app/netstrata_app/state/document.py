"""Everything about the open network, as one immutable value."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from netstrata.core.graph import Graph
from netstrata.core.network import Network
from netstrata.leadership.densities import Densities
from netstrata.leadership.leaders import Leaders
from netstrata.results.result import Result
from netstrata.spectral.eigenspace import Eigenspace
from netstrata_app.state.annotations import Annotation
from netstrata_app.state.changes import EVERYTHING, NOTHING, Change
from netstrata_app.state.groupings import AttributeColours, ColourKey, Grouping
from netstrata_app.state.selection import Selection
from netstrata_app.state.shown import Shown, palette_of
from netstrata_app.state.zoom import Zoom


@dataclass(frozen=True, eq=False)
class Projection:
    eigenspace: Eigenspace
    overview: np.ndarray


@dataclass(frozen=True, eq=False)
class Document:
    network: Network
    origin: Mapping[str, Any] = field(default_factory=dict)
    """The name of the file and the options that it was read with, as the command line calls them."""
    results: tuple[Result, ...] = ()
    shown: Shown | None = None
    selection: Selection = field(default_factory=Selection)
    positions: np.ndarray | None = None
    projection: Projection | None = None
    axis: tuple[float, float] | None = None
    """The range of leaves that the dendrogram and the heat map show, or None for all."""
    zoom: Zoom | None = None
    densities: Densities | None = None
    chain: np.ndarray | None = None
    """A node and those above it, up to its leader. It shows while that node alone is selected."""
    parent: "Document | None" = None
    """The document to go back to, if this network was opened from its selection."""
    key: int = 0
    """The fingerprint of that selection."""
    parts: Mapping[int, "Document"] = field(default_factory=dict)
    """The work done inside selections so far, by fingerprint."""
    colouring: AttributeColours | None = None
    """Colours that nodes wear in place of their communities'."""
    annotations: Mapping[int, Annotation] = field(default_factory=dict)

    @property
    def is_open(self) -> bool:
        return self.network.node_count > 0

    @property
    def result(self) -> Result | None:
        return self.shown.result if self.shown else None

    @property
    def lineage(self) -> list["Document"]:
        """From the whole network down to this one."""
        return [*self.parent.lineage, self] if self.parent else [self]

    @property
    def file_stem(self) -> str:
        """A start for the names of files made from this network."""
        return re.sub(r"[^\w-]+", "-", self.network.title.split(".")[0]).strip("-") or "network"

    @property
    def leaf_range(self) -> tuple[float, float]:
        return self.axis or (0.0, float(max(self.network.node_count, 1)))

    @property
    def leaders(self) -> Leaders | None:
        return self.shown.leaders(self.densities) if self.shown and self.densities else None

    @property
    def node_colours(self) -> np.ndarray:
        assert self.shown is not None
        return (self.colouring or self.shown).node_colours

    def prepared(self) -> "Document":
        """Work out the colours and the leaders now, so that the window's thread need not."""
        for result in self.results:
            palette_of(result)
        _ = self.shown and self.shown.node_colours, self.leaders and self.leaders.heads
        return self

    def colour_key(self, most: int) -> ColourKey:
        assert self.shown is not None
        if self.colouring:
            return self.colouring.key(most)
        return Grouping.of_shown("Communities", self.shown, self.community_name).key(most, "In no community")

    def with_network(self, network: Network, origin: Mapping[str, Any]) -> "Document":
        """The same work on the same nodes and edges, with other attributes."""
        results = {result: replace(result, network=network) for result in self.results}
        return replace(
            self,
            network=network,
            origin={**self.origin, **origin} if self.origin else {},
            results=tuple(results.values()),
            shown=self.shown and replace(self.shown, result=results[self.shown.result]),
            zoom=self.zoom and replace(self.zoom, result=results[self.zoom.result]),
        )

    def handed_up(self) -> "Document":
        """The parent, holding this document among its parts."""
        assert self.parent is not None
        return replace(self.parent, parts={**self.parent.parts, self.key: replace(self, parent=None)})

    def annotation(self, community: int) -> Annotation:
        found = (
            self.annotations.get(int(self.shown.fingerprints[community])) if self.shown and self.annotations else None
        )
        return found or Annotation()

    def selected(self) -> np.ndarray | None:
        """A mask of the selection, or None when nothing is selected and so nothing fades."""
        return self.selection.mask(self.network.node_count) if self.selection else None

    def selected_counts(self) -> np.ndarray:
        """How many main members of each shown community are selected."""
        assert self.shown is not None
        clustering = self.shown.clustering
        return np.bincount(clustering.labels[self.selection.nodes] + 1, minlength=clustering.count + 1)[1:]

    def selected_community(self) -> int | None:
        """The shown community whose members are exactly the selection, if there is one."""
        if self.shown is None or not self.selection:
            return None
        clustering, nodes = self.shown.clustering, self.selection.nodes
        for community in clustering.communities_of(nodes[0]):
            if clustering.sizes[community] == len(nodes) and clustering.mask([community])[nodes].all():
                return community
        return None

    def community_name(self, community: int) -> str:
        """What a community of the shown clustering is called, everywhere."""
        if name := self.annotation(community).name:
            return f"{community + 1} · {name}"
        leaders = self.leaders
        if leaders is None or leaders.heads[community] < 0:
            return str(community + 1)
        return f"{community + 1} · {self.network.labels[leaders.heads[community]]}"

    def changes_since(self, old: "Document") -> Change:
        if self.network is not old.network:
            return EVERYTHING & ~Change.THEME
        change = NOTHING
        for name, flag in _FIELD_CHANGES.items():
            if getattr(self, name) is not getattr(old, name):
                change |= flag
        return change


_FIELD_CHANGES = {
    "results": Change.RESULTS,
    "result": Change.RESULT,
    "shown": Change.LEVEL,
    "selection": Change.SELECTION,
    "positions": Change.POSITIONS,
    "projection": Change.PROJECTION,
    "axis": Change.AXIS,
    "zoom": Change.ZOOM,
    "densities": Change.NAMES,
    "annotations": Change.NAMES,
    "colouring": Change.NAMES,
    "chain": Change.CHAIN,
}
CLOSED = Document(Network(np.empty(0, str), Graph.of(np.zeros(1), np.empty(0), np.empty(0))))
