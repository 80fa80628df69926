"""Thousands of random actions, and what every control owes to a keyboard or screen-reader user."""

import importlib
import os
import pkgutil
import random

import networkx as nx
import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLineEdit,
    QMessageBox,
    QTabBar,
    QWidget,
)

import netstrata_app
from netstrata.progress import Progress
from netstrata_app.faults import is_handler
from netstrata_app.state.workspace import load_workspace, save_workspace
from netstrata_app.widgets.table import Table
from netstrata_resources.samples import SAMPLES
from tests.app.driver import CTRL, LEFT, PLAIN, SHIFT, column_text
from tests.support import AWKWARD

ACTIONS = 3000
# The large sample would only make the test slow.
LEFT_OUT = ("Quit", SAMPLES[0].title)
SEED = int(os.environ.get("NETSTRATA_TEST_SEED", 0))


class Monkey:
    def __init__(self, app):
        self.app, self.window, self.random = app, app.window, random.Random(SEED)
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
        if table := self.pick(self.app.bench.findChildren(Table)):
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


def assert_views_agree(app):
    app.bench.reset_arrangement()
    app.show_tab(app.bench.communities)
    document = app.document
    for view in app.bench.views.values():
        if not view.missing():
            drawn = view.picture.document
            assert (drawn.network, drawn.shown, drawn.selection, drawn.colouring) == (
                document.network,
                document.shown,
                document.selection,
                document.colouring,
            )
    if document.shown:
        assert document.result in document.results and document.result.network is document.network
        assert len(column_text(app.bench.communities.table)) == document.shown.clustering.count
        assert document.zoom is None or document.zoom.result in document.results
        assert np.array_equal(app.bench.results.table.source.items, range(len(document.results)))


def test_random_actions_end_with_no_fault_and_the_views_agreeing(miserables):
    monkey = Monkey(miserables)
    for step in range(1, ACTIONS + 1):
        monkey.act()
        if step % 250 == 0 and miserables.document.is_open:
            assert_views_agree(miserables)
            save_workspace(
                miserables.document, miserables.store.display, miserables.folder / "work.netstrata", Progress()
            )
            reopened, _ = load_workspace(miserables.folder / "work.netstrata", Progress())
            assert np.array_equal(reopened.selection.nodes, miserables.document.selection.nodes)


def test_every_action_has_a_menu_entry_and_no_shortcut_is_shared(app):
    in_menus = {action for menu in app.window.commands.menus.values() for action in menu.actions()}
    assert all(action in in_menus for _, action in app.window.commands.rows)
    shortcuts = [row.shortcut for row, _ in app.window.commands.rows if row.shortcut]
    assert len(shortcuts) == len(set(shortcuts))


def test_controls_have_names_and_tab_goes_through_them_from_left_to_right(miserables):
    window, visited = miserables.window, []
    for widget in window.findChildren(QWidget):
        inner = (
            isinstance(widget, QHeaderView)
            or isinstance(widget.parent(), Table | QLineEdit | QTabBar)
            or widget.window() is not window
        )
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not inner and widget.focusProxy() is None:
            assert widget.accessibleName() or (isinstance(widget, QAbstractButton) and widget.text()), widget
    miserables.trigger("Search Nodes")
    while window.focusNextChild() and window.focusWidget() is not window.search:
        visited += [title for title, dock in miserables.bench.docks.items() if dock.isAncestorOf(window.focusWidget())]
    assert list(dict.fromkeys(visited)) == [title for title, dock in miserables.bench.docks.items() if dock.isVisible()]


def test_every_handler_that_qt_calls_is_contained():
    modules = [
        importlib.import_module(item.name) for item in pkgutil.walk_packages(netstrata_app.__path__, "netstrata_app.")
    ]
    classes = {
        item
        for module in modules
        for item in vars(module).values()
        if isinstance(item, type) and item.__module__ == module.__name__
    }
    handlers = [method for item in classes for name, method in vars(item).items() if is_handler(name)]
    assert len(handlers) > 20
    assert [method for method in handlers if not hasattr(method, "__wrapped__")] == []


def test_a_fault_in_a_handler_is_reported_and_the_work_survives(miserables, qtbot):
    before, panel = miserables.document, miserables.bench.nodes
    panel.refresh = lambda change: [][0]
    with qtbot.captureExceptions() as faults:
        miserables.show_tab(panel)
    assert [kind for kind, _, _ in faults] == [IndexError]
    assert miserables.document is before


def test_a_variation_that_lands_after_undo_is_still_listed(miserables):
    miserables.run("aqcm")
    miserables.session.vary(no_overlap=True)
    miserables.trigger("Undo")
    miserables.settle()
    assert column_text(miserables.bench.results.table) == ["MH-KSC", "AQCM, one community per node"]
