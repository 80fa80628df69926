"""Nodes whose neighbours are scattered over many communities."""

import numpy as np

from netstrata.core.texts import text_array
from netstrata.layout.colours import colours_of
from netstrata.measures.anomalies import cada_scores
from netstrata_app.panels.node_table import NodeTablePanel, name_column
from netstrata_app.session import Session
from netstrata_app.state.changes import COLOURS, Change
from netstrata_app.state.owner import NO_NODES
from netstrata_app.tasks import Task
from netstrata_app.widgets.parts import column
from netstrata_app.widgets.table_column import TableColumn
from netstrata_app.widgets.table_view import TableView
from netstrata_app.widgets.wording import DEGREE, NO_RESULT

_SCORE = "CADA: a node's neighbours, divided by the most that it has in one community; high means it belongs nowhere."


class AnomaliesPanel(NodeTablePanel):
    follows = COLOURS | Change.SELECTION

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Anomalies", f"Nodes that fit no community are ranked here. {NO_RESULT}")
        self.breakdown = TableView(
            session, "Neighbours by community", "Pick a node to see its neighbours by community.", False
        )
        self.breakdown.hovered.connect(lambda row: self.state.set_hover(self._neighbours_in([row])))
        self.breakdown.picked.connect(lambda rows, how: self.state.select(self._neighbours_in(rows), how))
        self._neighbours: np.ndarray = NO_NODES
        self._rows: np.ndarray = NO_NODES
        layout = column(self.table, self.breakdown, spacing=4)
        layout.setStretch(0, 3)
        layout.setStretch(1, 2)
        self.setLayout(layout)

    def refresh(self, change: Change) -> None:
        if change & COLOURS:
            self._rank()
        self.table.mark(self.document.selected())
        self._break_down()

    def _rank(self) -> None:
        document, shown, graph = self.document, self.document.shown, self.document.network.graph
        if shown is None:
            self.tasks.cancel(self)
            self.table.fill([])
            return

        def work(_: object) -> tuple[list[TableColumn], np.ndarray]:
            scores = cada_scores(graph, shown.clustering)
            columns = [
                TableColumn("Score", _SCORE, scores, ".2f", bar=scores.max()),
                TableColumn("Ties", DEGREE, graph.degrees(), ","),
            ]
            return [name_column(document), *columns], np.argsort(-scores, kind="stable")

        def show(ranking: tuple[list[TableColumn], np.ndarray]) -> None:
            self.table.fill(*ranking)
            self.table.mark(self.document.selected())

        self.tasks.start(self, Task(work, show))

    def _break_down(self) -> None:
        document, shown = self.document, self.document.shown
        if shown is None or len(document.selection) != 1:
            self.breakdown.fill([])
            return
        self._neighbours = document.network.graph.neighbours(document.selection.nodes[0])
        communities, self._rows, counts = np.unique(
            shown.clustering.labels[self._neighbours], return_inverse=True, return_counts=True
        )
        names = text_array([document.community_name(index) if index >= 0 else "none" for index in communities.tolist()])
        colours = colours_of(communities, shown.community_colours)
        self.breakdown.fill(
            [
                TableColumn("Community", "Click to select the node's neighbours there.", names, swatches=colours),
                TableColumn(
                    "Its neighbours",
                    "How many of the picked node's neighbours are there.",
                    counts,
                    ",",
                    bar=counts.max(initial=1),
                ),
            ],
            np.argsort(-counts, kind="stable"),
        )

    def _neighbours_in(self, rows: object) -> np.ndarray:
        return self._neighbours[np.isin(self._rows, np.asarray(rows))]
