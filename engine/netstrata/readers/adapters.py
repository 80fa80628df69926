"""Takes networks from NetworkX, igraph and SciPy, without importing the first two."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import scipy.sparse

from netstrata.core.network import Network
from netstrata.errors import InputError
from netstrata.readers.cells import numbers
from netstrata.readers.draft import Draft, finish
from netstrata.readers.matrices import matrix_draft
from netstrata.readers.options import ReadOptions


def as_network(graph: Any, title: str = "Network") -> Network:
    """Node order is kept, and the edge attribute `weight` is used where there is one."""
    if isinstance(graph, Network):
        return graph
    if scipy.sparse.issparse(graph):
        draft = matrix_draft(graph, ReadOptions())
    elif hasattr(graph, "get_edgelist"):
        draft = _from_igraph(graph)
    elif hasattr(graph, "is_multigraph"):
        draft = _from_networkx(graph)
    else:
        raise TypeError(
            f"Expected a Network, a NetworkX or igraph graph, or a sparse matrix, not {type(graph).__name__}."
        )
    if len(set(draft.names)) < len(draft.names):
        raise InputError("Two nodes have the same name when written as text.")
    return finish(draft, title, ReadOptions())


def _from_networkx(graph: Any) -> Draft:
    index = {node: number for number, node in enumerate(graph)}
    edges = list(graph.edges(data="weight"))
    ends = [(index[source], index[target]) for source, target, _ in edges]
    titles = dict.fromkeys(title for _, values in graph.nodes(data=True) for title in values)
    attributes = {str(title): [value for _, value in graph.nodes(data=title)] for title in titles}
    return _draft(index, ends, [weight for _, _, weight in edges], graph.is_directed(), attributes)


def _from_igraph(graph: Any) -> Draft:
    attributes = {title: graph.vs[title] for title in graph.vs.attributes()}
    weights = graph.es["weight"] if "weight" in graph.es.attributes() else [None] * graph.ecount()
    return _draft(
        attributes.pop("name", range(graph.vcount())), graph.get_edgelist(), weights, graph.is_directed(), attributes
    )


def _draft(
    nodes: Iterable[Any], pairs: list[Any], weights: list[Any], directed: bool, attributes: Mapping[str, list[Any]]
) -> Draft:
    names = [str(node) for node in nodes]
    ends = np.array(pairs, np.int32).reshape(-1, 2)
    values = np.array([_number(weight) for weight in weights], float)
    numbers.check_weights(
        values, lambda edge: f"Edge {names[ends[edge, 0]]} – {names[ends[edge, 1]]}", lambda edge: str(weights[edge])
    )
    columns = {
        title: numbers.attribute_column(["" if value is None else str(value) for value in column])
        for title, column in attributes.items()
    }
    return Draft(names, ends[:, 0], ends[:, 1], values, directed, columns)


def _number(weight: Any) -> float:
    try:
        return 1.0 if weight is None else float(weight)
    except (TypeError, ValueError):
        return float("nan")
