"""Sparse-by-dense products and other row-wise work on float32 blocks of vectors."""

import numpy as np

from netstrata.core.graph import Graph
from netstrata.core.read_only import frozen
from netstrata.runtime.compiled import LOOK_AHEAD, prefetch, vector_kernel
from netstrata.runtime.parallel import map_blocks
from netstrata.runtime.progress import Progress

_ROWS = 8192


def multiply(rows: Graph, vectors: np.ndarray, progress: Progress, zeros: np.ndarray | None = None) -> np.ndarray:
    """The product of a sparse matrix, which need not be square, and a block of vectors, written into `zeros`."""
    product = np.zeros((rows.node_count, vectors.shape[1]), np.float32) if zeros is None else zeros
    vectors = frozen(vectors, np.float32)
    map_blocks(lambda start, stop: _add_product(rows, vectors, product, start, stop), len(product), _ROWS, progress)
    return product


def smoothed_directions(
    graph: Graph, vectors: np.ndarray, progress: Progress, spare: np.ndarray | None = None
) -> np.ndarray:
    """The direction of each node's vector plus its neighbours', each weighted by its tie over the mean tie.

    They overwrite `spare`, if one is given: fresh memory costs more than the sums do.
    """
    smoothed = np.empty_like(vectors) if spare is None else spare
    map_blocks(lambda start, stop: _smooth(graph, vectors, smoothed, start, stop), len(vectors), _ROWS, progress)
    return smoothed


def group_sums(vectors: np.ndarray, labels: np.ndarray, count: int) -> np.ndarray:
    """The sum of each group's rows. Label −1 is left out."""
    return _group_sums(frozen(vectors, np.float32), np.array(labels, np.int32), count)


def nearest(vectors: np.ndarray, targets: np.ndarray, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """For each vector, the target of largest dot product and that product."""

    def one_block(start: int, stop: int) -> tuple[np.ndarray, np.ndarray]:
        products = vectors[start:stop] @ targets.T
        best = products.argmax(axis=1)
        return best.astype(np.int32), products[np.arange(len(best)), best]

    indices, products = zip(*map_blocks(one_block, len(vectors), 2048, progress), strict=True)
    return np.concatenate(indices), np.concatenate(products)


@vector_kernel
def normalise(vectors: np.ndarray) -> np.ndarray:
    """Scale each row to unit length, in place; zero rows stay zero. Returns its argument."""
    for row in range(len(vectors)):
        total = 0.0
        for axis in range(vectors.shape[1]):
            total += np.float64(vectors[row, axis]) ** 2
        if total > 0:
            scale = 1 / np.sqrt(total)
            for axis in range(vectors.shape[1]):
                vectors[row, axis] *= scale
    return vectors


@vector_kernel
def entry_products(graph: Graph, vectors: np.ndarray) -> np.ndarray:
    """The dot product of the vectors at the two ends of each entry of the graph."""
    products = np.empty(len(graph.indices), np.float32)
    for node in range(len(vectors)):
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            prefetch(vectors, graph.indices[min(entry + LOOK_AHEAD // 2, len(products) - 1)])
            other = graph.indices[entry]
            total = np.float32(0)
            for axis in range(vectors.shape[1]):
                total += vectors[node, axis] * vectors[other, axis]
            products[entry] = total
    return products


@vector_kernel
def gram_product(columns: Graph, block: np.ndarray, product: np.ndarray) -> None:
    """Add TTᵀ·block to `product`, given the rows of Tᵀ. The tall Tᵀ·block is never stored."""
    width = block.shape[1]
    inner = np.empty(width, np.float32)
    for column in range(len(columns.indptr) - 1):
        inner[:] = 0
        for entry in range(columns.indptr[column], columns.indptr[column + 1]):
            ahead = columns.indices[min(entry + LOOK_AHEAD, len(columns.indices) - 1)]
            prefetch(block, ahead)
            prefetch(product, ahead)
            row, weight = block[columns.indices[entry]], np.float32(columns.weights[entry])
            for axis in range(width):
                inner[axis] += weight * row[axis]
        for entry in range(columns.indptr[column], columns.indptr[column + 1]):
            row, weight = product[columns.indices[entry]], np.float32(columns.weights[entry])
            for axis in range(width):
                row[axis] += weight * inner[axis]


@vector_kernel
def _add_product(rows: Graph, vectors: np.ndarray, product: np.ndarray, start: int, stop: int) -> None:
    """product[start:stop] += rows[start:stop] @ vectors."""
    for node in range(start, stop):
        target = product[node]
        for entry in range(rows.indptr[node], rows.indptr[node + 1]):
            prefetch(vectors, rows.indices[min(entry + LOOK_AHEAD // 2, len(rows.indices) - 1)])
            source, weight = vectors[rows.indices[entry]], np.float32(rows.weights[entry])
            for axis in range(len(target)):
                target[axis] += weight * source[axis]


@vector_kernel
def _smooth(graph: Graph, vectors: np.ndarray, smoothed: np.ndarray, start: int, stop: int) -> None:
    """Some rows of `smoothed_directions`."""
    for node in range(start, stop):
        target, own, first, last = smoothed[node], vectors[node], graph.indptr[node], graph.indptr[node + 1]
        for axis in range(len(target)):
            target[axis] = own[axis]
        scale = (last - first) / graph.weights[first:last].sum()
        for entry in range(first, last):
            prefetch(vectors, graph.indices[min(entry + LOOK_AHEAD // 2, len(graph.indices) - 1)])
            source, weight = vectors[graph.indices[entry]], np.float32(graph.weights[entry] * scale)
            for axis in range(len(target)):
                target[axis] += weight * source[axis]
    normalise(smoothed[start:stop])


@vector_kernel
def _group_sums(vectors: np.ndarray, labels: np.ndarray, count: int) -> np.ndarray:
    """HᵀV, for H the indicator matrix of the labels."""
    sums = np.zeros((count, vectors.shape[1]), np.float32)
    for node in range(len(labels)):
        if labels[node] >= 0:
            target, source = sums[labels[node]], vectors[node]
            for axis in range(len(target)):
                target[axis] += source[axis]
    return sums
