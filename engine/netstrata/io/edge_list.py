"""Reads a table with one edge in each row."""

import re
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netstrata.errors import InputError, counted
from netstrata.io import columns, numbers
from netstrata.io.draft import Draft
from netstrata.io.guard import unguarded
from netstrata.io.options import ReadOptions
from netstrata.io.table import WHITESPACE, Table, flags
from netstrata.network import TEXT
from netstrata.progress import Progress

_MOST_TYPED_NAMES = 20_000
_DIRECTION_WORDS = {"directed": True, "undirected": False, "mutual": False}


def read(table: Table, options: ReadOptions, progress: Progress) -> Draft:
    warnings: list[str] = []
    table = _without_tight_comments(table, warnings)
    layout = columns.detect(table, options)
    above = table.lines[: layout.first_row - bool(layout.header_line)]
    if len(above):
        warnings.append(f"Skipped the text above the table: {line_list(above)}.")
    table = table.after(layout.first_row)
    if layout.header_line:
        table = _without_repeated_header(table, layout, warnings)
    elif options.header is None and _starts_with_counts(table):
        warnings.append(f"Line {table.lines[0]:,} gives the numbers of nodes and edges, so it is not an edge.")
        table = table.after(1)
    if len(table) > 1 and _ends_with_total(table):
        warnings.append(f"Skipped the row of totals: line {table.lines[-1]:,}.")
        table = table.where(np.arange(len(table)) < len(table) - 1)
    if len(table) == 0:
        raise InputError("It has column titles but no edges.")
    _check_widths(table, layout, warnings)

    ends = [table.column(layout.source), table.column(layout.target)]
    if any(re.match(r"%\s*bip\b", comment) for comment in table.comments):
        warnings.append("KONECT numbers each side of a two-mode network from 1, so names begin with 'a' or 'b'.")
        ends = [pc.binary_join_element_wise(side, cells, "") for side, cells in zip("ab", ends, strict=True)]
    names, sources, targets = number_names(ends[0], ends[1], progress)
    complete = (sources >= 0) & (targets >= 0)
    if not complete.any():
        empty = layout.source if (sources < 0).all() else layout.target
        example = f"Line {table.lines[0]:,} reads: {table.separator.join(table.head(1)[0])[:80]}"
        raise InputError(f"No row names two nodes: column {empty + 1} is empty. {example}")
    if not complete.all():
        warnings.append(f"Rows that lack a source or a target gave no edge: {line_list(table.lines[~complete])}.")
        table, sources, targets = table.where(complete), sources[complete], targets[complete]
    warnings += _lookalikes(names)
    weights = None
    if layout.weight is not None:
        cells = table.column(layout.weight)
        if table.head(1)[0][-1].endswith("}"):
            cells = _weights_in_braces(table)
        weights, notes = numbers.weights(cells, table.place, options.decimal)
        warnings += notes
        title = layout.titles[layout.weight] if layout.weight < len(layout.titles) else ""
        if title and options.weight is None and "weight" not in title.lower():
            warnings.append(f"The column '{title}' was taken as the weight.")
    return Draft(
        names,
        sources,
        targets,
        weights,
        _stated_direction(table, layout),
        warnings=warnings,
        doubts=list(layout.doubts),
    )


