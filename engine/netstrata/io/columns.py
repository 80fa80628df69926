"""Works out which row of a table holds the titles, and what each column means."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pyarrow as pa
import pyarrow.compute as pc

from netstrata.errors import InputError
from netstrata.io.numbers import looks_numeric
from netstrata.io.options import NO_WEIGHT, ReadOptions
from netstrata.io.table import Table, filled_count, flags

_SAMPLE = 200
_END = r"(node|vertex)?(id|name|label|node)?"
_SOURCE = re.compile(rf"(node)?(source|src|from|sender|origin|tail|start|ego|citing|quelle|von|origen){_END}")
_TARGET = re.compile(
    rf"(node)?(target|tgt|dst|dest|destination|to|receiver|recipient|head|end|alter|cited|ziel|nach|cible|destino){_END}"
)
_PAIRED = r"(node|vertex|id|name|person|user|actor|author|protein|gene|interactor|item|word|character|member)(id)?"
WEIGHT_WORDS = (
    "weight", "weights", "edgeweight", "gewicht", "poids", "peso", "combinedscore", "value", "strength", "count",
    "frequency", "freq", "score", "w",
)  # fmt: skip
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


def simplified(title: str) -> str:
    """A title without case, spaces or punctuation."""
    return re.sub(r"[\W_]+", "", title.casefold())


def find_column(wanted: str, titles: tuple[str, ...], width: int) -> int:
    """The column with this title, in any case, or this number."""
    if re.fullmatch(r"#[1-9]\d{0,5}", wanted):
        return int(wanted[1:]) - 1
    for same in (lambda title: title == wanted, lambda title: simplified(title) == simplified(wanted)):
        for index, title in enumerate(titles):
            if same(title):
                return index
    if wanted.isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    known = ", ".join(titles[:30]) if titles else f"numbered 1 to {width}"
    raise InputError(f"There is no column '{wanted}'. The columns are {known}.")


def column_titled(titles: Sequence[str], words: Sequence[str]) -> int | None:
    """The column whose simplified title comes first among the words."""
    plain = [simplified(title) for title in titles]
    return next((plain.index(word) for word in words if word in plain), None)


def weight_title(titles: Sequence[str]) -> int | None:
    """The title that most surely means a weight."""
    return column_titled(titles, WEIGHT_WORDS)


def named_ends(row: list[str]) -> tuple[int, int] | None:
    """The source and target columns, if the row's cells name them."""
    words = [simplified(cell) for cell in row]
    source, target = (
        [index for index, word in enumerate(words) if kind.fullmatch(word)] for kind in (_SOURCE, _TARGET)
    )
    if source and target:
        return source[0], target[0]
    for index, word in enumerate(words):
        for first, second in ("12", "ab"):
            stem = word.removesuffix(first)
            if stem != word and stem + second in words and re.fullmatch(_PAIRED, stem):
                return index, words.index(stem + second)
    return None


def detect(table: Table, options: ReadOptions) -> EdgeColumns:
    rows = table.head(_SAMPLE)
    first, has_header, doubts = find_header(table, options)
    titles = tuple(rows[first - 1]) if has_header and first <= len(rows) else ()
    if has_header and not titles:
        titles = tuple(table.after(first - 1).head(1)[0])
    body = table.after(first).head(_SAMPLE)
    width = max(map(len, [titles, *body]))
    if not titles:
        titles = _commented_titles(table, width)

    filled = [index for index in range(width) if any(_cell(row, index) for row in body)]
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
    if not options.target and simplified(_cell(list(titles), target)) == "weight":
        raise InputError(f"An edge list needs a source and a target column. The columns are {', '.join(titles[:30])}.")
    if source == target:
        raise InputError("The source and the target must be different columns.")

    others = [index for index in filled if index not in (source, target)]
    if options.weight is not None:
        weight = None if options.ignores_weights else find_column(options.weight, titles, width)
    else:
        weight = _weight_column(titles, body, others)
    header_line = int(table.lines[first - 1]) if has_header else 0
    return EdgeColumns(first, titles, header_line, source, target, weight, doubts)


def find_header(table: Table, options: ReadOptions) -> tuple[int, bool, tuple[str, ...]]:
    """The first row of data, whether the row before it holds titles, and any doubt about that."""
    if options.header is not None:
        if options.header and options.header not in table.lines:
            raise InputError(f"Line {options.header:,} is empty or a comment, so it cannot hold the column titles.")
        return int((table.lines <= options.header).sum()), options.header > 0, ()
    rows = table.head(_SAMPLE)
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


def _stands_apart(names: list[str], body: Table) -> bool:
    """Whether no row mentions these names, in a table where an edge on its own would be unusual."""
    wanted = pa.array(names, pa.string())
    if any(flags(pc.is_in(body.column(index), wanted)).any() for index in (0, 1)):
        return False
    if len(body) > _SAMPLE:
        return True
    rows = body.head(_SAMPLE)
    uses = Counter(name for row in rows for name in row[:2])
    return sum(any(uses[name] > 1 for name in row[:2]) for row in rows) >= 0.9 * len(rows)


def _commented_titles(table: Table, width: int) -> tuple[str, ...]:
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
        if len(others) != 1 or _NOT_WEIGHT.fullmatch(simplified(_cell(list(titles), others[0]))):
            return None
    if others and _cell(body[0], others[0]).startswith("{"):
        return others[0]
    if not others or not is_numeric(body, others[0]):
        return None
    timestamps = all(re.fullmatch(r"\d{9,13}", _cell(row, others[0])) for row in body)
    return None if timestamps else others[0]


def is_relation(body: list[list[str]], index: int) -> bool:
    """Whether a column holds a few words for kinds of tie ('a likes b') rather than nodes."""
    words = {_cell(row, index) for row in body}
    ends = [{_cell(row, side) for row in body} for side in (index - 1, index + 1)]
    shared = len(ends[0] & ends[1])
    few_words = len(words) <= len(ends[1]) and not is_numeric(body, index + 1)
    return shared > 0 and not words & (ends[0] | ends[1]) and (few_words or 2 * shared >= max(map(len, ends)))


def is_numeric(body: list[list[str]], index: int, share: float = 0.5) -> bool:
    cells = [cell for row in body if (cell := _cell(row, index))]
    return bool(cells) and sum(map(looks_numeric, cells)) >= share * len(cells)


def _cell(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""
