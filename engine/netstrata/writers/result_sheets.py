"""Lays results out as columns, ready to be written."""

import numpy as np
import pyarrow.compute as pc

from netstrata.core.clustering import Clustering
from netstrata.core.columns import Column
from netstrata.core.hierarchy import Hierarchy
from netstrata.core.network import Network
from netstrata.core.table import Table
from netstrata.core.texts import TEXT, in_pieces
from netstrata.leadership.leaders import Leaders
from netstrata.measures.anomalies import cada_scores, cautious_order
from netstrata.transform.part import source_of
from netstrata.writers.sheets import RENAMED, Sheet
from netstrata.zoom.neighbourhood import Neighbourhood


def membership_column(clustering: Clustering) -> np.ndarray:
    """Community numbers; several are joined by ';', and an unclustered node has an empty cell."""
    if not clustering.overlaps and clustering.labels.min() >= 0:
        return clustering.labels + 1
    return np.array([";".join(map(str, numbers)) for numbers in clustering.memberships()], TEXT)


def level_columns(hierarchy: Hierarchy) -> dict[str, np.ndarray]:
    return {f"level_{number}": membership_column(level) for number, level in enumerate(hierarchy.levels, 1)}


def node_sheet(network: Network, columns: Sheet, nodes: np.ndarray | None = None, attributes: bool = False) -> Sheet:
    """A `node` column, the given columns and, if asked, the file's own, for all nodes or the given ones."""
    sheet = Table({"node": network.names, **columns}).beside(network.columns if attributes else {}, RENAMED)
    return sheet if nodes is None else sheet.rows(nodes)


def edge_sheet(network: Network) -> Sheet:
    """One row for each record of the file, with all its columns."""
    edges, names = network.edges, Column.of(network.names)
    return Table({"source": names[edges.sources], "target": names[edges.targets]}).beside(edges.columns, RENAMED)


def zoom_sheet(network: Network, around: Neighbourhood, count: int, attributes: bool = False) -> Sheet:
    """The closest nodes, each with the highest τ that retains it."""
    limits = np.zeros(network.node_count)
    limits[around.nodes] = around.limits
    return node_sheet(network, {"tau": limits}, around.nodes[:count], attributes)


def anomaly_sheet(network: Network, clustering: Clustering, attributes: bool = False, cautious: bool = False) -> Sheet:
    """CADA scores, highest first. If `cautious`, by the score that each node's ties vouch for."""
    scores, ties = cada_scores(network.graph, clustering), network.graph.degrees()
    if cautious:
        return node_sheet(network, {"score": scores, "ties": ties}, cautious_order(scores, ties), attributes)
    return node_sheet(network, {"score": scores}, np.argsort(-scores, kind="stable"), attributes)


def leader_sheet(network: Network, leaders: Leaders, attributes: bool = False) -> Sheet:
    """By community and rank. Unclustered nodes come last, with only their density."""
    clustered, parents = leaders.ranks > 0, leaders.parents
    columns = {
        "community": np.where(clustered, leaders.clustering.labels + 1, np.nan),
        "density": leaders.densities.values,
        "rank": np.where(clustered, leaders.ranks, np.nan),
        "parent": in_pieces(
            len(parents), lambda piece: np.where(parents[piece] >= 0, network.names[parents[piece]], "")
        ),
    }
    return node_sheet(network, columns, np.append(leaders.ranking, np.flatnonzero(~clustered)), attributes)


def with_filtered_out(sheet: Sheet, network: Network) -> Sheet:
    """A sheet of all the network's nodes, and after them the source's others, with only what the file says of them."""
    source, table = source_of(network), Table(sheet)
    if source is network or "node" not in table or len(table["node"]) != network.node_count:
        return sheet
    listed = pc.index_in(table["node"].values, Column.of(source.names).values).to_numpy()
    others = np.setdiff1d(np.arange(source.node_count), listed)
    nodes, padded = np.append(listed, others), table.rows(np.append(np.arange(len(listed)), np.full(len(others), -1)))
    own = {title + RENAMED * (title + RENAMED in table): column for title, column in source.columns.items()}
    # A column of the file is in the sheet only if all of them are.
    own = own if own.keys() <= table.keys() and list(own) == list(table)[len(table) - len(own) :] else {}
    return Table({**padded, **Table({"node": source.names, **own}).rows(nodes)})


def named_by_label(sheet: Sheet, network: Network) -> Sheet:
    """With labels in place of ids. Those of the `node` column move to the end, as labels need not be distinct."""
    if (network := source_of(network)).label_title is None:
        return sheet
    table, names, labels = Table(sheet), Column.of(network.names).values, Column.of(network.labels)
    titles = ["node", *["parent"] * ("rank" in table)] if "node" in table else ["source", "target"]
    places = {title: pc.index_in(table[title].arrow_texts(), names).fill_null(-1) for title in titles if title in table}
    labelled = Table({**table, **{title: labels[nodes.to_numpy()] for title, nodes in places.items()}})
    return labelled.beside({"id": table["node"]}, RENAMED) if "node" in table else labelled