def number_names(
    sources: pa.ChunkedArray, targets: pa.ChunkedArray, progress: Progress
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Distinct names in order of first mention, and each cell's index among them (−1 for an empty cell)."""
    encoded = pc.dictionary_encode(pa.chunked_array([*sources.chunks, *targets.chunks], pa.string()))
    progress.check()
    dictionary = encoded.chunks[-1].dictionary
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    if not pc.all(pc.string_is_ascii(dictionary)).as_py() or pc.any(pc.starts_with(dictionary, "'")).as_py():
        # 'é' can be stored as one character or as two; both are the same name.
        same = pc.dictionary_encode(
            pa.array([unicodedata.normalize("NFC", unguarded(name)) for name in dictionary.to_pylist()])
        )
        dictionary, codes = same.dictionary, same.indices.to_numpy()[codes]
    ends = codes.reshape(2, -1)
    first = np.full(len(dictionary), codes.size)
    for side in (0, 1):
        np.minimum.at(first, ends[side], np.arange(side, codes.size, 2))
    order = np.argsort(first)
    order = order[flags(pc.not_equal(dictionary, ""))[order]]
    index = np.full(len(dictionary), -1, np.int32)
    index[order] = np.arange(len(order))
    ordered = dictionary.take(order)
    pieces = [np.array(ordered[at : at + 50_000].to_pylist(), TEXT) for at in range(0, len(order) + 1, 50_000)]
    return np.concatenate(pieces), index[ends[0]], index[ends[1]]


def line_list(lines: np.ndarray) -> str:
    shown = ", ".join(str(line) for line in lines[:5])
    return f"line{'s' * (len(lines) > 1)} {shown}" + (f" and {len(lines) - 5:,} more" if len(lines) > 5 else "")


def _without_tight_comments(table: Table, warnings: list[str]) -> Table:
    """'#x' starts a comment, unless it starts a header or a row just like the others (a hashtag)."""
    first_cells = table.column(0)
    marked = flags(pc.or_(pc.starts_with(first_cells, "#"), pc.starts_with(first_cells, "%")))
    if not marked.any() or marked.all():
        return table
    plain = table.where(~marked)
    comment = marked.copy()
    if not all(numbers.looks_numeric(row[0]) for row in plain.head(100)[len(plain) > 1 :]):
        comment &= table.widths != np.bincount(plain.widths).argmax()
    for row, cells in enumerate(table.head(30)):
        if marked[row] and columns.named_ends(cells):
            comment[row] = marked[row] = False
    if (marked & ~comment).any():
        warnings.append(
            f"Words that start with # or % were read as names: {line_list(table.lines[marked & ~comment])}."
        )
    return table.where(~comment)


def _without_repeated_header(table: Table, layout: columns.EdgeColumns, warnings: list[str]) -> Table:
    """Files that were joined end to end repeat their header."""
    if max(layout.source, layout.target) >= len(layout.titles):
        return table
    again = np.logical_and(
        *(flags(pc.equal(table.column(end), layout.titles[end])) for end in (layout.source, layout.target))
    )
    if again.any():
        warnings.append(f"Skipped a repeat of the header: {line_list(table.lines[again])}.")
    return table.where(~again)


def _weights_in_braces(table: Table) -> pa.ChunkedArray:
    """NetworkX ends each row with the edge's attributes, as in {'weight': 2}."""
    found = pc.extract_regex(pc.binary_join(table.rows, " "), r"'weight': (?:np\.\w+\()?(?P<weight>[^,})]+)")
    return pc.struct_field(found, "weight").fill_null("")


def _ends_with_total(table: Table) -> bool:
    first, *rest = [cell for cell in table.after(len(table) - 1).head(1)[0] if cell]
    is_total = columns.simplified(first) in ("total", "totals", "sum", "grandtotal") and table.widths[-1] > 2
    return is_total and all(map(numbers.looks_numeric, rest)) and len(rest) + 1 < table.widths[-1]


def _lookalikes(names: np.ndarray) -> list[str]:
    """Names are kept exactly, but in a table typed by hand, 'Dora' and 'dora.' are likely one node."""
    seen: dict[str, str] = {}
    for name in names.tolist() if len(names) <= _MOST_TYPED_NAMES else ():
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())
        if seen.setdefault(plain, name) != name:
            return [f"Some names look alike but were kept apart, such as '{seen[plain][:60]}' and '{name[:60]}'."]
    return []


def _starts_with_counts(table: Table) -> bool:
    if len(table) < 2:
        return False
    top, rest = table.head(1)[0], table.after(1)
    if len(top) not in (2, 3) or not all(re.fullmatch(r"\d{1,12}", cell) for cell in top) or int(top[-1]) != len(rest):
        return False
    names = pc.unique(pa.chunked_array([*rest.column(0).chunks, *rest.column(1).chunks]))
    both_are_names = all(pc.index(names, cell).as_py() >= 0 for cell in top[:2])
    return int(top[0]) == len(names) and (top[0] == top[1] if len(top) == 3 else not both_are_names)


def _check_widths(table: Table, layout: columns.EdgeColumns, warnings: list[str]) -> None:
    """A row with extra cells usually holds a name with the separator in it, which shifts the rest."""
    usual = len(layout.titles) or int(np.bincount(table.widths).argmax())
    wide = table.where(table.widths > max(usual, 2))
    if len(wide):
        wide = wide.where(flags(pc.not_equal(wide.column(max(usual, 2)), "")))
    if len(wide) == 0 or (not layout.titles and layout.weight is not None and wide.widths.max() == 3):
        return
    if all(row[max(usual, 2)].startswith("#") or row[-1].endswith("}") for row in wide.head(100)):
        return
    sign = "a space" if table.separator == WHITESPACE else f"'{table.separator}'"
    warnings.append(
        f"Ignored the extra cells of {counted(len(wide), 'row')}: {line_list(wide.lines)}. "
        f"A name or number that contains {sign} needs quotation marks."
    )


def _stated_direction(table: Table, layout: columns.EdgeColumns) -> bool | np.ndarray | None:
    """From Gephi's Type column, or from a SNAP or KONECT comment."""
    for index, title in enumerate(layout.titles):
        if columns.simplified(title) == "type":
            kinds = pc.utf8_lower(table.column(index))
            if set(pc.unique(kinds).to_pylist()) - {""} <= _DIRECTION_WORDS.keys():
                return flags(pc.equal(kinds, "directed"))
    for comment in table.comments:
        if word := re.search(r"\b(undirected|directed)\b|^%\s*(asym|sym|bip)\b", comment.lower()):
            return (word[1] or word[2]) in ("directed", "asym")
    return None
