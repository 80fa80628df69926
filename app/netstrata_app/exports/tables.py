"""The tables that can be exported from a document. Each function runs off the window's thread."""

import numpy as np

from netstrata.core.columns import Column
from netstrata.core.table import Table
from netstrata.core.texts import text_array
from netstrata.layout.colours import hex_column
from netstrata.measures.blocks import separations
from netstrata.workflows.exporting import community_columns
from netstrata.workflows.periods import period_table
from netstrata.writers import result_sheets
from netstrata.writers.sheets import Sheet
from netstrata_app.state.document import Document
from netstrata_app.state.shown import Shown


def _shown(document: Document) -> Shown:
    assert document.shown is not None
    return document.shown


def community_names(document: Document) -> Column:
    """As on screen, without the number in front."""
    count, leaders = _shown(document).clustering.count, document.leaders
    names = leaders.community_names(document.network).texts() if leaders else [""] * count
    if document.annotations or document.terms:
        names = [document.given_name(index) or name for index, name in enumerate(names)]
    return Column.of(text_array(names))


def _notes(document: Document, title: str) -> Table:
    """A column with a row for each community, if any has a note."""
    notes = [
        document.annotation(index).note for index in range(_shown(document).clustering.count) if document.annotations
    ]
    return Table({title: notes} if any(notes) else {})


def membership_columns(document: Document) -> Table:
    """Each node's community, and the computed columns that are switched on."""
    clustering = _shown(document).clustering
    notes = _notes(document, "community_note").rows(clustering.labels)
    return Table({**community_columns(clustering, community_names(document)), **notes, **document.computed_columns})


def memberships(document: Document, attributes: bool) -> Sheet:
    return result_sheets.node_sheet(document.network, membership_columns(document), None, attributes)


def selection(document: Document, attributes: bool) -> Sheet:
    return result_sheets.node_sheet(
        document.network, membership_columns(document), document.selection.nodes, attributes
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
        "name": community_names(document),
        **_notes(document, "note"),
        **({"leader": np.where(leaders.heads >= 0, document.network.labels[leaders.heads], "")} if leaders else {}),
        "nodes": clustering.sizes,
        "edges": quality.inner_edges,
        "cohesion": quality.cohesions,
        "conductance": quality.conductances,
        "bits_saved": shown.support.community_bits.astype(float).round(1),
        "separation": separations(document.network.graph, clustering.partition(), clustering.count),
        "colour": hex_column(shown.community_colours),
    }


def leaders(document: Document, attributes: bool) -> Sheet:
    assert document.leaders is not None
    return result_sheets.leader_sheet(document.network, document.leaders, attributes)


def zoom(document: Document, attributes: bool) -> Sheet:
    assert document.zoom is not None
    return result_sheets.zoom_sheet(document.network, document.zoom.neighbourhood, document.zoom.count, attributes)


def anomalies(document: Document, attributes: bool) -> Sheet:
    return result_sheets.anomaly_sheet(document.network, _shown(document).clustering, attributes, cautious=True)


def edges(document: Document, attributes: bool) -> Sheet:
    return result_sheets.edge_sheet(document.network)


def periods(document: Document, attributes: bool) -> Sheet:
    works = {name: document.works[steps] for name, steps in document.periods.items()}
    found = {name: (work.network, work.shown.clustering) for name, work in works.items() if work.shown}
    seen = np.unique(np.concatenate([network.identities for network, _ in found.values()]))
    return result_sheets.node_sheet(document.source, period_table(document.source, found), seen, attributes)
