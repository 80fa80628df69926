"""How quickly the window answers. It draws offscreen unless QT_QPA_PLATFORM says otherwise."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

import psutil

from netstrata_app.session.zooming import zoom_on
from tests.benchmarks.harness import benchmark, real
from tests.benchmarks.scale import MILLION, edge_file, network_named
from tests.benchmarks.stopwatch import open_window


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
        watch.settle(lambda: zoom_on(session, [network.graph.degrees().argmax()]))
        steps = [watch.shown(lambda tau=tau: bench.zoom.slider.setValue(tau)) for tau in range(4, 101, 6)]
        yield {
            "Network": "com-dblp",
            "Action": "τ step around the largest hub, in all views",
            "Measured": milliseconds(steps),
        }


def _resident_gigabytes():
    return psutil.Process().memory_info().rss / 1e9


@benchmark
def window_scale():
    """a 1366×768 window at 1.1M nodes; a stall is the longest gap between beats of a 2 ms timer"""
    from PySide6.QtCore import Qt

    def row(action, measured):
        return {"Network": "1.1M", "Action": action, "Measured": measured}

    def stalled(seconds):
        return f"{seconds:.1f} s, stall {1000 * watch.longest_stall:.0f} ms"

    with tempfile.TemporaryDirectory() as folder, open_window() as watch:
        session, store, bench = watch.window.session, watch.store, watch.window.workbench
        file = edge_file(network_named(MILLION), Path(folder) / "edges.csv")
        watch.settle(lambda: session.open_built("Warming up", lambda _: real("Facebook")))
        small = store.document.network
        yield row(
            "Reading",
            stalled(watch.until(lambda: store.document.network is not small, lambda: session.open_file(file))),
        )
        yield row("MH-KSC", stalled(watch.until(lambda: store.document.shown)))
        yield row("First picture after that", stalled(watch.until(lambda: bench.network.picture)))
        yield row("The rest of the layout, overview and leaders", stalled(watch.settle()))
        yield from interaction_rows(watch, "1.1M")
        watch.settle(lambda: bench.bring_forward(bench.nodes))
        table = bench.nodes.table
        yield row(
            "Sorting the nodes by name",
            stalled(watch.settle(lambda: table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.DescendingOrder))),
        )
        scrolls = [
            watch.settle(lambda top=top: table.verticalScrollBar().setValue(top)) for top in range(1, 10**6, 50_000)
        ]
        yield row("Scrolling them", milliseconds(scrolls))
        yield row(
            "Saving the workspace",
            stalled(watch.settle(lambda: watch.window.files.safekeeping.save(Path(folder) / "work.netstrata"))),
        )
        before, waits = _resident_gigabytes(), []
        for method, seconds in product(("mhksc", "ksc", "ecg", "density", "louvain"), (0.5, 2)):
            session.run(method)
            deadline = time.perf_counter() + seconds
            watch.until(lambda deadline=deadline: time.perf_counter() > deadline)
            waits.append(watch.until(lambda: session.tasks.idle, session.tasks.cancel_titled))
        yield row(
            "Cancel, over five methods",
            f"{milliseconds(waits)}; {before:.1f} GB before, {_resident_gigabytes():.1f} GB after",
        )


@benchmark
def start_up():
    """from starting the process; the job is the first sample"""
    with tempfile.TemporaryDirectory() as cache:
        for launch in ("First, with nothing compiled", "Second"):
            started = time.perf_counter()
            with subprocess.Popen(
                [sys.executable, "-m", "tests.benchmarks.stopwatch"],
                env=os.environ | {"NUMBA_CACHE_DIR": cache},
                stdout=subprocess.PIPE,
                text=True,
            ) as process:
                process.stdout.readline()
                yield {
                    "Launch": launch,
                    "Window up": f"{time.perf_counter() - started:.1f} s",
                    "First job": process.stdout.read().strip(),
                }
