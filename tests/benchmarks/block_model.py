"""Fits graph-tool's nested block model to the edges on standard input. The system's Python runs it."""

import json
import sys
import time

if __name__ == "__main__":
    from graph_tool import Graph, seed_rng
    from graph_tool.inference import minimize_nested_blockmodel_dl

    seed_rng(1)
    graph = Graph(directed=False)
    graph.add_edge_list(json.load(sys.stdin))
    started = time.perf_counter()
    state = minimize_nested_blockmodel_dl(graph)
    seconds = time.perf_counter() - started
    levels = {tuple(state.project_partition(level, 0).a.tolist()): None for level in range(len(state.levels))}
    distinct = {len(set(labels)): labels for labels in levels}
    json.dump([seconds, list(distinct.values())], sys.stdout)
