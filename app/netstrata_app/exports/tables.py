"""What can be exported from a document. Each function runs off the window's thread."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from netstrata.core.texts import taken, text_array
from netstrata.measures.blocks import separations
from netstrata.runtime.atomic import replacing
from netstrata.runtime.progress import Progress
from netstrata.writers import result_sheets
from netstrata.writers.newick import newick
from netstrata.writers.sheets import Sheet
from netstrata_app.state.document import Document
from netstrata_app.state.shown import Shown


def _shown(document: Document) -> Shown:
    assert document.shown is not None
    return document.shown


def _annotation_columns(document: Document) -> dict[str, np.ndarray]:
    """One row for each community and a last, empty one; no columns where the user has named none."""
    found = (
        [document.annotation(index) for index in range(_shown(document).clustering.count)]
        if document.annotations
        else []
    )
    columns = {"name": [item.name for item in found], "note": [item.note for item in found]}
    return {title: text_array([*cells, ""]) for title, cells in columns.items() if any(cells)}


def _membership_columns(document: Document) -> dict[str, np.ndarray]:
    clustering = _shown(document).clustering
    written = {
        f"community_{title}": taken(cells, clustering.labels) for title, cells in _annotation_columns(document).items()
    }
    return {"community": result_sheets.membership_column(clustering), **written}


def memberships(document: Document, attributes: bool) -> Sheet:
    return result_sheets.node_sheet(document.network, _membership_columns(document), None, attributes)


def selection(document: Document, attributes: bool) -> Sheet:
    return result_sheets.node_sheet(
        document.network, _membership_columns(document), document.selection.nodes, attributes
    )


def levels(document: Document, attributes: bool) -> Sheet:
    return result_sheets.node_sheet(
        document.network, result_sheets.level_columns(_shown(document).result.hierarchy), None, attributes
    )


def community_table(document: Document, attributes: bool) -> Sheet:
    shown, leaders = _shown(document), document.leaders
    clustering, quality = shown.clustering, shown.quality
    return {
        "community": np.arange(clustering.count) + 1,
        **{title: cells[:-1] for title, cells in _annotation_columns(document).items()},
        **({"leader": np.where(leaders.heads >= 0, document.network.labels[leaders.heads], "")} if leaders else {}),
        "nodes": clustering.sizes,
        "edges": quality.inner_edges,
        "cohesion": quality.cohesions,
        "conductance": quality.conductances,
        "separation": separations(document.network.graph, clustering.partition(), clustering.count),
        "colour": text_array([f"#{colour:06x}" for colour in shown.community_colours.tolist()]),
    }


def leaders(document: Document, attributes: bool) -> Sheet:
    assert document.leaders is not None
    return result_sheets.leader_sheet(document.network, document.leaders, attributes)


def zoom(document: Document, attributes: bool) -> Sheet:
    assert document.zoom is not None
    return result_sheets.zoom_sheet(document.network, document.zoom.neighbourhood, document.zoom.tau, attributes)


def anomalies(document: Document, attributes: bool) -> Sheet:
    return result_sheets.anomaly_sheet(document.network, _shown(document).clustering, attributes)


def save_network(document: Document, only_selection: bool, attributes: bool, path: Path, progress: Progress) -> None:
    from netstrata.writers import network_files

    nodes = document.selection.nodes if only_selection else np.arange(document.network.node_count)
    network = document.network.subnetwork(nodes, document.network.title)
    columns = {title: taken(cells, nodes) for title, cells in _membership_columns(document).items()}
    if not attributes:
        network = replace(network, attributes={} if network.labels is network.names else {"label": network.labels})
    drawing = (
        None
        if document.positions is None
        else network_files.Drawing(document.positions[nodes], document.node_colours[nodes])
    )
    network_files.save_network(network, columns, drawing, path, progress)


def save_tree(document: Document, path: Path, progress: Progress) -> None:
    text = newick(_shown(document).result.hierarchy, document.network.names, progress)
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")
