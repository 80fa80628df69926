"""Asks what to export as a table, and where."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QCheckBox, QRadioButton, QWidget

from netstrata.errors import counted
from netstrata.io.result_sheets import (
    anomaly_sheet,
    leader_sheet,
    level_columns,
    membership_column,
    node_sheet,
    zoom_sheet,
)
from netstrata.io.sheets import CsvStyle, Sheet, save_csv
from netstrata_app.dialogs.base import Dialog, choose_file
from netstrata_app.session import Session
from netstrata_app.state.document import Document
from netstrata_app.widgets.parts import column, label, literal


@dataclass(frozen=True)
class Offer:
    name: str
    """Also ends the suggested file name."""
    title: str
    available: bool
    sheet: Callable[[bool], Sheet]
    """Takes whether to include node attributes. Runs off the window's thread."""


def offers(document: Document) -> list[Offer]:
    assert document.shown is not None
    shown, network, selection = document.shown, document.network, document.selection

    def communities() -> Sheet:
        return {"community": membership_column(shown.clustering)}

    def ranked(extra: bool) -> Sheet:
        assert document.leaders is not None
        return leader_sheet(network, document.leaders, extra)

    def retained(extra: bool) -> Sheet:
        assert document.zoom is not None
        return zoom_sheet(network, document.zoom.neighbourhood, document.zoom.tau, extra)

    return [
        Offer(
            "communities",
            f"Every node's community ({shown.summary})",
            True,
            lambda extra: node_sheet(network, communities(), None, extra),
        ),
        Offer(
            "levels",
            "Every node's community at all levels",
            True,
            lambda extra: node_sheet(network, level_columns(shown.result.hierarchy), None, extra),
        ),
        Offer(
            "selection",
            f"The selection ({counted(len(selection), 'node')})",
            bool(selection),
            lambda extra: node_sheet(network, communities(), selection.nodes, extra),
        ),
        Offer("leaders", "Leaders, ranks and who follows whom", document.leaders is not None, ranked),
        Offer("zoom", "The nodes retained by the zoom", document.zoom is not None, retained),
        Offer("anomalies", "Anomaly scores", True, lambda extra: anomaly_sheet(network, shown.clustering, extra)),
    ]


class ExportDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, preferred: str = "communities") -> None:
        super().__init__(parent, "Export a table", "Export…")
        self._session, self._window = session, parent
        self._document = session.store.document
        self._offers = offers(self._document)
        self.choices = {offer.name: QRadioButton(literal(offer.title)) for offer in self._offers}
        for offer in self._offers:
            self.choices[offer.name].setEnabled(offer.available)
        self.choices[preferred].setChecked(True)
        self.attributes = QCheckBox("Include node attributes")
        self.attributes.setChecked(bool(self._document.network.attributes))
        self.attributes.setEnabled(bool(self._document.network.attributes))
        self.lay_out(
            label("What to export", "heading"),
            column(*self.choices.values()),
            label("Options", "heading"),
            self.attributes,
        )
        self.accepted.connect(self._choose_file)

    def _choose_file(self) -> None:
        offer = next(offer for offer in self._offers if self.choices[offer.name].isChecked())
        session, extra = self._session, self.attributes.isChecked()
        choose_file(
            self._window,
            "Export",
            "CSV (*.csv)",
            lambda path: session.write(path, lambda progress: save_csv(offer.sheet(extra), path, CsvStyle(), progress)),
            f"{self._document.file_stem}-{offer.name}.csv",
        )
