"""Works out which row of an edge list holds the titles."""

from collections import Counter

import pyarrow as pa
import pyarrow.compute as pc

from netstrata.core.columns import flags
from netstrata.errors import InputError
from netstrata.readers.cells.numbers import is_numeric, looks_numeric
from netstrata.readers.cells.raw_table import RawTable, filled_count
from netstrata.readers.cells.titles import named_ends
from netstrata.readers.options import ReadOptions

SAMPLE_ROWS = 200


def find_header(table: RawTable, options: ReadOptions) -> tuple[int, bool, tuple[str, ...]]:
    """The first row of data, whether the row before it holds titles, and any doubt about that."""
    if options.header is not None:
        if options.header and options.header not in table.lines:
            raise InputError(f"Line {options.header:,} is empty or a comment, so it cannot hold the column titles.")
        return int((table.lines <= options.header).sum()), options.header > 0, ()
    rows = table.head(SAMPLE_ROWS)
    for index, row in enumerate(rows[:30]):
        if named_ends(row):
            return index + 1, True, ()
    sizes = [filled_count(row) for row in rows]
    usual = Counter(reversed(sizes)).most_common(1)[0][0]
    # A line of words above the table is a title, where the rows below are clearly another shape.
    start = 0
    while start < len(rows) - 1 and usual > 1 and _is_title(rows[start], rows[start + 1 :], usual):
        start += 1
    top, body = rows[start], rows[start + 1 :]
    if any(map(looks_numeric, top)) or _recurs(top[:2], body):
        return start, False, ()
    if any(cell and is_numeric(body, index, share=0.9) for index, cell in enumerate(top)):
        return start + 1, True, ()
    if len(body) >= 3 and _stands_apart(top[:2], table.after(start + 1)):
        doubt = f"Line {table.lines[start]:,} ({', '.join(top[:2])[:80]}) was read as an edge, but may be a header."
        return start, False, (doubt,)
    return start, False, ()


def _is_title(row: list[str], body: list[list[str]], usual: int) -> bool:
    cells = [cell for cell in row if cell]
    if len(cells) == 1:
        return not looks_numeric(cells[0]) and not _recurs(cells, body)
    return len(cells) != usual and not any(map(looks_numeric, cells[:2])) and is_numeric(body[1:], 0, share=1.0)


def _recurs(names: list[str], body: list[list[str]]) -> bool:
    return any(name in row[:2] for row in body for name in names)


def _stands_apart(names: list[str], body: RawTable) -> bool:
    """Whether no row mentions these names, in a table where an edge on its own would be unusual."""
    wanted = pa.array(names, pa.string())
    if any(flags(pc.is_in(body.column(index), wanted)).any() for index in (0, 1)):
        return False
    if len(body) > SAMPLE_ROWS:
        return True
    rows = body.head(SAMPLE_ROWS)
    uses = Counter(name for row in rows for name in row[:2])
    return sum(any(uses[name] > 1 for name in row[:2]) for row in rows) >= 0.9 * len(rows)
