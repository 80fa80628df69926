"""Edges as a file lists them, and how they become a `Network`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import coo_array, csr_array

from netstrata.core.graph import Graph
from netstrata.core.network import Network
from netstrata.errors import InputError, counted
from netstrata.readers import limits
from netstrata.readers.options import ReadOptions, WeightError


@dataclass(eq=False)
class Draft:
    """What every reader returns. It may hold loops, repeats and zero weights."""

    names: Sequence[str] | np.ndarray
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray | None = None
    directed: bool | np.ndarray | None = None
    """One flag, one for each edge, or None where the file does not say."""
    attributes: Mapping[str, np.ndarray] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Guesses that the user should confirm."""


def finish(draft: Draft, title: str, options: ReadOptions) -> Network:
    """Leave out loops and zero weights, settle direction and merge repeats, with a warning for each."""
    count = len(draft.names)
    if count == 0:
        raise InputError("It holds no nodes or edges.")
    limits.check_size(count, len(draft.sources))
    warnings = list(draft.warnings)
    given = None if options.ignores_weights else draft.weights
    sources, targets = np.asarray(draft.sources, np.int32), np.asarray(draft.targets, np.int32)
    weights = np.ones(len(sources)) if given is None else np.asarray(given, float)
    if weights.max(initial=0) > 1e100:
        raise WeightError(f"The weight {weights.max():g} is too large to compute with; the limit is 1e+100.")

    loops, zeros = sources == targets, weights == 0
    for dropped, noun in ((loops, "self-loop"), (zeros & ~loops, "zero-weight edge")):
        if dropped.any():
            warnings.append(f"Left out {counted(int(dropped.sum()), noun)}.")
    keep = ~(loops | zeros)
    directed = draft.directed if options.directed is None else options.directed
    if not keep.all():
        sources, targets, weights = sources[keep], targets[keep], weights[keep]
        directed = directed[keep] if isinstance(directed, np.ndarray) else directed
    if isinstance(directed, np.ndarray):
        both_ways, directed = ~directed, bool(directed.any())
        if directed and both_ways.any():
            warnings.append("Some edges are directed and some are not; the latter run both ways.")
            sources, targets = np.append(sources, targets[both_ways]), np.append(targets, sources[both_ways])
            weights = np.append(weights, weights[both_ways])

    matrix = coo_array((weights, (sources, targets)), shape=(count, count)).tocsr()
    repeats = len(sources) - matrix.nnz
    if not directed:
        matrix, directed, merged = _settle_direction(matrix, directed is None, given is not None, warnings)
        repeats += merged
    if options.ignores_weights:
        matrix.data[:] = 1
    if repeats:
        adding = "" if options.ignores_weights else "; their weights were added"
        warnings.append(f"Merged {counted(repeats, 'repeated edge')}{adding}.")
    if matrix.nnz == 0:
        warnings.append("The network has no edges.")
    weighted = bool((matrix.data != 1).any())
    arcs = Graph.from_matrix(matrix)
    return Network(draft.names, arcs, bool(directed), weighted, draft.attributes, title, tuple(warnings))  # type: ignore[arg-type]


def _settle_direction(
    matrix: csr_array, unstated: bool, has_weights: bool, warnings: list[str]
) -> tuple[csr_array, bool, int]:
    """For edges not said to be directed: the matrix, whether it is directed, and how many edges merged."""
    reverse = matrix.T.tocsr()
    both = matrix + reverse
    mutual = matrix.nnz - both.nnz // 2
    if mutual and both.nnz == matrix.nnz and (not has_weights or np.allclose(matrix.data, reverse.data, atol=0)):
        warnings.append("Every edge is listed in both directions; each was counted once.")
        matrix.data = np.maximum(matrix.data, reverse.data)
        return matrix, False, 0
    if mutual and unstated:
        warnings.append("Read as directed, because some pairs are listed in both directions and differ from the rest.")
        return matrix, True, 0
    return both, False, mutual
