"""Compares a network's modularity with that of random networks with the same degrees and weights."""

from dataclasses import dataclass

import numpy as np

from netstrata.core.graph import Graph
from netstrata.core.network import Network
from netstrata.modularity.louvain import louvain
from netstrata.modularity.polish import Polisher
from netstrata.runtime.compiled import kernel
from netstrata.runtime.progress import Progress

_MOST_REWIRINGS = 100
_SWAPS_PER_EDGE = 5
_SWAPS_AT_ONCE = 500_000
# Networks that grow, as by preferential attachment, differ a little from their rewirings without having groups.
_MARGIN = 0.02


@dataclass(frozen=True)
class Rewiring:
    """Both modularities come from the same search, in the largest component, so neither has a head start."""

    modularity: float
    highest_rewired: float
    count: int

    @property
    def beats_chance(self) -> bool:
        return self.modularity > self.highest_rewired + _MARGIN


def rewiring_test(network: Network, progress: Progress) -> Rewiring:
    """Stops as soon as a rewiring does as well, or once the gap is far beyond their spread."""
    components, random = network.components, np.random.default_rng(0)
    graph = network.graph.subgraph(np.flatnonzero(components == np.bincount(components).argmax()))
    observed, scores = _modularity(graph, random, progress.silent()), list[float]()
    while True:
        progress.step(len(scores) / _MOST_REWIRINGS)
        scores.append(_modularity(rewired(graph, random, progress.silent()), random, progress.silent()))
        found = Rewiring(observed, max(scores), len(scores))
        plain = len(scores) >= 10 and observed - _MARGIN > np.mean(scores) + 8 * np.std(scores)
        if plain or not found.beats_chance or len(scores) == _MOST_REWIRINGS:
            return found


def rewired(graph: Graph, random: np.random.Generator, progress: Progress) -> Graph:
    """By swapping the ends of random pairs of edges. The weights are dealt out afresh."""
    from scipy.sparse import coo_array

    neighbours, owners, twins = graph.indices.copy(), graph.sources(), graph.reverse_entries()
    swaps = _SWAPS_PER_EDGE * len(neighbours) // 2
    for done in range(0, swaps, _SWAPS_AT_ONCE):
        progress.check()
        pairs = random.integers(len(neighbours), size=(min(_SWAPS_AT_ONCE, swaps - done), 2))
        _swap(graph.indptr, neighbours, owners, twins, pairs)
    once = owners < neighbours
    weights = random.permutation(graph.weights[owners < graph.indices])
    half = coo_array((weights, (owners[once], neighbours[once])), shape=(graph.node_count,) * 2)
    return Graph.from_matrix(half + half.T)


def _modularity(graph: Graph, random: np.random.Generator, progress: Progress) -> float:
    polisher = Polisher(graph, graph.strengths(), progress)
    return polisher.modularity(polisher.move_nodes(louvain(graph, polisher.strengths, random, progress, 1.0), 1.0))


@kernel
def _tied(indptr: np.ndarray, neighbours: np.ndarray, first: int, second: int) -> bool:
    """Or the same node. It scans the shorter list."""
    if indptr[first + 1] - indptr[first] > indptr[second + 1] - indptr[second]:
        first, second = second, first
    found = first == second
    for entry in range(indptr[first], indptr[first + 1]):
        found |= neighbours[entry] == second
    return found


@kernel
def _swap(indptr: np.ndarray, neighbours: np.ndarray, owners: np.ndarray, twins: np.ndarray, pairs: np.ndarray) -> None:
    """For each pair of entries, a–b and c–d become a–d and c–b unless that makes a loop or a repeat."""
    for pair in range(len(pairs)):
        ab, cd = pairs[pair, 0], pairs[pair, 1]
        a, b, c, d, ba, dc = owners[ab], neighbours[ab], owners[cd], neighbours[cd], twins[ab], twins[cd]
        if not (_tied(indptr, neighbours, a, d) or _tied(indptr, neighbours, c, b)):
            neighbours[ab], neighbours[dc], neighbours[cd], neighbours[ba] = d, a, b, c
            twins[ab], twins[dc], twins[cd], twins[ba] = dc, ab, ba, cd
