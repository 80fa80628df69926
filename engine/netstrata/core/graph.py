"""Bare CSR arrays, the form in which kernels take a network."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from netstrata.core.read_only import frozen
from netstrata.runtime.compiled import LOOK_AHEAD, kernel, prefetch

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class Graph(NamedTuple):
    """Node i's neighbours are `indices[indptr[i]:indptr[i + 1]]`. An undirected edge has two entries.

    Build one with `of` or `from_matrix`: they fix the array types, so each kernel compiles once.
    """

    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray

    @staticmethod
    def of(indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray) -> Graph:
        return Graph(frozen(indptr, np.int32), frozen(indices, np.int32), frozen(weights, np.float64))

    @staticmethod
    def from_matrix(matrix: Any) -> Graph:
        rows = matrix.tocsr()
        rows.sum_duplicates()
        return Graph.of(rows.indptr, rows.indices, rows.data)

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph.of, tuple(self)

    @property
    def node_count(self) -> int:
        return len(self.indptr) - 1

    def matrix(self) -> csr_array:
        from scipy.sparse import csr_array

        return csr_array((self.weights, self.indices, self.indptr), shape=(self.node_count,) * 2)

    def degrees(self) -> np.ndarray:
        return np.diff(self.indptr)

    def strengths(self) -> np.ndarray:
        """The total weight at each node."""
        return _row_sums(self)

    def sources(self) -> np.ndarray:
        """The node at which each entry starts."""
        return np.repeat(np.arange(self.node_count, dtype=np.int32), self.degrees())

    def neighbours(self, node: int) -> np.ndarray:
        return self.indices[self.indptr[node] : self.indptr[node + 1]]

    def reverse_entries(self) -> np.ndarray:
        """For each entry (i, j) of an undirected graph with sorted rows, the place of (j, i)."""
        return group_members(self.indices, self.node_count)[0]

    def filtered(self, keep: np.ndarray) -> Graph:
        """Only the entries in a mask."""
        return Graph.of(np.concatenate([[0], np.cumsum(keep)])[self.indptr], self.indices[keep], self.weights[keep])

    def inside(self, labels: np.ndarray) -> Graph:
        """Only the edges whose ends have the same label."""
        return Graph.of(*_inside(self, np.array(labels, np.int32)))

    def reweighted(self, weights: np.ndarray) -> Graph:
        return Graph.of(self.indptr, self.indices, weights)

    def subgraph(self, nodes: np.ndarray) -> Graph:
        """The graph among the given nodes, which must be in rising order."""
        if len(nodes) == self.node_count:
            return self
        places = np.full(self.node_count, -1, np.int32)
        places[nodes] = np.arange(len(nodes))
        return Graph.of(*_among(self, nodes.astype(np.int64), places, int(self.degrees()[nodes].sum()) + 1))

    def reordered(self, order: np.ndarray) -> Graph:
        """With node `order[i]` as node i. Rows come out unsorted."""
        places = np.empty(len(order), np.int32)
        places[order] = np.arange(len(order))
        return Graph.of(*_among(self, order.astype(np.int64), places, len(self.indices) + 1))

    def components(self, labels: np.ndarray | None = None) -> np.ndarray:
        """Number the connected pieces of an undirected graph, or of each of its communities."""
        if labels is None:
            labels = np.zeros(self.node_count, np.int32)
        return _components(self, np.array(labels, np.int32))

    def contracted(self, labels: np.ndarray) -> Graph:
        """One node for each label 0…k−1. Weights between groups add up; edges inside a group are dropped."""
        labels = np.array(labels, np.int32)
        members, starts = group_members(labels, int(labels.max()) + 1)
        return Graph.of(*_contract(self, labels, members, starts))


def in_large_components(components: np.ndarray) -> np.ndarray:
    """Which nodes lie in a component worth dividing: one of 100 nodes, or a fifth of the largest.

    The other components are the network's *small pieces*.
    """
    sizes = np.bincount(components)
    return sizes[components] >= max(2, min(100, sizes.max(initial=0) / 5))


def group_members(labels: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Group g's members are `members[starts[g]:starts[g + 1]]`, in rising order. Label −1 is left out."""
    starts = np.zeros(count + 1, np.int64)
    np.cumsum(np.bincount(labels[labels >= 0], minlength=count), out=starts[1:])
    return _sort_by_label(np.array(labels, np.int32), starts[:-1].copy(), starts[-1]), starts


