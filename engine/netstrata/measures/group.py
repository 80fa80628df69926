"""Measures of one set of nodes."""

from dataclasses import dataclass

import numpy as np

from netstrata.core.graph import Graph
from netstrata.measures.triangles import common_neighbours
from netstrata.runtime.progress import Progress


@dataclass(frozen=True)
class GroupMeasures:
    size: int
    inner_edges: int
    outer_edges: int
    cohesion: float
    """Inner edges over pairs of members."""
    conductance: float
    scaled_cohesion: float
    """2m/(n − 1): 2 for a tree and n for a clique."""
    transitivity: float
    """The share of paths of two inner edges that a third one closes."""


def measure_group(graph: Graph, nodes: np.ndarray, progress: Progress) -> GroupMeasures:
    """`nodes` must be in rising order."""
    inner = graph.subgraph(nodes)
    paths = float(np.sum(inner.degrees() * (inner.degrees() - 1.0)))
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
        cohesion=entries / max(size * (size - 1), 1),
        conductance=float(cut / max(min(volume, graph.weights.sum() - volume), cut)) if cut else 0.0,
        scaled_cohesion=entries / max(size - 1, 1),
        transitivity=float(common_neighbours(inner, progress).sum() / max(paths, 1)),
    )
