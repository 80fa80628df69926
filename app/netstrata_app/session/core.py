"""Opening, clustering, laying out and writing, each in its own lane."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QObject, Signal

from netstrata.errors import TooLargeError
from netstrata.io.options import ReadOptions
from netstrata.layout.multilevel import force_layout
from netstrata.layout.overview import overview
from netstrata.leadership.densities import AUTOMATIC, Densities, node_densities
from netstrata.methods import DEFAULT_METHOD, METHODS, aqcm, ecg
from netstrata.network import Network
from netstrata.parallel import single_threaded_blas
from netstrata.progress import Progress
from netstrata.result import Result
from netstrata.spectral.eigenspace import Eigenspace, embed
from netstrata.tie_strengths import Neighbourhood
from netstrata_app.state.document import Change, Document, Projection
from netstrata_app.state.shown import palette_of
from netstrata_app.state.store import Store
from netstrata_app.state.zoom import Zoom
from netstrata_app.tasks import Task, TaskRunner

_FIRST_TAU = 0.5
_AQCM_FIRST_UP_TO = 5000


class Lane(Enum):
    OPEN = auto()
    CLUSTER = auto()
    LAYOUT = auto()
    PROJECTION = auto()
    ZOOM = auto()
    CUT = auto()
    DENSITY = auto()
    QUESTION = auto()
    """Work whose answer opens a dialog."""


class Session(QObject):
    opened = Signal()
    open_failed = Signal(object, object, object)
    """Carries the path, the options and the exception."""
    too_large = Signal(object, object)
    """Carries the error, and a function that runs the same method inside the selection."""
    announced = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.store = Store(self)
        self.tasks = TaskRunner(self)
        self._overviews: WeakKeyDictionary[Eigenspace, np.ndarray] = WeakKeyDictionary()
        self.store.changed.connect(self._follow)

    def open_file(self, path: Path, options: ReadOptions | None = None) -> None:
        """The current work stays as it is until the file has been read whole."""

        def read(progress: Progress) -> Document:
            from netstrata.io.reading import read_network

            return Document(prepared(read_network(path, options or ReadOptions(), progress)), path)

        def fail(error: Exception) -> None:
            self.open_failed.emit(path, options or ReadOptions(), error)

        self.tasks.start(Lane.OPEN, Task(read, self.adopt, f"Opening {path.name}", fail))

    def open_built(self, title: str, build: Callable[[Progress], Network]) -> None:
        self.tasks.start(Lane.OPEN, Task(lambda progress: Document(prepared(build(progress))), self.adopt, title))

    def adopt(self, document: Document) -> None:
        """Replace the open document, and cluster it if it has no result yet."""
        self._switch_to(document)
        self.opened.emit()
        if document.is_open and not document.results:
            measured = document.network.measurements and document.network.node_count <= _AQCM_FIRST_UP_TO
            self.run(aqcm.METHOD.name if measured else DEFAULT_METHOD)

    def drill_down(self, method: str = DEFAULT_METHOD, settings: Mapping[str, Any] | None = None) -> None:
        """Open the selection as a network of its own, and cluster it."""
        document = self.store.document
        community = document.selected_community()
        title = (
            f"{len(document.selection):,} nodes"
            if community is None
            else f"Community {document.community_name(community)}"
        )

        def enter(network: Network) -> None:
            self._switch_to(Document(network, document.path, parent=self.store.document))
            self.run(method, settings)

        self.tasks.start(
            Lane.OPEN,
            Task(lambda _: prepared(document.network.subnetwork(document.selection.nodes, title)), enter, title),
        )

    def go_up(self, steps: int = 1) -> None:
        self._switch_to(self.store.document.lineage[-1 - steps])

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
        network = self.store.document.network

        def work(progress: Progress) -> Result:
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
        network = self.store.document.network

        def work(progress: Progress) -> Densities:
            with single_threaded_blas():
                return node_densities(network, progress, form)[0]

        self.tasks.start(Lane.DENSITY, Task(work, lambda done: self.store.update(densities=done), "Finding leaders"))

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

    def write(self, path: Path, work: Callable[[Progress], object]) -> None:
        """Write a file in the background. Opening another network does not interrupt it."""
        self.tasks.start(path, Task(work, lambda _: self.announced.emit(f"Saved {path.name}"), f"Saving {path.name}"))

    def _follow(self, change: Change) -> None:
        document = self.store.document
        if change & Change.RESULT and document.result:
            if document.positions is None:
                self.lay_out()
            self._project(document, document.result)
            if document.result.densities:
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


def prepared(network: Network) -> Network:
    """Fill the network's caches in the worker, so that the window's thread never has to."""
    _ = network.graph, network.labels, network.component_count
    return network