@kernel
def _row_sums(graph: Graph) -> np.ndarray:
    """A·1."""
    totals = np.zeros(len(graph.indptr) - 1)
    for node in range(len(totals)):
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            totals[node] += graph.weights[entry]
    return totals


@kernel
def _sort_by_label(labels: np.ndarray, slots: np.ndarray, total: int) -> np.ndarray:
    """A counting sort; `slots` holds each label's next free place."""
    members = np.empty(total, np.int32)
    for node in range(len(labels)):
        if labels[node] >= 0:
            members[slots[labels[node]]] = node
            slots[labels[node]] += 1
    return members


@kernel
def _among(graph: Graph, nodes: np.ndarray, places: np.ndarray, room: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows of the nodes, with columns renumbered by `places` and dropped where that is −1."""
    indptr, indices, weights = np.zeros(len(nodes) + 1, np.int32), np.empty(room, np.int32), np.empty(room)
    used = 0
    for row, node in enumerate(nodes):
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            indices[used], weights[used] = places[graph.indices[entry]], graph.weights[entry]
            used += indices[used] >= 0
        indptr[row + 1] = used
    return indptr, indices[:used], weights[:used]


@kernel
def _inside(graph: Graph, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    indptr, room = np.zeros(len(labels) + 1, np.int32), len(graph.indices) + 1
    indices, weights, used = np.empty(room, np.int32), np.empty(room), 0
    for node in range(len(labels)):
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            prefetch(labels, graph.indices[min(entry + 2 * LOOK_AHEAD, room - 2)])
            indices[used], weights[used] = graph.indices[entry], graph.weights[entry]
            used += labels[graph.indices[entry]] == labels[node]
        indptr[node + 1] = used
    return indptr, indices[:used], weights[:used]


@kernel
def _components(graph: Graph, labels: np.ndarray) -> np.ndarray:
    """Union-find over the edges whose ends have the same label. A parent always has the lower number."""
    parents = np.arange(len(labels), dtype=np.int32)
    for node in range(len(labels)):
        root = node
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            other = graph.indices[entry]
            if (other < node) & (labels[other] == labels[node]) & (parents[other] != root):
                while parents[other] != other:
                    parents[other] = parents[parents[other]]
                    other = parents[other]
                parents[max(root, other)] = min(root, other)
                root = min(root, other)
        parents[node] = root
    count = 0
    for node in range(len(labels)):
        is_root = parents[node] == node
        parents[node] = count if is_root else parents[parents[node]]
        count += is_root
    return parents


@kernel
def _contract(
    graph: Graph, labels: np.ndarray, members: np.ndarray, starts: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The off-diagonal part of HᵀAH, for H the indicator matrix of the labels. Rows come out unsorted."""
    count = len(starts) - 1
    indptr = np.zeros(count + 1, np.int32)
    indices = np.empty(len(graph.indices) + 1, np.int32)
    weights = np.empty(len(graph.indices) + 1, np.float64)
    slot_of = np.full(count, -1, np.int32)
    used = 0
    for group in range(count):
        # The entries that leave the group are listed, then added up: the processor could not guess which do.
        listed = used
        for place in range(starts[group], starts[group + 1]):
            node, ahead = members[place], members[min(place + LOOK_AHEAD // 3, len(members) - 1)]
            prefetch(graph.indptr, members[min(place + LOOK_AHEAD, len(members) - 1)])
            prefetch(graph.indices, graph.indptr[ahead])
            prefetch(graph.weights, graph.indptr[ahead])
            for entry in range(graph.indptr[node], graph.indptr[node + 1]):
                other = labels[graph.indices[entry]]
                indices[listed], weights[listed] = other, graph.weights[entry]
                listed += other != group
        for entry in range(used, listed):
            other, weight = indices[entry], weights[entry]
            fresh = slot_of[other] < indptr[group]
            slot_of[other] = used if fresh else slot_of[other]
            indices[used], weights[used] = other, 0.0
            weights[slot_of[other]] += weight
            used += fresh
        indptr[group + 1] = used
    return indptr, indices[:used].copy(), weights[:used].copy()
