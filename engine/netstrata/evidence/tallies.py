"""The sums over each group from which its description length follows. They take one pass over the edges."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netstrata.core.clustering import common_parts
from netstrata.core.graph import Graph
from netstrata.runtime.compiled import kernel

# The columns of `Groups.sums`.
NODES, DEGREES, SQUARES, EDGES, SCORES = range(5)
# Weights that nearly all tie are not stretched to variance 1, or one heavy edge would pass for a community.
_MOST_STRETCH = 2**0.5


@dataclass(frozen=True, eq=False)
class Groups:
    """A partition in which no group spans two connected components."""

    sums: np.ndarray
    """For each group: its nodes, Σd, Σd², the edges inside it, and the sum of their scores."""
    members: np.ndarray
    """One node of each group."""
    of_finer: np.ndarray
    """The group that holds each group of the partition below."""


@dataclass(frozen=True, eq=False)
class Baseline:
    """What all partitions of one graph share."""

    scored: Graph
    """The edges, with normal scores in place of weights."""
    weighted: bool
    components: np.ndarray
    component_edges: np.ndarray

    @staticmethod
    def of(graph: Graph, components: np.ndarray) -> "Baseline":
        weighted = bool(len(graph.weights)) and graph.weights.min() < graph.weights.max()
        scored = graph.reweighted(normal_scores(graph.weights)) if weighted else graph
        return Baseline(scored, weighted, components, np.bincount(components, graph.degrees()) / 2)

    @cached_property
    def _listed(self) -> tuple[np.ndarray, np.ndarray]:
        return _listed_once(self.scored)

    def expected(self, groups: Groups) -> np.ndarray:
        """μ = ((Σd)² − Σd²)/4m: the edges that chance would put inside each group, within its component."""
        edges = self.component_edges[self.components[groups.members]]
        return (groups.sums[:, DEGREES] ** 2 - groups.sums[:, SQUARES]) / np.maximum(4 * edges, 1)

    def nested(self, partitions: Iterable[np.ndarray]) -> Iterator[Groups]:
        """For nested partitions from the finest up, and last for the components."""
        graph, degrees = self.scored, self.scored.degrees().astype(float)
        sums = np.column_stack([np.ones(len(degrees)), degrees, degrees**2, np.zeros((len(degrees), 2))])
        ends, scores = (values.copy() for values in self._listed)
        members = np.arange(graph.node_count)
        for labels in (*partitions, self.components):
            of_finer = common_parts(labels[members], self.components[members])
            sums, left = _gather(sums, of_finer, int(of_finer.max()) + 1, ends, scores)
            ends, scores, finer, members = ends[:left], scores[:left], members, np.empty(len(sums), np.intp)
            members[of_finer] = finer
            sums[:, SCORES] *= self.weighted
            yield Groups(sums, members, of_finer)


def normal_scores(weights: np.ndarray) -> np.ndarray:
    """The ranks through the normal quantile function. Equal weights share the mean of their stretch of it."""
    from scipy.special import ndtri

    _, places, counts = np.unique(weights, return_inverse=True, return_counts=True)
    heights = np.exp(-0.5 * ndtri(np.append(0, np.cumsum(counts)) / len(weights)) ** 2) / np.sqrt(2 * np.pi)
    scores = (-np.diff(heights) * len(weights) / counts)[places]
    return scores * min(1 / scores.std(), _MOST_STRETCH)


@kernel
def _listed_once(graph: Graph) -> tuple[np.ndarray, np.ndarray]:
    """The two ends and the weight of each edge."""
    ends, weights = np.empty((len(graph.indices) // 2 + 1, 2), np.int32), np.empty(len(graph.indices) // 2 + 1)
    count = 0
    for node in range(len(graph.indptr) - 1):
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            ends[count, 0], ends[count, 1], weights[count] = node, graph.indices[entry], graph.weights[entry]
            count += (graph.indices[entry] > node) & (count < len(weights) - 1)
    return ends[:count], weights[:count]


@kernel
def _gather(
    finer: np.ndarray, groups: np.ndarray, count: int, ends: np.ndarray, scores: np.ndarray
) -> tuple[np.ndarray, int]:
    """Add up the finer sums and the edges that now lie inside. The other edges move to the front, renumbered."""
    sums = np.zeros((count, finer.shape[1]))
    for item in range(len(groups)):
        for column in range(finer.shape[1]):
            sums[groups[item], column] += finer[item, column]
    left = 0
    for edge in range(len(scores)):
        first, second = groups[ends[edge, 0]], groups[ends[edge, 1]]
        if first == second:
            sums[first, EDGES] += 1
            sums[first, SCORES] += scores[edge]
        else:
            ends[left, 0], ends[left, 1], scores[left] = first, second, scores[edge]
            left += 1
    return sums, left
