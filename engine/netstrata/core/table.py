"""Typed columns of equal length, by title."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from netstrata.core.columns import Column


class Table(Mapping[str, Column]):
    def __init__(self, columns: Mapping[str, Any] | None = None) -> None:
        """The values may be anything that `Column.of` takes."""
        self._columns = {title: Column.of(values) for title, values in (columns or {}).items()}

    def __getitem__(self, title: str) -> Column:
        return self._columns[title]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def rows(self, rows: slice | np.ndarray) -> Table:
        return Table({title: column[rows] for title, column in self.items()})

    def only(self, *titles: str | None) -> Table:
        return Table({title: column for title, column in self.items() if title in titles})

    def without(self, *titles: str | None) -> Table:
        return Table({title: column for title, column in self.items() if title not in titles})

    def beside(self, others: Mapping[str, Any], suffix: str) -> Table:
        """With more columns. One whose title is taken gets the suffix."""
        columns: dict[str, Any] = dict(self)
        for title, values in others.items():
            while title in columns:
                title += suffix
            columns[title] = values
        return Table(columns)
