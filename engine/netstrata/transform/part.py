"""Some nodes and edge records of a source network, as a network of its own."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np

from netstrata.core.edges import Edges
from netstrata.core.graph import Graph
from netstrata.core.network import Network
from netstrata.core.proximity import Proximity
from netstrata.core.read_only import frozen
from netstrata.core.table import Table
from netstrata.core.texts import taken


class Part(Network):
    """It holds only what was chosen, and builds the rest on demand. Build one with `part_of`."""

    source: Network
    kept_bits: np.ndarray | None
    """One packed bit for each of the source's records; None keeps all those between the nodes."""

    def __init__(self, source: Network, identities: np.ndarray, kept_bits: np.ndarray | None) -> None:
        vars(self).update(source=source, identities=frozen(identities, np.int32), kept_bits=kept_bits)
        vars(self).update(
            directed=source.directed,
            weighted=source.weighted,
            title=source.title,
            construction=source.construction,
            warnings=source.warnings,
            reading=source.reading,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Part, (self.source, self.identities, self.kept_bits)

    def release(self) -> None:
        """Forget all that can be built again, for a part that is no longer on screen."""
        for name in list(vars(self)):
            if name != "identities" and isinstance(getattr(Part, name, None), cached_property):
                vars(self).pop(name, None)

    def record_rows(self) -> np.ndarray:
        """The rows of the source's `edges` that are in the part."""
        edges, inside = self.source.edges, self._places() >= 0
        kept = inside[edges.sources] & inside[edges.targets]
        if self.kept_bits is not None:
            kept &= np.unpackbits(self.kept_bits, count=len(kept)).view(bool)
        return np.flatnonzero(kept)

    def _places(self) -> np.ndarray:
        return places_in(self, self.source.identities)

    @property
    def node_count(self) -> int:
        return len(self.identities)

    @property
    def _is_whole(self) -> bool:
        return self.node_count == self.source.node_count

    @cached_property
    def names(self) -> np.ndarray:
        return self.source.names if self._is_whole else frozen(taken(self.source.names, self.identities))

    @cached_property
    def arcs(self) -> Graph:
        if self.kept_bits is None:
            return self.source.arcs.subgraph(self.identities)
        return bare_edges(self).arcs(self.node_count, self.directed)

    @cached_property
    def records(self) -> Edges:
        return self.source.edges.rows(self.record_rows()).renumbered(self._places())

    @cached_property
    def columns(self) -> Table:
        return self.source.columns if self._is_whole else self.source.columns.rows(self.identities)

    @cached_property
    def drawing(self) -> Table:
        return self.source.drawing.rows(self.identities)

    @cached_property
    def proximity(self) -> Proximity | None:
        """With some ties left out, all pairs no longer stand behind the edges."""
        whole = self.source.proximity
        return whole.among(self.identities) if whole and self.kept_bits is None else None

    @cached_property
    def keys(self) -> tuple[Hashable, ...] | None:
        keys = self.source.keys
        return keys and tuple(keys[node] for node in self.identities.tolist())


def source_of(network: Network) -> Network:
    return network.source if isinstance(network, Part) else network


def bare_edges(network: Network) -> Edges:
    """Its records, without the cost of copying their columns."""
    if not isinstance(network, Part):
        return network.edges.bare()
    places = places_in(network, network.source.identities)
    return network.source.edges.bare().rows(network.record_rows()).renumbered(places)


def part_of(network: Network, nodes: np.ndarray | None = None, records: np.ndarray | None = None) -> Part:
    """Keep some nodes, given in rising order, and the rows of `network.edges` that a mask marks."""
    source, bits = source_of(network), network.kept_bits if isinstance(network, Part) else None
    if records is not None and isinstance(network, Part):
        kept = np.zeros(len(source.edges), bool)
        kept[network.record_rows()[records]] = True
        bits = np.packbits(kept)
    elif records is not None:
        bits = np.packbits(records)
    return Part(source, network.identities if nodes is None else network.identities[nodes], bits)


def on_source(network: Network, source: Network) -> Network:
    """The same choice from a source that differs only in its columns."""
    if source_of(network) is source:
        return network
    if not isinstance(network, Part):
        return source
    part = Part(source, network.identities, network.kept_bits)
    vars(part).update({name: value for name, value in vars(network).items() if name in ("names", "arcs", "graph")})
    return part


def on_larger_source(network: Network, source: Network) -> Part:
    """The same nodes and records, of a source that has more of both after them."""
    kept = np.zeros(len(source.edges), bool)
    kept[network.record_rows() if isinstance(network, Part) else slice(len(network.edges))] = True
    return Part(source, network.identities, np.packbits(kept))


def places_in(network: Network, identities: np.ndarray) -> np.ndarray:
    """The node that has each identity, or −1."""
    places = np.full(max(source_of(network).node_count, identities.max(initial=0) + 1), -1, np.int32)
    places[network.identities] = np.arange(network.node_count)
    return places[identities]
