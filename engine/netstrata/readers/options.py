"""What a user can say about a file where detection would guess."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, fields
from numbers import Integral
from typing import Any

from netstrata.errors import InputError

NO_WEIGHT = "none"
INPUTS = ("network", "similarity", "points")
EDGES, ADJACENCY, MATRIX = SHAPES = ("edges", "adjacency", "matrix")
METRICS = ("euclidean", "cosine")
SEPARATOR_WORDS = {"tab": "\t", "\\t": "\t", "space": " "}
_KINDS: dict[str, Any] = {"directed": bool, "header": Integral, "nodes": str | os.PathLike}


@dataclass(frozen=True)
class ReadOptions:
    """None means 'detect it'. Columns are given by title, or by number from 1 as '2' or '#2'."""

    input: str | None = None
    """One of `INPUTS`; a network unless given."""
    metric: str | None = None
    """For points: one of `METRICS`."""
    weight: str | None = None
    """The column or edge attribute that holds weights, or `NO_WEIGHT`."""
    directed: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    """One character; a space stands for any run of white space."""
    header: int | None = None
    """The line of the column titles, or 0 for none."""
    source: str | None = None
    target: str | None = None
    decimal: str | None = None
    shape: str | None = None
    """One of `SHAPES`: an edge in each row, a node and its neighbours in each row, or an adjacency matrix."""
    sheet: str | None = None
    nodes: str | os.PathLike[str] | None = None
    """A node table to join."""

    @staticmethod
    def of(keywords: Mapping[str, Any]) -> "ReadOptions":
        """From the keywords of `netstrata.read`, which may give a column as a number and a separator as a word."""
        known = [item.name for item in fields(ReadOptions)]
        values = {name: value for name, value in keywords.items() if value is not None}
        for name, value in values.items():
            if name not in known:
                raise InputError(f"There is no reading option '{name}'. The options are {', '.join(known)}.")
            if name in ("source", "target", "weight") and isinstance(value, Integral) and not isinstance(value, bool):
                values[name] = str(value)
            elif not isinstance(value, _KINDS.get(name, str)):
                raise InputError(f"The reading option '{name}' cannot be {value!r}.")
            elif name == "separator":
                values[name] = SEPARATOR_WORDS.get(value, value)
        return ReadOptions(**values)

    def __post_init__(self) -> None:
        for name, allowed in (("input", INPUTS), ("metric", METRICS), ("shape", SHAPES), ("decimal", (".", ","))):
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f"'{name}' must be one of {' '.join(allowed)}, not {getattr(self, name)!r}.")

        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError(
                f"The separator must be one character other than a quotation mark, not {self.separator!r}."
            )

    @property
    def names_a_table(self) -> bool:
        """Whether the user has said something that only a table can have."""
        return bool(self.shape or self.separator or self.source or self.target or self.input not in (None, "network"))

    @property
    def ignores_weights(self) -> bool:
        return self.weight is not None and self.weight.lower() == NO_WEIGHT


class WeightError(InputError):
    """The weights are unusable, but the network can be read without them."""

    def __init__(self, problem: str) -> None:
        super().__init__(f"{problem} Correct it, or ignore the weights (--weight none).")
        self.problem = problem


class DoubtError(InputError):
    """The file can be read in more than one way, and the user is there to say which."""


class WorkspaceError(InputError):
    """The file is a workspace, which the window can open instead."""
