"""Reads a table with one tie, or one node's ties, in each row."""

import re
from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netstrata.core.columns import flags
from netstrata.core.edges import WEIGHT
from netstrata.core.escapes import unguarded
from netstrata.core.table import Table
from netstrata.errors import InputError, counted
from netstrata.readers.cells import numbers
from netstrata.readers.cells.kinds import typed_column
from netstrata.readers.cells.names import lookalikes, number_names, unguarded_cells
from netstrata.readers.cells.raw_table import WHITESPACE, RawTable, cell_at, line_list
from netstrata.readers.cells.titles import simplified
from netstrata.readers.draft import Draft
from netstrata.readers.options import ReadOptions
from netstrata.readers.tables.edge_columns import EdgeColumns
from netstrata.readers.tables.profiles import split_cells
from netstrata.runtime.progress import Progress

# As Gephi writes them in its languages.
_DIRECTED = {
    "directed", "orienté", "dirigé", "gerichtet", "dirigida", "dirigido", "direcionada", "direcionado", "orientato",
    "orientata", "ориентированное", "有向", "有向的",
}  # fmt: skip
_NEGATION = re.compile(r"^(un|non|no|não|не)\W?")


def read(table: RawTable, layout: EdgeColumns, options: ReadOptions, progress: Progress) -> Draft:
    """`table` holds only the rows of data."""
    source, others = layout.ends.source, layout.ends.others
    assert source is not None
    warnings: list[str] = []
    ends, rows = [table.column(source), table.column(others[0])], None
    if len(others) > 1 or layout.ends.split:
        named, rows = values_in(table, others, layout.ends.split)
        ends = [ends[0].take(rows), named]
    if any(re.match(r"%\s*bip\b", comment) for comment in table.comments):
        warnings.append("KONECT numbers each side of a two-mode network from 1, so names begin with 'a' or 'b'.")
        ends = [pc.binary_join_element_wise(side, cells, "") for side, cells in zip("ab", ends, strict=True)]
    if rows is not None:
        # Whoever names nobody is a node too.
        silent = table.column(source).take(np.setdiff1d(np.arange(len(table)), rows))
        ends = [pa.chunked_array([*end.chunks, *silent.chunks], pa.string()) for end in ends]
    names, sources, targets = number_names(ends[0], ends[1], progress)
    if rows is not None:
        sources, targets = sources[: len(rows)], targets[: len(rows)]
    complete = (sources >= 0) & (targets >= 0)
    if not complete.any():
        empty = source if len(sources) and (sources < 0).all() else others[0]
        example = f"Line {table.lines[0]:,} reads: {table.separator.join(table.head(1)[0])[:80]}"
        raise InputError(f"No row names two nodes: column {empty + 1} is empty. {example}")
    table = table if rows is None else table.taken(rows)
    if not complete.all():
        warnings.append(f"Rows that lack a source or a target gave no edge: {line_list(table.lines[~complete])}.")
        table, sources, targets = table.where(complete), sources[complete], targets[complete]
    draft = Draft(names, sources, targets, directed=_stated_direction(table, layout), warnings=warnings)
    warnings += lookalikes(names)
    if layout.weight is not None:
        draft.weights, notes = numbers.weights(table.column(layout.weight), table.place, options)
        warnings += notes
    for index in sorted({*range(usual_width(table, layout)), layout.weight or 0} - layout.ends.columns):
        progress.check()
        if index == layout.weight:
            title = unguarded(cell_at(list(layout.header.titles), index)) or WEIGHT
            draft.edge_columns = draft.edge_columns.beside({title: draft.weights}, " (2)")
            draft.weight_title = list(draft.edge_columns)[-1]
        else:
            draft.edge_columns = draft.edge_columns.beside(typed_columns(table, layout, [index], options), " (2)")
    if len(others) > 1 and draft.directed is None:
        draft.directed = True
    return draft


def values_in(table: RawTable, columns: Iterable[int], mark: str | None) -> tuple[pa.ChunkedArray, np.ndarray]:
    """The values that the rows list in these columns, row by row, and the row of each."""
    found = [split_cells(table.column(index), mark) for index in columns]
    cells, rows = pa.chunked_array([cells for cells, _ in found]), np.concatenate([rows for _, rows in found])
    order = np.argsort(rows, kind="stable")
    if len(found) > 1:
        order = order[~flags(pc.is_in(cells, pa.array(numbers.BLANKS)))[order]]
    return cells.take(order), rows[order]


def typed_columns(table: RawTable, layout: EdgeColumns, indices: Iterable[int], options: ReadOptions) -> Table:
    """Those that hold anything."""
    columns, comma = Table(), (options.decimal or ("," if table.separator == ";" else ".")) == ","
    for index in indices:
        title = unguarded(cell_at(list(layout.header.titles), index)) or f"column {index + 1}"
        if (column := typed_column(unguarded_cells(table.column(index)), decimal_comma=comma)).present().any():
            columns = columns.beside({title: column}, " (2)")
    return columns


def usual_width(table: RawTable, layout: EdgeColumns) -> int:
    return len(layout.header.titles) or int(np.bincount(table.widths).argmax())


def extra_cells(table: RawTable, layout: EdgeColumns) -> tuple[str, float]:
    """A warning, and the share of rows that it concerns. Such a row usually has a name with the separator in it."""
    usual = max(usual_width(table, layout), 2, *(index + 1 for index in layout.ends.columns))
    wide = table.where(table.widths > usual)
    if len(wide):
        wide = wide.where(flags(pc.not_equal(pc.binary_join(pc.list_slice(wide.rows, usual), ""), "")))
    if len(wide) == 0 or (not layout.header.titles and layout.weight is not None and wide.widths.max() == 3):
        return "", 0
    if all(row[usual].startswith("#") for row in wide.head(100)):
        return "", 0
    sign = "a space" if table.separator == WHITESPACE else f"'{table.separator}'"
    return (
        f"Ignored the extra cells of {counted(len(wide), 'row')}: {line_list(wide.lines)}. "
        f"A name or number that contains {sign} needs quotation marks, or another --separator."
    ), len(wide) / len(table)


def _stated_direction(table: RawTable, layout: EdgeColumns) -> bool | np.ndarray | None:
    """From Gephi's Type column, or from a SNAP or KONECT comment."""
    for index, title in enumerate(layout.header.titles):
        if simplified(title) in ("type", "typ", "tipo", "тип", "类型"):
            kinds = pc.utf8_lower(table.column(index))
            words = set(pc.unique(kinds).to_pylist()[:10])
            if all(word in _DIRECTED or _means_undirected(word) for word in words):
                return flags(pc.is_in(kinds, pa.array(sorted(_DIRECTED))))
    for comment in table.comments:
        if word := re.search(r"\b(undirected|directed)\b|^%\s*(asym|sym|bip)\b", comment.lower()):
            return (word[1] or word[2]) in ("directed", "asym")
    return None


def _means_undirected(word: str) -> bool:
    return word in ("", "mutual", "无向", "无向的", "無向") or _NEGATION.sub("", word) in _DIRECTED
