"""Opening and closing networks from the window."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QWidget

from netstrata.io.options import NO_WEIGHT, ReadOptions, WeightError
from netstrata_app.dialogs.base import choose_file
from netstrata_app.session import Session
from netstrata_app.state.document import CLOSED
from netstrata_app.widgets.parts import literal
from netstrata_app.window.banner import Banner
from netstrata_app.window.recent import recent_files, remember
from netstrata_resources.samples import Sample


class Files:
    def __init__(self, window: QWidget, session: Session, banner: Banner) -> None:
        self._window, self._session, self._banner = window, session, banner
        self.recent_menu = QMenu("Open Recent", window)
        self.recent_menu.aboutToShow.connect(self._list_recent)
        session.opened.connect(self._greet)
        session.open_failed.connect(self._explain)

    def browse(self, options: ReadOptions | None = None) -> None:
        choose_file(self._window, "Open", "All files (*)", lambda path: self.open(path, options))

    def open(self, path: Path, options: ReadOptions | None = None) -> None:
        self._session.open_file(path, options)

    def open_sample(self, sample: Sample) -> None:
        self._session.open_built(f"Opening {sample.title}", lambda _: sample.build())

    def close(self) -> None:
        self._session.adopt(CLOSED)

    def _greet(self) -> None:
        document = self._session.store.document
        if document.path:
            remember(document.path)
        self._banner.hide()
        if document.network.warnings:
            self._banner.tell(" ".join(document.network.warnings))

    def _explain(self, path: Path, options: ReadOptions, error: Exception) -> None:
        if isinstance(error, WeightError):
            retry = partial(self._session.open_file, path, replace(options, weight=NO_WEIGHT))
            self._banner.tell(f"Cannot read {path.name}. {error.problem}", True, {"Open without weights": retry})
        else:
            self._session.tasks.failed.emit(error)

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for path in recent_files():
            self.recent_menu.addAction(literal(path.name), partial(self.open, path))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction("No recent files").setEnabled(False)
