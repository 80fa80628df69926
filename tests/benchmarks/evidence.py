"""Whether the verdicts are right, and how the hierarchy compares with its peers'."""

import json
import random
import subprocess
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

import netstrata
from netstrata.results.scoring import supports_of
from netstrata.runtime.progress import Progress
from tests.benchmarks.harness import benchmark, real, timed
from tests.support import LABELLED, misplaced, noise, planted, to_igraph


@benchmark
def verdicts():
    """on 100 random networks: uniform, directed, preferential attachment, and rewired labelled ones"""
    labelled = [planted(name, folder="labelled")[0] for name in LABELLED]
    networks = [noise(seed, labelled) for seed in range(100)]
    for method in ("mhksc", "ecg", "density"):
        counts = Counter(netstrata.levels(netstrata.cluster(network, method))["evidence"] for network in networks)
        yield {"Method": method, **{verdict: counts[verdict] for verdict in ("none", "weak", "strong")}}


@benchmark
def evidence_speed():
    """seconds"""
    for name in ("Facebook", "Enron", "com-dblp"):
        for method in ("mhksc", "ecg"):
            run, result = timed(partial(netstrata.cluster, real(name), method))
            evidence = timed(partial(supports_of, result, result.network, Progress()))[0]
            confidence = timed(partial(netstrata.confidence, result), 1)[0]
            yield {
                "Network": name,
                "Method": method,
                "Run": run,
                "Evidence adds": f"{evidence / (run - evidence):.1%}",
                "Confidence": confidence,
            }


@benchmark
def confidence():
    """the share of nodes that are misplaced on lfr_22k_mu65"""
    network, truth = planted("lfr_22k_mu65")
    result = netstrata.cluster(network)
    wrong, found = misplaced(result.clustering().labels, truth), netstrata.confidence(result)
    yield {"Under 0.6": wrong[found < 0.6].mean(), "0.9 or more": wrong[found >= 0.9].mean()}


def _ours(network):
    result = netstrata.cluster(network)
    return result.clustering().labels, [level.labels for level in result.levels]


def _leiden(network):
    random.seed(0)
    labels = to_igraph(network).community_leiden("modularity").membership
    return labels, [labels]


def _paris(network):
    """It makes no choice, so its default is its most modular cut. Its levels are cuts a tenth apart in count."""
    from scipy.sparse import csr_matrix
    from sknetwork.hierarchy import Paris, cut_straight

    tree = Paris().fit_predict(csr_matrix(network.graph.matrix(), copy=True))
    counts = np.unique(np.geomspace(2, network.node_count / 4, 60).astype(int))
    levels = [cut_straight(tree, n_clusters=int(count)) for count in counts]
    return max(levels, key=to_igraph(network).modularity), levels


def _infomap(network):
    from infomap import Infomap

    search = Infomap("--silent --seed 1")
    search.add_links(to_igraph(network).get_edgelist())
    search.run()
    modules = [search.get_modules(depth) for depth in range(1, search.num_levels)]
    levels = [[found[node] for node in range(network.node_count)] for found in modules]
    return levels[0], levels


def _block_model(network):
    """Debian's python3-graph-tool serves only the system's Python. The default is its finest level."""
    script = Path(__file__).with_name("block_model.py")
    edges = json.dumps(to_igraph(network).get_edgelist())
    answer = subprocess.run(["/usr/bin/python3", "-I", script], input=edges, text=True, capture_output=True, check=True)
    seconds, levels = json.loads(answer.stdout)
    return levels[0], levels, seconds


@benchmark
def hierarchy_peers():
    """mean AMI on the labelled networks, and seconds for all of them"""
    data = [planted(name, folder="labelled") for name in LABELLED]
    peers = {
        "MH-KSC": _ours,
        "igraph Leiden": _leiden,
        "Paris": _paris,
        "Infomap": _infomap,
        "Nested block model": _block_model,
    }
    for title, find in peers.items():
        find(data[LABELLED.index("football")][0])
        rows = []
        for network, truth in data:
            seconds, (default, levels, *own_time) = timed(partial(find, network), 1)
            scores = [adjusted_mutual_info_score(truth, labels) for labels in (default, *levels)]
            rows.append((scores[0], max(scores), len(levels), *(own_time or [seconds])))
        default, best, levels, seconds = np.mean(rows, axis=0)
        yield {
            "Method": title,
            "Default": default,
            "Best level": best,
            "Levels": f"{levels:.1f}",
            "Seconds": seconds * len(rows),
        }
