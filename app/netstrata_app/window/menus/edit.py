"""The Edit menu."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QApplication

from netstrata_app.dialogs.preferences import PreferencesDialog
from netstrata_app.dialogs.rename import rename_selected
from netstrata_app.state.selection import Combine
from netstrata_app.window.actions import Action
from netstrata_app.window.menus.common import Parts, has_selection, is_open, selects_in_result


def actions(parts: Parts) -> list[Action]:
    store, history = parts.session.store, parts.session.store.history

    def focus_search() -> None:
        parts.search.setFocus()
        parts.search.selectAll()

    def select_all() -> None:
        store.select(np.arange(store.document.network.node_count))

    def add_neighbours() -> None:
        store.select(store.document.network.graph.matrix()[store.document.selection.nodes].indices, Combine.ADD)

    def widen() -> None:
        store.select_communities(np.flatnonzero(store.document.selected_counts()), Combine.ADD)

    def copy_names() -> None:
        QApplication.clipboard().setText(
            "\n".join(store.document.network.labels[store.document.selection.nodes].tolist())
        )

    return [
        Action("Undo", "Edit", history.undo, "Ctrl+Z", lambda _: history.canUndo()),
        Action("Redo", "Edit", history.redo, "Ctrl+Shift+Z", lambda _: history.canRedo()),
        Action("Search Nodes", "Edit", focus_search, "Ctrl+F", is_open, separated=True),
        Action("Select All", "Edit", select_all, "Ctrl+A", is_open),
        Action("Add Neighbours", "Edit", add_neighbours, "Ctrl+Shift+N", has_selection, on_right_click=True),
        Action("Select Whole Communities", "Edit", widen, "Ctrl+Shift+A", selects_in_result, on_right_click=True),
        Action("Copy Names", "Edit", copy_names, "Ctrl+C", has_selection, on_right_click=True),
        Action(
            "Clear Selection",
            "Edit",
            store.clear_selection,
            "Esc",
            lambda document: document.selection or document.zoom,
            on_right_click=True,
        ),
        Action(
            "Rename Community…",
            "Edit",
            partial(rename_selected, parts.window, store),
            "F2",
            selects_in_result,
            separated=True,
            on_right_click=True,
        ),
        Action("Preferences…", "Edit", lambda: PreferencesDialog(parts.window).open(), separated=True),
    ]
