"""A zoom on seed nodes."""

from dataclasses import dataclass

import numpy as np

from netstrata.results.result import Result
from netstrata.zoom.tie_strengths import Neighbourhood, TieStrengths


@dataclass(frozen=True, eq=False)
class Zoom:
    result: Result
    """The result whose tie strengths it uses, which need not be the one shown."""
    neighbourhood: Neighbourhood
    tau: float

    @property
    def ties(self) -> TieStrengths:
        ties = self.result.piece(TieStrengths)
        assert ties is not None
        return ties

    @property
    def retained(self) -> np.ndarray:
        return self.neighbourhood.retained(self.tau)
