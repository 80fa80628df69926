"""Finds nodes by name as the user types."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QModelIndex, QStringListModel
from PySide6.QtWidgets import QCompleter, QLineEdit

from netstrata.core.search import node_named, search
from netstrata_app.session import Session
from netstrata_app.state.changes import Change
from netstrata_app.tasks import Task

_MOST_SUGGESTIONS = 12


class SearchBox(QLineEdit):
    """Enter takes the node of exactly that name, else every match; or pick one from the list."""

    def __init__(self, session: Session, prompt: str, choose: Callable[[np.ndarray], None]) -> None:
        super().__init__(placeholderText=prompt, clearButtonEnabled=True)
        self._session, self._choose = session, choose
        self._suggested = np.empty(0, np.intp)
        self._names = QStringListModel(self)
        self.suggestions = QCompleter(
            self._names, self, completionMode=QCompleter.CompletionMode.UnfilteredPopupCompletion
        )
        self.suggestions.setWidget(self)
        self.suggestions.activated[QModelIndex].connect(self._take_suggestion)  # type: ignore[index]
        self.setAccessibleName(prompt.rstrip("…"))
        self.textEdited.connect(lambda: self._search(False))
        self.returnPressed.connect(lambda: self._search(True))
        session.state.changed.connect(self._follow)

    def _search(self, take: bool) -> None:
        text, network, tasks = self.text().strip(), self._session.state.document.network, self._session.tasks
        popup = self.suggestions.popup()
        if take and popup and popup.isVisible() and popup.currentIndex().isValid():
            return
        if not text:
            self._reset()
        else:
            tasks.start(
                self,
                Task(
                    lambda _: search(network, text),
                    lambda found: self._take(text, found) if take else self._suggest(found),
                ),
            )

    def _suggest(self, found: np.ndarray) -> None:
        self._suggested = found[:_MOST_SUGGESTIONS]
        self._names.setStringList(self._session.state.document.network.labels[self._suggested].tolist())
        self.suggestions.complete()

    def _take_suggestion(self, index: QModelIndex) -> None:
        self.setText(index.data())
        self._choose(self._suggested[[index.row()]])

    def _take(self, text: str, found: np.ndarray) -> None:
        self._reset()
        network = self._session.state.document.network
        if len(found) == 0:
            # Looking it up fails with a message that offers near matches.
            self._session.tasks.start(self, Task(lambda _: node_named(network, text), lambda _: None))
            return
        exact = text.lower() in (network.labels[found[0]].lower(), network.names[found[0]].lower())
        self._choose(found[:1] if exact else found)

    def _reset(self) -> None:
        self._session.tasks.cancel(self)
        if popup := self.suggestions.popup():
            popup.hide()

    def _follow(self, change: Change) -> None:
        if change & Change.NETWORK:
            self._reset()
            self.clear()
            self.setEnabled(self._session.state.document.is_open)
