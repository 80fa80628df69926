"""Collects nodes and edges one at a time, for formats that describe each in a record."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from netstrata.core.texts import text_array
from netstrata.errors import InputError, counted
from netstrata.readers import limits
from netstrata.readers.cells import numbers
from netstrata.readers.cells.titles import find_column, weight_title
from netstrata.readers.draft import Draft
from netstrata.readers.options import ReadOptions


class _Columns:
    """Sparse columns of text, by attribute name."""

    def __init__(self) -> None:
        self.values: dict[str, dict[int, str]] = {}

    def put(self, row: int, attributes: Mapping[str, str]) -> None:
        for name, value in attributes.items():
            self.values.setdefault(name, {})[row] = value

    def cells(self, name: str, count: int) -> list[str]:
        column = self.values[name]
        return [column.get(row, "") for row in range(count)]


class Records:
    """`unit` names what the places count: lines, or items where a format has no lines."""

    def __init__(self, unit: str = "Line") -> None:
        self.warnings: list[str] = []
        self.text_columns: set[str] = set()
        """Attributes that the file declares to be text, however numeric they look."""
        self._unit = unit
        self._index: dict[str, int] = {}
        self._declared: set[int] = set()
        self._node_columns = _Columns()
        self._edge_columns = _Columns()
        self._ends: list[int] = []
        self._places: list[int] = []
        self._directed: list[bool | None] = []

    def add_node(self, name: str | None, attributes: Mapping[str, str], place: int) -> None:
        node = self._node(name, place, "a node has no id")
        if node in self._declared:
            raise InputError(f"{self._unit} {place:,}: the node id '{name}' is used twice.")
        self._declared.add(node)
        self._node_columns.put(node, attributes)

    def describe(self, name: str, attributes: Mapping[str, str]) -> None:
        """Give attributes to a node, whether or not it has been mentioned."""
        self._node_columns.put(self._node(name, 0, "a node has no name"), attributes)

    def add_edge(
        self,
        source: str | None,
        target: str | None,
        attributes: Mapping[str, str],
        place: int,
        directed: bool | None = None,
    ) -> None:
        self._edge_columns.put(len(self._places), attributes)
        self._ends += (
            self._node(source, place, "an edge has no source"),
            self._node(target, place, "an edge has no target"),
        )
        self._places.append(place)
        self._directed.append(directed)

    def draft(self, options: ReadOptions, directed: bool | None, named_by: str | None = None) -> Draft:
        """`named_by` is an attribute that replaces the ids as names, if it tells all nodes apart."""
        names = list(self._index)
        if self._declared and len(self._declared) < len(names):
            example = next(name for name, node in self._index.items() if node not in self._declared)
            missing = counted(len(names) - len(self._declared), "node")
            self.warnings.append(f"Added {missing} that only edges mention, such as '{example}'.")
        cells = {name: self._node_columns.cells(name, len(names)) for name in self._node_columns.values}
        if named_by in cells and all(cells[named_by]) and len(set(cells[named_by])) == len(names):
            names = cells.pop(named_by)
        attributes = {
            name: (text_array if name in self.text_columns else numbers.attribute_column)(column)
            for name, column in cells.items()
            if any(column)
        }
        ends = np.array(self._ends, np.int32).reshape(-1, 2)
        direction: bool | np.ndarray | None = directed
        if any(flag is not None for flag in self._directed):
            direction = np.array([bool(directed) if flag is None else flag for flag in self._directed])
        return Draft(names, ends[:, 0], ends[:, 1], self._weights(options), direction, attributes, self.warnings)

    def _node(self, name: str | None, place: int, fault: str) -> int:
        if not name:
            raise InputError(f"{self._unit} {place:,}: {fault}.")
        if len(name) > limits.LONGEST_FIELD:
            raise InputError(f"{self._unit} {place:,}: an id is longer than {limits.LONGEST_FIELD:,} characters.")
        return self._index.setdefault(name, len(self._index))

    def _weights(self, options: ReadOptions) -> np.ndarray | None:
        if options.ignores_weights:
            return None
        titles = tuple(self._edge_columns.values)
        if options.weight is not None and not titles:
            raise InputError(f"There is no column '{options.weight}': the edges have no attributes.")
        chosen = find_column(options.weight, titles, 0) if options.weight else weight_title(titles)
        if chosen is None:
            return None
        cells = self._edge_columns.cells(titles[chosen], len(self._places))
        guessed = options.weight is None and "weight" not in titles[chosen].lower()
        if guessed and not any(map(numbers.looks_numeric, cells)):
            return None
        weights, notes = numbers.weights(
            pa.array(cells, pa.string()), lambda edge: f"{self._unit} {self._places[edge]:,}", options.decimal
        )
        self.warnings += notes
        return weights
