"""How quickly the window answers. It draws offscreen unless QT_QPA_PLATFORM says otherwise."""

import os
import statistics
import tempfile
import time
from contextlib import contextmanager

from tests.benchmarks.harness import benchmark, real


class Stopwatch:
    """Runs the event loop of a real window, and times what happens in it."""

    def __init__(self, window):
        from PySide6.QtCore import Qt, QTimer

        self.window, self.store = window, window.store
        self.longest_stall, self._beat = 0.0, time.perf_counter()
        self._heart = QTimer(window, interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._heart.timeout.connect(self._note_beat)
        self._heart.start()

    def _note_beat(self):
        now = time.perf_counter()
        self.longest_stall, self._beat = max(self.longest_stall, now - self._beat), now

    def until(self, condition, action=lambda: None):
        """Seconds from an action until the condition holds and the screen has been repainted."""
        from PySide6.QtCore import QEventLoop
        from PySide6.QtWidgets import QApplication

        started = self._beat = time.perf_counter()
        self.longest_stall = 0.0
        action()
        QApplication.processEvents()
        while not condition():
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()
        return time.perf_counter() - started

    def settle(self, action=lambda: None):
        return self.until(lambda: self.window.settled, action)

    def shown(self, action):
        """Seconds until all four views show the action's effect."""
        seconds = self.until(lambda: all(view.settled for view in self.window.workbench.views.values()), action)
        self.settle()
        return seconds

    def frames_a_second(self, view):
        """Zoom in, pan and zoom out as fast as the view repaints, while new pictures are drawn behind."""
        from PySide6.QtWidgets import QApplication

        started = time.perf_counter()
        for frame in range(150):
            world = view.viewport(view.size()).world
            step = (0.02, 0, -0.02)[frame // 50]
            dx, dy = world.width() * step, world.height() * step
            view.look_at(world.adjusted(dx, dy, -dx, -dy).translated(0 if step else world.width() * 0.01, 0))
            QApplication.processEvents()
            view.repaint()
        rate = 150 / (time.perf_counter() - started)
        self.settle(view.fit)
        return rate


@contextmanager
def open_window():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import QLoggingCategory, QSettings

    from netstrata_app.window.launch import application
    from netstrata_app.window.main_window import MainWindow

    QLoggingCategory.setFilterRules("default.warning=false")
    application()
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.resize(1366, 768)
        window.show()
        try:
            yield Stopwatch(window)
        finally:
            window.quit_without_asking()


def milliseconds(seconds):
    return f"{1000 * statistics.median(seconds):.0f} ms (worst {1000 * max(seconds):.0f})"


def interaction_rows(watch, name):
    store = watch.store
    best = store.document.shown.cut
    changes = [watch.shown(lambda cut=cut: store.set_cut(cut)) for cut in [*store.document.result.cuts, best]]
    picks = [watch.shown(lambda index=index: store.select_communities([index])) for index in range(8)]
    watch.settle(store.clear_selection)
    yield {"Network": name, "Action": "Level change, in all views", "Measured": milliseconds(changes)}
    yield {"Network": name, "Action": "Selection, in all views", "Measured": milliseconds(picks)}
    slowest = min(watch.frames_a_second(view) for view in watch.window.workbench.views.values())
    yield {"Network": name, "Action": "Pan and zoom, slowest view", "Measured": f"{slowest:.0f} frames a second"}


@benchmark
def window_speed():
    """a 1366×768 window"""
    network = real("Enron")
    with open_window() as watch:
        watch.settle(lambda: watch.window.session.open_built("Enron", lambda _: network))
        yield from interaction_rows(watch, "Enron")
    network = real("com-dblp")
    with open_window() as watch:
        session, bench = watch.window.session, watch.window.workbench
        watch.settle(lambda: session.open_built("com-dblp", lambda _: network))
        bench.bring_forward(bench.zoom)
        watch.settle(lambda: session.zoom_on([network.graph.degrees().argmax()]))
        steps = [watch.shown(lambda tau=tau: bench.zoom.slider.setValue(tau)) for tau in range(4, 101, 6)]
        yield {
            "Network": "com-dblp",
            "Action": "τ step around the largest hub, in all views",
            "Measured": milliseconds(steps),
        }
