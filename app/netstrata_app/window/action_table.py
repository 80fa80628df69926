"""Everything that the user can ask the window to do."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtWidgets import QApplication

from netstrata.io.options import ReadOptions
from netstrata.methods.placing import can_place
from netstrata_app.dialogs.generate import GenerateDialog
from netstrata_app.dialogs.help import HelpDialog
from netstrata_app.dialogs.placement import place_from_file
from netstrata_app.dialogs.preferences import PreferencesDialog
from netstrata_app.dialogs.rename import rename_selected
from netstrata_app.session import Session, cutting, survey
from netstrata_app.state.document import Document
from netstrata_app.state.selection import Combine
from netstrata_app.state.store import Store
from netstrata_app.window import look
from netstrata_app.window.actions import Action
from netstrata_app.window.exporting import export_picture, export_report
from netstrata_resources.samples import SAMPLES

if TYPE_CHECKING:
    from netstrata_app.window.main_window import MainWindow


def is_open(document: Document) -> bool:
    return document.is_open


def has_result(document: Document) -> bool:
    return document.shown is not None


def has_selection(document: Document) -> bool:
    return bool(document.selection)


def selects_in_result(document: Document) -> bool:
    return has_result(document) and has_selection(document)


def action_table(window: MainWindow) -> list[Action]:
    return [*_file(window), *_edit(window), *_communities(window), *_view(window), *_help(window)]


def _file(window: MainWindow) -> list[Action]:
    files, export = window.files, window.export

    return [
        Action("Open…", "File", files.browse, "Ctrl+O", icon="folder-open-outline", tip="Open a network file"),
        *(
            Action(title, "File/Open As", partial(files.browse, ReadOptions(input=kind, metric=metric)))
            for title, kind, metric in (
                ("Similarity Matrix…", "similarity", None),
                ("Points, by Distance…", "points", "euclidean"),
                ("Points, by Cosine…", "points", "cosine"),
            )
        ),
        Action("Choose Columns and Options…", "File/Open As", files.browse_with_options, "Ctrl+Shift+O"),
        *(Action(sample.title, "File/Open Sample", partial(files.open_sample, sample)) for sample in SAMPLES),
        Action("Generate…", "File", lambda: GenerateDialog(window, files.open_built).open(), "Ctrl+N"),
        Action("Add Node Table…", "File", files.add_node_table, enabled=is_open),
        Action(
            "Save Workspace",
            "File",
            files.save,
            "Ctrl+S",
            is_open,
            icon="content-save-outline",
            tip="Save the network and all your work on it",
            short="Save",
            separated=True,
        ),
        Action("Save Workspace As…", "File", files.save_as, "Ctrl+Shift+S", is_open),
        Action(
            "Export…",
            "File",
            partial(export, "communities"),
            "Ctrl+E",
            has_result,
            icon="tray-arrow-down",
            tip="Export a table, the network or the tree",
            separated=True,
        ),
        Action("Export Selection…", "File", partial(export, "selection"), "", selects_in_result, on_right_click=True),
        Action(
            "Export Picture…",
            "File",
            lambda: export_picture(window, window.session, window.workbench),
            "Ctrl+P",
            has_result,
            icon="image-outline",
            short="Picture",
        ),
        Action(
            "Export Report…",
            "File",
            lambda: export_report(window, window.session, window.workbench),
            enabled=has_result,
        ),
        Action("Close Network", "File", files.close, "Ctrl+W", is_open, separated=True),
        Action("Quit", "File", window.close, "Ctrl+Q"),
    ]


def _edit(window: MainWindow) -> list[Action]:
    store, history = window.store, window.store.history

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
        Action("Preferences…", "Edit", lambda: PreferencesDialog(window).open(), separated=True),
        Action("Search Nodes", "Edit", window.focus_search, "Ctrl+F", is_open, separated=True),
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
    ]


def _communities(window: MainWindow) -> list[Action]:
    store, runs = window.store, window.runs

    def go_to_best() -> None:
        if result := store.document.result:
            store.set_cut(result.best_cut)

    def on_selected_node(act: Callable[[Session, int], None]) -> Callable[[], None]:
        return lambda: act(window.session, int(store.document.selection.nodes[0]))

    def compare_all() -> None:
        window.workbench.bring_forward(window.workbench.all_methods)
        survey.run_all(window.session)

    def zoom_on_selection() -> None:
        window.workbench.bring_forward(window.workbench.zoom)
        window.session.zoom_on(store.document.selection.nodes)

    return [
        Action(
            "Run",
            "Communities",
            runs.run,
            "Ctrl+R",
            is_open,
            icon="play-outline",
            tip="Find communities with the chosen method",
        ),
        Action(
            "Settings…",
            "Communities",
            runs.edit_settings,
            "Ctrl+,",
            is_open,
            icon="tune-variant",
            tip="Settings of the chosen method",
        ),
        Action(
            "Compare…",
            "Communities",
            lambda: window.workbench.bring_forward(window.workbench.side_by_side),
            "Ctrl+K",
            has_result,
            icon="compare-horizontal",
            tip="Compare two clusterings",
        ),
        Action("Compare All Methods", "Communities", compare_all, enabled=is_open),
        Action("Cancel", "Communities", window.session.tasks.cancel_titled, "Ctrl+."),
        Action("Coarser Level", "Communities", partial(store.step_level, 1), "PgUp", has_result, separated=True),
        Action("Finer Level", "Communities", partial(store.step_level, -1), "PgDown", has_result),
        Action("Best Level", "Communities", go_to_best, "Ctrl+B", has_result),
        Action(
            "Split Community",
            "Communities",
            on_selected_node(cutting.open_branch),
            "Ctrl+]",
            selects_in_result,
            separated=True,
            on_right_click=True,
        ),
        Action(
            "Merge with Siblings",
            "Communities",
            on_selected_node(cutting.close_around),
            "Ctrl+[",
            selects_in_result,
            on_right_click=True,
        ),
        _switch(
            store,
            "editing_cut",
            "Edit the Cut",
            "Communities",
            icon="content-cut",
            dock="Dendrogram",
            tip="Edit the cut: click a branch above it to close that, or below it to open that",
        ),
        Action(
            "Open as a Network",
            "Communities",
            window.session.drill_down,
            "Ctrl+Down",
            has_selection,
            separated=True,
            on_right_click=True,
        ),
        Action(
            "Rename Community…",
            "Edit",
            partial(rename_selected, window, store),
            "F2",
            selects_in_result,
            separated=True,
            on_right_click=True,
        ),
        Action(
            "Back to the Larger Network",
            "Communities",
            window.session.go_up,
            "Ctrl+Up",
            lambda document: document.parent,
        ),
        Action(
            "Zoom In on Seed",
            "Communities",
            zoom_on_selection,
            "Ctrl+T",
            has_selection,
            separated=True,
            on_right_click=True,
        ),
        Action(
            "Place New Nodes…",
            "Communities",
            partial(place_from_file, window, window.session),
            enabled=lambda document: document.result and can_place(document.result),
        ),
    ]


def _switch(store: Store, field: str, title: str, menu: str = "View", **details: Any) -> Action:
    def is_on() -> bool:
        return bool(getattr(store.display, field))

    details.setdefault("enabled", is_open)
    return Action(title, menu, lambda: store.set_display(**{field: not is_on()}), checked=is_on, **details)


def _view(window: MainWindow) -> list[Action]:
    store = window.store
    switch = partial(_switch, store)

    def fit() -> None:
        for view in window.workbench.views.values():
            view.fit()

    def zoom_to_selection() -> None:
        store.reveal_requested.emit(store.document.selection.nodes)

    def theme(title: str, name: str) -> Action:
        return Action(
            title, "View/Theme", partial(look.choose_theme, store, name), checked=lambda: look.chosen_theme() == name
        )

    return [
        switch("labels", "Labels", shortcut="Ctrl+L", icon="label-outline", dock="Network"),
        switch("edges", "Edges", icon="vector-line", dock="Network"),
        switch(
            "collapsed",
            "Collapse Communities",
            shortcut="Ctrl+G",
            icon="chart-bubble",
            dock="Network",
            tip="Draw each community as one node",
        ),
        switch("size_by_density", "Size Nodes by Density", "View/Leaders", icon="circle-expand", dock="Leaders"),
        switch("mark_leaders", "Mark Leaders", "View/Leaders", shortcut="Ctrl+M", icon="crown-outline", dock="Leaders"),
        switch("parent_links", "Draw Who Follows Whom", "View/Leaders", icon="file-tree-outline", dock="Leaders"),
        switch(
            "colour_by_drop",
            "Colour Branches by Density Drop",
            enabled=lambda document: document.result and document.result.density_drops,
        ),
        switch("mark_training", "Training Nodes", "View/Mark in Eigenspace"),
        switch("mark_validation", "Validation Nodes", "View/Mark in Eigenspace"),
        switch("mark_means", "Community Mean Directions", "View/Mark in Eigenspace"),
        Action(
            "Show Everything",
            "View",
            fit,
            "Ctrl+0",
            has_result,
            icon="fit-to-screen-outline",
            dock="Network",
            separated=True,
        ),
        Action("Frame Selection", "View", zoom_to_selection, "Ctrl+1", selects_in_result, on_right_click=True),
        Action("Lay Out Again", "View", window.session.lay_out, "", has_result),
        Action(
            "Reset Panels", "View/Panels", lambda: window.workbench.reset_arrangement(), enabled=is_open, separated=True
        ),
        theme("As the System", look.SYSTEM),
        theme("Light", "light"),
        theme("Dark", "dark"),
    ]


def _help(window: MainWindow) -> list[Action]:
    def show_help() -> None:
        shortcuts = [(row.title.rstrip("…"), row.shortcut) for row, _ in window.commands.rows if row.shortcut]
        HelpDialog(window, window.store.theme, shortcuts).open()

    return [Action("Methods and Shortcuts", "Help", show_help, "F1")]
