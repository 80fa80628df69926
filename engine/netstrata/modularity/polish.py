"""Improves a partition by moving whole groups of nodes, and then single ones."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netstrata.core.clustering import common_parts, lifted
from netstrata.core.graph import Graph
from netstrata.modularity.louvain import louvain
from netstrata.modularity.moves import move_nodes
from netstrata.runtime.compiled import kernel
from netstrata.runtime.progress import Progress


@dataclass(frozen=True, eq=False)
class Polisher:
    """Moves follow the edges of `graph`. With only those inside some parents, the result nests in them."""

    graph: Graph
    strengths: np.ndarray
    """Those of the whole network."""
    progress: Progress

    def within(self, parents: np.ndarray) -> "Polisher":
        return Polisher(self.graph.inside(parents), self.strengths, self.progress)

    def modularity(self, labels: np.ndarray) -> float:
        inside, expected = self._inside_and_expected(labels)
        return inside - expected

    def resolution(self, labels: np.ndarray) -> float:
        """The partition's own: γ = (ω_in − ω_out)/(ln ω_in − ln ω_out) (Newman 2016, Phys. Rev. E 94, 052315).

        ω is observed over expected weight, inside and between the communities.
        """
        inside, expected = self._inside_and_expected(labels)
        if not expected < inside < 1 - 1e-9:
            return 1.0
        return _logarithmic_mean(inside / expected, (1 - inside) / (1 - expected))

    def polished(self, labels: np.ndarray, finer: Iterable[np.ndarray], resolution: float) -> np.ndarray:
        """Move the groups of the finer partitions, coarsest first, then single nodes. The result is connected."""
        count = labels.max() + 1
        for groups in finer:
            if groups.max() >= 2 * count:
                labels, count = self.move_groups(labels, groups, resolution), groups.max() + 1
        return self.graph.components(self.move_nodes(labels, resolution))

    def move_nodes(self, labels: np.ndarray, resolution: float) -> np.ndarray:
        return move_nodes(self.graph, self.strengths, labels, self._nodes, self.progress, resolution)

    def move_groups(self, labels: np.ndarray, groups: np.ndarray, resolution: float) -> np.ndarray:
        items = common_parts(groups, labels)
        volumes = np.bincount(items, self.strengths)
        order = np.argsort(-volumes, kind="stable")
        return move_nodes(
            self.graph.contracted(items), volumes, lifted(labels, items), order, self.progress, resolution
        )[items]

    def merged(self, labels: np.ndarray, resolution: float = 1.0) -> np.ndarray:
        """Join whole communities while modularity rises."""
        volumes = np.bincount(labels, self.strengths)
        return louvain(self.graph.contracted(labels), volumes, np.random.default_rng(0), self.progress, resolution)[
            labels
        ]

    @cached_property
    def _nodes(self) -> np.ndarray:
        return np.arange(len(self.strengths), dtype=np.uint32)

    def _inside_and_expected(self, labels: np.ndarray) -> tuple[float, float]:
        """As shares of all weight."""
        total = self.strengths.sum() or 1.0
        inside = _weight_inside(self.graph, np.array(labels, np.int32))
        return float(inside / total), float(np.sum((np.bincount(labels, self.strengths) / total) ** 2))


def resolution_between(items: Graph, volumes: np.ndarray, labels: np.ndarray, parents: np.ndarray) -> float:
    """`Polisher.resolution` for moving whole groups inside parents: only the weight between the groups counts."""
    inside, between = (items.inside(labels).weights.sum(), items.weights.sum())
    own, near, far = (
        np.sum(sums**2) / volumes.sum()
        for sums in (volumes, *(np.bincount(level, volumes) for level in (labels, parents)))
    )
    if not (own < near < far and 0 < inside < between):
        return 1.0
    return _logarithmic_mean(inside / (near - own), (between - inside) / (far - near))


def _logarithmic_mean(first: float, second: float) -> float:
    return float((first - second) / np.log(first / second)) if abs(first / second - 1) > 1e-9 else float(first)


@kernel
def _weight_inside(graph: Graph, labels: np.ndarray) -> float:
    total = 0.0
    for node in range(len(labels)):
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            total += graph.weights[entry] * (labels[graph.indices[entry]] == labels[node])
    return total
