"""Times a real window. Run as a program, it times a launch, so it imports no more than the window does."""

import os
import time
from contextlib import contextmanager


class Stopwatch:
    """Runs the event loop of a real window, and times what happens in it."""

    def __init__(self, window):
        from PySide6.QtCore import Qt, QTimer

        self.window, self.state = window, window.state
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
    from PySide6.QtCore import QSize

    from netstrata_app.window.figure import unattended_window
    from netstrata_app.window.launch import get_ready

    with unattended_window("light", QSize(1366, 768)) as window:
        get_ready(window)
        yield Stopwatch(window)


if __name__ == "__main__":
    with open_window() as watch:
        watch.until(lambda: True)
        print(flush=True)
        view = watch.window.workbench.network
        drawn = watch.until(lambda: view.picture, watch.window.start_page.sample_buttons[0].click)
        stall, rest = watch.longest_stall, watch.settle()
        stall = max(stall, watch.longest_stall)
        print(f"drawn in {drawn:.1f} s, complete in {drawn + rest:.1f} s, stall {1000 * stall:.0f} ms")
