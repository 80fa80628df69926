"""Writes columns as CSV or xlsx that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import numpy as np

from netstrata.core.escapes import guarded
from netstrata.core.texts import number_text
from netstrata.errors import InputError
from netstrata.runtime.atomic import replacing
from netstrata.runtime.progress import Progress

Sheet = Mapping[str, np.ndarray]
"""Columns of equal length, by title: text, integers, or floats with NaN for an empty cell."""

_ROWS = 10_000
_MOST_EXCEL_ROWS = 1_048_575


@dataclass(frozen=True)
class CsvStyle:
    guard: bool = True
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    semicolons: bool = False
    """Separate by semicolons and write decimal commas, as Excel expects in much of Europe."""
    tabs: bool = False
    """Separate by tabs, whatever the decimal sign."""


def write_csv(sheet: Sheet, stream: TextIO, style: CsvStyle, progress: Progress, titles: bool = True) -> None:
    delimiter = "\t" if style.tabs else ";" if style.semicolons else ","
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    if titles:
        writer.writerow(map(guarded, sheet) if style.guard else sheet)
    for block in _blocks(list(sheet.values()), progress):
        writer.writerows(zip(*(_cells(column, style) for column in block), strict=True))


def save_sheet(sheet: Sheet, path: Path, style: CsvStyle, progress: Progress) -> None:
    """As a workbook if the name ends in .xlsx, else as CSV."""
    if path.suffix.lower() == ".xlsx":
        _save_xlsx(sheet, path, progress)
    else:
        _save_csv(sheet, path, style, progress)


def _save_xlsx(sheet: Sheet, path: Path, progress: Progress) -> None:
    """Cells are typed, so text needs no guard."""
    import xlsxwriter

    if (count := len(next(iter(sheet.values())))) > _MOST_EXCEL_ROWS:
        raise InputError(f"Cannot write {path.name}: Excel holds {_MOST_EXCEL_ROWS:,} rows, not {count:,}. Use CSV.")
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as workbook:
        page, bold = workbook.add_worksheet(), workbook.add_format({"bold": True})
        page.freeze_panes(1, 0)
        page.set_column(0, len(sheet) - 1, 16)
        for index, title in enumerate(sheet):
            page.write_string(0, index, title, bold)
        for number, row in enumerate(rows_of(list(sheet.values()), progress), 1):
            for index, value in enumerate(row):
                if value != "" and value == value:
                    (page.write_string if isinstance(value, str) else page.write_number)(number, index, value)
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())


def _save_csv(sheet: Sheet, path: Path, style: CsvStyle, progress: Progress) -> None:
    """Excel needs a byte-order mark to recognise UTF-8, so a file gets one unless it is plain ASCII."""
    texts: list[Iterable[str]] = [list(sheet), *(column for column in sheet.values() if column.dtype.kind not in "iuf")]
    plain = all(text.isascii() for column in texts for text in column)
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file:
        write_csv(sheet, file, style, progress)


def rows_of(columns: list[np.ndarray], progress: Progress) -> Iterator[tuple]:
    """Each row as plain Python values."""
    for block in _blocks(columns, progress):
        yield from zip(*(column.tolist() for column in block), strict=True)


def _blocks(columns: list[np.ndarray], progress: Progress) -> Iterator[list[np.ndarray]]:
    """The columns, some thousands of rows at a time."""
    total = len(columns[0])
    for start in range(0, total, _ROWS):
        progress.step(start / total)
        yield [column[start : start + _ROWS] for column in columns]


def _cells(column: np.ndarray, style: CsvStyle) -> list[object]:
    values = column.tolist()
    if column.dtype.kind == "f":
        return [number_text(value).replace(".", "," if style.semicolons else ".") for value in values]
    return [guarded(value) for value in values] if style.guard and column.dtype.kind not in "iu" else values


def with_attributes(sheet: Sheet, attributes: Sheet) -> dict[str, np.ndarray]:
    """An attribute whose title is taken gets a longer one."""
    columns = dict(sheet)
    for title, values in attributes.items():
        while title in columns:
            title += "_attribute"
        columns[title] = values
    return columns
