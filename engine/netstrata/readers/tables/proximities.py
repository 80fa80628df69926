"""Reads a similarity matrix or a table of points, and builds its nearest-neighbour graph."""

from dataclasses import replace

import numpy as np

from netstrata.core.columns import Column, Kind
from netstrata.core.network import Network
from netstrata.core.proximity import COSINE, EUCLIDEAN, NEAREST, NEIGHBOURS, SIMILARITY, Proximity
from netstrata.core.table import Table
from netstrata.core.texts import text_array
from netstrata.errors import InputError
from netstrata.readers.cells import numbers
from netstrata.readers.cells.kinds import typed_column
from netstrata.readers.cells.numbers import is_numeric
from netstrata.readers.cells.raw_table import RawTable, filled_count
from netstrata.readers.cells.titles import ID_WORDS, column_titled, find_column
from netstrata.readers.options import ReadOptions
from netstrata.readers.tables.grid import read_grid, read_matrix
from netstrata.readers.tables.stray_rows import without_total
from netstrata.runtime.progress import Progress

# Matrices are often saved with six digits or so.
_SYMMETRY_TOLERANCE = 1e-6


def read_similarity(table: RawTable, title: str, options: ReadOptions, progress: Progress) -> Network:
    grid = read_matrix(table, options, progress)
    rows, column_places = set(grid.row_names), {name: index for index, name in enumerate(grid.column_names)}
    for name in (*grid.column_names, *grid.row_names):
        if name not in rows or name not in column_places:
            fault = "a row but no column" if name in rows else "a column but no row"
            raise InputError(f"'{name}' has {fault}, so the matrix is incomplete.")
    order = np.array([column_places[name] for name in grid.row_names])
    # The diagonal is never used, so it may hold anything.
    grid.values[np.arange(len(order)), order] = 0
    grid.refuse(~np.isfinite(grid.values), "is not a finite number")
    grid.refuse(grid.values < 0, "is negative")
    matrix = grid.values[:, order]
    uneven = np.abs(matrix - matrix.T) > _SYMMETRY_TOLERANCE * matrix.max()
    if uneven.any():
        row, column = (int(index) for index in np.unravel_index(uneven.argmax(), uneven.shape))
        raise InputError(
            f"{grid.place(row, order[column])}: {grid.text(row, order[column])} differs from the "
            f"{grid.text(column, order[row])} across the diagonal. A similarity matrix must be symmetric."
        )
    warnings = []
    matrix = np.ascontiguousarray(matrix + matrix.T) / 2
    if matrix.max() > 1:
        warnings.append(f"Similarities were divided by the largest, {matrix.max():g}, to lie between 0 and 1.")
        matrix /= matrix.max()
    np.fill_diagonal(matrix, 1)
    return _network(grid.row_names, Proximity(SIMILARITY, matrix), title, warnings, progress)


def read_points(table: RawTable, title: str, options: ReadOptions, progress: Progress) -> Network:
    """The id column is the one so titled, else the first. Columns of text become attributes."""
    while len(table) > 2 and filled_count(table.head(1)[0]) == 1 and filled_count(table.last_row) > 1:
        table = table.after(1)
    top = next(iter(table.head(1)), [])
    has_titles = options.header != 0 and not all(map(numbers.looks_numeric, top[1:]))
    titles, body = (top, table.after(1)) if has_titles else ([str(index + 1) for index in range(len(top))], table)
    warnings: list[str] = []
    body = without_total(body, warnings)
    sample = body.head(200)
    if options.source:
        named = find_column(options.source, tuple(titles), len(titles))
    else:
        named = column_titled(titles, ID_WORDS) or 0
    others = [index for index, cell in enumerate(titles) if index != named and cell]
    numeric = [index for index in others if is_numeric(sample, index)]
    if not numeric:
        raise InputError("A table of points needs an id column and at least one column of numbers.")
    grid = read_grid(body.select([named, *numeric]), [titles[index] for index in numeric], True, options, progress)
    grid.refuse(~(np.abs(grid.values) < 1e150), "is not a finite number")
    metric = options.metric or EUCLIDEAN
    if metric == COSINE and (zero := ~grid.values.any(axis=1)).any():
        raise InputError(f"Line {body.lines[zero.argmax()]:,} is all zeros, so it has no direction for the cosine.")
    used = ", ".join(grid.column_names[:6]) + (", …" if len(numeric) > 6 else "")
    warnings.append(f"Points are named by the column '{titles[named]}', with {metric} distance over {used}.")
    columns = {titles[index]: typed_column(body.column(index), Kind.TEXT) for index in others if index not in numeric}
    columns |= zip(grid.column_names[:20], map(Column.of_numbers, grid.values.T), strict=False)
    return replace(
        _network(grid.row_names, Proximity(metric, grid.values), title, warnings, progress), columns=Table(columns)
    )


def _network(names: list[str], proximity: Proximity, title: str, warnings: list[str], progress: Progress) -> Network:
    warnings.append(f"The network ties each item to its {NEIGHBOURS} nearest. AQCM uses all pairs instead.")
    graph = proximity.neighbour_graph(progress)
    weighted = proximity.kind == SIMILARITY
    return Network(
        text_array(names), graph, False, weighted, Table(), title, tuple(warnings), proximity, construction=NEAREST
    )
