"""Reads a table with one edge in each row."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netstrata.core.columns import flags
from netstrata.core.edges import WEIGHT
from netstrata.core.escapes import unguarded
from netstrata.core.table import Table
from netstrata.errors import InputError, counted
from netstrata.readers.cells import numbers
from netstrata.readers.cells.kinds import typed_column
from netstrata.readers.cells.names import lookalikes, number_names, unguarded_cells
from netstrata.readers.cells.raw_table import WHITESPACE, RawTable, cell_at, line_list
from netstrata.readers.cells.titles import simplified
from netstrata.readers.draft import Draft
from netstrata.readers.options import ReadOptions
from netstrata.readers.tables import edge_columns
from netstrata.readers.tables.stray_rows import edge_rows, without_tight_comments
from netstrata.runtime.progress import Progress

_DIRECTION_WORDS = {"directed": True, "undirected": False, "mutual": False}


def read(table: RawTable, options: ReadOptions, progress: Progress) -> Draft:
    warnings: list[str] = []
    table = without_tight_comments(table, warnings)
    layout = edge_columns.detect(table, options)
    table = edge_rows(table, layout, options, warnings)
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
    warnings += lookalikes(names)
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
    columns, weight_title = _other_columns(table, layout, weights, options, progress)
    return Draft(
        names,
        sources,
        targets,
        weights,
        _stated_direction(table, layout),
        warnings=warnings,
        doubts=list(layout.doubts),
        edge_columns=columns,
        weight_title=weight_title,
    )


def _other_columns(
    table: RawTable,
    layout: edge_columns.EdgeColumns,
    weights: np.ndarray | None,
    options: ReadOptions,
    progress: Progress,
) -> tuple[Table, str | None]:
    """All but the ends, and the title of the weights among them."""
    columns, weight_title = Table(), None
    width = len(layout.titles) or int(np.bincount(table.widths).argmax())
    if table.head(1)[0][-1].endswith("}"):
        return columns, None
    comma = (options.decimal or ("," if table.separator == ";" else ".")) == ","
    for index in sorted({*range(width), layout.weight or 0} - {layout.source, layout.target}):
        progress.check()
        title = unguarded(cell_at(list(layout.titles), index))
        if index == layout.weight:
            columns = columns.beside({title or WEIGHT: weights}, " (2)")
            weight_title = list(columns)[-1]
        elif (column := typed_column(unguarded_cells(table.column(index)), decimal_comma=comma)).present().any():
            columns = columns.beside({title or f"column {index + 1}": column}, " (2)")
    return columns, weight_title


def _weights_in_braces(table: RawTable) -> pa.ChunkedArray:
    """NetworkX ends each row with the edge's attributes, as in {'weight': 2}."""
    found = pc.extract_regex(pc.binary_join(table.rows, " "), r"'weight': (?:np\.\w+\()?(?P<weight>[^,})]+)")
    return pc.struct_field(found, "weight").fill_null("")


def _check_widths(table: RawTable, layout: edge_columns.EdgeColumns, warnings: list[str]) -> None:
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


def _stated_direction(table: RawTable, layout: edge_columns.EdgeColumns) -> bool | np.ndarray | None:
    """From Gephi's Type column, or from a SNAP or KONECT comment."""
    for index, title in enumerate(layout.titles):
        if simplified(title) == "type":
            kinds = pc.utf8_lower(table.column(index))
            if set(pc.unique(kinds).to_pylist()) - {""} <= _DIRECTION_WORDS.keys():
                return flags(pc.equal(kinds, "directed"))
    for comment in table.comments:
        if word := re.search(r"\b(undirected|directed)\b|^%\s*(asym|sym|bip)\b", comment.lower()):
            return (word[1] or word[2]) in ("directed", "asym")
    return None
