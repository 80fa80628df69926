"""Tells a file's format and hands it to the right reader."""

import re
from dataclasses import replace
from pathlib import Path

from netstrata.errors import InputError
from netstrata.io import edge_list, measured, source, table
from netstrata.io.draft import Draft, finish
from netstrata.io.formats import gml, graphml
from netstrata.io.options import ReadOptions
from netstrata.network import Network
from netstrata.progress import Progress

_MEASURED = {"similarity": measured.read_similarity, "points": measured.read_points}


def read_network(path: Path, options: ReadOptions, progress: Progress) -> Network:
    """Read a file. An `InputError` names the file, the cause and, where there is one, the line."""
    try:
        content = source.load(path, progress.part(0, 0.15, "Reading the file"))
        text = source.decode(content.data, options.encoding)
        if options.input in _MEASURED:
            cells = table.split(text.data, options.separator, progress.part(0.15, 0.5))
            network = _MEASURED[options.input](cells, path.name, options, progress.part(0.5, 1, "Finding neighbours"))
            return replace(network, warnings=(*text.warnings, *network.warnings))
        draft = _parse(content.suffix, text.data, options, progress.part(0.15, 0.8, "Reading the edges"))
        draft.warnings[:0] = text.warnings
        progress.part(0.8, 1, "Building the network")
        return finish(draft, path.name, options)
    except InputError as error:
        error.args = (f"Cannot read {path.name}. {error}",)
        raise


def _parse(suffix: str, data: bytes, options: ReadOptions, progress: Progress) -> Draft:
    head = data[:8192]
    if re.match(rb"\s*<(\?xml|!--|!DOCTYPE|html|(\w+:)?graphml)", head, re.IGNORECASE) or suffix == ".graphml":
        if suffix != ".graphml" and not re.search(rb"<(\w+:)?graphml", head):
            raise InputError("It is a web page or an XML file, but not GraphML.")
        return graphml.read(data, options, progress)
    if re.search(rb"^\s*graph\s*\[", head, re.IGNORECASE | re.MULTILINE) or suffix == ".gml":
        return gml.read(data, options, progress)
    return edge_list.read(table.split(data, options.separator, progress.part(0, 0.6)), options, progress)
