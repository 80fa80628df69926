"""The communities of the shown clustering."""

import numpy as np

from netstrata.measures.blocks import separations
from netstrata_app.session import Session
from netstrata_app.state.changes import COLOURS, Change
from netstrata_app.state.display import HeatSource
from netstrata_app.state.owner import NO_NODES
from netstrata_app.state.shown import Shown
from netstrata_app.tasks import Task
from netstrata_app.widgets import wording
from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.parts import column
from netstrata_app.widgets.table_column import TableColumn
from netstrata_app.widgets.table_view import TableView


class CommunitiesPanel(Follower):
    follows = COLOURS | Change.SELECTION | Change.DISPLAY

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        state = self.state
        self.table = TableView(session, "Communities", f"Communities are listed here. {wording.NO_RESULT}")
        self.table.picked.connect(state.select_communities)
        self.table.opened.connect(lambda community: state.reveal_requested.emit(self._members(community)))
        self.table.hovered.connect(lambda community: state.set_hover(self._members(community)))
        self.table.menu_wanted.connect(lambda community, point: state.request_menu(self._members(community), point))
        state.hover_changed.connect(self._follow_hover)
        self.setLayout(column(self.table))

    def refresh(self, change: Change) -> None:
        shown = self.document.shown
        if change & ~Change.SELECTION:
            self.tasks.cancel(self)
            self.table.fill(columns := self._columns(shown) if shown else [])
            if shown and self.state.display.heat_source is HeatSource.BLOCKS:
                self.tasks.start(
                    self, Task(lambda _: _separation_column(shown), lambda extra: self._add(columns, extra))
                )
        self._mark()

    def _add(self, columns: list[TableColumn], separation: TableColumn) -> None:
        self.table.fill([*columns[:2], separation, *columns[2:]])
        self._mark()

    def _mark(self) -> None:
        document = self.document
        self.table.mark(document.selected_counts() > 0 if document.shown and document.selection else None)

    def _columns(self, shown: Shown) -> list[TableColumn]:
        numbers, quality = np.arange(shown.clustering.count), shown.quality
        return [
            TableColumn(
                "Name",
                "Numbered by falling size. Double-click to zoom to one.",
                numbers,
                self.document.community_name,
                shown.community_colours,
            ),
            TableColumn("Nodes", "The number of members.", shown.clustering.sizes, ","),
            TableColumn("Edges", "The number of edges between members.", quality.inner_edges, ","),
            TableColumn("Cohesion", wording.COHESION, quality.cohesions, "%"),
            TableColumn("Cond.", "Conductance. " + wording.CONDUCTANCE, quality.conductances, ".2f"),
        ]

    def _members(self, community: int) -> np.ndarray:
        shown = self.document.shown
        return np.flatnonzero(shown.clustering.mask([community])) if shown and community >= 0 else NO_NODES

    def _follow_hover(self) -> None:
        shown, hover = self.document.shown, self.state.hover
        if shown and not self.table.underMouse():
            labels = shown.clustering.labels[hover]
            self.table.light(int(labels[0]) if len(labels) and labels.min() == labels.max() else -1)


def _separation_column(shown: Shown) -> TableColumn:
    values = separations(shown.result.network.graph, shown.clustering.partition(), shown.clustering.count)
    return TableColumn(
        "Sep.",
        "Separation: how much likelier a tie is inside it than to its closest other community; 1 is fully apart.",
        values,
        ".2f",
    )
