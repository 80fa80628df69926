"""Two groupings, how well they agree, and where they differ."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QGridLayout

from netstrata.measures.agreement import agreement
from netstrata.results.result import Level, Result
from netstrata.runtime.progress import Progress
from netstrata_app.dialogs.base import choose_file
from netstrata_app.panels.compare.alluvial import Alluvial
from netstrata_app.panels.compare.choices import ON_SCREEN, comparable, first_opposite
from netstrata_app.session import Lane, Session
from netstrata_app.state.changes import COLOURS, Change
from netstrata_app.state.groupings import Comparison, Grouping, shared_nodes
from netstrata_app.tasks import Task
from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.parts import button, column, label, row
from netstrata_app.widgets.wording import NO_RESULT

_SCORES = {
    "ari": ("ARI", "Adjusted Rand index: agreement on pairs of nodes; 0 is chance and 1 is the same."),
    "ami": ("AMI", "Adjusted mutual information: 0 is chance and 1 is the same."),
    "nmi": ("NMI", "Normalised mutual information; it flatters clusterings with many communities."),
    "vi": ("VI", "Variation of information, a distance in nats: 0 is the same."),
    "homogeneity": ("Homog.", "Homogeneity: 1 when each right-hand group lies within one left-hand group."),
    "completeness": ("Compl.", "Completeness: 1 when each left-hand group lies within one right-hand group."),
    "agri": ("AGRI", "The adjusted Rand index of which edges lie inside communities."),
}


class SideBySide(Follower):
    follows = COLOURS | Change.RESULTS | Change.COLUMNS

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._sources: dict[str, Callable[[], Grouping]] = {}
        self._files: dict[str, Grouping] = {}
        self.left, self.right = QComboBox(), QComboBox()
        self._chosen: set[QComboBox] = set()
        """The sides that the user has set, and that therefore stay put."""
        for box, name in ((self.left, "Left clustering"), (self.right, "Right clustering")):
            box.setAccessibleName(name)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.view().setMinimumWidth(300)
            box.activated.connect(partial(self._choose, box))
        self.scores, grid = {name: label(style="heading") for name in _SCORES}, QGridLayout()
        grid.setVerticalSpacing(0)
        for index, (name, (title, help)) in enumerate(_SCORES.items()):
            for line, widget in enumerate((label(title, "muted"), self.scores[name])):
                widget.setToolTip(help)
                grid.addWidget(widget, line, index)
        self.alluvial, self.note = Alluvial(self.state), label(style="muted", wrap=True)
        self.match_button = button("Match level", self._show_best_level, True)
        self.match_button.setToolTip("Show the level of the current result that best matches the right-hand side.")
        top = row(self.left, self.right, button("File…", self._import, True), self.match_button, spacing=4)
        top.setStretch(0, 2)
        top.setStretch(1, 3)
        layout = column(top, grid, self.alluvial, self.note, margin=5, spacing=3)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def forget(self) -> None:
        self._files.clear()
        self._chosen.clear()
        self.alluvial.show_comparison(None)

    def refresh(self, change: Change) -> None:
        self._sources = comparable(self.document) | {
            title: partial(self._files.__getitem__, title) for title in self._files
        }
        titles = list(self._sources)
        for box, fallback in ((self.left, ON_SCREEN), (self.right, first_opposite(self.document, titles))):
            before = box.currentText() if box in self._chosen else ""
            box.clear()
            box.addItems(titles)
            box.setCurrentText(before if before in titles else fallback)
        self.match_button.setEnabled(bool(titles))
        self._compare()

    def _choose(self, box: QComboBox, _index: int) -> None:
        self._chosen.add(box)
        self._compare()

    def _compare(self) -> None:
        if not self._sources:
            self._show(None)
            return
        left, right = (self._sources[box.currentText()] for box in (self.left, self.right))
        network = self.document.network
        self.tasks.start(self, Task(lambda _: Comparison.of(left(), right(), network), self._show))

    def _show(self, comparison: Comparison | None) -> None:
        self.alluvial.show_comparison(comparison)
        values = asdict(comparison.scores) | {"agri": comparison.agri} if comparison and comparison.scores else {}
        for name, score in self.scores.items():
            score.setText(f"{values[name]:.3f}" if values else "–")
        if comparison is None:
            self.note.setText(f"Clusterings are compared here. {NO_RESULT}")
            return
        notes = [*comparison.left.notes, *comparison.right.notes]
        if unknown := self.document.network.node_count - len(comparison.nodes):
            notes.append(f"Nodes left out, as one side lacks them: {unknown:,}.")
        self.note.setText(" ".join(dict.fromkeys(notes)) or "Click a band to select its nodes.")

    def _import(self) -> None:
        def adopt(grouping: Grouping) -> None:
            title = f"File: {grouping.title}"
            self._files[title] = grouping
            self._chosen.add(self.right)
            self.right.addItem(title)
            self.right.setCurrentText(title)
            self.refresh(Change.RESULTS)

        def read(path: Path) -> None:
            self.tasks.start(
                Lane.QUESTION,
                Task(partial(Grouping.of_file, path, self.document.network), adopt, f"Reading {path.name}"),
            )

        choose_file(self.window(), "Compare with a clustering", "All files (*)", read)

    def _show_best_level(self) -> None:
        result, source = self.document.result, self._sources[self.right.currentText()]
        if result is None:
            return

        def show(scores: dict[Level, float]) -> None:
            best = max(scores, key=scores.__getitem__, default=result.best_level)
            self._chosen = {self.right}
            self.left.setCurrentText(ON_SCREEN)
            self.state.show_result(result, best)
            self._compare()
            self.session.announced.emit(
                "AMI by level: " + ", ".join(f"{level}: {score:.2f}" for level, score in scores.items())
            )

        self.tasks.start(
            Lane.QUESTION, Task(lambda progress: _matches(result, source(), progress), show, "Matching levels")
        )


def _matches(result: Result, target: Grouping, progress: Progress) -> dict[Level, float]:
    nodes, scores = shared_nodes(target, target), dict[Level, float]()
    if len(nodes) == 0:
        return scores
    wanted = target.clustering.partition()[nodes]
    for level in result.all_levels:
        progress.step(len(scores) / len(result.all_levels))
        scores[level] = agreement(wanted, result.clustering(level).partition()[nodes]).ami
    return scores
