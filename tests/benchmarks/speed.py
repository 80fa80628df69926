"""The engine's speed beside its peers', with the kernels compiled."""

from functools import partial

import netstrata
from netstrata.io.adapters import as_network
from netstrata.leadership.leaders import Leaders
from tests.benchmarks.harness import benchmark, in_own_process, real, timed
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


@benchmark
def leaders_speed():
    """seconds from a network to the default density method's ranked leaders, median of three"""

    def lead(network):
        result = netstrata.cluster(network, "density")
        leaders = Leaders(result.densities, result.clustering())
        return leaders.ranks, leaders.parents

    for name in ("Facebook", "Enron", "com-dblp"):
        louvain = timed(to_igraph(real(name)).community_multilevel)[0]
        yield {"Network": name, "Leaders": timed(partial(lead, real(name)))[0], "igraph Louvain": louvain}


def _exact_rsp():
    import networkit

    networkit.setSeed(0, False)
    generator = networkit.generators.LFRGenerator(30_000)
    generator.generatePowerlawDegreeSequence(20, 100, -2)
    generator.generatePowerlawCommunitySizeSequence(50, 500, -1)
    generator.setMu(0.3)
    network = as_network(networkit.algebraic.adjacencyMatrix(generator.generate()))
    return partial(netstrata.cluster, network, "density", rsp="exact")


@benchmark
def exact_rsp():
    """exact density on NetworKit's LFR network of 30,000 nodes and mean degree 20"""
    seconds, gigabytes, _ = in_own_process(_exact_rsp)
    yield {"Seconds": f"{seconds:.0f}", "Peak GB": f"{gigabytes:.2f}"}
