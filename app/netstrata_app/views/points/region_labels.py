"""Puts a community's name where the points nearby are mostly its own."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF

from netstrata.runtime.compiled import kernel
from netstrata_app.views.labels import CELL, LabelRoom, corners

_MOST_POINTS = 30_000
_REACH = 9
"""How far from a name, in pixels, a point counts as near it."""
_LEAST_PURITY = 0.6
_LEAST_NEAR = 3
_MOST_COVERED = 0.3
_SPOTS = 40


@dataclass(frozen=True, eq=False)
class Crowd:
    """A sample of the points in sight."""

    pixels: np.ndarray
    labels: np.ndarray
    totals: np.ndarray
    """How many lie above and left of each corner of a grid."""

    @staticmethod
    def of(pixels: np.ndarray, labels: np.ndarray, points: np.ndarray, room: LabelRoom) -> "Crowd":
        points = points[:: 1 + len(points) // _MOST_POINTS]
        sample = pixels.take(points, axis=0)
        return Crowd(sample, labels.take(points).astype(np.int32), _totals(sample, *room.taken.shape))

    def spot_for(
        self, community: int, size: tuple[float, float], room: LabelRoom, leader: np.ndarray | None
    ) -> tuple[QRectF, bool] | None:
        """A box, and whether it is beside the `leader`, which is an x, a y and a radius."""
        width, height = size
        beside = np.empty((0, 2)) if leader is None else leader[:2] + np.array(corners(width, height, leader[2]))
        spots = _spots(self.pixels, self.labels, self.totals, int(community), float(width), float(height), beside)
        for _, place, left, top in sorted(spots.tolist()):
            if box := room.take(left, top, width, height):
                return box, place < len(beside)
        return None


@kernel
def _spots(
    pixels: np.ndarray,
    labels: np.ndarray,
    totals: np.ndarray,
    community: int,
    width: float,
    height: float,
    beside: np.ndarray,
) -> np.ndarray:
    """Rows of a cost, a number, and a box's left and top. The corners `beside` the leader have the first numbers."""
    own, count = np.empty_like(pixels), 0
    for point in range(len(labels)):
        own[count, 0], own[count, 1] = pixels[point, 0], pixels[point, 1]
        count += labels[point] == community
    own_totals, stride = _totals(own[:count], len(totals) - 1, totals.shape[1] - 1), 1 + count // _SPOTS
    middles = (count + stride - 1) // stride
    spots, found = np.empty((len(beside) + 3 * middles, 4)), 0
    for place in range(len(spots) if count > 1 else 0):
        if place < len(beside):
            left, top = beside[place, 0], beside[place, 1]
        else:
            side, middle = divmod(place - len(beside), middles)
            left = own[middle * stride, 0] - width / 2
            top = own[middle * stride, 1] + (-height / 2, -height - 6, 6.0)[side]
        near = _within(own_totals, left, top, width, height, float(_REACH))
        purity = near / max(_within(totals, left, top, width, height, float(_REACH)), 1)
        covered = _within(own_totals, left, top, width, height, 0.0) / count
        if purity >= _LEAST_PURITY and covered <= _MOST_COVERED and near >= min(_LEAST_NEAR, count // 4):
            spots[found, 0] = 1e6 * (covered - purity) if place < len(beside) else -near * purity**4
            spots[found, 1], spots[found, 2], spots[found, 3] = place, left, top
            found += 1
    return spots[:found]


@kernel
def _within(totals: np.ndarray, left: float, top: float, width: float, height: float, margin: float) -> int:
    rows, columns = totals.shape
    x0, x1 = _corner(left - margin, columns), _corner(left + width + margin, columns)
    y0, y1 = _corner(top - margin, rows), _corner(top + height + margin, rows)
    return totals[y1, x1] - totals[y0, x1] - totals[y1, x0] + totals[y0, x0]


@kernel
def _corner(pixel: float, count: int) -> int:
    return min(max(round(pixel / CELL), 0), count - 1)


@kernel
def _totals(pixels: np.ndarray, rows: int, columns: int) -> np.ndarray:
    totals = np.zeros((rows + 1, columns + 1), np.int32)
    for point in range(len(pixels)):
        row, column = int(pixels[point, 1] / CELL), int(pixels[point, 0] / CELL)
        totals[min(max(row, 0), rows - 1) + 1, min(max(column, 0), columns - 1) + 1] += 1
    for row in range(1, rows + 1):
        running = 0
        for column in range(1, columns + 1):
            running += totals[row, column]
            totals[row, column] = totals[row - 1, column] + running
    return totals
