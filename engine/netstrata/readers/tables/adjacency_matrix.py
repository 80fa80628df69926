"""Reads a table as an adjacency matrix, of one mode or two."""

import numpy as np

from netstrata.errors import InputError
from netstrata.readers.cells.raw_table import RawTable
from netstrata.readers.draft import Draft
from netstrata.readers.matrices import matrix_draft, two_mode_draft
from netstrata.readers.options import NegativeWeightError, ReadOptions, WeightError
from netstrata.readers.tables.grid import MARKS, TOTALS, Grid, name_key, read_matrix
from netstrata.runtime.progress import Progress

DESCRIPTION = "A matrix, with a tie in each cell that is not empty or 0"


def read(table: RawTable, options: ReadOptions, progress: Progress) -> Draft:
    grid, notes = read_matrix(table, options, progress), list[str]()
    blank = grid.cells_in(("", "-", ".", "NA"))
    values = np.where(blank, 0, grid.values)
    if np.isnan(values).any():
        spellings = tuple(form for mark in MARKS for form in (mark, mark.upper(), mark.title()))
        values[grid.cells_in(spellings)] = 1
    if not options.ignores_weights:
        grid.refuse(~np.isfinite(values), "is not a finite number", WeightError)
        grid.refuse((values < 0) & (options.negative is None), "is negative", NegativeWeightError)
    values, rows, columns = _without_totals(np.nan_to_num(values, nan=1), grid, notes)
    places = {name: index for index, name in enumerate(columns)}
    if set(rows) == set(places):
        values = values[:, [places[name] for name in rows]]
        if not options.directed and np.tril(values, -1).any() != np.triu(values, 1).any():
            values = values + values.T - np.diag(values.diagonal())
            notes.append("Only one triangle of the matrix is filled, so it was read as undirected.")
        draft = matrix_draft(values, options, rows)
    elif grid.first_column and (shared := set(rows) & set(places)) and 2 * len(shared) > min(len(rows), len(places)):
        odd = min(set(rows) ^ set(places))
        raise InputError(
            f"'{odd}' has {'a row but no column' if odd in rows else 'a column but no row'} in the matrix."
        )
    else:
        draft = two_mode_draft(values, options, rows, columns)
        if options.shape is None and not options.link and (values > 1).any() and table.head(1)[0][0]:
            draft.doubts.append("It was read as a matrix, but its rows may be ties (--shape edges) or points.")
    draft.warnings += notes
    draft.reading = f"{DESCRIPTION}."
    if options.shape is None and len(table) == len(rows) == len(columns) == 3 and not grid.first_column:
        draft.doubts.append("It was read as a matrix, but may be three weighted ties (--shape edges).")
    return draft


def _without_totals(values: np.ndarray, grid: Grid, notes: list[str]) -> tuple[np.ndarray, list[str], list[str]]:
    """A last row or column counts as totals if it is called so and holds the sums."""
    names = [grid.row_names, grid.column_names]
    for axis, kind in enumerate(("row", "column")):
        rest, last = np.split(values, [-1], axis)
        if name_key(names[axis][-1]) in TOTALS and rest.size and np.allclose(rest.sum(axis), last.ravel(), rtol=0.02):
            notes.append(f"Left out the {kind} '{names[axis][-1]}', which holds totals.")
            values, names[axis] = rest, names[axis][:-1]
    return values, names[0], names[1]
