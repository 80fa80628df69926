"""The levels of MH-KSC, mended for real networks."""

import numpy as np

from netstrata.graph import Graph
from netstrata.methods.mhksc.grouping import ROUNDING, first_order, max_order_among
from netstrata.modularity_moves import move_nodes
from netstrata.progress import Progress
from netstrata.spectral.eigenspace import Eigenspace
from netstrata.spectral.vectors import entry_products, group_sums, nearest, normalise

_MOST_GROUND_GROUPS = 2000


def levels(graph: Graph, space: Eigenspace, ground_threshold: float, progress: Progress) -> list[np.ndarray]:
    """Small components are communities of their own at every level below the root."""
    components = graph.components()
    if space.model is None:
        return [components]
    strengths = graph.strengths()
    labels = _ground_level(graph, space, components, ground_threshold, progress.part(0, 0.7))
    found = [labels]
    sums = group_sums(space.coordinates, labels, labels.max() + 1)
    items, volumes = graph.contracted(labels), np.bincount(labels, strengths)
    while len(items.indices):
        progress.step(1 - 0.3 * 0.7 ** len(found))
        groups = _group_tied(items, normalise(sums.copy()))
        polished = items.components(move_nodes(items, volumes, groups, np.argsort(volumes, kind="stable"), progress))
        if polished.max() + 1 < items.node_count:
            groups = polished
        found.append(groups[found[-1]])
        sums = group_sums(sums, groups, groups.max() + 1)
        items, volumes = items.contracted(groups), np.bincount(groups, volumes)
    return found


def _ground_level(
    graph: Graph, space: Eigenspace, components: np.ndarray, threshold: float, progress: Progress
) -> np.ndarray:
    strengths = graph.strengths()
    vectors = space.coordinates
    order = space.embedded[np.argsort(-strengths[space.embedded], kind="stable")]
    labels, founders = first_order(vectors, threshold, order, progress.part(0, 0.6), _MOST_GROUND_GROUPS)
    left = order[labels[order] < 0]
    if len(left):
        labels[left] = nearest(vectors[left], vectors[founders], progress.part(0.6, 0.8))[0]
    labels = np.where(labels >= 0, labels, len(founders) + components)
    return graph.components(move_nodes(graph, strengths, labels, order, progress))


def _group_tied(items: Graph, directions: np.ndarray) -> np.ndarray:
    distances = 1 - entry_products(items, directions)
    tied = items.degrees() > 0
    threshold = np.minimum.reduceat(distances, items.indptr[:-1][tied]).mean()
    close = distances <= threshold + ROUNDING
    indptr = np.concatenate([[0], np.cumsum(close)])[items.indptr]
    return max_order_among(Graph.of(indptr, items.indices[close], items.weights[close]))
