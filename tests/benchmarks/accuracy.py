"""How well the methods find communities."""

import random

from sklearn.metrics import adjusted_rand_score

import netstrata
from tests.benchmarks.harness import benchmark, real
from tests.support import planted, to_igraph


@benchmark
def mhksc_accuracy():
    """the best level's ARI against the planted truth, or its modularity"""

    def row(title, network, score):
        random.seed(0)
        leiden = to_igraph(network).community_leiden("modularity", n_iterations=-1)
        results = [netstrata.cluster(network, published=published) for published in (False, True)]
        refined, published = (max(score(level.labels) for level in result.levels) for result in results)
        return {"Network": title, "Refined": refined, "Published": published, "igraph Leiden": score(leiden.membership)}

    for name in ("two_level_2k", "two_level_50k"):
        for scale in ("micro", "macro"):
            network, truth = planted(name, scale)
            yield row(f"{name}, ARI {scale}", network, lambda labels, truth=truth: adjusted_rand_score(truth, labels))
    for name in ("Facebook", "PGP", "CondMat", "Enron", "Epinions"):
        yield row(f"{name}, modularity", real(name), to_igraph(real(name)).modularity)
