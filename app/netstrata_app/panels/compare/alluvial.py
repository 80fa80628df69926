"""The flow diagram, of two groupings with their names at the sides, or of many with their titles above."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from netstrata.errors import counted
from netstrata.transform.part import places_in
from netstrata_app.faults import contained
from netstrata_app.panels.compare.flow_shapes import Band, Bar, Stage, arranged
from netstrata_app.state.owner import NO_NODES, State
from netstrata_app.widgets.follower import combine_for
from netstrata_app.widgets.parts import qcolour
from netstrata_app.widgets.wording import shortened, tooltip


@contained
class Alluvial(QWidget):
    stage_clicked = Signal(int)

    def __init__(self, state: State, titled: bool = False) -> None:
        super().__init__()
        self._state, self._titled = state, titled
        self._stages: Sequence[Stage] = ()
        self._lit: Band | Bar | None = None
        self.bars: list[Bar] = []
        self.bands: list[Band] = []
        self.current = -1
        """The stage that is on screen."""
        self.setMouseTracking(True)
        self.setMinimumSize(260, 90)
        self.setAccessibleName("Flow diagram")

    @property
    def _side(self) -> float:
        return 22 if self._titled else min(0.29 * self.width(), 190)

    @property
    def _top(self) -> float:
        return 2 * self.fontMetrics().height() if self._titled else 4

    def show_stages(self, stages: Sequence[Stage]) -> None:
        area = QRectF(self.rect()).adjusted(self._side, self._top, -self._side, -4)
        self._stages, self._lit = stages, None
        self.bars, self.bands = arranged(stages, area) if stages else ([], [])
        self.update()

    def _at(self, point: QPointF) -> Band | Bar | None:
        near = QRectF(point.x() - 1, point.y() - 1, 2, 2)
        bars = (bar for bar in self.bars if bar.box.intersects(near))
        return next(bars, None) or next((band for band in reversed(self.bands) if band.shape.intersects(near)), None)

    def _nodes(self, part: Band | Bar | None) -> np.ndarray:
        """Those of them that are in the network on screen."""
        if part is None:
            return NO_NODES
        own = self._stages[part.stage].slots
        inside = (
            own == part.slot
            if isinstance(part, Bar)
            else (own == part.left) & (self._stages[part.stage + 1].slots == part.right)
        )
        nodes = places_in(self._state.document.network, np.flatnonzero(inside))
        return nodes[nodes >= 0]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            font = painter.font()
            font.setPointSizeF(0.85 * font.pointSizeF())
            painter.setFont(font)
            if self._titled:
                self._draw_titles(painter)
            for band in self.bands:
                painter.fillPath(
                    band.shape, qcolour(self._stages[band.stage].colour(band.left), 0.9 if band is self._lit else 0.42)
                )
            painter.setPen(qcolour(self._state.theme.text))
            written = QRectF()
            for bar in self.bars:
                stage, metrics = self._stages[bar.stage], painter.fontMetrics()
                painter.fillRect(bar.box, qcolour(stage.colour(bar.slot)))
                if self._titled:
                    self._mark_ends(painter, bar, stage.stories[bar.slot])
                    continue
                box = QRectF(
                    bar.box.right() + 4 if bar.stage else 0,
                    bar.box.center().y() - metrics.height() / 2,
                    self._side - 4,
                    metrics.height(),
                )
                if not box.adjusted(0, 1, 0, -1).intersects(written):
                    text = metrics.elidedText(
                        shortened(stage.name(bar.slot)), Qt.TextElideMode.ElideRight, int(box.width())
                    )
                    painter.drawText(
                        written := box, Qt.AlignmentFlag.AlignLeft if bar.stage else Qt.AlignmentFlag.AlignRight, text
                    )

    def _mark_ends(self, painter: QPainter, bar: Bar, story: list[str]) -> None:
        """A ring before a community that is born, and a stroke after one that ends."""
        box = bar.box
        if "new" in story and box.height() > 5:
            painter.drawEllipse(QPointF(box.left() - 4, box.center().y()), 2.2, 2.2)
        if "ends" in story:
            painter.fillRect(QRectF(box.right() + 1, box.top(), 1.5, box.height()), qcolour(self._state.theme.text))

    def _draw_titles(self, painter: QPainter) -> None:
        theme, written, flags = self._state.theme, QRectF(), Qt.AlignmentFlag.AlignCenter
        middles = {bar.stage: bar.box.center().x() for bar in self.bars}
        current = QRectF()
        for index in sorted(middles, key=lambda index: index != self.current):
            text = "\n".join(self._stages[index].grouping.title.rsplit(" ", 1))
            box = painter.boundingRect(QRectF(middles[index] - 100, 0, 200, self._top), flags, text).adjusted(
                -3, 0, 3, 0
            )
            box.moveLeft(min(max(box.left(), 0), self.width() - box.width()))
            if index == self.current:
                painter.fillRect(QRectF(middles[index] - 8, 0, 16, self.height()), qcolour(theme.selected))
                painter.fillRect(current := box, qcolour(theme.selected))
            elif box.intersects(written) or box.intersects(current):
                continue
            painter.setPen(qcolour(theme.text if index == self.current else theme.muted))
            painter.drawText(written := box, flags, text)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (part := self._at(event.position())) is not self._lit:
            self._lit = part
            self._state.set_hover(self._nodes(part))
            QToolTip.showText(event.globalPosition().toPoint(), self._tooltip(part) if part else "", self)
            self.update()

    def _tooltip(self, part: Band | Bar) -> str:
        stage = self._stages[part.stage]
        if isinstance(part, Band):
            return tooltip(
                f"{stage.name(part.left)} → {self._stages[part.stage + 1].name(part.right)}",
                counted(part.count, "node"),
            )
        lines = (
            stage.grouping.title,
            counted(int(stage.sizes[part.slot]), "node"),
            ", then ".join(stage.stories[part.slot]),
        )
        return tooltip(stage.name(part.slot), *filter(None, lines))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        part = self._at(event.position())
        if event.button() == Qt.MouseButton.RightButton:
            self._state.request_menu(self._nodes(part), event.globalPosition().toPoint())
        elif self._titled and self.bars and not isinstance(part, Band):
            self.stage_clicked.emit(
                min(self.bars, key=lambda bar: abs(bar.box.center().x() - event.position().x())).stage
            )
        else:
            self._state.select(self._nodes(part), combine_for(event.modifiers()))

    def leaveEvent(self, event: QEvent) -> None:
        self._lit = None
        self._state.set_hover()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_stages(self._stages)
