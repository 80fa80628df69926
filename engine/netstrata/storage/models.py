"""The optional parts of a result as plain data. Each function passes None through."""

from typing import Any

import numpy as np

from netstrata.core.network import Network
from netstrata.leadership.densities import Densities
from netstrata.results.similarity import CosineSimilarity, DenseSimilarity, EdgeSimilarity, Similarity
from netstrata.spectral.eigenspace import Eigenspace
from netstrata.spectral.model import KscModel
from netstrata.storage.archive import Reader, Writer
from netstrata.zoom.tie_strengths import TieStrengths


def store_eigenspace(space: Eigenspace | None, out: Writer) -> Any:
    if space is None:
        return None
    model = space.model
    return {
        "coordinates": out.array(space.coordinates),
        "embedded": out.array(space.embedded),
        "reached": out.array(space.reached),
        "training_nodes": out.array(space.training_nodes),
        "validation_nodes": out.array(space.validation_nodes),
        "refined": space.refined,
        "model": model
        and {
            "training_columns": out.graph(model.training_columns),
            "eigenvalues": out.array(model.eigenvalues),
            "dual_vectors": out.array(model.dual_vectors),
            "bias": out.array(model.bias),
        },
    }


def load_eigenspace(stored: Any, source: Reader, count: int) -> Eigenspace | None:
    if stored is None:
        return None
    coordinates = source.array(stored["coordinates"], np.float32, count, None)
    embedded, training, validation = (
        source.array(stored[name], np.int64, None, within=(0, count))
        for name in ("embedded", "training_nodes", "validation_nodes")
    )
    fitted, width = stored["model"], coordinates.shape[1]
    model = fitted and KscModel(
        source.graph(fitted["training_columns"], count, len(training)),
        source.array(fitted["eigenvalues"], float, width),
        source.array(fitted["dual_vectors"], np.float32, len(training), width),
        source.array(fitted["bias"], np.float32, width),
    )
    reached = source.array(stored["reached"], bool, count)
    return Eigenspace(embedded, training, validation, model, bool(stored["refined"]), coordinates, reached)


def store_densities(densities: Densities | None, out: Writer) -> Any:
    return densities and {
        "values": out.array(densities.values),
        "distances": out.array(densities.distances.weights),
        "exact": densities.exact,
        "refined": densities.refined,
    }


def load_densities(stored: Any, source: Reader, network: Network) -> Densities | None:
    if stored is None:
        return None
    values = source.array(stored["values"], float, network.node_count)
    return Densities(
        values, _on_edges(stored["distances"], source, network), bool(stored["exact"]), bool(stored["refined"])
    ).prepared()


def store_ties(ties: TieStrengths | None, out: Writer) -> Any:
    return ties and {
        "strengths": out.array(ties.graph.weights),
        "forest": out.graph(ties.forest),
        "values": out.array(ties.values),
        "counts": out.array(ties.counts),
    }


def load_ties(stored: Any, source: Reader, network: Network) -> TieStrengths | None:
    if stored is None:
        return None
    values, count = source.array(stored["values"], float, None), network.node_count
    counts = source.array(stored["counts"], np.int64, len(values))
    return TieStrengths(
        _on_edges(stored["strengths"], source, network), source.graph(stored["forest"], count, count), values, counts
    )


def store_similarity(similarity: Similarity | None, out: Writer) -> Any:
    if isinstance(similarity, CosineSimilarity):
        kind, values = "cosine", similarity.vectors
    elif isinstance(similarity, EdgeSimilarity):
        kind, values = "edges", similarity.graph.weights
    elif isinstance(similarity, DenseSimilarity):
        # Only the heat map reads it, which shows three digits.
        kind, values = "dense", similarity.matrix.astype(np.float16, copy=False)
    else:
        return None
    return {"kind": kind, "values": out.array(values), "title": similarity.title, "bounded": similarity.bounded}


def load_similarity(stored: Any, source: Reader, network: Network) -> Similarity | None:
    if stored is None:
        return None
    values, count, described = stored["values"], network.node_count, (str(stored["title"]), bool(stored["bounded"]))
    if stored["kind"] == "cosine":
        return CosineSimilarity(source.array(values, np.float32, count, None), *described)
    if stored["kind"] == "edges":
        return EdgeSimilarity(_on_edges(values, source, network), *described)
    return DenseSimilarity(source.array(values, np.float16, count, count), *described)


def _on_edges(name: str, source: Reader, network: Network) -> Any:
    return network.graph.reweighted(source.array(name, float, len(network.graph.indices)))
