"""The kernel spectral clustering model (Mall, Langone & Suykens, Entropy 15, 2013)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from netstrata.graph import Graph
from netstrata.progress import Progress
from netstrata.spectral.eigensolver import leading_eigenpairs
from netstrata.spectral.vectors import gram_product, multiply


@dataclass(frozen=True, eq=False)
class KscModel:
    """A fitted model, which projects any row of neighbours into its eigenspace."""

    training_columns: Graph
    """Tᵀ: for each node, its entries in the unit-length rows of the training nodes."""
    eigenvalues: np.ndarray
    dual_vectors: np.ndarray
    """α: one row for each training node, one column for each eigenvalue."""
    bias: np.ndarray

    def project(self, rows: Any, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
        """E = X(Tᵀα) + b, for X the given sparse rows at unit length.

        Also tells which rows share a neighbour with a training node. The others all land on b.
        """
        features = unit_rows(rows)
        loadings = multiply(self.training_columns, self.dual_vectors, progress.part(0, 0.3))
        projections = multiply(Graph.from_matrix(features), loadings, progress.part(0.3, 1))
        projections += self.bias
        return projections, features @ (self.training_columns.degrees() > 0).astype(float) > 0


def unit_rows(rows: Any) -> Any:
    """A copy of a sparse matrix with each non-empty row at unit length."""
    rows = rows.tocsr().astype(np.float64)
    counts = np.diff(rows.indptr)
    starts, counts = rows.indptr[:-1][counts > 0], counts[counts > 0]
    # Dividing by the largest entry first keeps the squares from overflowing or vanishing.
    rows.data /= np.repeat(np.maximum.reduceat(rows.data, starts), counts)
    rows.data /= np.repeat(np.sqrt(np.add.reduceat(rows.data**2, starts)), counts)
    return rows


def fit(
    training_rows: Any,
    dimensions: int,
    progress: Progress,
    *,
    regularised: bool = False,
    seed: int = 0,
    tolerance: float = 1e-5,
) -> KscModel:
    """Solve the dual problem D⁻¹MΩα = λα for its leading eigenvectors, without forming Ω.

    T is `training_rows` (sparse, none empty) at unit length, Ω = TTᵀ, d = Ω1, D = diag(d), and
    M = I − 11ᵀD⁻¹/(1ᵀD⁻¹1). With u the unit vector along D^-½·1 and P = I − uuᵀ, this is the symmetric
    problem P D^-½ Ω D^-½ P v = λv, where α = D^-½·v. The bias is b = −1ᵀD⁻¹Ωα/(1ᵀD⁻¹1).

    `regularised` uses d + mean(d) for d, which keeps dangling chains from taking the top eigenvectors.
    Eigenvectors with no weight (λ ≈ 0) are dropped, but one always remains.
    """
    rows = unit_rows(training_rows)
    columns = rows.T.tocsr()
    size = rows.shape[0]
    degrees = rows @ (columns @ np.ones(size))
    if regularised:
        degrees += degrees.mean()
    scale = degrees**-0.5
    centre = (scale / np.linalg.norm(scale)).astype(np.float32)

    # Most nodes touch just one training node and so add only to the diagonal of Ω.
    scaled = columns.multiply(scale[None, :]).tocsr()
    entries = np.diff(scaled.indptr)
    diagonal = scaled[entries == 1].power(2).sum(axis=0).astype(np.float32)[:, None]
    shared = Graph.from_matrix(scaled[entries > 1])

    def apply(block: np.ndarray) -> np.ndarray:
        block = block - np.outer(centre, centre @ block)
        product = diagonal * block
        gram_product(shared, block, product)
        product -= np.outer(centre, centre @ product)
        return product

    count = max(1, min(dimensions, size - 1))
    values, vectors = leading_eigenpairs(apply, size, count, tolerance, seed, progress)
    count = max(1, int(np.count_nonzero(values > 1e-5)))
    dual = vectors[:, :count] * scale[:, None]
    # An eigenvector's sign is arbitrary, so make its largest entry positive.
    dual *= np.sign(dual[np.abs(dual).argmax(axis=0), np.arange(count)])
    bias = -(rows @ (columns @ (1 / degrees))) @ dual / np.sum(1 / degrees)
    return KscModel(Graph.from_matrix(columns), values[:count], dual.astype(np.float32), bias.astype(np.float32))
