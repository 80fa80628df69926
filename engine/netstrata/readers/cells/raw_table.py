"""Rows of cells, which may be ragged and which remember their line numbers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netstrata.runtime.progress import Progress

WHITESPACE = " "
ROWS = pa.list_(pa.string())


@dataclass(frozen=True, eq=False)
class RawTable:
    """Cells are trimmed text. Rows with no text are left out."""

    rows: pa.ChunkedArray
    lines: np.ndarray
    comments: tuple[str, ...] = ()
    """The comment lines among the first lines of the file."""
    separator: str = ","

    @staticmethod
    def of(numbered_rows: Iterable[tuple[int, Sequence[str]]], progress: Progress) -> RawTable:
        chunks, rows, lines = [], [], []
        for line, row in numbered_rows:
            cells = [cell.strip() for cell in row]
            if any(cells):
                rows.append(cells)
                lines.append(line)
            if len(rows) >= 20_000:
                progress.check()
                chunks.append(pa.array(rows, ROWS))
                rows = []
        return RawTable(pa.chunked_array([*chunks, pa.array(rows, ROWS)]), np.array(lines, np.int64))

    def __len__(self) -> int:
        return len(self.lines)

    def head(self, count: int) -> list[list[str]]:
        return self.rows[:count].to_pylist()

    @property
    def last_row(self) -> list[str]:
        return self.rows[-1].as_py()

    @cached_property
    def widths(self) -> np.ndarray:
        return pc.list_value_length(self.rows).to_numpy()

    def column(self, index: int) -> pa.ChunkedArray:
        """The cells of one column; empty where a row is too short."""
        if len(self) and self.widths.min() > index:
            return pc.list_element(self.rows, index)
        padded = pc.list_slice(self.rows, index, index + 1, return_fixed_size_list=True)
        return pc.list_flatten(padded).fill_null("")

    def place(self, row: int) -> str:
        return f"Line {self.lines[row]:,}"

    def after(self, count: int) -> RawTable:
        return RawTable(self.rows[count:], self.lines[count:], self.comments, self.separator)

    def select(self, indices: Sequence[int]) -> RawTable:
        """These columns only, in this order."""
        cells = by_row([self.column(index) for index in indices])
        rows = pa.ListArray.from_arrays(np.arange(0, len(cells) + 1, len(indices), dtype=np.int32), cells)
        return RawTable(pa.chunked_array([rows]), self.lines, self.comments, self.separator)

    def where(self, keep: np.ndarray) -> RawTable:
        if keep.all():
            return self
        return RawTable(self.rows.filter(keep), self.lines[keep], self.comments, self.separator)


def by_row(columns: Sequence[pa.ChunkedArray]) -> pa.StringArray:
    """The cells of equally long columns, one row after another."""
    cells = pa.concat_arrays([column.combine_chunks() for column in columns])
    return cells.take(np.arange(len(cells)).reshape(len(columns), -1).T.ravel())


def cell_at(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def filled_count(row: list[str]) -> int:
    return sum(map(bool, row))


def line_list(lines: np.ndarray) -> str:
    shown = ", ".join(str(line) for line in lines[:5])
    more = f" and {len(lines) - 5:,} more" if len(lines) > 5 else ""
    return f"{'lines' if len(lines) > 1 else 'line'} {shown}{more}"
