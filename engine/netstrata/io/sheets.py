"""Writes columns as CSV that a spreadsheet opens safely."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import numpy as np

from netstrata.io.atomic import replacing
from netstrata.progress import Progress

Sheet = Mapping[str, np.ndarray]
"""Columns of equal length, by title: text, integers, or floats with NaN for an empty cell."""

_ROWS = 10_000
# Guarding text that already looks guarded keeps the guard reversible.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"-\d+(\.\d+)?")


@dataclass(frozen=True)
class CsvStyle:
    guard: bool = True
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    semicolons: bool = False
    """Separate by semicolons and write decimal commas, as Excel expects in much of Europe."""


def guarded(text: str) -> str:
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def number_text(value: float) -> str:
    """The shortest text that reads back as the value, with no '.0'; empty for NaN."""
    return "" if value != value else repr(value).removesuffix(".0")


def write_csv(sheet: Sheet, stream: TextIO, style: CsvStyle, progress: Progress) -> None:
    writer = csv.writer(stream, delimiter=";" if style.semicolons else ",", lineterminator="\n")
    writer.writerow(map(guarded, sheet) if style.guard else sheet)
    for block in blocks(sheet, progress):
        writer.writerows(zip(*(_cells(column, style) for column in block), strict=True))


def save_csv(sheet: Sheet, path: Path, style: CsvStyle, progress: Progress) -> None:
    """Excel needs a byte-order mark to recognise UTF-8, so a file gets one unless it is plain ASCII."""
    texts: list[Iterable[str]] = [list(sheet), *(column for column in sheet.values() if column.dtype.kind not in "iuf")]
    plain = all(text.isascii() for column in texts for text in column)
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8" if plain else "utf-8-sig", newline="") as file:
        write_csv(sheet, file, style, progress)


def blocks(sheet: Sheet, progress: Progress) -> Iterator[list[np.ndarray]]:
    """The columns, some thousands of rows at a time."""
    total = len(next(iter(sheet.values())))
    for start in range(0, total, _ROWS):
        progress.step(start / total)
        yield [column[start : start + _ROWS] for column in sheet.values()]


def _cells(column: np.ndarray, style: CsvStyle) -> list[object]:
    values = column.tolist()
    if column.dtype.kind == "f":
        return [number_text(value).replace(".", "," if style.semicolons else ".") for value in values]
    return [guarded(value) for value in values] if style.guard and column.dtype.kind not in "iu" else values
