"""Tells what a file is, by its content first and its name second."""

import importlib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from netstrata.errors import InputError
from netstrata.readers.cells import splitting
from netstrata.readers.cells.numbers import is_numeric
from netstrata.readers.cells.raw_table import RawTable, filled_count
from netstrata.readers.cells.titles import named_ends
from netstrata.readers.draft import Draft
from netstrata.readers.formats import metis, workbook
from netstrata.readers.options import ReadOptions
from netstrata.readers.tables import edge_columns
from netstrata.readers.unpacking import decoding, source
from netstrata.runtime.progress import Progress

_COMMENTS = rb"\s*+(?:[#%][^\n]*+\n\s*+)*+"
_ANY_LINE = rb"(?:[^\n]*+\n)*?[ \t]*+"
# Each is a module of `formats`, the start that marks its files, and their usual endings.
_FORMATS = (
    ("graphml", rb"\s*+<.*?\bgraphml[\s>]", ".graphml"),
    ("gexf", rb"\s*+<.*?\bgexf[\s>]", ".gexf"),
    ("json_graphs", rb'\s*(\{\s*["}]|\[\s*\{)', ".json .cyjs"),
    ("matrix_market", rb"%%?MatrixMarket", ""),
    ("gml", _ANY_LINE + rb"graph\s*+\[", ".gml"),
    ("pajek", _ANY_LINE + rb"\*vertices\s++\d", ".paj"),
    ("gdf", _COMMENTS + rb"(nodedef|edgedef)>", ".gdf"),
    ("ucinet", rb"\s*dl[\s,]+(n[rcm]?|format)\s*[= ]", ".dl"),
    ("sif", None, ".sif"),
    ("metis", None, ".metis"),
)
_NODE_SHEETS = ("nodes", "vertices")


@dataclass(frozen=True, eq=False)
class Opened:
    """Either a table, or the data of a network format together with its reader."""

    table: RawTable | None = None
    data: bytes = b""
    reader: Callable[[bytes, ReadOptions, Progress], Draft] | None = None
    encoding: str | None = None
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    warnings: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    nodes: tuple[str, RawTable] | None = None
    """A node table that came with the edges, and what to call it."""


def open_file(path: Path, options: ReadOptions, progress: Progress, as_table: bool = False) -> Opened:
    content = source.load(path, progress.part(0, 0.3))
    if content.data.startswith(b"MATLAB "):
        return Opened(data=content.data, reader=_reader("matlab"))
    if content.is_workbook:
        sheets = workbook.read_sheets(content.data, progress.part(0.3, 1))
        name = _chosen_sheet(sheets, options, _NODE_SHEETS if as_table else ("edges",))
        warnings = (f"Read the sheet '{name}'.",) if len(sheets) > 1 and not options.sheet else ()
        return Opened(
            sheets[name], sheets=tuple(sheets), sheet=name, warnings=warnings, nodes=_node_sheet(sheets, name)
        )
    text = decoding.decode(content.data, options.encoding)
    opened = Opened(encoding=text.encoding, warnings=(*content.warnings, *text.warnings))
    if not (as_table or options.names_a_table) and (kind := _format_of(text.data, content.suffix)):
        return replace(opened, data=text.data, reader=_reader(kind))
    cells = splitting.split(text.data, options.separator, progress.part(0.3, 1))
    opened = replace(opened, table=cells, doubts=() if text.encoding == "cp1252" else text.warnings)
    return _with_packed_nodes(opened, content.nodes, options, progress.silent()) if content.nodes else opened


def _node_sheet(sheets: dict[str, RawTable], edges: str) -> tuple[str, RawTable] | None:
    """The workbook's sheet of nodes, as NodeXL and Gephi name it, unless it holds only titles."""
    for name, table in sheets.items():
        if name.lower() in _NODE_SHEETS and name != edges and len(table) > 2:
            return f"the sheet '{name}'", table
    return None


def _with_packed_nodes(opened: Opened, nodes: source.Source, options: ReadOptions, progress: Progress) -> Opened:
    try:
        table = splitting.split(decoding.decode(nodes.data, options.encoding).data, None, progress)
    except InputError as error:
        return replace(opened, warnings=(*opened.warnings, f"Left out {nodes.name}. {error}"))
    return replace(opened, nodes=(nodes.name, table))


def _reader(name: str) -> Callable[[bytes, ReadOptions, Progress], Draft]:
    return importlib.import_module(f"netstrata.readers.formats.{name}").read


def _format_of(data: bytes, suffix: str) -> str | None:
    head = data[:8192].removeprefix(b"```json").removeprefix(b"```xml")
    for name, mark, _ in _FORMATS:
        if mark and re.match(mark, head, re.IGNORECASE | re.DOTALL):
            return name
    if re.match(rb"\s*<(\?xml|!doctype|html)", head, re.IGNORECASE) and suffix not in (".graphml", ".gexf"):
        raise InputError("It is a web page or an XML file, but neither GraphML nor GEXF.")
    if re.match(rb"\s*(strict\s+)?(di)?graph\b[^\n,;{]*+\s*+\{", head, re.IGNORECASE):
        raise InputError("It is in Graphviz's DOT language, which Netstrata does not read. Convert it to GraphML.")
    if metis.matches(data) or (suffix == ".graph" and metis.has_header(data)):
        return "metis"
    if _is_sif(head):
        return "sif"
    named = next((name for name, _, endings in _FORMATS if suffix in endings.split()), None)
    return None if _is_plain_table(head) and named not in ("sif", "metis") else named


def _is_plain_table(head: bytes) -> bool:
    """Whether it is only lines of separated words, and so a table whatever its name says."""
    lines = head.split(b"\n")[:-1]
    only_words = re.search(rb"[^\w.,;\t\n\- \x80-\xff]", head) is None
    return only_words and len(lines) >= 2 and all(re.search(rb"[,;\t ]", line[1:-1]) for line in lines)


def _is_sif(head: bytes) -> bool:
    """Rows of several lengths, whose second cells are a few words for kinds of tie."""
    rows = [line.split("\t" if b"\t" in head else None) for line in head.decode(errors="ignore").splitlines()[:-1]]
    tied = [row for row in rows if len(row) > 1]
    uneven = len({len(row) for row in tied}) > 1 and min(map(len, tied)) > 2 and not re.search(rb"[,;]", head)
    return uneven and not is_numeric(tied, 1) and edge_columns.is_relation(tied, 1)


def _chosen_sheet(sheets: dict[str, RawTable], options: ReadOptions, usual: tuple[str, ...]) -> str:
    if options.sheet:
        for name in sheets:
            if name.lower() == options.sheet.lower():
                return name
        raise InputError(f"It has no sheet '{options.sheet}'. The sheets with content are {', '.join(sheets)}.")

    def promise(name: str) -> tuple[bool, bool, bool]:
        rows = sheets[name].head(30)
        return (
            name.lower() in usual,
            any(map(named_ends, rows)),
            any(filled_count(row) > 1 for row in rows[1:]),
        )

    return max(sheets, key=promise)
