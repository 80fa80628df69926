"""The levels of the shown result, as a table and as a plot of their quality."""

import numpy as np
from PySide6.QtWidgets import QTabWidget

from netstrata.core.texts import text_array
from netstrata.results.result import Level, Result
from netstrata_app.panels.level_charts import LevelChart, QualityChart, ScanChart, SizeChart, TieChart
from netstrata_app.panels.variations import Variations
from netstrata_app.session import Session
from netstrata_app.state.changes import COLOURS, Change
from netstrata_app.tasks import Task
from netstrata_app.widgets import wording
from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.parts import column, label
from netstrata_app.widgets.table_column import TableColumn
from netstrata_app.widgets.table_view import TableView


class LevelsPanel(Follower):
    follows = COLOURS

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.listed: list[Level] = []
        """The level in each row: named ones first, then the levels from the root down, as in the dendrogram."""
        self.table = TableView(
            session, "Levels", f"Levels run from fine to coarse. {wording.NO_RESULT}", sortable=False
        )
        self.table.picked.connect(lambda items, _: self.state.set_level(self.listed[items[-1]]))
        self.quality_chart, self.tie_chart = QualityChart(self.state), TieChart(self.state)
        self.size_chart, self.scan_chart = SizeChart(self.state), ScanChart(session)
        self._charts: list[LevelChart] = [self.quality_chart, self.size_chart, self.tie_chart, self.scan_chart]
        self.chart_tabs = QTabWidget(documentMode=True)
        self.chart_tabs.tabBar().setDrawBase(False)
        self.chart_tabs.tabBar().setAccessibleName("Charts")
        for chart in self._charts:
            self.chart_tabs.addTab(chart, chart.title)
        self._plotted: Result | None = None
        self.chart_tabs.currentChanged.connect(self._point_at)
        self._key = label("★\xa0best\xa0overall   ◆\xa0best\xa0in\xa0fine\xa0detail", "muted", wrap=True)
        self._key.setToolTip(
            "★ has the highest modularity. ◆ describes a walk along the edges most briefly (the map equation)."
        )
        self._key.setContentsMargins(6, 2, 0, 2)
        self.variations = Variations(session)
        layout = column(self.table, self._key, self.variations, self.chart_tabs, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def refresh(self, change: Change) -> None:
        shown = self.document.shown
        self.variations.show_for(self.document.result)
        for part in (self._key, self.chart_tabs):
            part.setVisible(shown is not None)
        if shown is None:
            self._plotted = None
            self.table.fill([])
            return
        if change & (Change.RESULT | Change.THEME):
            self._fill(shown.result)
            self._plotted = None
            # pyqtgraph is slow to plot, so the rest of the window is painted first.
            self.tasks.start(self, Task(lambda progress: progress.stop.wait(0.05), lambda _: self._plot(shown.result)))
        self.table.mark(np.array([level == shown.level for level in self.listed]))
        self._point_at()

    def _plot(self, result: Result) -> None:
        charts = [chart for chart in self._charts if chart.applies_to(result)]
        for index, chart in enumerate(self._charts):
            self.chart_tabs.setTabVisible(index, chart in charts)
        for chart in charts:
            chart.plot(result)
        self._plotted = result
        self.chart_tabs.setCurrentWidget(charts[-1] if len(charts) > 2 else self.quality_chart)
        self._point_at()

    def _point_at(self) -> None:
        chart, shown = self.chart_tabs.currentWidget(), self.document.shown
        if shown and self._plotted is shown.result and isinstance(chart, LevelChart) and chart.applies_to(shown.result):
            chart.point_at(shown)

    def _fill(self, result: Result) -> None:
        self.listed = [*result.named, *range(len(result.levels), 0, -1)]
        qualities = [result.quality(level) for level in self.listed]
        starred, fine = result.modularity_level, result.map_level
        captions: dict[Level, str] = {level: f": {text}" for level, text in result.captions.items() if len(text) < 6}
        marks = {level: ("★" if level == starred else "") + ("◆" if level == fine else "") for level in self.listed}
        names = [f"{level}{captions.get(level, '')} {marks[level]}".strip() for level in self.listed]
        counts = np.array([result.clustering(level).count for level in self.listed])
        self.table.fill(
            [
                TableColumn("Level", "Level 1 is the finest. Page Up and Page Down change level.", text_array(names)),
                TableColumn("Count", "The number of communities.", counts, ","),
                TableColumn(
                    "Mod.", "Modularity. " + wording.MODULARITY, np.array([q.modularity for q in qualities]), ".3f"
                ),
                TableColumn(
                    "Cond.",
                    "Mean conductance. " + wording.CONDUCTANCE,
                    np.array([q.conductance for q in qualities]),
                    ".2f",
                ),
                TableColumn("Cov.", "Coverage. " + wording.COVERAGE, np.array([q.coverage for q in qualities]), ".0%"),
            ]
        )
