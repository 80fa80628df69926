"""What would be detected in a file, and the other ways to read it, for the user to choose from."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from netstrata.errors import InputError
from netstrata.readers.opening import Opened, open_file
from netstrata.readers.options import ADJACENCY, EDGES, MATRIX, NODES, GroupsError, ReadOptions
from netstrata.readers.reading import build
from netstrata.readers.tables import adjacency_matrix, drafting, edge_columns, shapes
from netstrata.readers.tables.stray_rows import without_tight_comments
from netstrata.runtime.progress import Progress

_ROWS = _COLUMNS = 40
_SHAPES = {MATRIX: adjacency_matrix.DESCRIPTION, ADJACENCY: drafting.NEIGHBOURS, NODES: drafting.ONLY_NODES}
_COUNTED_CELLS = 3_000_000
_NO_COLUMNS = dict.fromkeys(("source", "target", "weight", "link", "by", "split", "fractional", "max_group", "header"))


@dataclass(frozen=True)
class Reading:
    options: ReadOptions
    description: str
    outcome: str
    """The counts that it gives, or why it fails."""


@dataclass(frozen=True)
class Preview:
    options: ReadOptions
    """Those given, with what was detected filled in."""
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    """That of `options` first."""
    problem: str = ""
    is_table: bool = True


def preview(path: Path, options: ReadOptions, progress: Progress) -> Preview:
    """Never raises for bad input: the preview then says what is wrong, with as much as could be read."""
    found = Preview(options)
    try:
        opened = open_file(path, options, progress)
        options = replace(options, encoding=opened.encoding)
        if opened.table is None or len(table := opened.table) == 0:
            return _of_format(opened, options, progress)
        options = replace(options, sheet=opened.sheet, shape=shapes.shape_of(table, options))
        options = options if opened.sheets or table.titled else replace(options, separator=table.separator)
        shown = np.arange(min(len(table), _ROWS)) if opened.encoding in (None, "utf-8") else table.accented(_ROWS)
        rows = [row[:_COLUMNS] for row in table.taken(shown).head(_ROWS)]
        titles = [""] * max(map(len, rows))
        found = Preview(options, rows, table.lines[shown].tolist(), titles, list(opened.sheets))
        if options.input not in (None, "network"):
            return found
        ways = {_SHAPES[options.shape]: options} if options.shape in _SHAPES else {}
        try:
            as_edges = replace(options, shape=EDGES, **(_NO_COLUMNS if ways else {}))
            layout = edge_columns.detect(without_tight_comments(table, []), as_edges)
        except InputError:
            if not ways:
                raise
        else:
            titles = [*layout.header.titles, *titles][: len(titles)]
            if layout.lists_items:
                ways.setdefault(drafting.ONLY_NODES, replace(layout.stated_in(as_edges), shape=NODES))
            layouts = [layout, *(() if ways else layout.rivals)]
            if layout.doubts:
                # A program may rely on a two-mode table being read as it is. A person mostly wants the co-authors.
                layouts.sort(key=lambda item: not (item.ends.named and item.ends.key is not None))
            ways |= {item.description: item.stated_in(as_edges) for item in layouts}
    except InputError as error:
        return replace(found, problem=str(error))
    readings = [_tried(opened, description, way, progress) for description, way in ways.items()]
    return replace(found, options=readings[0].options, titles=titles, readings=readings)


def _of_format(opened: Opened, options: ReadOptions, progress: Progress) -> Preview:
    """It shows names, by which to judge the encoding, and offers each side of a two-mode network."""
    network = build(opened, "", replace(options, link=None, fractional=None, max_group=None), progress.silent())[0]
    names = sorted(network.labels[:100_000].tolist(), key=str.isascii)[:_ROWS]
    ways = {"The network as it is": replace(options, link=None, fractional=None, max_group=None)}
    if "mode" in network.columns:
        for side in dict.fromkeys(network.columns["mode"].categories()[1].texts()[:2]):
            ways[f"Only the side '{side}', tied by shared neighbours"] = replace(options, link=side)
    readings = [_tried(opened, description, way, progress) for description, way in ways.items()]
    return Preview(options, [[name] for name in names], [], ["Node"], readings=readings, is_table=False)


def _tried(opened: Opened, description: str, options: ReadOptions, progress: Progress) -> Reading:
    table, rows = opened.table, 0
    if table is not None and options.shape == EDGES and table.widths.sum() > _COUNTED_CELLS:
        rows = _COUNTED_CELLS // int(table.widths.max()) + 1
        opened = replace(opened, table=replace(table, rows=table.rows[:rows], lines=table.lines[:rows]))
    try:
        network = build(replace(opened, nodes=None), "", options, progress.silent())[0]
    except GroupsError as error:
        if options.max_group is not None:
            return Reading(options, description, error.problem)
        fewer = _tried(opened, description, replace(options, max_group=error.largest), progress)
        return replace(fewer, outcome=f"{fewer.outcome}, without groups above {error.largest:,}")
    except InputError as error:
        return Reading(options, description, str(error))
    counts = f"{network.node_count:,} nodes, {network.edge_count:,} ties"
    return Reading(options, description, counts + f" in the first {rows:,} rows" * bool(rows))
