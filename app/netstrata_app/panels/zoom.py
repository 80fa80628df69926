"""Who is really close to a node: raise τ and watch its circle shrink."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from netstrata_app.dialogs.export import ExportDialog
from netstrata_app.panels.node_table import NodeTablePanel, name_column
from netstrata_app.session import Session
from netstrata_app.session.zooming import zoom_on
from netstrata_app.state.changes import COLOURS, Change
from netstrata_app.state.zoom import Zoom
from netstrata_app.widgets.chart import Chart
from netstrata_app.widgets.parts import STRETCH, button, column, label, row
from netstrata_app.widgets.search import SearchBox
from netstrata_app.widgets.table_column import TableColumn
from netstrata_app.widgets.wording import shortened

_AXIS_WIDTH = 40


class ZoomPanel(NodeTablePanel):
    follows = COLOURS | Change.ZOOM

    def __init__(self, session: Session) -> None:
        hint = (
            "Who is really close to a node? Search for it above, or right-click it anywhere and choose Zoom In on Seed."
        )
        super().__init__(session, "Retained nodes", hint)
        self.search = SearchBox(session, "Add a seed…", self._add_seeds)
        self._drawn: object = None
        self.seeds = label()
        self.seeds.setMinimumWidth(1)
        self.chart = Chart("Retained nodes against τ", 84)
        self.chart.setFixedHeight(84)
        self.chart.setToolTip("How many nodes remain at each τ. The long steps are the circles worth stopping at.")
        self.chart.plotItem.getAxis("left").setWidth(_AXIS_WIDTH)
        self.chart.plotItem.hideAxis("bottom")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(100)
        self.slider.setPageStep(6)
        self.chart.picked.connect(lambda tau, _: self.slider.setValue(round(100 * tau)))
        self.slider.setAccessibleName("τ, the weakest tie to keep")
        self.slider.setToolTip("τ is the least strength that a tie needs to count.")
        self.slider.valueChanged.connect(lambda value: self.state.set_tau(value / 100))
        self.readout = label(style="heading")
        slider_row = row(self.slider)
        slider_row.setContentsMargins(_AXIS_WIDTH - 11, 0, 0, 0)
        self.clear_button = button("Clear", self.state.clear_selection, True)
        self.export_button = button("Export…", lambda: ExportDialog(self.window(), session, "zoom").open(), True)
        top = row(self.seeds, self.clear_button)
        bottom = row(self.readout, STRETCH, label("Stronger ties only →", "muted"))
        top.setStretch(0, 1)
        self._controls = QWidget()
        self._controls.setLayout(column(top, self.chart, slider_row, bottom, spacing=1))
        layout = column(
            column(row(self.search, self.export_button), self._controls, margin=5, spacing=3), self.table, spacing=0
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def refresh(self, change: Change) -> None:
        zoom = self.document.zoom
        self._controls.setVisible(zoom is not None)
        self.export_button.setEnabled(zoom is not None)
        if zoom is None:
            self.table.fill([])
            return
        if zoom.neighbourhood is not self._drawn or change & Change.THEME:
            self._drawn = zoom.neighbourhood
            self._describe(zoom)
        self._rule.setValue(zoom.tau)
        self.slider.blockSignals(True)
        self.slider.setValue(round(100 * zoom.tau))
        self.slider.blockSignals(False)
        self.readout.setText(f"τ {zoom.tau:.2f}: {len(zoom.retained):,} of {len(zoom.neighbourhood.nodes):,}")
        limits = TableColumn(
            "Stays up to τ", "The node drops out as soon as τ is above this.", self._limits, ".3f", bar=1.0
        )
        self.table.fill([name_column(self.document), limits], zoom.retained)

    def _describe(self, zoom: Zoom) -> None:
        around, theme, network = zoom.neighbourhood, self.state.theme, self.document.network
        self._limits = np.zeros(network.node_count)
        self._limits[around.nodes] = around.limits
        self.seeds.setText(
            shortened(
                ("Seeds: " if len(around.seeds) > 1 else "Seed: ")
                + ", ".join(network.labels[around.seeds[:9]].tolist())
            )
        )
        steps = np.unique(np.append(around.limits, [0, 1]))
        # Square roots keep the small circles visible beside a community of thousands.
        heights = np.sqrt([around.size_at(tau) for tau in steps[1:]])
        self.chart.reset(theme)
        self.chart.curve(steps, heights, theme.accent, stepMode="center", fillLevel=0, brush=theme.selected)
        self._rule = self.chart.rule(zoom.tau, theme.text)
        total = len(around.nodes)
        self.chart.plotItem.getAxis("left").setTicks(
            [[(np.sqrt(size), f"{size:,}") for size in {max(total // 4, 1), total}]]
        )
        self.chart.plotItem.setRange(xRange=(0, 1), yRange=(0, 1.12 * np.sqrt(total)), padding=0)

    def _add_seeds(self, nodes: np.ndarray) -> None:
        zoom = self.document.zoom
        self.search.clear()
        self.table.setFocus()
        zoom_on(self.session, np.append(zoom.neighbourhood.seeds if zoom else nodes[:0], nodes[:1]))
