"""What a user can say about a file where detection would guess."""

from dataclasses import dataclass

from netstrata.errors import InputError

NO_WEIGHT = "none"
INPUTS = ("network", "similarity", "points")
METRICS = ("euclidean", "cosine")


@dataclass(frozen=True)
class ReadOptions:
    """None means 'detect it'. Columns are given by title or by number, from 1."""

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

    def __post_init__(self) -> None:
        for name, allowed in (("input", INPUTS), ("metric", METRICS), ("decimal", (".", ","))):
            if getattr(self, name) not in (None, *allowed):
                raise InputError(f"'{name}' must be one of {' '.join(allowed)}, not {getattr(self, name)!r}.")

    @property
    def ignores_weights(self) -> bool:
        return self.weight is not None and self.weight.lower() == NO_WEIGHT


class WeightError(InputError):
    """The weights are unusable, but the network can be read without them."""

    def __init__(self, problem: str) -> None:
        super().__init__(f"{problem} Correct it, or ignore the weights (--weight none).")
        self.problem = problem
