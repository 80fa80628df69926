"""The network that readers make and methods take."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType

import numpy as np

from netstrata.core.graph import Graph, frozen
from netstrata.core.proximity import Proximity
from netstrata.core.texts import TEXT, in_pieces, taken, text_array
from netstrata.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An immutable network with positive weights and no loops. Its nodes are numbered from 0."""

    names: np.ndarray
    """One distinct text for each node."""
    arcs: Graph
    """The edges as given: symmetric unless the network is directed."""
    directed: bool = False
    weighted: bool = False
    attributes: Mapping[str, np.ndarray] = field(default_factory=dict)
    """Columns of text (empty where missing) or floats (NaN where missing), one value for each node."""
    title: str = "Network"
    warnings: tuple[str, ...] = ()
    """What was merged, left out or assumed on the way in."""
    proximity: Proximity | None = None
    """Present where the edges are only the nearest neighbours in a similarity matrix or among points."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "names", text_array(self.names))
        columns = {name: frozen(values) for name, values in self.attributes.items()}
        object.__setattr__(self, "attributes", MappingProxyType(columns))

    def __repr__(self) -> str:
        return f"<Network {self.title!r}: {self.node_count} nodes, {self.edge_count} edges>"

    @property
    def node_count(self) -> int:
        return len(self.names)

    @property
    def edge_count(self) -> int:
        """Distinct unordered pairs."""
        return len(self.graph.indices) // 2

    @cached_property
    def graph(self) -> Graph:
        """The undirected form, as `direction_note` describes it."""
        if not self.directed:
            return self.arcs
        matrix = self.arcs.matrix()
        return Graph.from_matrix(matrix + matrix.T if self.weighted else matrix.maximum(matrix.T))

    @property
    def direction_note(self) -> str:
        """How `graph` combines the directions of a directed network."""
        if self.weighted:
            return "Directions were combined: the weights of a → b and b → a were added."
        return "Directions were combined: two nodes are tied if either points to the other."

    @cached_property
    def component_count(self) -> int:
        """Connected components, ignoring direction."""
        return int(self.graph.components().max(initial=-1)) + 1

    @cached_property
    def labels(self) -> np.ndarray:
        """What to call each node on screen: its `label` or `name` attribute if any, else its name."""
        for title, column in self.attributes.items():
            if title.lower() in ("label", "name") and column.dtype == TEXT:
                return text_array(_filled(column, self.names))
        return self.names

    def prepared(self) -> Network:
        """Fill the caches now, so that the window's thread never has to."""
        _ = self.graph, self.labels, self.component_count
        return self

    def subnetwork(self, nodes: np.ndarray, title: str) -> Network:
        """The network among the given nodes, which must be in rising order."""
        attributes = {name: taken(values, nodes) for name, values in self.attributes.items()}
        proximity = self.proximity.among(nodes) if self.proximity else None
        return Network(
            taken(self.names, nodes),
            self.arcs.subgraph(nodes),
            self.directed,
            self.weighted,
            attributes,
            title,
            (),
            proximity,
        )

    def node_named(self, name: str) -> int:
        """The node with this name or, failing that, this label. The error suggests near matches."""
        for column in (self.names, self.labels):
            if len(found := np.flatnonzero(column == name)) == 1:
                return int(found[0])
        raise InputError(self._no_such_node(name))

    def _no_such_node(self, name: str) -> str:
        """A message that offers names which contain, or nearly spell, the one asked for."""
        near = self.search(name)[:5].tolist()
        if not near:
            lowered = self._searchable[-1]
            alike = np.flatnonzero(np.abs(np.strings.str_len(lowered) - len(name)) <= 3)[:100_000]
            nodes = dict(zip(lowered[alike].tolist(), alike.tolist(), strict=True))
            near = [nodes[match] for match in difflib.get_close_matches(name.lower(), nodes, 5)]
        offers = [
            label if label == own else f"{label} (id {own})"
            for label, own in zip(self.labels[near].tolist(), self.names[near].tolist(), strict=True)
        ]
        return f"There is no node named '{name}'." + (f" Did you mean: {', '.join(offers)}?" if near else "")

    def search(self, text: str) -> np.ndarray:
        """Nodes whose label or name holds the text, in any case: whole matches first, then by degree."""
        wanted = text.strip().lower()
        closeness = np.zeros(self.node_count, np.int8)
        for column in self._searchable:
            closeness = np.maximum(closeness, _closeness(column, wanted))
        found = np.flatnonzero(closeness)
        return found[np.lexsort((-self.graph.degrees()[found], -closeness[found]))]

    @cached_property
    def _searchable(self) -> list[np.ndarray]:
        columns = [self.names] if self.labels is self.names else [self.names, self.labels]
        return [_lowered(column) for column in columns]


def _filled(column: np.ndarray, fallback: np.ndarray) -> np.ndarray:
    return in_pieces(len(column), lambda piece: np.where(column[piece] == "", fallback[piece], column[piece]))


def _lowered(column: np.ndarray) -> np.ndarray:
    return in_pieces(len(column), lambda piece: [text.lower() for text in column[piece].tolist()])


def _closeness(column: np.ndarray, wanted: str) -> np.ndarray:
    """1 for text that holds what is wanted, 2 if it starts so, 3 if it is just that."""

    def score(piece: slice) -> np.ndarray:
        place = np.strings.find(column[piece], wanted)
        return (place >= 0).astype(np.int8) + (place == 0) + (column[piece] == wanted)

    return in_pieces(len(column), score, np.int8)
