"""Writes a network, with its communities, colours and positions, for Gephi and Cytoscape."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from netstrata.core.escapes import spelled
from netstrata.core.network import Network
from netstrata.core.texts import number_text, text_array
from netstrata.errors import InputError
from netstrata.runtime.atomic import replacing
from netstrata.runtime.progress import Progress
from netstrata.writers.sheets import Sheet, rows_of, with_attributes

_UNITS = 20
"""Other programs draw nodes some ten units wide."""


@dataclass(frozen=True, eq=False)
class Drawing:
    """One row for each node."""

    positions: np.ndarray
    colours: np.ndarray


def save_network(network: Network, columns: Sheet, drawing: Drawing | None, path: Path, progress: Progress) -> None:
    """`columns` are written beside the network's own attributes. The ending chooses the format."""
    writers: dict[str, Callable[..., Iterator[str]]] = {".graphml": _graphml, ".gexf": _gexf}
    if path.suffix.lower() not in writers:
        raise InputError(f"Cannot write {path.name}: a network's name must end in .graphml or .gexf.")
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
        file.writelines(writers[path.suffix.lower()](network, columns, drawing, progress))


def _attribute(text: object) -> str:
    return quoteattr(spelled(number_text(text) if isinstance(text, float) else str(text)))


def _edges(network: Network, progress: Progress) -> Iterator[tuple[str, str, float]]:
    arcs, ids = network.arcs, [_attribute(name) for name in network.names.tolist()]
    once = network.directed | (arcs.sources() < arcs.indices)
    for source, target, weight in rows_of([arcs.sources()[once], arcs.indices[once], arcs.weights[once]], progress):
        yield ids[source], ids[target], weight


def _present(values: list[object]) -> Iterator[tuple[int, object]]:
    return ((index, value) for index, value in enumerate(values) if value == value and value != "")


def _graphml(network: Network, own: Sheet, drawing: Drawing | None, progress: Progress) -> Iterator[str]:
    own = dict(own)
    if drawing:
        # Gephi takes x, y, r, g and b; Cytoscape can map the colour's text straight to a node's fill.
        own |= {
            "x": _UNITS * drawing.positions[:, 0].astype(float),
            "y": -_UNITS * drawing.positions[:, 1].astype(float),
        }
        own |= {name: drawing.colours >> shift & 255 for name, shift in zip("rgb", (16, 8, 0), strict=True)}
        own["color"] = text_array([f"#{colour:06x}" for colour in drawing.colours.tolist()])
    columns = with_attributes(own, network.attributes)
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for index, (title, values) in enumerate(columns.items()):
        kind = {"f": "double", "i": "int", "u": "int"}.get(values.dtype.kind, "string")
        yield f'<key id="d{index}" for="node" attr.name={_attribute(title)} attr.type="{kind}"/>\n'
    yield '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
    yield f'<graph edgedefault="{"directed" if network.directed else "undirected"}">\n'
    for name, *cells in rows_of([network.names, *columns.values()], progress.part(0, 0.4)):
        data = "".join(f'<data key="d{index}">{escape(spelled(str(value)))}</data>' for index, value in _present(cells))
        yield f"<node id={_attribute(name)}>{data}</node>\n"
    for source, target, weight in _edges(network, progress.part(0.4, 1)):
        data = f'<data key="weight">{weight!r}</data>' if network.weighted else ""
        yield f"<edge source={source} target={target}>{data}</edge>\n"
    yield "</graph>\n</graphml>\n"


def _gexf(network: Network, own: Sheet, drawing: Drawing | None, progress: Progress) -> Iterator[str]:
    columns = with_attributes(own, network.attributes)
    if network.labels is not network.names:
        columns.pop("label", None)
    yield '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">\n'
    yield f'<graph defaultedgetype="{"directed" if network.directed else "undirected"}" mode="static">\n'
    yield '<attributes class="node" mode="static">\n'
    for index, (title, values) in enumerate(columns.items()):
        kind = {"f": "double", "i": "integer", "u": "integer"}.get(values.dtype.kind, "string")
        yield f'<attribute id="{index}" title={_attribute(title)} type="{kind}"/>\n'
    yield "</attributes>\n<nodes>\n"
    leading = [np.arange(network.node_count), network.names, network.labels]
    for node, name, label, *cells in rows_of([*leading, *columns.values()], progress.part(0, 0.4)):
        data = "".join(f'<attvalue for="{index}" value={_attribute(value)}/>' for index, value in _present(cells))
        look = ""
        if drawing:
            (x, y), colour = _UNITS * drawing.positions[node], int(drawing.colours[node])
            look = f'<viz:color r="{colour >> 16}" g="{colour >> 8 & 255}" b="{colour & 255}"/>'
            look += f'<viz:position x="{x:.2f}" y="{-y:.2f}" z="0"/>'
        data = data and f"<attvalues>{data}</attvalues>"
        yield f"<node id={_attribute(name)} label={_attribute(label)}>{data}{look}</node>\n"
    yield "</nodes>\n<edges>\n"
    for number, (source, target, weight) in enumerate(_edges(network, progress.part(0.4, 1))):
        yield f'<edge id="{number}" source={source} target={target} weight="{weight!r}"/>\n'
    yield "</edges>\n</graph>\n</gexf>\n"
