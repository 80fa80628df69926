"""How well a clustering fits the edges of a network."""

from dataclasses import dataclass

import numpy as np

from netstrata.core.clustering import Clustering
from netstrata.core.graph import Graph, in_large_components
from netstrata.core.read_only import ReadOnly
from netstrata.runtime.compiled import kernel


@dataclass(frozen=True, eq=False)
class Quality(ReadOnly):
    """The scores of a clustering and of each of its communities.

    They are those of `Clustering.partition`: a node counts in its main community, and an unclustered one
    stands alone. With I the weight inside a community (counted from both ends), V its volume, and 2m the
    total volume:

    - modularity = Σ I/2m − (V/2m)²;
    - coverage = Σ I/2m;
    - conductance = (V − I)/min(V, 2m − V), and its mean is over those that have edges and are not small pieces;
    - map length is the two-level map equation in bits (Rosvall & Bergstrom 2008).
    """

    modularity: float
    conductance: float
    coverage: float
    map_length: float
    inner_edges: np.ndarray
    cohesions: np.ndarray
    conductances: np.ndarray
    small_pieces: np.ndarray
    """Which communities lie wholly in small components."""


def assess(
    graph: Graph, clustering: Clustering, strengths: np.ndarray | None = None, large: np.ndarray | None = None
) -> Quality:
    """Pass the graph's `strengths`, and which nodes are `in_large_components`, when they are at hand."""
    labels = clustering.partition()
    groups = max(int(labels.max()) + 1, clustering.count)
    strengths = graph.strengths() if strengths is None else strengths
    total = strengths.sum() or 1.0
    inner, entries = _inner_totals(graph, labels, groups)
    inner /= total
    volumes = np.bincount(labels, strengths, groups) / total
    cuts = np.where(volumes - inner > 1e-12 * volumes, volumes - inner, 0.0)
    conductances = np.minimum(ratio(cuts, np.minimum(volumes, 1 - volumes)), 1.0)
    sizes = np.bincount(labels, minlength=groups).astype(float)
    real = slice(clustering.count)
    large = in_large_components(graph.components()) if large is None else large
    small_pieces = (np.bincount(labels[large], minlength=groups) == 0)[real] & (sizes[real] > 0) & large.any()
    scored = conductances[real][(volumes[real] > 0) & ~small_pieces]
    return Quality(
        modularity=round(float(np.sum(inner - volumes**2)), 12) + 0.0,
        conductance=float(scored.mean()) if len(scored) else 0.0,
        coverage=float(inner.sum()),
        map_length=_plogp(cuts.sum()) - 2 * _plogp(cuts) - _plogp(strengths / total) + _plogp(cuts + volumes),
        inner_edges=entries[real] // 2,
        cohesions=ratio(entries, sizes * (sizes - 1))[real],
        conductances=conductances[real],
        small_pieces=small_pieces,
    )


def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    """top / bottom, and 0 where the bottom is not positive."""
    return np.divide(top, bottom, out=np.zeros(np.broadcast(top, bottom).shape), where=bottom > 0)


def _plogp(shares: np.ndarray) -> float:
    positive = np.atleast_1d(shares)[np.atleast_1d(shares) > 0]
    return float(np.sum(positive * np.log2(positive)))


@kernel
def _inner_totals(graph: Graph, labels: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The weight and the number of the entries inside each community."""
    weights = np.zeros(count)
    entries = np.zeros(count, np.int64)
    for node in range(len(labels)):
        own = labels[node]
        weight, number = 0.0, 0
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            inside = labels[graph.indices[entry]] == own
            weight += inside * graph.weights[entry]
            number += inside
        weights[own] += weight
        entries[own] += number
    return weights, entries
