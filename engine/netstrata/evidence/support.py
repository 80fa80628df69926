"""Which levels of a hierarchy are supported: the chain from the root down whose splits save most."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from netstrata.core.clustering import Clustering
from netstrata.core.hierarchy import Hierarchy
from netstrata.core.read_only import ReadOnly
from netstrata.evidence.description import Description
from netstrata.evidence.tallies import Baseline, Groups
from netstrata.runtime.progress import Progress

# Chance saves this many nats less than once in a thousand times.
_LEAST_SAVING = math.log(1000)


@dataclass(frozen=True, eq=False)
class Support(ReadOnly):
    """The evidence for one clustering."""

    supported: bool
    bits_saved: float
    """Over the supported level above. For a level that is not supported: what it would cost to add, so at most 0."""
    community_bits: np.ndarray
    """Each community's share of the split that sets it apart from the supported level above."""


def supported_among(baseline: Baseline, partitions: Sequence[np.ndarray], progress: Progress) -> list[int]:
    """The indices of the supported ones among nested partitions, coarsest first."""
    return _best_chain(Description(baseline, partitions).savings(progress))


def level_support(baseline: Baseline, hierarchy: Hierarchy, progress: Progress) -> list[Support]:
    description = Description(baseline, [level.partition() for level in hierarchy.levels])
    savings, top = description.savings(progress), len(hierarchy.levels)
    chain = _best_chain(savings)
    shares, supports = {top: np.zeros(len(description.groups[top].members))}, []
    for index in range(top - 1, -1, -1):
        above = min(step for step in (top, *chain) if step > index)
        below = max((step for step in chain if step < index), default=None)
        saved = savings[above, index]
        if index not in chain:
            saved = min(saved + (0 if below is None else savings[index, below] - savings[above, below]), 0)
        shares[index] = description.shares(above, index, shares[above])
        supports.append(
            _support(index in chain, saved, shares[index], description.groups[index], hierarchy.levels[index])
        )
    return supports[::-1]


def own_savings(baseline: Baseline, labels: np.ndarray, parents: np.ndarray) -> np.ndarray:
    """In nats, for each of the connected communities that `labels` splits `parents` into. An only child has ∞."""
    description = Description(baseline, [labels, parents])
    return description.shares(1, 0, np.full(len(description.groups[1].members), np.inf))


def lone_support(baseline: Baseline, clustering: Clustering) -> Support:
    """For a clustering off the levels: against no communities at all."""
    description = Description(baseline, [clustering.partition()])
    shares = description.shares(1, 0, np.zeros(len(description.groups[1].members)))
    supported = shares.sum() > _LEAST_SAVING
    return _support(
        supported, shares.sum() if supported else min(shares.sum(), 0), shares, description.groups[0], clustering
    )


def _support(supported: bool, nats: float, shares: np.ndarray, groups: Groups, clustering: Clustering) -> Support:
    by_community = np.bincount(clustering.labels[groups.members] + 1, shares, clustering.count + 1)[1:]
    return Support(bool(supported), float(nats / math.log(2)), (by_community / math.log(2)).astype(np.float32))


def _best_chain(savings: np.ndarray) -> list[int]:
    """By dynamic programming from the top, which is the last index. Every step must save something itself."""
    top = len(savings) - 1
    best: dict[int, tuple[float, list[int]]] = {top: (0.0, [])}
    for fine in range(top - 1, -1, -1):
        steps = {coarse: savings[coarse, fine] - _LEAST_SAVING for coarse in best}
        if options := [
            (best[coarse][0] + step, [*best[coarse][1], fine]) for coarse, step in steps.items() if step > 0
        ]:
            best[fine] = max(options)
    return max(best.values())[1]
