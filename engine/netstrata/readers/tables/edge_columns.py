"""Works out which columns of an edge list hold the ends and the weight."""

import re
from dataclasses import dataclass, replace

from netstrata.errors import InputError
from netstrata.readers.cells.numbers import is_numeric
from netstrata.readers.cells.raw_table import RawTable, cell_at
from netstrata.readers.cells.titles import ID_WORDS, find_column, named_ends, simplified, weight_title
from netstrata.readers.options import NO_WEIGHT, ReadOptions
from netstrata.readers.tables.header import SAMPLE_ROWS, find_header

_NOT_WEIGHT = re.compile(r".*(id|time|stamp|date|year|month|day|type|label|key|code|group|class|layer|index)")


@dataclass(frozen=True)
class EdgeColumns:
    """How to read a table as an edge list. Columns are indices."""

    first_row: int
    titles: tuple[str, ...]
    """Empty where the table has no header."""
    header_line: int
    source: int
    target: int
    weight: int | None
    doubts: tuple[str, ...] = ()
    """Guesses that the user should check."""

    def stated_in(self, options: ReadOptions) -> ReadOptions:
        """Options that name these very columns."""
        return replace(
            options,
            header=self.header_line,
            source=f"#{self.source + 1}",
            target=f"#{self.target + 1}",
            weight=NO_WEIGHT if self.weight is None else f"#{self.weight + 1}",
        )


def detect(table: RawTable, options: ReadOptions) -> EdgeColumns:
    rows = table.head(SAMPLE_ROWS)
    first, has_header, doubts = find_header(table, options)
    titles = tuple(rows[first - 1]) if has_header and first <= len(rows) else ()
    if has_header and not titles:
        titles = tuple(table.after(first - 1).head(1)[0])
    body = table.after(first).head(SAMPLE_ROWS)
    width = max(map(len, [titles, *body]))
    if not titles:
        titles = _commented_titles(table, width)

    filled = [index for index in range(width) if any(cell_at(row, index) for row in body)]
    if titles and not titles[0] and len(filled) > 2:
        # R and pandas write row numbers under an empty title.
        filled = [index for index in filled if index]
    if (
        len(filled) > 2
        and filled[2] == filled[0] + 2
        and is_relation(body, filled[1])
        and weight_title(titles[: filled[2] + 1]) is None
    ):
        # Between numeric names, only words are a kind of tie; numbers would be a second kind of node.
        alike = is_numeric(body, filled[0]) == is_numeric(body, filled[2])
        filled = [index for index in filled if index != filled[1] or not alike or is_numeric(body, index)]
    source, target = named_ends(list(titles)) or [*filled, width, width + 1][:2]
    source = find_column(options.source, titles, width) if options.source else source
    target = find_column(options.target, titles, width) if options.target else target
    if not options.target and simplified(cell_at(list(titles), target)) == "weight":
        raise InputError(f"An edge list needs a source and a target column. The columns are {', '.join(titles[:30])}.")
    if source == target:
        raise InputError("The source and the target must be different columns.")

    others = [index for index in filled if index not in (source, target)]
    if options.weight is not None:
        weight = None if options.ignores_weights else find_column(options.weight, titles, width)
    else:
        weight = _weight_column(titles, body, others)
    ends_are_known = options.source or options.target or named_ends(list(titles))
    if not ends_are_known and _lists_items(titles, body, source, target):
        doubts += ("Each row seems to describe one item, not an edge. These may be points, or a table of nodes.",)
    header_line = int(table.lines[first - 1]) if has_header else 0
    return EdgeColumns(first, titles, header_line, source, target, weight, doubts)


def _lists_items(titles: tuple[str, ...], body: list[list[str]], source: int, target: int) -> bool:
    """Whether each row has a name of its own that no other mentions, under an id title or beside a fraction."""
    names, beside = ([cell_at(row, index) for row in body] for index in (source, target))
    if len(body) < 5 or len(set(names)) < len(names) or set(names) & set(beside):
        return False
    fractions = sum(re.fullmatch(r"-?\d+[.,]\d+", cell) is not None for cell in beside)
    return simplified(cell_at(list(titles), source)) in ID_WORDS or 2 * fractions > len(body)


def _commented_titles(table: RawTable, width: int) -> tuple[str, ...]:
    for comment in reversed(table.comments):
        cells = [cell.strip() for cell in comment.lstrip("#%/ ").split(table.separator.strip(" ") or None)]
        if len(cells) == width and named_ends(cells):
            return tuple(cells)
    return ()


def _weight_column(titles: tuple[str, ...], body: list[list[str]], others: list[int]) -> int | None:
    if titles:
        named = weight_title([title if index in others else "" for index, title in enumerate(titles)])
        if named is not None and (simplified(titles[named]).endswith("weight") or is_numeric(body, named)):
            return named
        if len(others) != 1 or _NOT_WEIGHT.fullmatch(simplified(cell_at(list(titles), others[0]))):
            return None
    if others and cell_at(body[0], others[0]).startswith("{"):
        return others[0]
    if not others or not is_numeric(body, others[0]):
        return None
    timestamps = all(re.fullmatch(r"\d{9,13}", cell_at(row, others[0])) for row in body)
    return None if timestamps else others[0]


def is_relation(body: list[list[str]], index: int) -> bool:
    """Whether a column holds a few words for kinds of tie ('a likes b') rather than nodes."""
    words = {cell_at(row, index) for row in body}
    ends = [{cell_at(row, side) for row in body} for side in (index - 1, index + 1)]
    shared = len(ends[0] & ends[1])
    few_words = len(words) <= len(ends[1]) and not is_numeric(body, index + 1)
    return shared > 0 and not words & (ends[0] | ends[1]) and (few_words or 2 * shared >= max(map(len, ends)))
