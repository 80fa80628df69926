"""Opening, clustering and writing, each in its own lane."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from netstrata.core.network import Network
from netstrata.errors import TooLargeError
from netstrata.methods import DEFAULT_METHOD, METHODS, aqcm
from netstrata.readers.options import ReadOptions, WorkspaceError
from netstrata.results.result import Result
from netstrata.runtime.progress import Progress
from netstrata.runtime.workers import on_scheduler
from netstrata_app.session.lanes import Lane
from netstrata_app.session.scheduler import chosen_scheduler
from netstrata_app.session.upkeep import Upkeep
from netstrata_app.state.display import Display
from netstrata_app.state.document import Document
from netstrata_app.state.groupings import AttributeColours
from netstrata_app.state.owner import State
from netstrata_app.state.shown import palette_of
from netstrata_app.tasks import Task, TaskRunner

WORKSPACE_SUFFIX = ".netstrata"


class Session(QObject):
    opened = Signal(object, bool)
    """Carries the path, if any, and whether the network is newly read rather than restored."""
    open_failed = Signal(object, object, object)
    """Carries the path, the options and the exception."""
    too_large = Signal(object, str, object)
    """Carries the error, the method and its settings."""
    announced = Signal(str)
    would_discard = Signal(object)
    """Carries what to call once the user has saved, or given up, work done while a file was being opened."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.state = State(self)
        self.tasks = TaskRunner(self)
        self.workspace_path: Path | None = None
        self.openings = 0
        self.upkeep = Upkeep(self.state, self.tasks)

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

            return Document(read_network(path, given, progress, can_ask).prepared(), origin)

        def fail(error: Exception) -> None:
            if isinstance(error, WorkspaceError):
                self.open_workspace(path)
            else:
                self.open_failed.emit(path, given, error)

        self._open(f"Opening {path.name}", read, lambda done: self.adopt(done, path), fail)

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
        network = self.state.document.network

        def work(progress: Progress) -> tuple[Network, list[str]]:
            from netstrata.readers.reading import with_node_table

            joined, lines = with_node_table(network, path, progress)
            return joined.prepared(), lines

        def show(done: tuple[Network, list[str]]) -> None:
            self.switch_to(self.state.document.with_network(done[0], {"nodes": path.name}))
            self.state.mark_unsaved()
            report(" ".join(done[1]))
            if not self.state.document.results:
                self.run_first()

        self.tasks.start(Lane.OPEN, Task(work, show, f"Reading {path.name}"))

    def adopt(self, document: Document, path: Path | None = None) -> None:
        """Replace the open document, and cluster it if it has no result yet."""
        self.workspace_path, self.openings = None, self.openings + 1
        self.switch_to(document)
        self.state.mark_saved(self.state.revision)
        self.opened.emit(path, not document.results)
        if document.is_open and not document.results:
            self.run_first()

    def switch_to(self, document: Document) -> None:
        """Show another network of the same workspace."""
        for lane in Lane:
            self.tasks.cancel(lane)
        # Freeing a large network takes a while, so it gets a later turn of the event loop than showing the new one.
        QTimer.singleShot(200, self, lambda kept=self.state.document: None)
        self.state.open(document)

    def run_first(self) -> None:
        """The run that a new network gets unasked. Opening it again repeats this, so it is not unsaved work."""
        network = self.state.document.network
        measured = network.proximity and network.node_count <= aqcm.METHOD.quick_up_to
        self._run(aqcm.METHOD.name if measured else DEFAULT_METHOD, {}, 0, self.state.add_result)

    def run(
        self,
        method: str,
        settings: Mapping[str, Any] | None = None,
        seed: int = 0,
        then: Callable[[], None] | None = None,
    ) -> None:
        def done(result: Result) -> None:
            self.state.add_result(result)
            self.state.mark_unsaved()
            if then:
                then()

        self._run(method, settings or {}, seed, done)

    def _run(self, method: str, settings: Mapping[str, Any], seed: int, done: Callable[[Result], None]) -> None:
        network, scheduler = self.state.document.network, chosen_scheduler()

        def work(progress: Progress) -> Result:
            with on_scheduler(scheduler):
                result = METHODS[method].run(network, settings, seed, progress)
            palette_of(result)
            return result

        def fail(error: Exception) -> None:
            if isinstance(error, TooLargeError):
                self.too_large.emit(error, method, settings)
            else:
                self.tasks.failed.emit(error)

        self.tasks.start(Lane.CLUSTER, Task(work, done, METHODS[method].title, fail))

    def vary(self, **changes: Any) -> None:
        """Redo the shown run with settings that spare its slow part, and show that in its place."""
        old = self.state.document.result
        if old is None:
            return

        def work(progress: Progress) -> Result:
            return METHODS[old.method].run(old.network, {**old.settings, **changes}, old.seed, progress, old)

        self.tasks.start(Lane.CLUSTER, Task(work, lambda new: self.state.replace_result(old, new), old.title))

    def colour_by(self, attribute: str | None) -> None:
        """Colour nodes by an attribute, or with None by community."""
        attributes = self.state.document.network.attributes

        def work(_: Progress) -> AttributeColours | None:
            return None if attribute is None else AttributeColours.of(attribute, attributes[attribute])

        self.tasks.start(Lane.COLOURS, Task(work, lambda done: self.state.edit("colouring", colouring=done)))

    def write(self, path: Path, work: Callable[[Progress], object], then: Callable[[], object] = lambda: None) -> None:
        """Write a file in the background. Neither opening another network nor quitting interrupts it."""

        def done(_: object) -> None:
            self.announced.emit(f"Saved {path.name}")
            then()

        self.tasks.start(path, Task(work, done, f"Saving {path.name}", must_finish=True))
