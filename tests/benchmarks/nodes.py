"""Leaders and the columns of figures for each node."""

from functools import partial

import numpy as np

import netstrata
from netstrata.measures.betweenness import betweenness, source_count
from netstrata.runtime.progress import Progress
from tests.benchmarks.harness import benchmark, real, timed
from tests.support import LABELLED, data_network, leader_places, planted, to_igraph


@benchmark
def leaders():
    """in communities of 15 or more, of the labelled networks and the novels"""
    networks = [
        data_network("tables/asoiaf-all-edges.csv"),
        *(planted(name, folder="labelled")[0] for name in LABELLED),
    ]
    places = np.concatenate([leader_places(network) for network in networks])
    yield {"Communities": len(places), "Most inside weight": np.mean(places == 0), "Top three": np.mean(places < 3)}


@benchmark
def centralities():
    """seconds on com-dblp; igraph follows paths from as many sources, and has no participation or confidence"""
    network = real("com-dblp")
    result, graph = netstrata.cluster(network), to_igraph(network)
    sources = np.random.default_rng(0).permutation(network.node_count)[: source_count(network)].tolist()

    def peer():
        return graph.degree(), graph.strength(), graph.pagerank(), graph.coreness(), graph.betweenness(sources=sources)

    yield {
        "Sources": len(sources),
        "Netstrata": timed(partial(netstrata.nodes, result))[0],
        "igraph": timed(peer, 1)[0],
    }


@benchmark
def sampled_betweenness():
    """on Enron"""
    network = real("Enron")
    ours, sampled = timed(partial(betweenness, network, Progress()), 1)
    theirs, exact = timed(to_igraph(network).betweenness, 1)
    found = len({*np.argsort(exact)[-100:]} & {*np.argsort(sampled)[-100:]})
    yield {"Sources": source_count(network), "Of the top 100": found, "Seconds": ours, "igraph, exact": theirs}
