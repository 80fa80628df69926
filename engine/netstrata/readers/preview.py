"""What would be detected in a table, for the user to check and correct."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from netstrata.errors import InputError
from netstrata.readers.opening import open_file
from netstrata.readers.options import EDGES, ReadOptions
from netstrata.readers.tables import edge_columns, shapes
from netstrata.runtime.progress import Progress

_ROWS = 40
_COLUMNS = 40


@dataclass(frozen=True)
class Preview:
    options: ReadOptions
    """Those given, with what was detected filled in."""
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    problem: str = ""


def preview(path: Path, options: ReadOptions, progress: Progress) -> Preview:
    """Never raises for bad input: the preview then says what is wrong, with as much as could be read."""
    found = Preview(options)
    try:
        opened = open_file(path, options, progress)
        table = opened.table
        if table is None or len(table) == 0:
            return Preview(replace(options, encoding=opened.encoding))
        options = replace(options, encoding=opened.encoding, sheet=opened.sheet, shape=shapes.shape_of(table, options))
        options = options if opened.sheets else replace(options, separator=table.separator)
        rows = [row[:_COLUMNS] for row in table.head(_ROWS)]
        titles = [""] * max(map(len, rows))
        found = Preview(options, rows, table.lines[:_ROWS].tolist(), titles, list(opened.sheets))
        if options.shape != EDGES or options.input not in (None, "network"):
            return found
        layout = edge_columns.detect(table, options)
    except InputError as error:
        return replace(found, problem=str(error))
    return replace(found, options=layout.stated_in(options), titles=[*layout.titles, *titles][: len(titles)])
