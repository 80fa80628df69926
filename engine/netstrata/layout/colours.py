"""A colour for every community at every level.

The communities of one level, the anchor, get well-separated hues. Above it a community wears the colour of
its largest child. Below it the largest child keeps its parent's colour and the others take further shades of
the anchor's hue. So a change of level recolours as few nodes as it can. Colours are 0xRRGGBB integers.
"""

import numpy as np

from netstrata.core.clustering import Clustering
from netstrata.core.columns import Column
from netstrata.core.hierarchy import Hierarchy
from netstrata.measures.agreement import contingency
from netstrata.results.result import Level, Result

GREY = 0xA3A7AE

# Lightness, chroma and hue in OKLCH, for the largest communities.
_FIRST = np.array([
    (0.60, 0.17, 255), (0.74, 0.16, 58), (0.66, 0.16, 148), (0.62, 0.19, 22), (0.58, 0.17, 305),
    (0.73, 0.12, 200), (0.73, 0.15, 348), (0.80, 0.15, 98), (0.54, 0.09, 60), (0.54, 0.09, 185),
    (0.75, 0.10, 280), (0.55, 0.17, 350),
])  # fmt: skip
_GOLDEN_ANGLE = 137.508
_OKLAB_TO_CONES = np.array([[1, 0.39633778, 0.21580376], [1, -0.10556135, -0.06385417], [1, -0.08948418, -1.29148555]])
_CONES_TO_RGB = np.array([
    [4.07674166, -3.30771159, 0.23096993],
    [-1.26843800, 2.60975740, -0.34131940],
    [-0.00419609, -0.70341861, 1.70761470],
])  # fmt: skip


class Palette:
    def __init__(self, hierarchy: Hierarchy, anchor: int) -> None:
        """`anchor` is an index into the hierarchy's levels."""
        self._anchor = hierarchy.levels[anchor]
        families, slots = np.arange(self._anchor.count), np.zeros(self._anchor.count, int)
        by_index = {anchor: self._shades(families, slots)}
        for index in range(anchor + 1, len(hierarchy.levels)):
            colours = distinct_colours(hierarchy.levels[index].count)
            parents, largest = np.unique(hierarchy.parents[index - 1], return_index=True)
            colours[parents[parents >= 0]] = by_index[index - 1][largest[parents >= 0]]
            by_index[index] = colours
        used = np.ones(self._anchor.count, int)
        for index in range(anchor - 1, -1, -1):
            parents = np.maximum(hierarchy.parents[index], 0)
            families, slots = families[parents], slots[parents]
            new = _rank_within(parents) > 0
            slots[new] = used[families[new]] + _rank_within(families[new])
            used += np.bincount(families[new], minlength=len(used))
            by_index[index] = self._shades(families, slots)
        self.levels = [by_index[index] for index in range(len(by_index))]

    @staticmethod
    def of(result: Result) -> "Palette":
        anchor = result.preferred if isinstance(result.preferred, int) else result.modularity_level
        return Palette(result.hierarchy, anchor - 1)

    def at(self, result: Result, level: Level) -> np.ndarray:
        return self.levels[level - 1] if isinstance(level, int) else self.colours_for(result.clustering(level))

    def colours_for(self, clustering: Clustering) -> np.ndarray:
        """For a clustering off the levels: shades of the anchor community that holds most of each."""
        if clustering.count == 0:
            return np.empty(0, np.uint32)
        both = (clustering.labels >= 0) & (self._anchor.labels >= 0)
        communities, hosts, counts = contingency(clustering.labels[both], self._anchor.labels[both])
        rising = np.argsort(counts, kind="stable")
        families = np.arange(clustering.count) % self._anchor.count
        families[communities[rising]] = hosts
        return self._shades(families, _rank_within(families))

    def _shades(self, families: np.ndarray, slots: np.ndarray) -> np.ndarray:
        """Slots wind around the family's colour. With few families there is room to wind wider."""
        lightness, chroma, hue = _base(families).T
        angles = np.radians(_GOLDEN_ANGLE * (slots - 1) + 20)
        radii = np.where(slots == 0, 0, 1 - 0.5 * ((slots - 1) // 5 * 0.618 % 1))
        spread = np.clip(170 / np.count_nonzero(self._anchor.sizes * 50 >= self._anchor.sizes[0]), 26, 130)
        lightness = np.clip(lightness + 0.15 * radii * np.cos(angles), 0.46, 0.87)
        return _to_rgb(lightness, chroma, hue + spread * radii * np.sin(angles))


def distinct_colours(count: int) -> np.ndarray:
    return _to_rgb(*_base(np.arange(count)).T)


def colours_of(labels: np.ndarray, colours: np.ndarray) -> np.ndarray:
    """The colour of each label, and grey for −1."""
    return np.append(colours, np.uint32(GREY))[labels]


def hex_column(colours: np.ndarray) -> Column:
    """As '#rrggbb'."""
    distinct, codes = np.unique(colours, return_inverse=True)
    return Column.of([f"#{colour:06x}" for colour in distinct.tolist()])[codes]


def ramp(stops: list[int], shares: np.ndarray) -> np.ndarray:
    """Colours along a scale, for shares from 0 to 1."""
    places = np.linspace(0, 1, len(stops))
    channels = [np.interp(shares, places, [stop >> shift & 255 for stop in stops]) for shift in (16, 8, 0)]
    red, green, blue = (np.rint(channel).astype(np.uint32) for channel in channels)
    return red << 16 | green << 8 | blue


def _base(indices: np.ndarray) -> np.ndarray:
    later = np.column_stack(
        [0.56 + 0.24 * (indices * 0.7549 % 1), 0.10 + 0.06 * (indices * 0.5698 % 1), indices * _GOLDEN_ANGLE + 275]
    )
    return np.where((indices < len(_FIRST))[:, None], _FIRST[indices % len(_FIRST)], later)


def _rank_within(groups: np.ndarray) -> np.ndarray:
    """For each item, how many earlier items have the same group."""
    order = np.argsort(groups, kind="stable")
    ranks = np.empty(len(groups), int)
    ranks[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return ranks


def _to_rgb(lightness: np.ndarray, chroma: np.ndarray, hue: np.ndarray) -> np.ndarray:
    lab = np.stack([lightness, chroma * np.cos(np.radians(hue)), chroma * np.sin(np.radians(hue))])
    linear = np.clip(_CONES_TO_RGB @ (_OKLAB_TO_CONES @ lab) ** 3, 0, 1)
    encoded = np.where(linear < 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)
    red, green, blue = np.rint(255 * encoded).astype(np.uint32)
    return red << 16 | green << 8 | blue
