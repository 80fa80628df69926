import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

import netstrata
from netstrata.generate.planted import two_level
from netstrata.layout.multilevel import force_layout
from netstrata.layout.overview import overview
from netstrata.layout.repulsion import repulsion
from netstrata.runtime.progress import Progress
from netstrata.spectral.eigenspace import Eigenspace


def nearest_agree(positions, labels):
    return np.mean(labels[KDTree(positions).query(positions, 2)[1][:, 1]] == labels)


@pytest.mark.parametrize("count", [50, 2500])
def test_repulsion_is_near_the_sum_over_all_pairs(count):
    random = np.random.default_rng(0)
    positions, masses = random.normal(0, 30, (count, 2)).astype(np.float32), random.uniform(1, 3, count)
    gaps = positions[:, None] - positions[None]
    exact = (gaps * (masses / ((gaps**2).sum(axis=2) + 0.02))[:, :, None]).sum(axis=1)
    assert np.linalg.norm(repulsion(positions, masses, Progress())[:, :2] - exact) < 0.02 * np.linalg.norm(exact)


def test_layout_and_overview_keep_communities_apart_and_repeat():
    network = two_level(2000, 5, 20)
    result = netstrata.cluster(network)
    previews = []
    positions = force_layout(result, Progress(), previews.append)
    assert nearest_agree(positions, network.attributes["micro"]) > 0.95
    assert nearest_agree(overview(result.piece(Eigenspace), Progress()), network.attributes["micro"]) > 0.95
    assert previews[0].shape == positions.shape
    assert np.array_equal(positions, force_layout(result, Progress()))


def test_noise_does_not_get_a_tidy_map():
    result = netstrata.cluster(nx.gnm_random_graph(1000, 3000, seed=0))
    assert nearest_agree(force_layout(result, Progress()), result.clustering().labels) < 0.6


@pytest.mark.parametrize("seed", range(8))
def test_small_components_are_packed_beside_the_large_one_without_overlap(seed):
    graph = nx.disjoint_union_all([nx.ring_of_cliques(20, 6), *[nx.path_graph(1 + size % 4) for size in range(60)]])
    positions = force_layout(netstrata.cluster(graph), Progress(), seed=seed)
    assert KDTree(positions[:120]).query(positions[120:])[0].min() > 1
    assert KDTree(positions[120:]).query(positions[120:], 2)[0][:, 1].min() > 0.5
