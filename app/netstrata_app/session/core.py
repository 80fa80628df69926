"""Opening, clustering and writing, each in its own lane."""

import threading
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from netstrata.core.network import Network
from netstrata.errors import SchedulerError, TooLargeError
from netstrata.methods import METHODS, first_method, method_of
from netstrata.readers.options import ReadOptions, WorkspaceError
from netstrata.results.result import Result
from netstrata.runtime.progress import Progress
from netstrata.runtime.workers import on_scheduler
from netstrata.transform.part import on_source
from netstrata_app.session.colouring import coloured_after
from netstrata_app.session.columns import ColumnUpkeep
from netstrata_app.session.lanes import PERIODS, Lane, run_lane
from netstrata_app.session.scheduler import chosen_scheduler
from netstrata_app.session.upkeep import Upkeep
from netstrata_app.state.changes import Change
from netstrata_app.state.display import Display
from netstrata_app.state.document import Document, Steps
from netstrata_app.state.owner import State
from netstrata_app.tasks import Task, TaskRunner

WORKSPACE_SUFFIX = ".netstrata"


class Session(QObject):
    opened = Signal(object, bool)
    """Carries the path, if any, and whether the network is newly read rather than restored."""
    open_failed = Signal(object, object, object)
    """Carries the path, the options and the exception."""
    too_large = Signal(object, str, object)
    """Carries the error, the method and its settings."""
    scheduler_failed = Signal(object, object)
    """Carries the error, and what to call to try again."""
    write_ended = Signal(bool)
    """Carries whether the file is whole."""
    announced = Signal(str)
    searched = Signal(str)
    """Carries why a search found nothing, or is empty if it found something."""
    would_discard = Signal(object)
    """Carries what to call once the user has saved, or given up, work done while a file was being opened."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.state = State(self)
        self.tasks = TaskRunner(self)
        self.workspace_path: Path | None = None
        self.openings = 0
        self._write_locks: defaultdict[Path, threading.Lock] = defaultdict(threading.Lock)
        self._unasked: set[Steps] = set()
        self.last_read: tuple[Path | None, ReadOptions] = None, ReadOptions()
        self.state.changed.connect(self._follow)
        self.upkeep = Upkeep(self.state, self.tasks)
        self.columns = ColumnUpkeep(self.state, self.tasks)

    def open_file(self, path: Path, options: ReadOptions | None = None, can_ask: bool = True) -> None:
        """The current work stays as it is until the file has been read whole."""
        if path.suffix.lower() == WORKSPACE_SUFFIX:
            self.open_workspace(path)
            return
        given = options or ReadOptions()
        origin = {"file": path.name} | {name: value for name, value in asdict(given).items() if value is not None}
        origin |= {"nodes": Path(given.nodes).name} if given.nodes else {}

        def read(progress: Progress) -> Document:
            from netstrata.readers.reading import read_network

            return Document.of_file(read_network(path, given, progress, can_ask), origin)

        def fail(error: Exception) -> None:
            if isinstance(error, WorkspaceError):
                self.open_workspace(path)
            else:
                self.open_failed.emit(path, given, error)

        def show(document: Document) -> None:
            self.last_read = path, given
            self.adopt(document, path)

        self._open(f"Opening {path.name}", read, show, fail)

    def open_workspace(self, path: Path, instead_of_remembering: Callable[[], None] | None = None) -> None:
        def read(progress: Progress) -> tuple[Document, Display]:
            from netstrata_app.workspace.file import load_workspace

            return load_workspace(path, progress)

        def show(loaded: tuple[Document, Display]) -> None:
            self.state.display = loaded[1]
            self.adopt(loaded[0], None if instead_of_remembering else path)
            self.workspace_path = path
            if instead_of_remembering:
                instead_of_remembering()

        self._open(f"Opening {path.name}", read, show)

    def open_built(self, title: str, build: Callable[[Progress], Network]) -> None:
        self._open(title, lambda progress: Document(build(progress).prepared()), self.adopt)

    def _open(
        self,
        title: str,
        read: Callable[[Progress], Any],
        show: Callable[[Any], None],
        fail: Callable[[Exception], None] | None = None,
    ) -> None:
        revision = self.state.revision

        def done(loaded: Any) -> None:
            if self.state.revision == revision:
                show(loaded)
            else:
                self.would_discard.emit(partial(show, loaded))

        self.tasks.start(Lane.OPEN, Task(read, done, title, fail))

    def join_node_table(self, path: Path, report: Callable[[str], None]) -> None:
        """The columns go to the source, so every step has them."""
        document = self.state.document

        def work(progress: Progress) -> tuple[Network, list[str]]:
            from netstrata.readers.reading import with_node_table

            joined, lines = with_node_table(document.source, path, progress)
            return on_source(document.network, joined).prepared(), lines

        def show(done: tuple[Network, list[str]]) -> None:
            self.state.edit(
                "node table", network=done[0], origin=document.origin and {**document.origin, "nodes": path.name}
            )
            report(" ".join(done[1]))

        self.tasks.start(Lane.OPEN, Task(work, show, f"Reading {path.name}"))

    def adopt(self, document: Document, path: Path | None = None) -> None:
        """Replace the open document."""
        self.workspace_path, self.openings = None, self.openings + 1
        for steps in self.state.document.works:
            self.tasks.cancel(run_lane(steps))
        self.tasks.cancel(PERIODS)
        # Freeing a large network takes a while, so it gets a later turn of the event loop than showing the new one.
        QTimer.singleShot(200, self, lambda kept=self.state.document: None)
        self.state.open(document)
        self.state.mark_saved(self.state.revision)
        self.opened.emit(path, not document.results)

    def _follow(self, change: Change) -> None:
        """A network gets a first run unasked. Opening it again repeats that, so it is not unsaved work."""
        if not change & Change.NETWORK:
            return
        for lane in Lane:
            self.tasks.cancel(lane)
        document = self.state.document
        for steps in self._unasked - {document.steps}:
            # Nobody waits for the first run under a filter that has been changed since.
            self.tasks.cancel(run_lane(steps))
        self._unasked.clear()
        if not document.results and not self.tasks.is_busy(run_lane(document.steps)):
            last = (work := document.forerunner()) and work.result
            self._unasked |= {document.steps} if document.filters else set()
            if last and last.method in METHODS:
                self._run(last.method, last.settings, last.seed, lambda: None)
            else:
                self._run(first_method(document.network).name, {}, 0, lambda: None)

    def run(
        self,
        method: str,
        settings: Mapping[str, Any] | None = None,
        seed: int = 0,
        then: Callable[[], None] | None = None,
        show: bool = True,
    ) -> None:
        def done() -> None:
            self.state.mark_unsaved()
            if then and self.state.document.steps == steps:
                then()

        self._unasked.discard(steps := self.state.document.steps)
        self._run(method, settings or {}, seed, done, show)

    def _run(
        self, method: str, settings: Mapping[str, Any], seed: int, then: Callable[[], None], show: bool = True
    ) -> None:
        document, scheduler = self.state.document, chosen_scheduler()
        network, steps = document.network, document.steps
        if network.node_count == 0:
            return

        def done(result: Result) -> None:
            self.state.add_result(result, steps, show)
            then()

        def work(progress: Progress) -> Result:
            with on_scheduler(scheduler):
                return coloured_after(document, METHODS[method].run(network, settings, seed, progress))

        def fail(error: Exception) -> None:
            if isinstance(error, TooLargeError):
                self.too_large.emit(error, method, settings)
            elif isinstance(error, SchedulerError):
                self.scheduler_failed.emit(error, partial(self._run, method, settings, seed, then, show))
            else:
                self.tasks.failed.emit(error)

        self.tasks.start(run_lane(steps), Task(work, done, METHODS[method].title, fail))

    def vary(self, **changes: Any) -> None:
        """Redo the shown run with settings that spare its slow part, and show that in its place."""
        document = self.state.document
        if (old := document.result) is None:
            return

        def work(progress: Progress) -> Result:
            new = method_of(old).run(old.network, {**old.settings, **changes}, old.seed, progress, old)
            return coloured_after(document, new)

        self.tasks.start(Lane.VARIATION, Task(work, lambda new: self.state.replace_result(old, new), old.title))

    def write(self, path: Path, work: Callable[[Progress], object], then: Callable[[], object] = lambda: None) -> None:
        """Write a file in the background. Neither opening another network nor quitting interrupts it."""

        target = path.resolve()
        lock = self._write_locks[target]

        def in_turn(progress: Progress) -> None:
            # The write that this one supersedes has then either ended, or will find itself cancelled.
            with lock:
                progress.check()
                work(progress)

        def done(_: object) -> None:
            self.announced.emit(f"Saved {path.name}")
            then()
            self.write_ended.emit(True)

        def fail(error: Exception) -> None:
            self.tasks.failed.emit(error)
            self.write_ended.emit(False)

        self.tasks.start(target, Task(in_turn, done, f"Saving {path.name}", fail, must_finish=True))

    @property
    def writing(self) -> bool:
        return any(task.must_finish for task in self.tasks.titled)
