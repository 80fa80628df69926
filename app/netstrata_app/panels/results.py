"""Every run on the open network."""

import numpy as np
from PySide6.QtCore import QSize

from netstrata.texts import text_array
from netstrata_app.session import Session
from netstrata_app.state.changes import Change
from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.parts import column
from netstrata_app.widgets.table import Table
from netstrata_app.widgets.table_column import Column
from netstrata_app.widgets.wording import MODULARITY, run_title


class ResultsPanel(Follower):
    follows = Change.RESULTS | Change.RESULT

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = Table(session, "Results", "Each run is kept here.", sortable=False)
        self.table.picked.connect(lambda items, _: self.store.show_result(self.document.results[items[-1]]))
        self.setLayout(column(self.table))

    def sizeHint(self) -> QSize:
        return QSize(240, 110)

    def refresh(self, change: Change) -> None:
        results = self.document.results
        self.table.fill(
            [
                Column(
                    "Method",
                    "The method, and any settings that differ from its defaults.",
                    text_array([run_title(r) for r in results]),
                ),
                Column(
                    "Count",
                    "The number of communities in its best clustering.",
                    np.array([r.clustering().count for r in results]),
                    ",",
                ),
                Column("Mod.", "Modularity. " + MODULARITY, np.array([r.quality().modularity for r in results]), ".3f"),
            ]
        )
        self.table.mark(np.array([result is self.document.result for result in results], bool))
