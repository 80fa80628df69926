"""Lays out small components one by one, and packs them in a block."""

import numpy as np

from netstrata.core.graph import Graph, group_members
from netstrata.runtime.compiled import vector_kernel
from netstrata.runtime.parallel import map_blocks
from netstrata.runtime.progress import Progress

_GAP = 2.2
_STEPS = 120


def pack(graph: Graph, least_height: float, random: np.random.Generator, progress: Progress) -> np.ndarray:
    """Positions in columns, largest component first. The block starts at x = 0 and is centred on y = 0."""
    components = graph.components()
    count = int(components.max()) + 1
    members, starts = group_members(components, count)
    positions = random.normal(size=(graph.node_count, 2))
    map_blocks(lambda first, last: _settle(graph, members, starts, first, last, positions), count, 200, progress)
    low = np.minimum.reduceat(positions[members], starts[:-1])
    extents = np.maximum.reduceat(positions[members], starts[:-1]) - low + _GAP
    height = max(least_height, 1.1 * np.sqrt(extents.prod(axis=1).sum()), extents[:, 1].max())

    corners = np.empty((count, 2))
    left = top = width = 0.0
    for component in np.argsort(-extents[:, 0], kind="stable").tolist():
        across, down = extents[component]
        if top + down > height:
            left, top, width = left + width, 0.0, 0.0
        corners[component] = left, top
        top, width = top + down, max(width, across)
    positions += (corners - low)[components]
    positions[:, 1] -= positions[:, 1].max() / 2
    return positions


@vector_kernel
def _settle(
    graph: Graph, members: np.ndarray, starts: np.ndarray, first: int, last: int, positions: np.ndarray
) -> None:
    """Exact springs and repulsion inside each component, one node at a time."""
    for component in range(first, last):
        nodes = members[starts[component] : starts[component + 1]]
        for step in range(_STEPS if len(nodes) > 1 else 0):
            for node in nodes:
                force_x = force_y = stiffness = 0.0
                for other in nodes:
                    if other != node:
                        dx, dy = positions[node, 0] - positions[other, 0], positions[node, 1] - positions[other, 1]
                        push = 1 / (dx * dx + dy * dy + 0.01) - 0.3 / len(nodes)
                        force_x, force_y, stiffness = force_x + push * dx, force_y + push * dy, stiffness + abs(push)
                degree = graph.indptr[node + 1] - graph.indptr[node]
                for other in graph.indices[graph.indptr[node] : graph.indptr[node + 1]]:
                    pull = 0.6 / degree + 0.6 / (graph.indptr[other + 1] - graph.indptr[other])
                    force_x += pull * (positions[other, 0] - positions[node, 0])
                    force_y += pull * (positions[other, 1] - positions[node, 1])
                    stiffness += pull
                rate = (1.5 - step / _STEPS) / stiffness
                positions[node, 0] += rate * force_x
                positions[node, 1] += rate * force_y
