"""The selected nodes, and how a gesture changes them."""

from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np


class Combine(Enum):
    REPLACE = auto()
    ADD = auto()
    TOGGLE = auto()


@dataclass(frozen=True, eq=False)
class Selection:
    nodes: np.ndarray = field(default_factory=lambda: np.empty(0, np.int32))
    """In rising order."""

    def __len__(self) -> int:
        return len(self.nodes)

    def mask(self, node_count: int) -> np.ndarray:
        mask = np.zeros(node_count, bool)
        mask[self.nodes] = True
        return mask

    def combined(self, nodes: np.ndarray, how: Combine, node_count: int) -> "Selection":
        """Toggling treats the nodes as one: it removes them if all are selected, and adds them otherwise."""
        mask = np.zeros(node_count, bool) if how is Combine.REPLACE else self.mask(node_count)
        mask[nodes] = not (how is Combine.TOGGLE and mask[nodes].all())
        return Selection(np.flatnonzero(mask).astype(np.int32))
