"""Works the window at random."""

import random

import networkx as nx
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QMessageBox,
    QTabBar,
)

from netstrata_app.widgets.table_view import TableView
from netstrata_resources.samples import SAMPLES
from tests.app.driver import CTRL, LEFT, PLAIN, SHIFT
from tests.support import AWKWARD

# The large sample would only make the test slow.
LEFT_OUT = ("Quit", SAMPLES[0].title)


class Monkey:
    def __init__(self, app, seed):
        self.app, self.window, self.random = app, app.window, random.Random(seed)
        graphs = [
            nx.les_miserables_graph(),
            nx.karate_club_graph(),
            nx.planted_partition_graph(4, 40, 0.2, 0.02, seed=0),
        ]
        graphs[2].graph.clear()
        graphs += [AWKWARD[shape]() for shape in ("one edge", "no edges", "isolated nodes", "directed with sinks")]
        self.files = [app.folder / f"{index}.gml" for index in range(len(graphs) + 1)]
        for graph, file in zip(graphs, self.files, strict=False):
            nx.write_gml(graph, file)
        self.files[-1].write_text("graph [ broken")

    def act(self):
        if not self.app.document.is_open:
            self.open()
        acts = {
            self.command: 30,
            self.gesture: 30,
            self.row: 15,
            self.control: 12,
            self.run: 4,
            self.panel: 3,
            self.open: 1,
            self.app.settle: 5,
        }
        self.random.choices(list(acts), list(acts.values()))[0]()
        QApplication.processEvents()
        self.dismiss()

    def pick(self, widgets):
        usable = [widget for widget in widgets if widget.isVisible() and widget.isEnabled()]
        return self.random.choice(usable) if usable else None

    def point(self, widget):
        return QPoint(self.random.randrange(max(widget.width(), 1)), self.random.randrange(max(widget.height(), 1)))

    def dismiss(self):
        while popup := QApplication.activePopupWidget():
            popup.close()
        for dialog in self.window.findChildren(QDialog):
            if isinstance(dialog, QMessageBox) and dialog.isVisible():
                dialog.button(self.random.choice([dialog.StandardButton.Discard, dialog.StandardButton.Cancel])).click()
            elif dialog.isVisible():
                dialog.reject()

    def open(self):
        self.window.files.open(self.random.choice(self.files))

    def run(self):
        self.app.session.run(
            self.random.choice(["mhksc", "ksc", "ecg", "density", "aqcm", "aqcm", "louvain"]),
            seed=self.random.randrange(3),
        )

    def command(self):
        rare = ("File", "File/Open Sample", "View/Theme")
        rows = [
            (row, action)
            for row, action in self.window.commands.rows
            if action.isEnabled() and row.title not in LEFT_OUT
        ]
        weights = [
            0.05 if row.menu in rare or row.title == "Compare All Methods" else 5 if row.title == "Undo" else 1
            for row, _ in rows
        ]
        self.random.choices(rows, weights)[0][1].trigger()

    def gesture(self):
        bench = self.app.bench
        if view := self.pick([*bench.views.values(), bench.side_by_side.alluvial]):
            point, modifiers = self.point(view), self.random.choice([PLAIN, PLAIN, SHIFT, CTRL])
            self.random.choice(
                [
                    lambda: self.app.click(view, point, modifiers),
                    lambda: self.app.qtbot.mouseDClick(view, LEFT, PLAIN, point),
                    lambda: self.app.drag(view, [point, self.point(view), self.point(view)], modifiers),
                    lambda: self.app.wheel(view, point, self.random.randint(-8, 8)),
                    lambda: self.app.hover(view, point),
                ]
            )()

    def row(self):
        if table := self.pick(self.app.bench.findChildren(TableView)):
            target = self.random.choice([table.viewport()] * 4 + [table.horizontalHeader().viewport()])
            self.app.hover(target, point := self.point(target))
            self.app.click(target, point, self.random.choice([PLAIN, SHIFT, CTRL]))

    def control(self):
        bench = self.app.bench
        widget = self.pick(
            [widget for kind in (QComboBox, QTabBar, QAbstractButton) for widget in bench.findChildren(kind)]
            + [bench.zoom.slider]
        )
        if isinstance(widget, QAbstractButton):
            widget.click()
        elif isinstance(widget, QTabBar):
            widget.setCurrentIndex(
                self.random.choice([tab for tab in range(widget.count()) if widget.isTabVisible(tab)])
            )
        elif widget:
            self.app.qtbot.keyClick(
                widget, self.random.choice([Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_End, Qt.Key.Key_Home])
            )

    def panel(self):
        self.random.choice(list(self.app.bench.docks.values())).toggleViewAction().trigger()
