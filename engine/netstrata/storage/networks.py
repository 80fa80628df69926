"""A network as plain data."""

from typing import Any

from netstrata.core.network import Network
from netstrata.core.proximity import COSINE, EUCLIDEAN, SIMILARITY, Proximity
from netstrata.storage.archive import Reader, Writer, require


def store_network(network: Network, out: Writer) -> dict[str, Any]:
    measured = network.proximity
    return {
        "title": network.title,
        "names": out.column(network.names),
        "arcs": out.graph(network.arcs),
        "directed": network.directed,
        "weighted": network.weighted,
        "attributes": {title: out.column(values) for title, values in network.attributes.items()},
        "warnings": network.warnings,
        "measurements": measured and {"kind": measured.kind, "values": out.array(measured.values)},
    }


def load_network(stored: Any, source: Reader) -> Network:
    names = source.column(stored["names"], None)
    count, measured = len(names), stored["measurements"]
    require(count and (not measured or measured["kind"] in (SIMILARITY, EUCLIDEAN, COSINE)), "the network is empty")
    width = count if measured and measured["kind"] == SIMILARITY else None
    return Network(
        names,
        source.graph(stored["arcs"], count, count),
        bool(stored["directed"]),
        bool(stored["weighted"]),
        {title: source.column(values, count) for title, values in stored["attributes"].items()},
        str(stored["title"]),
        tuple(map(str, stored["warnings"])),
        measured and Proximity(measured["kind"], source.array(measured["values"], float, count, width)),
    )
