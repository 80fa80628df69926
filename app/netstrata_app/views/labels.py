"""Finds room for labels, so that none overlaps another."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF

_CELL = 3


class LabelRoom:
    """A coarse map of the space already taken."""

    def __init__(self, width: int, height: int) -> None:
        self._width, self._height = width, height
        self._taken = np.zeros((height // _CELL + 1, width // _CELL + 1), bool)

    def block(self, x: float, y: float, radius: float) -> None:
        self.reserve(QRectF(x - radius, y - radius, 2 * radius, 2 * radius))

    def reserve(self, box: QRectF) -> None:
        self._cells(box.left(), box.top(), box.width(), box.height())[:] = True

    def beside(self, x: float, y: float, radius: float, text: str, font: QFont) -> QRectF | None:
        """A free box beside, above or below a disc."""
        width, height = _extent(text, font)
        gap = radius + _CELL
        corners = [
            (gap, -height / 2),
            (-gap - width, -height / 2),
            (-width / 2, -gap - height),
            (-width / 2, gap),
            (gap, 0),
        ]
        return next((box for dx, dy in corners if (box := self._take(x + dx, y + dy, width, height))), None)

    def centred(self, x: float, y: float, text: str, font: QFont) -> QRectF | None:
        width, height = _extent(text, font)
        return self._take(x - width / 2, y - height / 2, width, height)

    def _take(self, left: float, top: float, width: float, height: float) -> QRectF | None:
        if left < 0 or top < 0 or left + width > self._width or top + height > self._height:
            return None
        cells = self._cells(left, top, width, height)
        if cells.any():
            return None
        cells[:] = True
        return QRectF(left, top, width, height)

    def _cells(self, left: float, top: float, width: float, height: float) -> np.ndarray:
        rows = slice(max(int(top) // _CELL, 0), max(int(top + height) // _CELL + 1, 0))
        return self._taken[rows, max(int(left) // _CELL, 0) : max(int(left + width) // _CELL + 1, 0)]


def _extent(text: str, font: QFont) -> tuple[float, float]:
    metrics = QFontMetricsF(font)
    return metrics.horizontalAdvance(text) + 5, metrics.height()
