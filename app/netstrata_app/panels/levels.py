"""The levels of the shown result, as a table and as a plot of their quality."""

import numpy as np

from netstrata.network import text_array
from netstrata.result import Cut, Result
from netstrata_app.session import Session
from netstrata_app.state.document import COLOURS, Change
from netstrata_app.widgets import wording
from netstrata_app.widgets.chart import Chart
from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.parts import column, label
from netstrata_app.widgets.table import Table
from netstrata_app.widgets.table_model import Column

_CURVES = (("Modularity", "#3b82e6"), ("Coverage", "#2fa36b"), ("Conductance", "#e08a2c"))


class LevelsPanel(Follower):
    follows = COLOURS

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.cuts: list[Cut] = []
        """The cut in each row: named ones first, then the levels from the root down, as in the dendrogram."""
        self.table = Table(session, "Levels", f"Levels run from fine to coarse. {wording.NO_RESULT}", sortable=False)
        self.table.picked.connect(lambda items, _: self.store.set_cut(self.cuts[items[-1]]))
        self.chart = Chart("Quality by level")
        self.chart.setToolTip("Quality by level. Click to choose a level.")
        self.chart.picked.connect(self._pick_level)
        self._key = label("★ best overall   ◆ best in fine detail", "muted")
        self._key.setToolTip(
            "★ has the highest modularity. ◆ describes a walk along the edges most briefly (the map equation)."
        )
        self._legend = label()
        self._legend.setTextFormat(self._legend.textFormat().RichText)
        self._legend.setText(
            "<small>" + " ".join(f"<span style='color:{colour}'>●&nbsp;{name}</span>" for name, colour in _CURVES)
        )
        for line in (self._key, self._legend):
            line.setContentsMargins(6, 2, 0, 2)
            line.setMinimumWidth(1)
        layout = column(self.table, self._key, self.chart, self._legend, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def refresh(self, change: Change) -> None:
        shown = self.document.shown
        for part in (self._key, self.chart, self._legend):
            part.setVisible(shown is not None)
        if shown is None:
            self.table.fill([])
            return
        if change & (Change.RESULT | Change.THEME):
            self._fill(shown.result)
            self._plot(shown.result)
        self.table.mark(np.array([cut == shown.cut for cut in self.cuts]))
        self._rule.setValue(shown.nearest_level)
        self._rule.setVisible(shown.level is not None)

    def _fill(self, result: Result) -> None:
        self.cuts = [*result.named, *range(len(result.levels), 0, -1)]
        qualities = [result.quality(cut) for cut in self.cuts]
        starred, fine = result.modularity_level, result.map_level
        names = [f"{cut} {'★' * (cut == starred)}{'◆' * (cut == fine)}" for cut in self.cuts]
        counts = np.array([result.clustering(cut).count for cut in self.cuts])
        self.table.fill(
            [
                Column("Level", "Level 1 is the finest. Page Up and Page Down change level.", text_array(names)),
                Column("Count", "The number of communities.", counts, ","),
                Column("Mod.", "Modularity. " + wording.MODULARITY, np.array([q.modularity for q in qualities]), ".3f"),
                Column(
                    "Cond.",
                    "Mean conductance. " + wording.CONDUCTANCE,
                    np.array([q.conductance for q in qualities]),
                    ".2f",
                ),
                Column("Cov.", "Coverage. " + wording.COVERAGE, np.array([q.coverage for q in qualities]), ".0%"),
            ]
        )

    def _plot(self, result: Result) -> None:
        chart, theme = self.chart, self.store.theme
        levels = list(range(1, len(result.levels) + 1))
        chart.reset(theme)
        for name, colour in _CURVES:
            chart.curve(levels, [getattr(result.quality(level), name.lower()) for level in levels], colour)
        for level, symbol, size in ((result.map_level, "d", 10), (result.modularity_level, "star", 13)):
            chart.points([level], [result.quality(level).modularity], theme.text, symbol, size)
        self._rule = chart.rule(1, theme.accent)
        chart.plotItem.getAxis("bottom").setTicks([[(level, str(level)) for level in levels[:: 1 + len(levels) // 10]]])
        chart.plotItem.getAxis("left").setTicks([[(0, "0"), (0.5, "0.5"), (1, "1")]])
        chart.plotItem.setRange(xRange=(0.7, len(levels) + 0.3), yRange=(-0.04, 1.08), padding=0)

    def _pick_level(self, x: float, dragging: bool) -> None:
        if result := self.document.result:
            self.store.set_cut(min(max(round(x), 1), len(result.levels)), dragging)
