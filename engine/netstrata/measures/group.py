"""Measures of one set of nodes."""

from dataclasses import dataclass

import numpy as np

from netstrata.graph import Graph


@dataclass(frozen=True)
class GroupMeasures:
    size: int
    inner_edges: int
    outer_edges: int
    density: float
    """Inner edges over pairs of members."""
    conductance: float


def measure_group(graph: Graph, nodes: np.ndarray) -> GroupMeasures:
    member = np.zeros(graph.node_count, bool)
    member[nodes] = True
    rows = graph.matrix()[nodes]
    inside = member[rows.indices]
    size, entries = len(nodes), int(inside.sum())
    volume, cut = rows.data.sum(), rows.data[~inside].sum()
    return GroupMeasures(
        size=size,
        inner_edges=entries // 2,
        outer_edges=len(inside) - entries,
        density=entries / max(size * (size - 1), 1),
        conductance=float(cut / max(min(volume, graph.weights.sum() - volume), cut)) if cut else 0.0,
    )
