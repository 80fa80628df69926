"""Opening, clustering, laying out and writing, each in its own lane."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QObject, QSettings, Signal

from netstrata.errors import TooLargeError
from netstrata.io.options import ReadOptions
from netstrata.layout.multilevel import force_layout
from netstrata.layout.overview import overview
from netstrata.leadership.densities import AUTOMATIC, EXACT, Densities, node_densities
from netstrata.methods import DEFAULT_METHOD, METHODS, aqcm, ecg
from netstrata.network import Network
from netstrata.parallel import single_threaded_blas
from netstrata.progress import Progress
from netstrata.result import Result
from netstrata.spectral.eigenspace import Eigenspace, embed
from netstrata.tie_strengths import Neighbourhood
from netstrata.workers import on_scheduler
from netstrata_app.state.annotations import fingerprint
from netstrata_app.state.document import Change, Display, Document, Projection
from netstrata_app.state.groupings import AttributeColours
from netstrata_app.state.shown import palette_of
from netstrata_app.state.store import Store
from netstrata_app.state.zoom import Zoom
from netstrata_app.tasks import Task, TaskRunner

SCHEDULER_KEY = "scheduler"
WORKSPACE_SUFFIX = ".netstrata"
_FIRST_TAU = 0.5


class Lane(Enum):
    OPEN = auto()
    CLUSTER = auto()
    LAYOUT = auto()
    PROJECTION = auto()
    ZOOM = auto()
    CUT = auto()
    COLOURS = auto()
    DENSITY = auto()
    QUESTION = auto()
    """Work whose answer opens a dialog."""


class Session(QObject):
    opened = Signal(object, bool)
    """Carries the path, if any, and whether the network is newly read rather than restored."""
    open_failed = Signal(object, object, object)
    """Carries the path, the options and the exception."""
    too_large = Signal(object, object)
    """Carries the error, and a function that runs the same method inside the selection."""
    announced = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.store = Store(self)
        self.tasks = TaskRunner(self)
        self.workspace_path: Path | None = None
        self.openings = 0
        self._overviews: WeakKeyDictionary[Eigenspace, np.ndarray] = WeakKeyDictionary()
        self.store.changed.connect(self._follow)

    def open_file(self, path: Path, options: ReadOptions | None = None, can_ask: bool = True) -> None:
        """The current work stays as it is until the file has been read whole."""
        if path.suffix.lower() == WORKSPACE_SUFFIX:
            self.open_workspace(path)
            return
        given = options or ReadOptions()
        origin = {"file": path.name} | {name: value for name, value in asdict(given).items() if value is not None}
        origin |= {"nodes": Path(given.nodes).name} if given.nodes else {}

        def read(progress: Progress) -> Document:
            from netstrata.io.reading import read_network

            return Document(read_network(path, given, progress, can_ask).prepared(), origin)

        fail = partial(self.open_failed.emit, path, given)
        self.tasks.start(Lane.OPEN, Task(read, lambda done: self.adopt(done, path), f"Opening {path.name}", fail))

    def open_workspace(self, path: Path, instead_of_remembering: Callable[[], None] | None = None) -> None:
        def read(progress: Progress) -> tuple[Document, Display]:
            from netstrata_app.state.workspace import load_workspace

            return load_workspace(path, progress)

        def show(loaded: tuple[Document, Display]) -> None:
            self.store.display = loaded[1]
            self.adopt(loaded[0], None if instead_of_remembering else path)
            self.workspace_path = path
            if instead_of_remembering:
                instead_of_remembering()

        self.tasks.start(Lane.OPEN, Task(read, show, f"Opening {path.name}"))

    def open_built(self, title: str, build: Callable[[Progress], Network]) -> None:
        self.tasks.start(Lane.OPEN, Task(lambda progress: Document(build(progress).prepared()), self.adopt, title))

    def join_node_table(self, path: Path, report: Callable[[str], None]) -> None:
        network = self.store.document.network

        def work(progress: Progress) -> tuple[Network, list[str]]:
            from netstrata.io.reading import with_node_table

            joined, lines = with_node_table(network, path, progress)
            return joined.prepared(), lines

        def show(done: tuple[Network, list[str]]) -> None:
            self._switch_to(self.store.document.with_network(done[0], {"nodes": path.name}))
            self.store.mark_unsaved()
            report(" ".join(done[1]))
            if not self.store.document.results:
                self.run(DEFAULT_METHOD)

        self.tasks.start(Lane.OPEN, Task(work, show, f"Reading {path.name}"))

    def adopt(self, document: Document, path: Path | None = None) -> None:
        """Replace the open document, and cluster it if it has no result yet."""
        self.workspace_path, self.openings = None, self.openings + 1
        self._switch_to(document)
        self.store.mark_saved(self.store.revision)
        self.opened.emit(path, not document.results)
        if document.is_open and not document.results:
            measured = document.network.measurements and document.network.node_count <= aqcm.METHOD.quick_up_to
            self.run(aqcm.METHOD.name if measured else DEFAULT_METHOD)

    def drill_down(self, method: str | None = None, settings: Mapping[str, Any] | None = None) -> None:
        """Open the selection as a network of its own, with any work done there before, and cluster it."""
        document = self.store.document
        community, key = document.selected_community(), fingerprint(document.selection.nodes)
        title = f"{len(document.selection):,} nodes" if community is None else document.community_name(community)

        def build(_: Progress) -> Document:
            return document.parts.get(key) or Document(
                document.network.subnetwork(document.selection.nodes, title).prepared()
            )

        def enter(part: Document) -> None:
            self._switch_to(replace(part, parent=self.store.document, key=key))
            if method or not part.results:
                self.run(method or DEFAULT_METHOD, settings)

        self.tasks.start(Lane.OPEN, Task(build, enter, f"Opening {title}"))

    def go_up(self, steps: int = 1) -> None:
        document = self.store.document
        for _ in range(steps):
            document = document.handed_up()
        self._switch_to(document)

    def _switch_to(self, document: Document) -> None:
        for lane in Lane:
            self.tasks.cancel(lane)
        self.store.open(document)

    def run(
        self,
        method: str,
        settings: Mapping[str, Any] | None = None,
        seed: int = 0,
        then: Callable[[], None] | None = None,
    ) -> None:
        network, scheduler = self.store.document.network, str(QSettings().value(SCHEDULER_KEY, ""))

        def work(progress: Progress) -> Result:
            with on_scheduler(scheduler):
                result = METHODS[method].run(network, settings or {}, seed, progress)
            palette_of(result)
            return result

        def done(result: Result) -> None:
            self.store.add_result(result)
            if then:
                then()

        def fail(error: Exception) -> None:
            if isinstance(error, TooLargeError):
                self.too_large.emit(error, lambda: self.drill_down(method, settings))
            else:
                self.tasks.failed.emit(error)

        self.tasks.start(Lane.CLUSTER, Task(work, done, METHODS[method].title, fail))

    def vary(self, **changes: Any) -> None:
        """Redo the shown run with settings that spare its slow part, and show that in its place."""
        old = self.store.document.result
        if old is None:
            return

        def work(progress: Progress) -> Result:
            return METHODS[old.method].run(old.network, {**old.settings, **changes}, old.seed, progress, old)

        self.tasks.start(Lane.CLUSTER, Task(work, lambda new: self.store.replace_result(old, new), old.title))

    def rank_nodes(self, form: str = AUTOMATIC) -> None:
        """Work out the densities that give every community its leader."""
        network, scheduler = self.store.document.network, str(QSettings().value(SCHEDULER_KEY, ""))

        def work(progress: Progress) -> Densities:
            with single_threaded_blas(), on_scheduler(scheduler if form == EXACT else None):
                return node_densities(network, progress, form)[0]

        self.tasks.start(Lane.DENSITY, Task(work, lambda done: self.store.update(densities=done), "Finding leaders"))

    def colour_by(self, attribute: str | None) -> None:
        """Colour nodes by an attribute, or with None by community."""
        attributes = self.store.document.network.attributes

        def work(_: Progress) -> AttributeColours | None:
            return None if attribute is None else AttributeColours.of(attribute, attributes[attribute])

        self.tasks.start(Lane.COLOURS, Task(work, lambda done: self.store.edit("colouring", colouring=done)))

    def zoom_on(self, seeds: np.ndarray) -> None:
        """Zoom by the tie strengths of the shown result, else of the latest that has any, else of a new ECG."""
        document = self.store.document
        result = next((run for run in (document.result, *reversed(document.results)) if run and run.ties), None)
        if result is None or (ties := result.ties) is None:
            self.run(ecg.METHOD.name, then=lambda: self.zoom_on(seeds))
            return

        def show(around: Neighbourhood) -> None:
            tau = document.zoom.tau if document.zoom else _FIRST_TAU
            if len(around.nodes) > len(around.seeds):
                # Start low enough to see somebody besides the seeds.
                tau = min(tau, np.floor(100 * around.limits[len(around.seeds)] + 1e-6) / 100)
            self.store.set_zoom(Zoom(result, around, float(tau)))

        self.tasks.start(Lane.ZOOM, Task(lambda _: ties.around(seeds), show))

    def lay_out(self) -> None:
        """Lay the network out around the shown result's communities."""
        result = self.store.document.result
        if result is None:
            return

        def place(positions: np.ndarray) -> None:
            self.store.update(positions=positions)

        def work(progress: Progress) -> np.ndarray:
            return force_layout(result, progress, lambda partial: self.tasks.post(progress, lambda: place(partial)))

        self.tasks.start(Lane.LAYOUT, Task(work, place, "Laying out the network"))

    def write(self, path: Path, work: Callable[[Progress], object], then: Callable[[], object] = lambda: None) -> None:
        """Write a file in the background. Neither opening another network nor quitting interrupts it."""

        def done(_: object) -> None:
            self.announced.emit(f"Saved {path.name}")
            then()

        self.tasks.start(path, Task(work, done, f"Saving {path.name}", must_finish=True))

    def _follow(self, change: Change) -> None:
        document = self.store.document
        if change & Change.RESULT and document.result:
            if document.positions is None:
                self.lay_out()
            self._project(document, document.result)
            if document.result.densities and not (change & Change.NETWORK and document.densities):
                self.tasks.cancel(Lane.DENSITY)
                self.store.update(densities=document.result.densities)
            elif document.densities is None and not self.tasks.is_busy(Lane.DENSITY):
                self.rank_nodes()

    def _project(self, document: Document, result: Result) -> None:
        """Show the result's own eigenspace, else the one on screen, else a new one."""
        current = document.projection.eigenspace if document.projection else None
        space = result.eigenspace or current
        if space is not None and space is current:
            self.tasks.cancel(Lane.PROJECTION)
            return

        def work(progress: Progress) -> Projection:
            with single_threaded_blas():
                found = space or embed(document.network.graph, progress.part(0, 0.6))
            if found not in self._overviews:
                self._overviews[found] = overview(found, progress.part(0.6, 1, "Drawing the overview"))
            return Projection(found, self._overviews[found])

        self.tasks.start(Lane.PROJECTION, Task(work, lambda done: self.store.update(projection=done), "Eigenspace"))
