"""The names and notes that users give communities."""

from dataclasses import dataclass, field

import numpy as np

from netstrata.core.clustering import Clustering


@dataclass(frozen=True)
class Annotation:
    name: str = ""
    note: str = ""
    members: np.ndarray | None = field(default=None, compare=False)
    """The identities of the nodes that it was written for, where they are known."""


def fingerprint(identities: np.ndarray) -> int:
    """Stands for a set of nodes, so that a name follows its community to any level, run or step that has it."""
    return int(_scrambled(identities).sum())


def fingerprints(clustering: Clustering, identities: np.ndarray) -> np.ndarray:
    """The `fingerprint` of each community."""
    sums = np.zeros(clustering.count + 1, np.uint64)
    np.add.at(sums, clustering.labels, _scrambled(identities))
    np.add.at(sums, clustering.extra[:, 1], _scrambled(identities[clustering.extra[:, 0]]))
    return sums[:-1]


def _scrambled(nodes: np.ndarray) -> np.ndarray:
    """SplitMix64. Workspace files hold these values, so it must never change."""
    bits = (nodes.astype(np.uint64) + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ bits >> 30) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> 27) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> 31
