"""The one owner of the state. Gestures come in as commands; views hear of changes by signal."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, QPoint, Signal
from PySide6.QtGui import QUndoStack

from netstrata.core.network import Network
from netstrata.results.result import Level, Result
from netstrata_app.state.changes import Change
from netstrata_app.state.display import Display
from netstrata_app.state.document import CLOSED, Document, Steps
from netstrata_app.state.history import Edit, Move, edited_results, took_effort
from netstrata_app.state.selection import Combine, Selection
from netstrata_app.state.shown import Shown
from netstrata_app.state.theme import Theme, load_theme
from netstrata_app.state.zoom import Zoom

NO_NODES = np.empty(0, np.int32)
_FEWEST_LEAVES = 3


class State(QObject):
    changed = Signal(object)
    """Carries a `Change`."""
    hover_changed = Signal()
    unsaved_changed = Signal()
    reveal_requested = Signal(object)
    """Carries the nodes that views should bring into sight."""
    menu_requested = Signal(QPoint)
    """A right-click on the selection, at a point of the screen."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = CLOSED
        self.display = Display()
        self.theme = load_theme("light")
        self.hover = NO_NODES
        self.history = QUndoStack(self, undoLimit=200)
        self.revision = self._saved_revision = 0

    @property
    def unsaved(self) -> bool:
        """Whether closing would lose what took effort. A level or a selection alone does not count."""
        return self.revision != self._saved_revision

    def mark_unsaved(self) -> None:
        self.revision += 1
        self.unsaved_changed.emit()

    def mark_saved(self, revision: int) -> None:
        self._saved_revision = revision
        self.unsaved_changed.emit()

    def open(self, document: Document) -> None:
        self.history.clear()
        self._publish(document)

    def move(self, title: str, plan: Steps, network: Network) -> None:
        """Show the network that other steps give. Undo comes back, and goes on through the edits made here."""
        if plan != self.document.plan:
            self.history.push(Move(title, self.document, plan, network, self._move))

    def _move(self, steps: Steps, network: Network) -> None:
        filters = self.document.filters
        self._publish(self.document.moved_to(steps, network))
        if self.document.filters != filters:
            self.mark_unsaved()

    def update(self, **fields: Any) -> None:
        """Change fields of the document in a way that Undo does not revisit."""
        self._publish(replace(self.document, **fields))

    def edit(self, title: str, merges: bool = False, **fields: Any) -> None:
        """Change fields of the document undoably. With `merges`, it continues the last edit of that title."""
        # Work that was started on a run can land after Undo has taken that run away, and then brings it back.
        results = fields.get("results", self.document.results)
        used = [fields[name].result for name in ("shown", "zoom") if fields.get(name)]
        if lost := [result for result in dict.fromkeys(used) if result not in results]:
            fields["results"] = (*results, *lost)
        self.history.push(Edit(title, self.document, fields, merges, self._apply))

    def _apply(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> None:
        if "results" in new:
            new = {**new, "results": edited_results(self.document.results, old["results"], new["results"])}
        self.update(**new)
        if took_effort(new):
            self.mark_unsaved()

    def add_result(self, result: Result, steps: Steps, show: bool = True) -> None:
        """A run that ends after the user has moved on waits where it was started."""
        work = self.document.works[steps]
        results, shown = (*work.results, result), Shown(result, result.best_level)
        if steps != self.document.steps:
            self.update(
                shelved={**self.document.shelved, steps: replace(work, results=results, shown=work.shown or shown)}
            )
        elif work.shown is None:
            self.update(results=results, shown=shown)
        elif show:
            self.edit("run", results=results, shown=shown, axis=None)
        else:
            self.edit("run", results=results)

    def replace_result(self, old: Result, new: Result) -> None:
        """Show a variation of a run in its place."""
        results = tuple(new if result is old else result for result in self.document.results)
        self.edit("change of result", results=results, shown=Shown(new, new.best_level), axis=None)

    def show_result(self, result: Result, level: Level | None = None) -> None:
        if result is not self.document.result:
            self.edit("change of result", shown=self.document.showing(result, level), axis=None)
        elif level is not None:
            self.set_level(level)

    def set_level(self, level: Level, merges: bool = False) -> None:
        shown = self.document.shown
        if shown and level != shown.level:
            self.edit("change of level", merges, shown=self.document.showing(shown.result, level))

    def pick_colour(self, community: int, colour: int) -> None:
        if shown := self.document.shown:
            level, index = shown.own.branches[community].tolist() if shown.own else (shown.level, community)
            palette = shown.palette.with_pick(shown.result, level, index, colour)
            palettes = {**self.document.palettes, shown.result: palette}
            self.edit("colour", palettes=palettes, shown=replace(shown, recoloured=palette))

    def step_level(self, step: int) -> None:
        """To the next coarser (1) or finer (−1) of the levels that are listed."""
        if shown := self.document.shown:
            listed = [level for level in shown.listed_levels(self.display.all_levels) if isinstance(level, int)]
            ahead = [level for level in listed if step * (level - shown.nearest_level) >= bool(shown.level_number)]
            if ahead:
                self.set_level(min(ahead, key=lambda level: step * level))

    def select(self, nodes: Any, how: Combine = Combine.REPLACE, merges: bool = False) -> None:
        old = self.document.selection
        new = old.combined(np.asarray(nodes, np.intp), how, self.document.network.node_count)
        if not np.array_equal(old.nodes, new.nodes):
            self.edit("selection", merges, selection=new)

    def clear_selection(self) -> None:
        """Also ends a zoom, whose retained nodes are the selection."""
        if self.document.selection or self.document.zoom:
            self.edit("selection", selection=Selection(), zoom=None)

    def set_zoom(self, zoom: Zoom, merges: bool = False) -> None:
        """The retained nodes become the selection, and the network view frames them."""
        selection = self.document.selection
        retained = np.sort(zoom.retained).astype(np.int32)
        moved = not np.array_equal(selection.nodes, retained)
        self.edit("zoom", merges, zoom=zoom, selection=Selection(retained) if moved else selection)
        if moved or not merges:
            self.reveal_requested.emit(retained)

    def set_zoom_count(self, count: int) -> None:
        if zoom := self.document.zoom:
            self.set_zoom(replace(zoom, count=count), merges=True)

    def select_communities(self, communities: Any, how: Combine = Combine.REPLACE) -> None:
        if shown := self.document.shown:
            self.select(np.flatnonzero(shown.clustering.mask(communities)), how)

    def request_menu(self, nodes: np.ndarray, point: QPoint) -> None:
        """Right-clicking outside the selection selects what was clicked first."""
        if not np.isin(nodes, self.document.selection.nodes).all():
            self.select(nodes)
        if self.document.selection:
            self.menu_requested.emit(point)

    def set_hover(self, nodes: Any = NO_NODES) -> None:
        if not np.array_equal(nodes, self.hover):
            self.hover = np.asarray(nodes, np.int32)
            self.hover_changed.emit()

    def set_axis(self, start: float, stop: float) -> None:
        count = self.document.network.node_count
        width = min(max(stop - start, _FEWEST_LEAVES), count)
        start = min(max((start + stop - width) / 2, 0), count - width)
        self.update(axis=None if width == count else (float(start), float(start + width)))

    def set_display(self, **switches: Any) -> None:
        self.display = replace(self.display, **switches)
        self.changed.emit(Change.DISPLAY)

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        self.changed.emit(Change.THEME)

    def _publish(self, document: Document) -> None:
        change = document.changes_since(self.document)
        self.document = document
        if change & Change.NETWORK:
            self.hover = NO_NODES
        if change:
            self.changed.emit(change)
