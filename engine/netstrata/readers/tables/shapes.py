"""Tells an edge list from an adjacency list or matrix, and reads the last two."""

from collections import Counter

import numpy as np
import pyarrow.compute as pc

from netstrata.core.columns import flags
from netstrata.errors import InputError
from netstrata.readers.cells import numbers
from netstrata.readers.cells.names import number_names
from netstrata.readers.cells.numbers import is_numeric
from netstrata.readers.cells.raw_table import WHITESPACE, RawTable, filled_count
from netstrata.readers.cells.titles import named_ends
from netstrata.readers.draft import Draft
from netstrata.readers.matrices import matrix_draft, two_mode_draft
from netstrata.readers.options import ADJACENCY, EDGES, MATRIX, ReadOptions
from netstrata.readers.tables import edge_list
from netstrata.readers.tables.grid import read_matrix
from netstrata.runtime.progress import Progress


def read_table(table: RawTable, options: ReadOptions, progress: Progress) -> Draft:
    if len(table) == 0:
        raise InputError("It holds only comments or empty rows.")
    shape = shape_of(table, options)
    draft = {EDGES: edge_list.read, ADJACENCY: _read_adjacency, MATRIX: _read_matrix}[shape](table, options, progress)
    if shape == ADJACENCY and options.shape is None:
        draft.warnings.append("The rows differ in length, so each was read as a node followed by its neighbours.")
        if table.separator == WHITESPACE and not is_numeric(table.head(50), 0):
            draft.doubts.append("The rows differ in length: they may list neighbours, or hold names with spaces.")
    return draft


def shape_of(table: RawTable, options: ReadOptions) -> str:
    if options.shape:
        return options.shape
    rows = [row for row in table.head(200) if not row[0].startswith(("#", "%"))]
    if options.source or options.target or len(rows) < 2 or any(map(named_ends, rows[:30])):
        return EDGES
    while len(rows) > 2 and filled_count(rows[0]) == 1 and len(rows[1]) > 2 and not rows[1][0]:
        rows = rows[1:]
    top, body = rows[0], rows[1:]
    titles, beside = [cell for cell in top[1:] if cell], [row[0] for row in body]
    cells = [cell for row in body for cell in row[1:] if cell]
    if (
        sum(map(numbers.looks_numeric, cells)) >= 0.8 * len(cells)
        and len(titles) > 1
        and len(set(beside)) == len(beside)
    ):
        same_names = set(beside) <= {*titles, top[0]} and len(beside) >= min(len(titles), 150)
        if same_names and (not top[0] or len(titles) > 2 or not any(map(numbers.looks_numeric, titles))):
            return MATRIX
        if not top[0] and not any(map(numbers.looks_numeric, titles)) and (len(titles) > 3 or "0" in cells):
            return MATRIX
    if len(table) >= 4 and (table.widths == len(table)).all() and all(map(numbers.looks_numeric, top)) and "0" in top:
        return MATRIX
    return ADJACENCY if _is_ragged(rows) else EDGES


def _is_ragged(rows: list[list[str]]) -> bool:
    """Whether rows vary in length, with extra cells that look like the names before them and not like weights."""
    filled = [[cell for cell in row if cell] for row in rows]
    lengths = Counter(map(len, filled))
    if max(lengths) < 3 or lengths.most_common(1)[0][1] > 0.8 * len(rows):
        return False
    extra, firsts = [cell for row in filled for cell in row[2:]], [row[0] for row in filled]
    if is_numeric(rows, 0):
        return (
            len(lengths) > 2 and max(lengths) > 3 and all(map(str.isdecimal, extra)) and len(set(firsts)) == len(firsts)
        )
    return not any(map(numbers.looks_numeric, extra)) and len(set(firsts)) == len(firsts)


def _read_adjacency(table: RawTable, options: ReadOptions, progress: Progress) -> Draft:
    table = table.where(~flags(pc.starts_with(table.column(0), "#")) & (table.lines > (options.header or 0)))
    if len(table) == 0:
        raise InputError("It has no rows below the header.")
    # A node is first listed as its own neighbour, which numbers it even if it has no other.
    owners = np.repeat(np.arange(len(table)), table.widths)
    names, sources, targets = number_names(table.column(0).take(owners), pc.list_flatten(table.rows), progress)
    real = (np.diff(owners, prepend=-1) == 0) & (sources >= 0) & (targets >= 0)
    return Draft(names, sources[real], targets[real])


def _read_matrix(table: RawTable, options: ReadOptions, progress: Progress) -> Draft:
    grid = read_matrix(table, options, progress)
    blank = grid.cells_in(("", "-", "."))
    if not options.ignores_weights:
        grid.refuse(~blank & ~np.isfinite(grid.values), "is not a finite number", weights=True)
        grid.refuse(grid.values < 0, "is negative", weights=True)
    values = np.where(blank, 0, np.nan_to_num(grid.values, nan=1))
    rows, places = grid.row_names, {name: index for index, name in enumerate(grid.column_names)}
    if set(rows) == set(places):
        return matrix_draft(values[:, [places[name] for name in rows]], options, rows)
    if grid.first_column and (shared := set(rows) & set(places)) and 2 * len(shared) > min(len(rows), len(places)):
        odd = min(set(rows) ^ set(places))
        raise InputError(
            f"'{odd}' has {'a row but no column' if odd in rows else 'a column but no row'} in the matrix."
        )
    return two_mode_draft(values, options, rows, grid.column_names)
