"""Embeds a whole network in the KSC eigenspace, in the published or the refined way."""

from dataclasses import dataclass

import numpy as np

from netstrata.graph import Graph
from netstrata.progress import Progress
from netstrata.spectral import furs
from netstrata.spectral.model import KscModel, fit
from netstrata.spectral.vectors import multiply, normalise

# Directions that have converged this far group nodes just as exact ones do.
_TOLERANCE = 2e-3
_MOST_DIMENSIONS = 160


@dataclass(frozen=True, eq=False)
class Eigenspace:
    coordinates: np.ndarray
    """One float32 row for each node of the network; zero for a node that is not embedded."""
    embedded: np.ndarray
    """The embedded nodes, in rising order. The model numbers them 0, 1, …"""
    reached: np.ndarray
    """For each embedded node, whether it shares a neighbour with a training node."""
    training_nodes: np.ndarray
    validation_nodes: np.ndarray
    model: KscModel | None
    """None for a network with no edges."""
    refined: bool


def automatic_dimensions(node_count: int) -> int:
    """Enough eigenvectors for communities of about eight nodes, within a bound on time and memory."""
    return int(np.clip(node_count // 8, 2, _MOST_DIMENSIONS))


def large_component_nodes(graph: Graph) -> np.ndarray:
    """Nodes of the components that are worth dividing: those of 100 nodes, or a fifth of the largest."""
    components = graph.components()
    sizes = np.bincount(components)
    return np.flatnonzero(sizes[components] >= max(2, min(100, sizes.max() / 5)))


def embed(
    graph: Graph, progress: Progress, *, refined: bool = True, smoothed: bool = True, dimensions: int = 0, seed: int = 0
) -> Eigenspace:
    """Train on a FURS subset and project every node. `dimensions` of 0 chooses the number of eigenvectors.

    The refined form leaves out small components, uses closed neighbourhoods and regularised degrees, and,
    if `smoothed`, smooths the unit-length projections over neighbours.
    """
    from scipy.sparse import diags_array

    embedded = large_component_nodes(graph) if refined else np.flatnonzero(graph.degrees())
    if len(embedded) == 0:
        return Eigenspace(
            np.zeros((graph.node_count, 1), np.float32), embedded, np.empty(0, bool), embedded, embedded, None, refined
        )
    part = graph.subgraph(embedded)
    part = part.reweighted(part.weights / part.weights.mean())
    size = furs.subset_size(len(embedded))
    training = furs.select(part, size)
    validation = furs.select(part, size, training)
    rows = part.matrix()
    if refined:
        # A node counts as its own neighbour, as strongly as its average tie.
        rows = (rows + diags_array(part.strengths() / part.degrees())).tocsr()
    model = fit(
        rows[training],
        dimensions or automatic_dimensions(len(embedded)),
        progress.part(0.05, 0.7, "Finding eigenvectors"),
        regularised=refined,
        seed=seed,
        tolerance=_TOLERANCE if size > 1000 else 1e-5,
    )
    projections, reached = model.project(rows, progress.part(0.7, 0.85, "Projecting the nodes"))
    if refined and smoothed:
        projections = _smoothed(Graph.from_matrix(rows), projections, reached, progress.part(0.85, 1))
    if len(embedded) < graph.node_count:
        everyone = np.zeros((graph.node_count, projections.shape[1]), np.float32)
        everyone[embedded] = projections
        projections = everyone
    return Eigenspace(projections, embedded, reached, embedded[training], embedded[validation], model, refined)


def _smoothed(closed: Graph, projections: np.ndarray, reached: np.ndarray, progress: Progress) -> np.ndarray:
    """Add each node's neighbours' directions to its own, then spread outward to nodes still unreached."""
    projections[~reached] = 0
    vectors = normalise(multiply(closed, normalise(projections), progress))
    matrix = closed.matrix()
    known = matrix @ reached.astype(float) > 0
    waiting = np.flatnonzero(~known)
    frontier = waiting[matrix[waiting] @ known.astype(float) > 0]
    while len(frontier):
        rows = Graph.from_matrix(matrix[frontier])
        vectors[frontier] = normalise(multiply(rows, vectors, progress.silent()))
        known[frontier] = True
        frontier = np.unique(rows.indices[~known[rows.indices]])
    return vectors


def model_facts(graph: Graph, space: Eigenspace) -> dict[str, str]:
    """The size and reach of the model, worded for display."""
    if space.model is None:
        return {}
    return {
        "Eigenvectors": str(space.coordinates.shape[1]),
        "Training nodes": f"{len(space.training_nodes):,}",
        "FURS coverage": f"{furs.coverage(graph, space.training_nodes):.1%}",
    }
