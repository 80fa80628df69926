"""Reads edges from a table whose columns are typed already, such as a pandas or Arrow one."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from netstrata.core.columns import NUMERIC, Column, Kind
from netstrata.core.table import Table
from netstrata.errors import InputError
from netstrata.readers.cells import numbers
from netstrata.readers.cells.names import number_names
from netstrata.readers.cells.raw_table import RawTable
from netstrata.readers.draft import Draft
from netstrata.readers.options import ReadOptions
from netstrata.readers.tables.drafting import read_columns
from netstrata.readers.tables.edge_columns import detect
from netstrata.runtime.progress import Progress

_SAMPLE_ROWS = 50_000


def is_frame(value: Any) -> bool:
    return hasattr(value, "__arrow_c_stream__") or hasattr(value, "iloc")


def read_frame(frame: Any, options: ReadOptions) -> Draft:
    """The ends and the weight are chosen as in a file, from the titles and the first rows."""
    table = typed_table(frame)
    titles, columns = list(table), list(table.values())
    if len(columns) < 2 or len(columns[0]) == 0:
        raise InputError("A table of edges needs a source and a target column, and at least one row.")
    shown = RawTable.of_columns({title: column[:_SAMPLE_ROWS].arrow_texts() for title, column in table.items()})
    layout = detect(shown, options)
    source, target = layout.ends.source, layout.ends.others[0]
    if source is None or layout.ends.split or len(layout.ends.others) > 1:
        return read_columns(as_cells(table), layout.stated_in(options), Progress())[0]
    ends = [columns[source], columns[target]]
    texts = (pa.chunked_array([end.arrow_texts().cast(pa.string())]) for end in ends)
    names, sources, targets = number_names(next(texts), next(texts), Progress())
    if (lacking := (sources < 0) | (targets < 0)).any():
        raise InputError(f"Row {lacking.argmax() + 1:,} lacks a source or a target.")
    draft = Draft(names, sources, targets, doubts=list(layout.doubts))
    draft.keys = _keys(len(names), ends, [sources, targets])
    draft.edge_columns = table.without(titles[source], titles[target])
    if layout.weight is not None:
        draft.weight_title, cells = titles[layout.weight], columns[layout.weight].arrow_texts()
        options = replace(options, decimal=".") if columns[layout.weight].kind in NUMERIC else options
        draft.weights, draft.warnings = numbers.weights(cells, lambda row: f"Row {row + 1:,}", options)
    return draft


def as_cells(table: Table) -> RawTable:
    return RawTable.of_columns({title: column.arrow_texts() for title, column in table.items()})


def typed_table(frame: Any) -> Table:
    if not hasattr(frame, "iloc"):
        arrow = pa.table(frame)
        found = zip(arrow.column_names, map(Column.of, arrow.columns), strict=True)
    else:
        found = zip(map(str, frame.columns), (_from_series(series) for _, series in frame.items()), strict=True)
    table = Table()
    for title, column in found:
        table = table.beside({title: column}, " (2)")
    return table


def _from_series(series: Any) -> Column:
    try:
        return Column.of(series)
    except pa.ArrowException:
        # Values of several types in one column have only their text in common.
        return Column.of(series.map(str, na_action="ignore"))


def _keys(count: int, ends: list[Column], nodes: list[np.ndarray]) -> tuple[Any, ...] | None:
    """Each node's value in the table, where that is not simply its name."""
    if all(end.kind in (Kind.TEXT, Kind.CATEGORY) for end in ends):
        return None
    keys = np.empty(count, object)
    for end, numbered in zip(ends, nodes, strict=True):
        distinct, rows = np.unique(numbered, return_index=True)
        keys[distinct] = end[rows].values.to_pylist()
    return tuple(keys)
