import networkx as nx
import numpy as np

import netstrata
from netstrata.evidence.confidence import rival_communities
from tests.support import misplaced, planted


def test_a_node_halfway_between_two_cliques_is_doubtful():
    graph = nx.disjoint_union(nx.complete_graph(10), nx.complete_graph(10))
    graph.add_edges_from((20, other) for other in (0, 1, 2, 10, 11, 12))
    result = netstrata.cluster(graph)
    confidence, labels = netstrata.confidence(result), result.clustering().labels
    assert confidence[20] < 0.8 and confidence[:20].min() >= 0.95
    assert rival_communities(result.network.graph, result.clustering())[[20, 5]].tolist() == [1 - labels[20], -1]


def test_doubtful_nodes_are_the_misplaced_ones():
    network, truth = planted("lfr_22k_mu65")
    result = netstrata.cluster(network)
    wrong, confidence = misplaced(result.clustering().labels, truth), netstrata.confidence(result)
    assert np.mean(wrong[confidence < 0.6]) >= 3 * np.mean(wrong[confidence >= 0.9])
