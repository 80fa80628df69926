"""A picture with a key to its colours beside it."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from netstrata_app.views.canvas import Canvas
from netstrata_app.views.picture import Picture
from netstrata_app.widgets.parts import qcolour
from netstrata_app.widgets.wording import shortened

_WIDTH = 190


@dataclass(frozen=True)
class Figure:
    picture: Picture
    legend_width: int

    def paint(self, painter: QPainter, ratio: float, vector: bool = False) -> None:
        self.picture.paint(painter, ratio, vector)
        if self.legend_width:
            self._paint_legend(painter)

    def _paint_legend(self, painter: QPainter) -> None:
        picture, theme, view = self.picture, self.picture.theme, self.picture.viewport
        metrics, bold = QFontMetricsF(picture.font), QFont(picture.font)
        bold.setBold(True)
        step = metrics.height() + 4
        key = picture.document.colour_key(max(int((view.height - 20) / step) - 3, 1))
        painter.fillRect(QRectF(view.width, 0, self.legend_width + 1, view.height + 1), qcolour(theme.canvas))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        rows = [(None, key.title, ""), *((colour, name, f"{size:,}") for colour, name, size in key.entries)]
        rows += [(None, f"and {key.more:,} more", "")] * (key.more > 0)
        for index, (colour, name, size) in enumerate(rows):
            box = QRectF(view.width + 10, 12 + index * step, self.legend_width - 20, step)
            if colour is not None:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(qcolour(colour))
                painter.drawEllipse(QPointF(box.left() + 5, box.center().y()), 5, 5)
                box.setLeft(box.left() + 16)
            painter.setFont(picture.font if index else bold)
            painter.setPen(qcolour(theme.muted))
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, size)
            painter.setPen(qcolour(theme.text))
            room = box.width() - metrics.horizontalAdvance(size) - 6
            painter.drawText(
                box,
                Qt.AlignmentFlag.AlignVCenter,
                metrics.elidedText(shortened(name), Qt.TextElideMode.ElideRight, room),
            )


def figure_recipe(view: Canvas, size: QSize, legend: bool) -> Callable[[], Figure]:
    """Snapshot a view now; the function returned builds a figure of the given size in any thread."""
    width = min(_WIDTH, size.width() // 3) * legend
    recipe = view.recipe(QSize(size.width() - width, size.height()))
    return lambda: Figure(recipe(), width)
