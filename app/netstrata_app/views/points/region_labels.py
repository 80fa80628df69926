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
        return Crowd(pixels[points], labels[points], _totals(pixels[points], *room.taken.shape))

    def spot_for(
        self, community: int, size: tuple[float, float], room: LabelRoom, leader: np.ndarray | None
    ) -> tuple[QRectF, bool] | None:
        """A box, and whether it is beside the `leader`, which is an x, a y and a radius."""
        own = self.pixels[self.labels == community]
        if len(own) < 2:
            return None
        width, height = size
        beside = np.empty((0, 2)) if leader is None else leader[:2] + np.array(corners(width, height, leader[2]))
        middles = own[:: 1 + len(own) // _SPOTS]
        starts = np.vstack(
            [beside, *(middles + np.array([-width / 2, shift]) for shift in (-height / 2, -height - 6, 6))]
        )
        totals = _totals(own, *room.taken.shape)
        near, all_near = (
            _within(counts, starts - _REACH, width + 2 * _REACH, height + 2 * _REACH)
            for counts in (totals, self.totals)
        )
        purity = near / np.maximum(all_near, 1)
        covered = _within(totals, starts, width, height) / len(own)
        fits = (purity >= _LEAST_PURITY) & (covered <= _MOST_COVERED) & (near >= min(_LEAST_NEAR, len(own) // 4))
        at_leader = np.arange(len(starts)) < len(beside)
        scores = np.where(at_leader, 1e6 * (purity - covered), near * purity**4)
        for spot in np.flatnonzero(fits)[np.argsort(-scores[fits], kind="stable")].tolist():
            if box := room.take(float(starts[spot, 0]), float(starts[spot, 1]), width, height):
                return box, bool(at_leader[spot])
        return None


def _within(totals: np.ndarray, starts: np.ndarray, width: float, height: float) -> np.ndarray:
    limits = np.array(totals.shape[::-1]) - 1
    (left, top), (right, bottom) = (
        np.clip(np.round(edge / CELL), 0, limits).astype(int).T for edge in (starts, starts + np.array([width, height]))
    )
    return totals[bottom, right] - totals[top, right] - totals[bottom, left] + totals[top, left]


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
