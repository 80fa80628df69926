"""Runs igraph in a helper process: in a thread it would hold the GIL and could not be cancelled."""

import dataclasses
import json

import numpy as np

from netstrata.core.clustering import Clustering
from netstrata.core.hierarchy import Hierarchy
from netstrata.core.network import Network
from netstrata.methods.baselines import InfomapSettings, LeidenSettings, LouvainSettings, helper
from netstrata.results.result import Findings
from netstrata.runtime.helper_process import job_folder, run_job
from netstrata.runtime.progress import Progress


def find(
    network: Network, settings: LouvainSettings | LeidenSettings | InfomapSettings, seed: int, progress: Progress
) -> Findings:
    directed = network.directed and isinstance(settings, InfomapSettings)
    graph = network.arcs if directed else network.graph
    sources = graph.sources()
    once = directed | (sources < graph.indices)
    job = {"algorithm": settings.algorithm, "nodes": graph.node_count, "directed": directed, "seed": seed}
    with job_folder() as folder:
        (folder / helper.JOB).write_text(json.dumps(job | dataclasses.asdict(settings)))
        helper.save_array(folder / helper.EDGES, np.column_stack([sources[once], graph.indices[once]]))
        if network.weighted:
            helper.save_array(folder / helper.WEIGHTS, graph.weights[once])
        run_job("igraph", folder, progress.part(0.05, 1, "Waiting for igraph"))
        levels = [Clustering.of(labels) for labels in np.load(folder / helper.LEVELS)]
    hierarchy = Hierarchy.of(levels, network.graph.strengths(), progress)
    return Findings(hierarchy=hierarchy, preferred=hierarchy.level_with(levels[-1].count))
