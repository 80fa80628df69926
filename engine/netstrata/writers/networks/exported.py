"""What a network file is to hold, and titles for its columns that other programs will not misread."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from netstrata.core.columns import NUMERIC, Column, Kind
from netstrata.core.edges import WEIGHT, Edges
from netstrata.core.network import Network
from netstrata.core.table import Table
from netstrata.writers.sheets import RENAMED


@dataclass(frozen=True)
class Field:
    title: str
    column: Column
    was: str | None = None
    """Its title in the network, if a reader should restore that."""
    copies: str | None = None
    """The column that it only repeats."""

    @property
    def type_name(self) -> str:
        """As GEXF and CX2 call it."""
        if self.column.kind is Kind.INTEGER:
            return "long" if (np.abs(self.column.numbers()) >= 2**31).any() else "integer"
        return {Kind.NUMBER: "double", Kind.BOOLEAN: "boolean"}.get(self.column.kind, "string")


@dataclass(frozen=True, eq=False)
class Exported:
    network: Network
    own: Table = field(default_factory=Table)
    """Columns of ours, such as the community."""
    drawing: Table = field(default_factory=Table)
    """As `Network.drawing`, whose place it takes."""
    attributes: bool = True
    """Whether the file's own columns go along. Labels and weights always do."""

    @cached_property
    def edges(self) -> Edges:
        """Every record, unless they hold only ends and weights and would be counted otherwise than here."""
        network, edges = self.network, self.network.edges
        if not self.attributes:
            edges = replace(edges, columns=edges.columns.only(edges.weight_title))
        plain = not (edges.columns.without(edges.weight_title) or edges.drawing)
        merge = plain and (edges.mirrored or not edges.counted)
        return Edges.of_graph(network.arcs, network.directed, network.weighted) if merge else edges

    @cached_property
    def drawn(self) -> Table:
        return Table({**self.network.drawing, **self.drawing})

    def node_columns(self) -> Table:
        """The file's own. A stored position, colour or size that ours replaces becomes a column, unless it is one."""
        network = self.network
        if not self.attributes:
            return network.columns.only(network.label_title)
        titles = {title.lower().replace("color", "colour") for title in network.columns}
        titles |= {"colour"} if {"r", "g", "b"} <= titles else set()
        replaced = network.drawing.only(*self.drawing).without(*titles)
        return network.columns.beside({f"stored_{title}": column for title, column in replaced.items()}, RENAMED)

    def weights(self) -> Table:
        """As a column called 'weight', the only title that other programs take."""
        edges = self.edges
        if edges.weights is None or edges.weight_title is None:
            return Table()
        column = edges.columns[edges.weight_title]
        return Table({WEIGHT: column if column.kind in NUMERIC and column.present().all() else edges.weights})

    def edge_columns(self) -> Table:
        """All but those that `weights` stands for."""
        title = self.edges.weight_title
        return self.edges.columns.without(title if title and title.lower() == WEIGHT else None)


def titled_apart(ours: Mapping[str, Column], theirs: Table, reserved: Collection[str] = ()) -> list[Field]:
    """Titles that differ in more than case. A column of theirs that one of ours repeats is written once."""
    fields = [Field(title, column) for title, column in ours.items()]
    taken = {title.lower() for title in (*ours, *reserved)}
    for title, column in theirs.items():
        if title in ours and _same(ours[title], column):
            continue
        free = title
        while free.lower() in taken:
            free += RENAMED
        taken.add(free.lower())
        fields.append(Field(free, column, None if free == title or title in ours else title))
    return fields


def channels(colours: Column) -> Table:
    """Red, green and blue, from 0 to 255."""
    codes, distinct = colours.categories()
    packed = np.array([int(text[1:], 16) for text in distinct.texts()], np.int64)
    return Table({name: Column.of(packed >> shift & 255)[codes] for name, shift in zip("rgb", (16, 8, 0), strict=True)})


def _same(first: Column, second: Column) -> bool:
    if first.kind in NUMERIC and second.kind in NUMERIC:
        return np.array_equal(first.numbers(), second.numbers(), equal_nan=True)
    return bool(first.arrow_texts().equals(second.arrow_texts()))
