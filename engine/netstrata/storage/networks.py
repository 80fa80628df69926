"""A source network, and the steps taken from it, as plain data."""

from dataclasses import fields
from typing import Any

import numpy as np

from netstrata.core.columns import Column
from netstrata.core.edges import Edges
from netstrata.core.network import Network
from netstrata.core.pieces import require
from netstrata.core.proximity import COSINE, EUCLIDEAN, SIMILARITY, Proximity
from netstrata.readers.drawing import drawable
from netstrata.storage.archive import Reader, Writer
from netstrata.storage.columns import load_table, load_text, store_table, store_text
from netstrata.transform.filters import Filter
from netstrata.transform.steps import KeepNodes, OneFile, Step
from netstrata.transform.subjects import DISTANCE

_STEPS: dict[str, type[Step]] = {step.kind: step for step in (KeepNodes, OneFile, Filter)}


def store_network(network: Network, out: Writer) -> dict[str, Any]:
    proximity = network.proximity
    return {
        "title": network.title,
        "names": store_text(Column.of(network.names).values, out),
        "arcs": out.graph(network.arcs),
        "directed": network.directed,
        "weighted": network.weighted,
        "columns": store_table(network.columns, out),
        "drawing": store_table(network.drawing, out),
        "records": None if network.records is None else _store_edges(network.records, out),
        "warnings": network.warnings,
        "construction": network.construction,
        "reading": network.reading,
        "proximity": proximity and {"kind": proximity.kind, "values": out.array(proximity.values)},
    }


def load_network(stored: Any, source: Reader) -> Network:
    names = Column(load_text(stored["names"], source, None)).text_array()
    count, near = len(names), stored["proximity"]
    require(count and (not near or near["kind"] in (SIMILARITY, EUCLIDEAN, COSINE)), "the network is empty")
    width = count if near and near["kind"] == SIMILARITY else None
    arcs = source.graph(stored["arcs"], count, count)
    require(((arcs.weights > 0) & np.isfinite(arcs.weights)).all(), "a weight is out of range")
    return Network(
        names,
        arcs,
        directed=bool(stored["directed"]),
        weighted=bool(stored["weighted"]),
        columns=load_table(stored["columns"], source, count),
        title=str(stored["title"]),
        warnings=tuple(map(str, stored["warnings"])),
        construction=str(stored["construction"]),
        reading=str(stored.get("reading", "")),
        proximity=near and Proximity(near["kind"], source.array(near["values"], float, count, width)),
        records=stored["records"] and _load_edges(stored["records"], source, count),
        drawing=drawable(load_table(stored["drawing"], source, count)),
    )


def _store_edges(edges: Edges, out: Writer) -> dict[str, Any]:
    arrays = {name: getattr(edges, name) for name in ("sources", "targets", "weights", "two_way")}
    return {
        **{name: None if values is None else out.array(values) for name, values in arrays.items()},
        "columns": store_table(edges.columns, out),
        "weight_title": edges.weight_title,
        "drawing": store_table(edges.drawing, out),
        "mirrored": edges.mirrored,
        "counted": edges.counted,
    }


def _load_edges(stored: Any, source: Reader, node_count: int) -> Edges:
    sources = source.array(stored["sources"], np.int32, None, within=(0, node_count))
    count = len(sources)
    require(stored["weight_title"] in (None, *stored["columns"]), "the weights' column is missing")
    return Edges(
        sources,
        source.array(stored["targets"], np.int32, count, within=(0, node_count)),
        weights=stored["weights"] and source.array(stored["weights"], float, count, within=(0, 10**101)),
        columns=load_table(stored["columns"], source, count),
        weight_title=stored["weight_title"],
        drawing=drawable(load_table(stored["drawing"], source, count)),
        two_way=stored["two_way"] and source.array(stored["two_way"], bool, count),
        mirrored=bool(stored["mirrored"]),
        counted=bool(stored["counted"]),
    )


def store_step(step: Step, out: Writer) -> dict[str, Any]:
    values = {item.name: getattr(step, item.name) for item in fields(step)}
    packed = {name: value for name, value in values.items() if isinstance(value, bytes)}
    arrays = {name: {"bytes": out.array(np.frombuffer(value, np.uint8))} for name, value in packed.items()}
    return {"kind": step.kind, **values, **arrays}


def load_step(stored: Any, source: Reader, node_count: int) -> Step:
    def restored(value: Any) -> Any:
        if isinstance(value, dict):
            return source.array(value["bytes"], np.uint8, None).tobytes()
        return tuple(value) if isinstance(value, list) else value

    given = {name: restored(value) for name, value in stored.items() if name != "kind"}
    nodes = np.frombuffer(given.get("members", given["data"] if given.get("subject") == DISTANCE else b""), "<i4")
    require((np.diff(nodes, prepend=-1, append=node_count) > 0).all(), "a step's nodes are out of range")
    return _STEPS[stored["kind"]](**given)
