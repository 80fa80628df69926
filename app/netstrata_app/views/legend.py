"""A picture with a key to its colours beside it."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QFontMetricsF, QPainter

from netstrata_app.views.canvas import Canvas
from netstrata_app.views.picture import Picture
from netstrata_app.widgets.parts import qcolour

_WIDTH = 190


@dataclass(frozen=True)
class Figure:
    picture: Picture
    legend_width: int

    def paint(self, painter: QPainter, ratio: float, vector: bool = False) -> None:
        picture, view = self.picture, self.picture.viewport
        picture.shows_key = not self.legend_width
        picture.paint(painter, ratio, vector)
        if self.legend_width:
            painter.fillRect(
                QRectF(view.width, 0, self.legend_width + 1, view.height + 1), qcolour(picture.theme.canvas)
            )
            rows = int((view.height - 20) / (QFontMetricsF(picture.font).height() + 3)) - 3
            key = picture.document.colour_key(max(rows, 1))
            picture.draw_key(painter, key, picture.key_box(key, view.width + 6, 8, self.legend_width - 12))


def figure_recipe(view: Canvas, size: QSize, legend: bool) -> Callable[[], Figure]:
    """Snapshot a view now; the function returned builds a figure of the given size in any thread."""
    width = min(_WIDTH, size.width() // 3) if legend else 0
    recipe = view.recipe(QSize(size.width() - width, size.height()))
    return lambda: Figure(recipe(), width)
