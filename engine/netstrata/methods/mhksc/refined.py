"""The levels of MH-KSC, mended for real networks."""

import numpy as np

from netstrata.core.graph import Graph
from netstrata.core.vectors import entry_products, group_sums, nearest, normalise
from netstrata.methods.mhksc.grouping import ROUNDING, first_order, max_order_among
from netstrata.modularity.moves import move_nodes
from netstrata.runtime.progress import Progress
from netstrata.spectral.eigenspace import Eigenspace

# Bounds the matrix products of the ground level. Splitting groups into connected pieces restores detail.
_MOST_GROUND_GROUPS = 2000
_LEAST_BITS_BETWEEN_LEVELS = 0.1


def levels(graph: Graph, space: Eigenspace, ground_threshold: float, progress: Progress) -> list[np.ndarray]:
    """Every community is connected, and a small component is one community at each level below the root."""
    components = graph.components()
    if space.model is None:
        return [components]
    labels = _ground_level(graph, space, components, ground_threshold, progress.part(0, 0.7))
    found = [labels]
    sums = group_sums(space.coordinates, labels, labels.max() + 1)
    items, volumes = graph.contracted(labels), np.bincount(labels, graph.strengths())
    while len(items.indices):
        progress.step(1 - 0.3 * 0.8 ** len(found))
        groups = _polished(items, volumes, _group_tied(items, volumes, normalise(sums.copy())), progress)
        found.append(groups[found[-1]])
        sums = group_sums(sums, groups, groups.max() + 1)
        items, volumes = items.contracted(groups), np.bincount(groups, volumes)
    return _distinct(found, graph.strengths())


def _distinct(found: list[np.ndarray], strengths: np.ndarray) -> list[np.ndarray]:
    """Drop levels that differ from the next one kept only in where a few crumbs belong."""

    def entropy(labels: np.ndarray) -> float:
        shares = np.bincount(labels, strengths) / strengths.sum()
        return float(-np.sum(shares * np.log2(np.maximum(shares, 1e-300))))

    kept = [found[-1]]
    for labels in found[-2:0:-1]:
        if entropy(labels) - entropy(kept[-1]) >= _LEAST_BITS_BETWEEN_LEVELS:
            kept.append(labels)
    return [found[0], *reversed(kept)]


def _ground_level(
    graph: Graph, space: Eigenspace, components: np.ndarray, threshold: float, progress: Progress
) -> np.ndarray:
    """First-order grouping at t₀ with hubs as founders, polished by moving single nodes."""
    strengths = graph.strengths()
    vectors = space.coordinates
    order = space.embedded[np.argsort(-strengths[space.embedded], kind="stable")]
    labels, founders = first_order(vectors, threshold, order, progress.part(0, 0.6), _MOST_GROUND_GROUPS)
    left = order[labels[order] < 0]
    if len(left):
        labels[left] = nearest(vectors[left], vectors[founders], progress.part(0.6, 0.8))[0]
    labels = np.where(labels >= 0, labels, len(founders) + components)
    return graph.components(move_nodes(graph, strengths, labels, order, progress))


def _group_tied(items: Graph, volumes: np.ndarray, directions: np.ndarray) -> np.ndarray:
    """Max-order grouping at the mean distance to the nearest item, among items that share an edge.

    Between items of at least the mean volume, the mean is theirs alone if that is lower. Otherwise outlying
    crumbs raise the threshold until one large item takes all the others at once.
    """
    distances = 1 - entry_products(items, directions)
    threshold = _mean_nearest(items.reweighted(distances))
    large = volumes >= volumes[items.degrees() > 0].mean()
    between_large = large[items.sources()] & large[items.indices]
    stricter = min(threshold, _mean_nearest(items.reweighted(distances).filtered(between_large)))
    return max_order_among(items.filtered(distances <= np.where(between_large, stricter, threshold) + ROUNDING))


def _mean_nearest(distances: Graph) -> float:
    """The mean of each item's shortest edge, over the items that have one."""
    starts = distances.indptr[:-1][distances.degrees() > 0]
    return float(np.minimum.reduceat(distances.weights, starts).mean()) if len(starts) else np.inf


def _polished(items: Graph, volumes: np.ndarray, groups: np.ndarray, progress: Progress) -> np.ndarray:
    """Let items change group while modularity rises.

    The largest item of each group stays, so the polish can neither merge nor dissolve the groups that the
    eigenspace made.
    """
    by_size = np.argsort(-volumes, kind="stable")
    movable = np.delete(by_size, np.unique(groups[by_size], return_index=True)[1])
    polished = items.components(move_nodes(items, volumes, groups, movable, progress))
    # Pieces that came loose could stall the hierarchy, so keep at least half of the merging.
    return polished if 2 * polished.max() <= groups.max() + items.node_count - 1 else groups
