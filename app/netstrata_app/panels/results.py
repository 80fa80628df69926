"""Every run on the open network."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QSize

from netstrata.core.texts import text_array
from netstrata.results.result import Result
from netstrata_app.session import Session
from netstrata_app.state.changes import Change
from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.parts import column
from netstrata_app.widgets.table_column import TableColumn
from netstrata_app.widgets.table_view import TableView
from netstrata_app.widgets.wording import MODULARITY, run_title


class ResultsPanel(Follower):
    follows = Change.RESULTS | Change.RESULT

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = TableView(session, "Results", "Each run is kept here.", sortable=False)
        self.table.picked.connect(lambda items, _: self.state.show_result(self.document.results[items[-1]]))
        self.setLayout(column(self.table))

    def sizeHint(self) -> QSize:
        return QSize(240, 110)

    def refresh(self, change: Change) -> None:
        results = self.document.results
        titles = text_array([run_title(result) for result in results])
        self.table.fill(
            [
                TableColumn("Method", "The method, and any settings that differ from its defaults.", titles),
                *score_columns(results),
            ]
        )
        self.table.mark(np.array([result is self.document.result for result in results], bool))


def score_columns(results: Sequence[Result]) -> list[TableColumn]:
    counts = np.array([result.group_count(result.best_level) for result in results])
    modularities = np.array([result.quality().modularity for result in results])
    return [
        TableColumn("Groups", "The number of communities at its default level.", counts, ","),
        TableColumn("Modularity", MODULARITY, modularities, ".3f"),
    ]
