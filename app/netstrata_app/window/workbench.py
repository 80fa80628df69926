"""The docked views and panels, and their arrangement."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt, QTimer
from PySide6.QtGui import QAction, QCursor, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget, QWidget

from netstrata_app.panels.anomalies import AnomaliesPanel
from netstrata_app.panels.communities import CommunitiesPanel
from netstrata_app.panels.compare.all_methods import AllMethods
from netstrata_app.panels.compare.side_by_side import SideBySide
from netstrata_app.panels.details import DetailsPanel
from netstrata_app.panels.leaders import LeadersPanel
from netstrata_app.panels.levels import LevelsPanel
from netstrata_app.panels.nodes import NodesPanel
from netstrata_app.panels.results import ResultsPanel
from netstrata_app.panels.zoom import ZoomPanel
from netstrata_app.session import Session
from netstrata_app.state.document import Change
from netstrata_app.views.canvas import Canvas
from netstrata_app.views.points.eigenspace_view import EigenspaceView
from netstrata_app.views.points.network_view import NetworkView
from netstrata_app.views.tree.dendrogram_view import DendrogramView
from netstrata_app.views.tree.heatmap_view import HeatmapView
from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.parts import tool_button
from netstrata_app.window.dock import Dock

_KEY = "arrangement"
_BY_HAND_KEY = "arranged-by-hand"
_COLUMNS = (
    (0.185, {"Results": 0.17, "Levels": 0.83}),
    (0.34, {"Network": 0.48, "Compare": 0.52}),
    (0.23, {"Dendrogram": 0.29, "Heat map": 0.40, "Eigenspace": 0.31}),
    (0.245, {"Explore": 0.6, "Details": 0.4}),
)


class Workbench(QMainWindow):
    def __init__(self, session: Session, switches: Mapping[str, list[QAction]], export: Callable[[str], None]) -> None:
        """`switches` are the actions to show in each dock's title bar."""
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self.network, self.eigenspace = NetworkView(session), EigenspaceView(session)
        self.dendrogram, self.heatmap = DendrogramView(session), HeatmapView(session)
        self.results, self.levels, self.details = ResultsPanel(session), LevelsPanel(session), DetailsPanel(session)
        self.communities, self.nodes = CommunitiesPanel(session), NodesPanel(session)
        self.zoom, self.anomalies = ZoomPanel(session, partial(export, "zoom")), AnomaliesPanel(session)
        self.leaders = LeadersPanel(session, switches["Leaders"])
        self.side_by_side, self.all_methods = SideBySide(session), AllMethods(session)
        self.tabs = _tabs(
            {
                "Communities": self.communities,
                "Leaders": self.leaders,
                "Zoom": self.zoom,
                "Anomalies": self.anomalies,
                "Nodes": self.nodes,
            }
        )
        self._compare_tabs = _tabs({"Side by side": self.side_by_side, "All methods": self.all_methods})
        contents: dict[str, QWidget] = {
            "Results": self.results,
            "Levels": self.levels,
            "Network": self.network,
            "Dendrogram": self.dendrogram,
            "Heat map": self.heatmap,
            "Eigenspace": self.eigenspace,
            "Compare": self._compare_tabs,
            "Explore": self.tabs,
            "Details": self.details,
        }
        self.docks: dict[str, Dock] = {}
        for title, content in contents.items():
            tools = content.tools() if isinstance(content, Follower) else []
            dock = self.docks[title] = Dock(
                title, content, [*tools, *map(tool_button, switches.get(title, []))], closable=title == "Compare"
            )
            dock.topLevelChanged.connect(self._note_change_by_hand)
            dock.maximise_toggled.connect(partial(self._toggle_maximised, dock))
        self._before_maximising: QByteArray | None = None
        self._seen = self._by_hand = False
        self._place_docks()
        session.store.changed.connect(self._restyle)

    @property
    def views(self) -> dict[str, Canvas]:
        return {
            "network": self.network,
            "dendrogram": self.dendrogram,
            "heatmap": self.heatmap,
            "eigenspace": self.eigenspace,
        }

    def bring_forward(self, panel: QWidget) -> None:
        self._restore()
        for title, tabs in (("Explore", self.tabs), ("Compare", self._compare_tabs)):
            if tabs.indexOf(panel) >= 0:
                tabs.setCurrentWidget(panel)
                self.docks[title].show()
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
        tops = [self.docks[next(iter(rows))] for _, rows in _COLUMNS]
        for dock in self.docks.values():
            self.removeDockWidget(dock)
        for top in tops:
            self.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, top, Qt.Orientation.Horizontal)
            top.show()
        for _, rows in _COLUMNS:
            for above, below in pairwise(rows):
                self.splitDockWidget(self.docks[above], self.docks[below], Qt.Orientation.Vertical)
                self.docks[below].setVisible(below != "Compare")

    def _size_docks(self) -> None:
        """Until the user arranges the docks, they keep their proportions. Qt would give all room to the last."""
        if self._by_hand or self._before_maximising:
            return
        tops = [self.docks[next(iter(rows))] for _, rows in _COLUMNS]
        self.resizeDocks(tops, [round(share * self.width()) for share, _ in _COLUMNS], Qt.Orientation.Horizontal)
        for _, rows in _COLUMNS:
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

    def _restyle(self, change: Change) -> None:
        if change & Change.THEME:
            for dock in self.docks.values():
                dock.restyle()


def _tabs(panels: Mapping[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget(documentMode=True)
    tabs.setObjectName("panel")
    tabs.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
    tabs.tabBar().setDrawBase(False)
    tabs.tabBar().setAccessibleName(", ".join(panels))
    for title, panel in panels.items():
        tabs.addTab(panel, title)
    return tabs
