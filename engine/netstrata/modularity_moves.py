"""Moves single nodes between communities while modularity rises."""

from typing import NamedTuple

import numpy as np

from netstrata.clustering import compact
from netstrata.compiled import kernel, prefetch
from netstrata.graph import Graph
from netstrata.progress import Progress

_ENTRIES_BETWEEN_CHECKS = 2_000_000
_CACHED_NODES = 100_000


class _Work(NamedTuple):
    """What the kernel keeps between slices of its work. Unsigned indices spare Numba a test for negative ones."""

    labels: np.ndarray
    volumes: np.ndarray
    queue: np.ndarray
    queued: np.ndarray
    ties: np.ndarray
    seen: np.ndarray


def move_nodes(
    graph: Graph,
    strengths: np.ndarray,
    labels: np.ndarray,
    order: np.ndarray,
    progress: Progress,
    resolution: float = 1.0,
) -> np.ndarray:
    """Visit nodes in `order`, then revisit the neighbours of any that moved. Returns labels 0…k−1.

    Nodes that are not in `order` stay.

    A node goes to the neighbouring community c with the largest w_c − γ·s·V_c/2m, where w_c is its weight
    to c, s its strength, V_c the volume of c without it, and γ the resolution. In a contracted graph,
    `strengths` includes the edges inside each group.
    """
    total = strengths.sum()
    if total == 0:
        return compact(labels)
    count = int(labels.max()) + 1
    work = _Work(
        np.array(labels, np.uint32),
        np.bincount(labels, strengths, count),
        np.array(order, np.uint32),
        np.ones(len(labels), bool),
        np.zeros(count),
        np.empty(count + 1, np.uint32),
    )
    head, waiting = 0, len(order)
    while waiting:
        progress.check()
        head, waiting = _move(graph, strengths, resolution / total, work, head, waiting)
    return compact(work.labels)


@kernel
def _move(graph: Graph, strengths: np.ndarray, penalty: float, work: _Work, head: int, waiting: int) -> tuple[int, int]:
    """Serve the circular queue for a bounded time; returns its new head and length."""
    labels, volumes, queue, queued, ties, seen = work
    indptr, indices = graph.indptr.view(np.uint32), graph.indices.view(np.uint32)
    budget = _ENTRIES_BETWEEN_CHECKS
    while waiting and budget > 0:
        # Each look ahead fetches what the next, nearer one needs to read.
        if head + 12 < len(queue):
            far, middle, near = queue[head + 12], queue[head + 6], queue[head + 2]
            prefetch(indptr, far)
            prefetch(strengths, far)
            prefetch(labels, far)
            prefetch(indices, indptr[middle])
            prefetch(graph.weights, indptr[middle])
            for entry in range(indptr[near], indptr[near + 1] if len(labels) > _CACHED_NODES else 0):
                prefetch(labels, indices[entry])
        node = queue[head]
        head = head + 1 if head + 1 < len(queue) else 0
        waiting -= 1
        queued[node] = False
        first, last = indptr[node], indptr[node + 1]
        budget -= int(np.int64(last - first)) + 1
        found = 0
        for entry in range(first, last):
            community = labels[indices[entry]]
            seen[np.uint32(found)] = community
            prefetch(volumes, community)
            found += ties[community] == 0.0
            ties[community] += graph.weights[entry]
        own = best = labels[node]
        cost = strengths[node] * penalty
        # The margin stops rounding errors from moving a node to and fro for ever.
        best_gain = ties[own] - cost * (volumes[own] - strengths[node]) + 1e-10 * strengths[node]
        for slot in range(found):
            community = seen[slot]
            gain = ties[community] - cost * volumes[community]
            ties[community] = 0.0
            if gain > best_gain and community != own:
                best, best_gain = community, gain
        if best == own:
            continue
        labels[node] = best
        volumes[own] -= strengths[node]
        volumes[best] += strengths[node]
        for entry in range(first, last):
            other = indices[entry]
            if not queued[other] and labels[other] != best:
                tail = head + waiting
                queue[tail if tail < len(queue) else tail - len(queue)] = other
                queued[other] = True
                waiting += 1
    return head, waiting
