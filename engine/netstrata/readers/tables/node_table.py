"""Joins a table of node attributes to a network, by id."""

from collections.abc import Container
from dataclasses import replace

import numpy as np

from netstrata.core.escapes import unguarded
from netstrata.core.graph import Graph
from netstrata.core.network import Network
from netstrata.core.texts import text_array
from netstrata.errors import InputError, counted
from netstrata.readers.cells import numbers
from netstrata.readers.cells.kinds import typed_column
from netstrata.readers.cells.names import column_cells
from netstrata.readers.cells.raw_table import RawTable, filled_count, line_list
from netstrata.readers.cells.titles import ID_WORDS, simplified
from netstrata.readers.drawing import with_drawn_columns


def header_and_body(table: RawTable, names: Container[str] = ()) -> tuple[list[str], RawTable]:
    """The first row with an id column holds the titles; failing that, the first of two or more cells.

    There is no header if that row has a number, or one of the `names` of nodes.
    """
    rows = table.head(30)
    if not rows:
        raise InputError("It holds no rows.")
    start = next((index for index, row in enumerate(rows) if {*map(simplified, row)} & {*ID_WORDS}), None)
    if start is None:
        start = next((index for index, row in enumerate(rows) if filled_count(row) > 1), 0)
        if not table.titled and any(numbers.looks_numeric(cell) or cell in names for cell in rows[start]):
            return [f"column {index + 1}" for index in range(max(map(len, rows)))], table.after(start)
    return [unguarded(title) for title in rows[start]], table.after(start + 1)


def join(network: Network, table: RawTable, title: str, add_missing: bool = False) -> tuple[Network, list[str]]:
    """The network with the table's columns, and a report. With `add_missing`, unknown ids become new nodes."""
    nodes = {name: node for column in (network.labels, network.names) for node, name in enumerate(column.tolist())}
    titles, body = header_and_body(table, nodes)
    cells = [column_cells(body, index) for index in range(len(titles))]

    def fit(index: int) -> tuple[int, bool]:
        return len({cell for cell in cells[index] if cell in nodes}), simplified(titles[index]) in ID_WORDS

    named = [index for index in range(len(titles)) if all(fit(index))]
    key = max(named or range(len(titles)), key=fit)
    if fit(key)[0] == 0:
        raise InputError(f"No column holds the names of this network's nodes, such as '{network.names[0]}'.")
    if add_missing:
        network = _with_nodes(network, [name for name in dict.fromkeys(cells[key]) if name and name not in nodes])
        nodes |= {name: node for node, name in enumerate(network.names.tolist())}
    owners = np.array([nodes.get(name, -1) for name in cells[key]])
    rows = np.full(network.node_count + 1, -1)
    rows[owners[::-1]] = np.arange(len(owners))[::-1]
    rows, columns = rows[:-1], network.columns
    for index, name in enumerate(titles):
        if index != key and any(cells[index]):
            values = [*cells[index], ""]
            column = typed_column([values[row] for row in rows.tolist()], decimal_comma=table.separator == ";")
            columns = columns.beside({name or f"column {index + 1}": column}, " (2)")

    matched = f"{np.count_nonzero(rows >= 0):,} of {counted(len(rows), 'node')}"
    report = [f"Joined {title} by '{titles[key]}': {matched} have a row."]
    if (unknown := owners < 0).any():
        example = cells[key][unknown.argmax()]
        report.append(f"Rows that match no node: {line_list(body.lines[unknown])}, starting with '{example[:60]}'.")
    if (repeated := ~unknown & (rows[owners] != np.arange(len(owners)))).any():
        report.append(f"Rows that repeat an id were skipped: {line_list(body.lines[repeated])}.")
    return replace(network, columns=columns, drawing=with_drawn_columns(network.drawing, columns)), report


def _with_nodes(network: Network, names: list[str]) -> Network:
    """For a network that has no columns yet."""
    arcs = Graph.of(np.pad(network.arcs.indptr, (0, len(names)), "edge"), network.arcs.indices, network.arcs.weights)
    return replace(network, names=np.append(network.names, text_array(names)), arcs=arcs)
