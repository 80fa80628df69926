"""The figures that can be worked out for every node. Each becomes a column like those of a file."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np

from netstrata.core.clustering import Clustering
from netstrata.core.columns import Column
from netstrata.core.network import Network
from netstrata.evidence.confidence import node_confidence
from netstrata.leadership.leaders import Leaders
from netstrata.measures.anomalies import cada_scores
from netstrata.runtime.progress import Progress


class Basis(Enum):
    """What a figure is worked out from, and so when it goes out of date."""

    NETWORK = auto()
    CLUSTERING = auto()
    LEADERS = auto()


@dataclass(frozen=True)
class NodeMeasure:
    name: str
    """Its title in files."""
    title: str
    help: str
    basis: Basis
    compute: Callable[[Network, Any, Progress], Column | np.ndarray]
    """Its second argument is the basis: the network, a `Clustering` or `Leaders`."""


def _anomaly(network: Network, clustering: Clustering, _: Progress) -> np.ndarray:
    return cada_scores(network.graph, clustering)


def _density(network: Network, leaders: Leaders, _: Progress) -> np.ndarray:
    return leaders.densities.values * network.node_count


def _rank(_: Network, leaders: Leaders, __: Progress) -> Column:
    return Column.of_numbers(np.where(leaders.ranks > 0, leaders.ranks, np.nan))


NODE_MEASURES = {
    measure.name: measure
    for measure in (
        NodeMeasure(
            "degree",
            "Ties",
            "The number of nodes that a node is tied to.",
            Basis.NETWORK,
            lambda network, *_: network.graph.degrees(),
        ),
        NodeMeasure(
            "density", "Density", "How many nodes are close to this one; the average is 1.", Basis.LEADERS, _density
        ),
        NodeMeasure(
            "confidence",
            "Confidence",
            "How often the node stays with its community when the ties are shaken; under 0.6 is doubtful.",
            Basis.CLUSTERING,
            lambda network, clustering, progress: node_confidence(network.graph, clustering, progress),
        ),
        NodeMeasure("rank", "Rank", "By density within the community; 1 leads.", Basis.LEADERS, _rank),
        NodeMeasure(
            "anomaly",
            "Anomaly score",
            "A node's neighbours over the most that it has in one community (CADA); high means it belongs nowhere.",
            Basis.CLUSTERING,
            _anomaly,
        ),
    )
}


def measures_for(network: Network) -> dict[str, NodeMeasure]:
    """By the title that each takes beside the network's own columns."""
    titled = {}
    for title, measure in NODE_MEASURES.items():
        while title in network.columns:
            title += "_computed"
        titled[title] = measure
    return titled
