"""The commands that need no Qt."""

import json
from argparse import Namespace

from netstrata.io.result_sheets import level_columns, membership_column, node_sheet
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
