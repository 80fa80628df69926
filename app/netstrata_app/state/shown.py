"""The clustering on screen, with its colours."""

from dataclasses import dataclass, field
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from netstrata.clustering import Clustering
from netstrata.errors import counted
from netstrata.leadership.densities import Densities
from netstrata.leadership.leaders import Leaders
from netstrata.measures.quality import Quality
from netstrata.result import Cut, Result
from netstrata_app.state.colours import GREY, Palette

_palettes: WeakKeyDictionary[Result, Palette] = WeakKeyDictionary()


def palette_of(result: Result) -> Palette:
    if result not in _palettes:
        anchor = result.preferred if isinstance(result.preferred, int) else result.modularity_level
        _palettes[result] = Palette(result.hierarchy, anchor - 1)
    return _palettes[result]


@dataclass(frozen=True, eq=False)
class Shown:
    result: Result
    cut: Cut
    _leaders: dict[Densities, Leaders] = field(default_factory=dict, init=False, repr=False)

    @property
    def clustering(self) -> Clustering:
        return self.result.clustering(self.cut)

    @property
    def quality(self) -> Quality:
        return self.result.quality(self.cut)

    @property
    def level(self) -> int | None:
        """The level's number, or None for a clustering off the levels."""
        return self.cut if isinstance(self.cut, int) else None

    @property
    def nearest_level(self) -> int:
        """The level itself, or the one most alike in its number of communities."""
        gaps = [abs(np.log(level.count / max(self.clustering.count, 1))) for level in self.result.levels]
        return self.level or 1 + int(np.argmin(gaps))

    @property
    def summary(self) -> str:
        place = f"level {self.level} of {len(self.result.levels)}" if self.level else str(self.cut)
        if caption := self.result.captions.get(self.level or 0):
            place += f" ({caption})"
        return f"{place}, {counted(self.clustering.count, 'community', 'communities')}"

    @cached_property
    def community_colours(self) -> np.ndarray:
        palette = palette_of(self.result)
        return palette.levels[self.level - 1] if self.level else palette.colours_for(self.clustering)

    @cached_property
    def node_colours(self) -> np.ndarray:
        return np.append(self.community_colours, np.uint32(GREY))[self.clustering.labels]

    def leaders(self, densities: Densities) -> Leaders:
        return self._leaders.setdefault(densities, Leaders(densities, self.clustering))
