"""What joins two sets of nodes."""

from dataclasses import dataclass

import numpy as np

from netstrata.core.graph import Graph


@dataclass(frozen=True, eq=False)
class Bridge:
    """Ties and nodes, each by falling weight. A node weighs what its ties to the other side do."""

    ends: np.ndarray
    weights: np.ndarray
    nodes: np.ndarray
    node_weights: np.ndarray

    @staticmethod
    def between(graph: Graph, first: np.ndarray, second: np.ndarray) -> "Bridge":
        """The sides are masks."""
        members = np.flatnonzero(first)
        rows = graph.matrix()[members].tocoo()
        crossing = np.flatnonzero(second[rows.col])
        crossing = crossing[np.argsort(-rows.data[crossing], kind="stable")]
        ends, weights = np.column_stack([members[rows.row[crossing]], rows.col[crossing]]), rows.data[crossing]
        nodes, places = np.unique(ends.ravel(), return_inverse=True)
        totals = np.bincount(places, np.repeat(weights, 2), len(nodes))
        order = np.argsort(-totals, kind="stable")
        return Bridge(ends, weights, nodes[order], totals[order])
