"""An alluvial diagram: two columns of groups, and a band for the nodes that each pair shares."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPainterPath, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from netstrata.errors import counted
from netstrata.layout.colours import GREY
from netstrata_app.faults import contained
from netstrata_app.state.groupings import Comparison, Grouping
from netstrata_app.state.owner import NO_NODES, State
from netstrata_app.widgets.follower import combine_for
from netstrata_app.widgets.parts import qcolour
from netstrata_app.widgets.wording import shortened, tooltip

_MOST_GROUPS = 24
_NONE, _OTHERS = _MOST_GROUPS, _MOST_GROUPS + 1
_LABEL_WIDTH, _BAR_WIDTH, _GAP = 96, 7, 2


@dataclass(frozen=True)
class Band:
    left: int
    right: int
    count: int
    shape: QPainterPath


def _slots(groups: np.ndarray) -> np.ndarray:
    """The largest groups keep their index, and the rest are drawn as one."""
    return np.where(groups < 0, _NONE, np.where(groups < _MOST_GROUPS, groups, _OTHERS))


def _name(side: Grouping, slot: int) -> str:
    return {_NONE: "none", _OTHERS: "others"}.get(slot) or side.name(slot)


def _colour(side: Grouping, slot: int) -> int:
    return int(side.colours[slot]) if slot < _MOST_GROUPS else GREY


@contained
class Alluvial(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._comparison: Comparison | None = None
        self._bars: list[tuple[Grouping, int, QRectF]] = []
        self._lit: Band | None = None
        self.bands: list[Band] = []
        self.setMouseTracking(True)
        self.setMinimumSize(260, 90)
        self.setAccessibleName("Alluvial diagram")

    def show_comparison(self, comparison: Comparison | None) -> None:
        self._comparison, self.bands, self._bars, self._lit = comparison, [], [], None
        if comparison and len(comparison.flows):
            self._arrange(comparison)
        self.update()

    def _arrange(self, comparison: Comparison) -> None:
        counts = np.zeros((_OTHERS + 1,) * 2, int)
        np.add.at(counts, (_slots(comparison.flows[:, 0]), _slots(comparison.flows[:, 1])), comparison.flows[:, 2])
        lefts, rights = np.flatnonzero(counts.sum(axis=1)), np.flatnonzero(counts.sum(axis=0))
        # Each right-hand group goes opposite its main source, which untangles most bands.
        rights = rights[np.argsort(counts[:, rights].argmax(axis=0), kind="stable")]
        scale = max(self.height() - 8 - _GAP * max(len(lefts), len(rights)), 1) / counts.sum()
        edges = _LABEL_WIDTH + _BAR_WIDTH, self.width() - _LABEL_WIDTH - _BAR_WIDTH
        tops: list[dict[int, float]] = []
        for side, slots, sizes, x in (
            (comparison.left, lefts, counts.sum(axis=1), _LABEL_WIDTH),
            (comparison.right, rights, counts.sum(axis=0), edges[1]),
        ):
            heights = sizes[slots] * scale
            tops.append(
                dict(zip(slots.tolist(), (4 + np.cumsum(heights + _GAP) - heights - _GAP).tolist(), strict=True))
            )
            self._bars += [
                (side, slot, QRectF(x, top, _BAR_WIDTH, sizes[slot] * scale)) for slot, top in tops[-1].items()
            ]
        for left in lefts.tolist():
            for right in rights[counts[left, rights] > 0].tolist():
                start, end, height, middle = tops[0][left], tops[1][right], counts[left, right] * scale, sum(edges) / 2
                shape = QPainterPath(QPointF(edges[0], start))
                shape.cubicTo(middle, start, middle, end, edges[1], end)
                shape.lineTo(edges[1], end + height)
                shape.cubicTo(middle, end + height, middle, start + height, edges[0], start + height)
                self.bands.append(Band(left, right, int(counts[left, right]), shape))
                tops[0][left], tops[1][right] = start + height, end + height
        self.bands.sort(key=lambda band: -band.count)

    def _band_at(self, point: QPointF) -> Band | None:
        near = QRectF(point.x() - 1, point.y() - 1, 2, 2)
        return next((band for band in reversed(self.bands) if band.shape.intersects(near)), None)

    def _nodes(self, band: Band | None) -> np.ndarray:
        if band is None or self._comparison is None:
            return NO_NODES
        nodes = self._comparison.nodes
        left, right = (
            _slots(side.clustering.labels[nodes]) for side in (self._comparison.left, self._comparison.right)
        )
        return nodes[(left == band.left) & (right == band.right)]

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._comparison is None:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for band in self.bands:
                painter.fillPath(
                    band.shape, qcolour(_colour(self._comparison.left, band.left), 0.9 if band is self._lit else 0.42)
                )
            font, written = painter.font(), QRectF()
            font.setPointSizeF(0.85 * font.pointSizeF())
            painter.setFont(font)
            painter.setPen(qcolour(self._state.theme.text))
            for side, slot, bar in self._bars:
                painter.fillRect(bar, qcolour(_colour(side, slot)))
                on_left, metrics = bar.left() == _LABEL_WIDTH, painter.fontMetrics()
                box = QRectF(
                    0 if on_left else bar.right() + 4,
                    bar.center().y() - metrics.height() / 2,
                    _LABEL_WIDTH - 4,
                    metrics.height(),
                )
                if not box.adjusted(0, 1, 0, -1).intersects(written):
                    text = metrics.elidedText(
                        shortened(_name(side, slot)), Qt.TextElideMode.ElideRight, _LABEL_WIDTH - 6
                    )
                    painter.drawText(
                        written := box, Qt.AlignmentFlag.AlignRight if on_left else Qt.AlignmentFlag.AlignLeft, text
                    )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        band, comparison = self._band_at(event.position()), self._comparison
        if band is not self._lit and comparison:
            self._lit = band
            self._state.set_hover(self._nodes(band))
            heading = band and f"{_name(comparison.left, band.left)} → {_name(comparison.right, band.right)}"
            QToolTip.showText(
                event.globalPosition().toPoint(),
                tooltip(heading, counted(band.count, "node")) if band and heading else "",
                self,
            )
            self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        nodes = self._nodes(self._band_at(event.position()))
        if event.button() == Qt.MouseButton.RightButton:
            self._state.request_menu(nodes, event.globalPosition().toPoint())
        else:
            self._state.select(nodes, combine_for(event.modifiers()))

    def leaveEvent(self, event: QEvent) -> None:
        self._lit = None
        self._state.set_hover()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_comparison(self._comparison)
