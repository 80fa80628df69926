"""Reads a table of numbers with labelled rows and columns: any matrix, or points."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netstrata.core.columns import flags
from netstrata.errors import InputError
from netstrata.readers.cells import numbers
from netstrata.readers.cells.names import column_cells, plain_name
from netstrata.readers.cells.raw_table import RawTable, filled_count
from netstrata.readers.cells.titles import simplified
from netstrata.readers.options import ReadOptions, WeightError
from netstrata.runtime.progress import Progress

MARKS = ("x", "*", "✓", "✔", "yes", "y", "true")
TOTALS = ("total", "totals", "sum", "all", "grandtotal")


@dataclass(frozen=True, eq=False)
class Grid:
    row_names: list[str]
    column_names: list[str]
    values: np.ndarray
    """NaN where a cell is empty or is no number."""
    table: RawTable
    first_column: int

    def place(self, row: int, column: int) -> str:
        return f"Line {self.table.lines[row]:,}, row '{self.row_names[row]}', column '{self.column_names[column]}'"

    def text(self, row: int, column: int) -> str:
        cells = self.table.after(row).head(1)[0]
        return cells[column + self.first_column] if column + self.first_column < len(cells) else ""

    def refuse(self, bad: np.ndarray, fault: str, error: type[InputError] = InputError) -> None:
        """Raise for the first cell that the mask marks, if any."""
        if bad.any():
            row, column = (int(index) for index in np.unravel_index(bad.argmax(), bad.shape))
            text = self.text(row, column)
            raise error(f"{self.place(row, column)}: " + (f"'{text[:60]}' {fault}." if text else "the cell is empty."))

    def cells_in(self, texts: tuple[str, ...]) -> np.ndarray:
        columns = range(self.first_column, self.first_column + self.values.shape[1])
        return np.column_stack([flags(pc.is_in(self.table.column(index), pa.array(texts))) for index in columns])


def read_grid(
    table: RawTable, titles: list[str] | None, labelled: bool, options: ReadOptions, progress: Progress
) -> Grid:
    """`table` holds the rows of numbers; with `labelled`, each starts with its name."""
    if len(table) == 0:
        raise InputError("It has no rows of numbers.")
    first = int(labelled)
    row_names = column_cells(table, 0) if labelled else [str(number + 1) for number in range(len(table))]
    column_names = _spelled_as(row_names, [plain_name(title) for title in titles or ()])
    column_names = column_names or [str(number + 1) for number in range(int(table.widths.max()) - first)]
    for names, kind in ((row_names, "row"), (column_names, "column")):
        seen: set[str] = set()
        for index, name in enumerate(names):
            if not name or name in seen:
                where = f"Line {table.lines[index]:,}" if kind == "row" else f"Column {index + first + 1}"
                raise InputError(
                    f"{where}: " + (f"the {kind} name '{name}' is used twice." if name else f"the {kind} has no name.")
                )
            seen.add(name)
    width = first + len(column_names)
    if (extra := flags(pc.not_equal(table.column(width), ""))).any():
        raise InputError(f"Line {table.lines[extra.argmax()]:,} has more cells than there are columns.")
    progress.check()
    cells = pc.list_flatten(pc.list_slice(table.rows, first, width, return_fixed_size_list=True)).fill_null("")
    try:
        values = numbers.parse(cells, lambda cell: f"Line {table.lines[cell // len(column_names)]:,}", options.decimal)
    except WeightError as error:
        raise InputError(error.problem) from None
    return Grid(row_names, column_names, values.reshape(len(table), -1), table, first)


def name_key(name: str) -> str:
    """What is left of a name after R has made it a title: 'Ana Roe' becomes 'Ana.Roe', and '7' becomes 'X7'."""
    return re.sub(r"^x(?=\d)", "", simplified(plain_name(name))) or name


def _spelled_as(rows: list[str], columns: list[str]) -> list[str]:
    """Titles that are the row names in another case or punctuation are those names."""
    spelling = {name_key(name): name for name in rows}
    same = len(spelling) == len(rows) and spelling.keys() - TOTALS == {*map(name_key, columns)} - {*TOTALS}
    return [spelling.get(name_key(name), name) for name in columns] if same else columns


def read_matrix(table: RawTable, options: ReadOptions, progress: Progress) -> Grid:
    """A matrix whose names, if it has any, are above and beside it. The corner cell may be left out."""
    while len(table) > 2 and filled_count(table.head(1)[0]) == 1 and table.widths[1] > 2:
        table = table.after(1)
    if len(table) == 0:
        raise InputError("It has no rows of numbers.")
    top, *body = table.head(50)
    beside = [row[0] for row in body]
    while top and not top[-1]:
        top = top[:-1]
    repeats_top = len(set(beside)) == len(beside) > 1 and beside in (top[1 : len(beside) + 1], top[: len(beside)])
    counting = len(top) == len(table) - 1 > 3 and top == [str(number) for number in range(len(top))]
    if (
        not counting
        and all(map(numbers.looks_numeric, top))
        and not (repeats_top and top[0] not in top[1:] and len(top) < table.widths[-1])
    ):
        return read_grid(table, None, False, options, progress)
    named_beside = top[0] and len(table) == table.widths.max() - 1 and all(map(numbers.looks_numeric, top[1:]))
    if named_beside and not any(map(numbers.looks_numeric, beside)):
        return read_grid(table, column_cells(table, 0), True, options, progress)
    if not repeats_top and top[0] and all(map(numbers.looks_numeric, beside)) and len(top) == len(table) - 1:
        grid = read_grid(table.after(1), top, False, options, progress)
        return Grid(grid.column_names, grid.column_names, grid.values, grid.table, 0)
    cornerless = bool(top[0] and body) and len(top) == len(table) - 1 == len(body[0]) - 1
    return read_grid(table.after(1), top if cornerless else top[1:], True, options, progress)
