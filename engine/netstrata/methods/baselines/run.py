"""Runs igraph in a helper process: in a thread it would hold the GIL and could not be cancelled."""

import dataclasses
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from netstrata.clustering import Clustering
from netstrata.hierarchy import Hierarchy
from netstrata.methods.baselines import InfomapSettings, LeidenSettings, LouvainSettings, helper
from netstrata.network import Network
from netstrata.progress import Progress
from netstrata.result import Findings


def find(
    network: Network, settings: LouvainSettings | LeidenSettings | InfomapSettings, seed: int, progress: Progress
) -> Findings:
    directed = network.directed and isinstance(settings, InfomapSettings)
    graph = network.arcs if directed else network.graph
    sources = graph.sources()
    once = directed | (sources < graph.indices)
    job = {"algorithm": settings.algorithm, "nodes": graph.node_count, "directed": directed, "seed": seed}
    with tempfile.TemporaryDirectory(prefix="netstrata-") as name:
        folder = Path(name)
        (folder / helper.JOB).write_text(json.dumps(job | dataclasses.asdict(settings)))
        np.save(folder / helper.EDGES, np.column_stack([sources[once], graph.indices[once]]))
        if network.weighted:
            np.save(folder / helper.WEIGHTS, graph.weights[once])
        _run_helper(folder, progress.part(0.05, 1, "Waiting for igraph"))
        levels = [Clustering.of(labels) for labels in np.load(folder / helper.LEVELS)]
    hierarchy = Hierarchy.of(levels, network.graph.strengths())
    return Findings(hierarchy=hierarchy, preferred=hierarchy.level_with(levels[-1].count))


def _run_helper(folder: Path, progress: Progress) -> None:
    # multiprocessing would run the caller's own script again in the helper.
    start = [helper.FROZEN_FLAG] if getattr(sys, "frozen", False) else ["-P", "-m", helper.__name__]
    with (folder / "log").open("w+") as log:
        process = subprocess.Popen([sys.executable, *start, folder], stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        try:
            while process.poll() is None:
                progress.stop.wait(0.02)
                progress.check()
        finally:
            process.kill()
            process.wait()
        if process.returncode:
            log.seek(0)
            raise RuntimeError(f"igraph's helper process ended with status {process.returncode}.\n{log.read()}")
