"""Arranges docks in columns, and brings them back as they were left."""

from collections.abc import Mapping
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt, QTimer
from PySide6.QtGui import QCursor, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMainWindow

from netstrata_app.faults import contained
from netstrata_app.window.dock import Dock

Columns = tuple[tuple[float, Mapping[str, float]], ...]
"""Each column's share of the width, and its docks' shares of the height by title."""

_KEY = "docks"
_BY_HAND_KEY = "arranged-by-hand"


@contained
class DockArea(QMainWindow):
    def __init__(self, columns: Columns) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self.docks: dict[str, Dock] = {}
        self._columns = columns
        self._before_maximising: QByteArray | None = None
        self._seen = self._by_hand = False

    def fill(self, docks: list[Dock]) -> None:
        """The Tab key goes through the docks in the order given."""
        for dock in docks:
            dock.setParent(self)
            self.docks[dock.objectName()] = dock
            dock.topLevelChanged.connect(self._note_change_by_hand)
            dock.maximise_toggled.connect(partial(self._toggle_maximised, dock))
        self._place_docks()

    def set_shares(self, columns: Columns) -> None:
        if columns != self._columns:
            self._columns = columns
            self._size_docks()

    def show_dock(self, title: str) -> None:
        self._restore()
        self.docks[title].show()
        self.docks[title].raise_()
        self._size_docks()

    def reset_arrangement(self) -> None:
        self._restore()
        self._place_docks()
        self._by_hand = False
        self._size_docks()

    def save_arrangement(self) -> None:
        if self._seen:
            self._restore()
            QSettings().setValue(_KEY, self.saveState())
            QSettings().setValue(_BY_HAND_KEY, self._by_hand)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._seen:
            self._seen = True
            stored = QSettings().value(_KEY)
            if isinstance(stored, QByteArray) and self.restoreState(stored):
                self._by_hand = bool(QSettings().value(_BY_HAND_KEY, False, bool))
        # The docks take sizes only once they have been laid out.
        QTimer.singleShot(0, self, self._size_docks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_docks()

    def event(self, event: QEvent) -> bool:
        # The only presses that reach the workbench itself are those on its separators.
        if event.type() == QEvent.Type.MouseButtonPress and self.childAt(self.mapFromGlobal(QCursor.pos())) is None:
            self._note_change_by_hand()
        return super().event(event)

    def _note_change_by_hand(self) -> None:
        self._by_hand = True

    def _place_docks(self) -> None:
        tops = [self.docks[next(iter(rows))] for _, rows in self._columns]
        for dock in self.docks.values():
            self.removeDockWidget(dock)
        for top in tops:
            self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, top, Qt.Orientation.Horizontal)
            top.show()
        for _, rows in self._columns:
            for above, below in pairwise(rows):
                self.splitDockWidget(self.docks[above], self.docks[below], Qt.Orientation.Vertical)
                self.docks[below].setVisible(not self.docks[below].optional)

    def _size_docks(self) -> None:
        """Until the user arranges the docks, they keep their proportions. Qt would give all room to the last."""
        if self._by_hand or self._before_maximising:
            return
        tops = [self.docks[next(iter(rows))] for _, rows in self._columns]
        self.resizeDocks(tops, [round(share * self.width()) for share, _ in self._columns], Qt.Orientation.Horizontal)
        for _, rows in self._columns:
            heights = [round(share * self.height()) for share in rows.values()]
            self.resizeDocks([self.docks[title] for title in rows], heights, Qt.Orientation.Vertical)

    def _toggle_maximised(self, dock: Dock) -> None:
        wanted = dock.maximise_action.isChecked()
        self._restore()
        if wanted:
            self._before_maximising = self.saveState()
            dock.maximise_action.setChecked(True)
            for other in self.docks.values():
                other.setVisible(other is dock)

    def _restore(self) -> None:
        if self._before_maximising is not None:
            self.restoreState(self._before_maximising)
            self._before_maximising = None
        for dock in self.docks.values():
            dock.maximise_action.setChecked(False)
