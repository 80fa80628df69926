"""The engine's speed beside its peers', with the kernels compiled."""

from functools import partial

import netstrata
from tests.benchmarks.harness import benchmark, real, timed
from tests.support import to_igraph


@benchmark
def mhksc_speed():
    """seconds for all levels, median of three"""
    for name in ("Facebook", "Enron"):
        network = real(name)
        ours, _ = timed(partial(netstrata.cluster, network))
        yield {"Network": name, "MH-KSC": ours, "igraph Louvain": timed(to_igraph(network).community_multilevel)[0]}


@benchmark
def ecg_speed():
    """seconds on Enron, median of three"""
    import partition_igraph  # noqa: F401

    ours, theirs = (
        timed(partial(netstrata.cluster, real("Enron"), "ecg"))[0],
        timed(to_igraph(real("Enron")).community_ecg)[0],
    )
    yield {"ECG": ours, "partition-igraph": theirs, "Times faster": f"{theirs / ours:.0f}"}
