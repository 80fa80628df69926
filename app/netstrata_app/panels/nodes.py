"""Every node, with its community and attributes."""

from PySide6.QtWidgets import QCheckBox

from netstrata_app.panels.node_table import NodeTablePanel, community_column, name_column
from netstrata_app.session import Session
from netstrata_app.state.changes import COLOURS, Change
from netstrata_app.widgets.parts import column, row
from netstrata_app.widgets.table_column import TableColumn
from netstrata_app.widgets.wording import DEGREE


class NodesPanel(NodeTablePanel):
    follows = COLOURS | Change.SELECTION

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Nodes", "Select nodes in any view to list them here.")
        self.selected_only = QCheckBox("Selected nodes only")
        self.selected_only.toggled.connect(lambda _: self.refresh(self.follows))
        self.setLayout(column(self.table, row(self.selected_only, margin=4), spacing=0))

    def refresh(self, change: Change) -> None:
        document, network, narrowed = self.document, self.document.network, self.selected_only.isChecked()
        if change & COLOURS or narrowed:
            columns = [name_column(document), *([community_column(document)] if document.shown else [])]
            columns.append(TableColumn("Ties", DEGREE, network.graph.degrees(), ","))
            if network.labels is not network.names:
                columns.append(TableColumn("Id", "The node's name in the file and in exports.", network.names))
            columns += [
                TableColumn(title, "An attribute from the file.", values)
                for title, values in network.attributes.items()
            ]
            self.table.fill(columns, document.selection.nodes if narrowed else None)
        self.table.mark(None if narrowed else document.selected())
