"""The names and notes that users give communities."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from netstrata.core.clustering import Clustering

# A name does not pass to a community in which its members are fewer than this.
_LEAST_SHARE = 0.2


@dataclass(frozen=True)
class Annotation:
    name: str = ""
    note: str = ""
    members: np.ndarray | None = field(default=None, compare=False)
    """The identities of the nodes that it was written for, where they are known."""
    carried: bool = False
    """Whether it is shown for a community that has only most of those."""


def assigned(
    written: Mapping[int, Annotation], clustering: Clustering, identities: np.ndarray
) -> dict[int, Annotation]:
    """By community: that written for just its members, else one that it holds most of the remaining members of."""
    found, overlaps = {}, dict[int, int]()
    for item in written.values():
        if item.members is None or not (item.name or item.note):
            continue
        places = np.minimum(np.searchsorted(identities, item.members), len(identities) - 1)
        labels = clustering.labels[places[identities[places] == item.members]]
        counts = np.bincount(labels + 1, minlength=2)[1:]
        community, most = int(counts.argmax()), int(counts.max())
        if (
            2 * most > len(labels)
            and most >= _LEAST_SHARE * clustering.sizes[community]
            and most > overlaps.get(community, 0)
        ):
            found[community], overlaps[community] = replace(item, carried=True), most
    prints = fingerprints(clustering, identities)
    exact = np.flatnonzero(np.isin(prints, np.array(list(written), np.uint64))).tolist()
    return found | {community: written[int(prints[community])] for community in exact}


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
