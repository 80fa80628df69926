"""Saves the workspace, and keeps a copy of unsaved work to recover after a crash."""

import sys
import threading
import time
import uuid
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer, Signal

from netstrata.errors import InputError
from netstrata.runtime.atomic import explaining
from netstrata.runtime.progress import Progress
from netstrata_app.session.core import WORKSPACE_SUFFIX, Session
from netstrata_app.state.document import Document
from netstrata_app.tasks import Task

_AUTOSAVE_SECONDS = 20


def _folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)) / "recovery"


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    # Age alone says nothing: a lock is stale only when its process is gone.
    lock.setStaleLockTime(0)
    return lock


def abandoned_copies() -> list[Path]:
    """Copies whose window is no longer running, newest first."""
    copies = sorted(_folder().glob(f"*{WORKSPACE_SUFFIX}"), key=lambda copy: copy.stat().st_mtime, reverse=True)
    return [copy for copy in copies if _lock_for(copy).tryLock(0)]


class Safekeeping(QObject):
    troubled = Signal(str)
    """Carries why the copy could not be kept, or is empty once it has been."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._state = session, session.state
        self._copy = _folder() / f"{uuid.uuid4().hex}{WORKSPACE_SUFFIX}"
        self._lock = _lock_for(self._copy)
        self._copied: Document | None = None
        self._turn = threading.Lock()
        self.timer = QTimer(self, interval=1000 * _AUTOSAVE_SECONDS)
        self.timer.timeout.connect(self._autosave)
        self.timer.start()
        self._state.unsaved_changed.connect(self._drop_copy_if_saved)

    def save(self, path: Path, then: Callable[[], object] = lambda: None) -> None:
        """`then` runs only once the file is whole."""
        revision, opened = self._state.revision, self._session.openings

        def done() -> None:
            if self._session.openings == opened:
                self._session.workspace_path = path
                self._state.mark_saved(revision)
            then()

        self._session.write(path, self._writer(path), done)

    def recover(self, copy: Path) -> None:
        """The copy becomes this window's own, so it lasts until the work is saved or discarded."""

        def take_over() -> None:
            self._session.workspace_path = None
            self._state.mark_unsaved()
            self._lock.tryLock(0)
            copy.replace(self._copy)

        self._session.open_workspace(copy, take_over)

    def copy_now(self) -> None:
        """For when the program is told to end, and cannot ask."""
        if self._state.unsaved:
            self._session.tasks.cancel(self)
            try:
                self._copier()(Progress())
            except InputError as error:
                print(f"netstrata: The unsaved work could not be kept. {error}", file=sys.stderr)

    def drop_copy(self) -> None:
        self._session.tasks.cancel(self)
        self._copy.unlink(missing_ok=True)
        self._lock.unlock()
        self._copied = None
        self.troubled.emit("")

    def _drop_copy_if_saved(self) -> None:
        if not self._state.unsaved:
            self.drop_copy()

    def _writer(self, path: Path) -> Callable[[Progress], None]:
        document, display = self._state.document, self._state.display

        def write(progress: Progress) -> None:
            from netstrata_app.workspace.file import save_workspace

            save_workspace(document, display, path, progress)

        return write

    def _copier(self) -> Callable[[Progress], None]:
        write = self._writer(self._copy)

        def copy(progress: Progress) -> None:
            with self._turn, explaining(self._copy.parent):
                progress.check()
                self._copy.parent.mkdir(parents=True, exist_ok=True)
                self._lock.tryLock(0)
                write(progress)
                if not self._state.unsaved:
                    # The work was saved or given up meanwhile.
                    self._copy.unlink(missing_ok=True)

        return copy

    def _autosave(self) -> None:
        tasks, started, document = self._session.tasks, time.monotonic(), self._state.document
        if not self._state.unsaved or self._copied is document or tasks.is_busy(self):
            return

        def done(_: None) -> None:
            self._copied = document
            self.troubled.emit("")
            # A large workspace is copied less often, so that saving stays a small share of the time.
            self.timer.setInterval(round(1000 * max(_AUTOSAVE_SECONDS, 20 * (time.monotonic() - started))))

        tasks.start(
            self, Task(self._copier(), done, on_error=lambda error: self.troubled.emit(str(error) or repr(error)))
        )
