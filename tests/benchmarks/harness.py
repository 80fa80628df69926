"""A benchmark is a generator of table rows."""

import random
import statistics
import time

from tests.support import data_network

BENCHMARKS = {}
NETWORKS = {
    "football": "football.gml",
    "Facebook": "facebook_combined.txt.gz",
    "PGP": "PGPgiantcompo.edges.txt.gz",
    "CondMat": "CA-CondMat.txt.gz",
    "Enron": "Email-Enron.txt.gz",
    "Epinions": "soc-Epinions1.txt.gz",
    "com-dblp": "com-dblp.ungraph.txt.gz",
}


def benchmark(function):
    BENCHMARKS[function.__name__.replace("_", "-")] = function
    return function


def real(name):
    return data_network("networks/" + NETWORKS[name])


def timed(work, repeats=3):
    """The median seconds of some runs, and the last one's value. igraph draws from the seeded `random`."""
    seconds = []
    for _ in range(repeats):
        random.seed(0)
        started = time.perf_counter()
        value = work()
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), value
