"""The commands that need no Qt."""

import json
from argparse import Namespace

import numpy as np

from netstrata.errors import InputError
from netstrata.io.result_sheets import anomaly_sheet, level_columns, membership_column, node_sheet, zoom_sheet
from netstrata_app.cli import steps


def info(options: Namespace) -> None:
    network = steps.read(options, quiet=options.json)
    facts = {
        "nodes": network.node_count,
        "edges": network.edge_count,
        "directed": network.directed,
        "weighted": network.weighted,
        "components": network.component_count,
    }
    if options.json:
        print(json.dumps({**facts, "warnings": list(network.warnings)}))
        return
    for name, value in facts.items():
        print(f"{name:<12}{('yes' if value else 'no') if isinstance(value, bool) else format(value, ',')}")


def cluster(options: Namespace) -> None:
    result = steps.run(steps.read(options), options)
    if options.level == "all":
        columns = level_columns(result.hierarchy)
    else:
        columns = {"community": membership_column(result.clustering(options.level))}
    steps.write(node_sheet(result.network, columns, attributes=options.attributes), options)


def zoom(options: Namespace) -> None:
    if not 0 <= options.tau <= 1:
        raise InputError(f"--tau must be from 0 to 1, not {options.tau:g}.")
    network = steps.read(options)
    seeds = np.array([network.node_named(name) for name in options.node])
    ties = steps.run(network, options).ties
    assert ties is not None
    steps.write(zoom_sheet(network, ties.around(seeds), options.tau, options.attributes), options)


def anomalies(options: Namespace) -> None:
    result = steps.run(steps.read(options), options)
    steps.write(anomaly_sheet(result.network, result.clustering(options.level), options.attributes), options)
