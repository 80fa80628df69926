"""Shows how a table would be read, and lets each guess be corrected."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from netstrata.core.texts import text_array
from netstrata.readers.options import ADJACENCY, EDGES, MATRIX, NO_WEIGHT, ReadOptions
from netstrata.runtime.progress import Progress
from netstrata_app.dialogs.base import Dialog
from netstrata_app.session import Session
from netstrata_app.tasks import Task
from netstrata_app.widgets.parts import label
from netstrata_app.widgets.table_column import TableColumn
from netstrata_app.widgets.table_view import TableView
from netstrata_app.widgets.wording import shortened

if TYPE_CHECKING:
    from netstrata.readers.preview import Preview

Choices = dict[str, Any]

_LABELS = {
    "input": "The file holds",
    "shape": "Rows are",
    "metric": "Distance",
    "sheet": "Sheet",
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal sign",
    "header": "Column titles",
    "source": "Source",
    "target": "Target",
    "weight": "Weight",
    "directed": "Direction",
}
_FIXED: dict[str, Choices] = {
    "input": {"A network": None, "A similarity matrix": "similarity", "Points": "points"},
    "shape": {"Edges": EDGES, "A node and its neighbours": ADJACENCY, "Rows of a matrix": MATRIX},
    "metric": {"Euclidean": None, "Cosine": "cosine"},
    "encoding": {
        "UTF-8": "utf-8", "UTF-16": "utf-16", "Western (1252)": "cp1252", "Central European (1250)": "cp1250",
        "Cyrillic (1251)": "cp1251", "Greek (1253)": "cp1253", "Turkish (1254)": "cp1254", "Hebrew (1255)": "cp1255",
        "Arabic (1256)": "cp1256", "Japanese": "cp932", "Simplified Chinese": "gb18030",
        "Traditional Chinese": "big5", "Korean": "cp949", "Mac Roman": "mac-roman",
    },
    "separator": {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Spaces": " ", "Bar": "|"},
    "decimal": {"Detect": None, "Point": ".", "Comma": ","},
    "directed": {"Detect": None, "Directed": True, "Undirected": False},
}  # fmt: skip
# These change what the columns are, so choices of columns start afresh.
_RESHAPING = ("input", "shape", "sheet", "encoding", "separator")


class ImportDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, path: Path, options: ReadOptions, question: str) -> None:
        super().__init__(parent, f"Import {path.name}", "Open")
        self._tasks, self._path, self._question = session.tasks, path, question
        self._given = self._detected = options
        self.message = label(question, wrap=True)
        self.table = TableView(session, "Preview", "Only tables have a preview.", sortable=False)
        self.boxes = {name: QComboBox() for name in _LABELS}
        grid = QGridLayout()
        for index, (name, box) in enumerate(self.boxes.items()):
            box.setAccessibleName(_LABELS[name])
            box.setMinimumContentsLength(14)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.activated.connect(partial(self._correct, name))
            grid.addWidget(label(_LABELS[name]), index % 4, index // 4 * 2)
            grid.addWidget(box, index % 4, index // 4 * 2 + 1)
        self.lay_out(self.message, grid, self.table)
        self.resize(860, 520)
        self.finished.connect(lambda: session.tasks.cancel(self))
        self._look()

    def options(self) -> ReadOptions:
        return self._detected

    def _correct(self, name: str, index: int) -> None:
        changes = {name: self.boxes[name].itemData(index)}
        if name in _RESHAPING:
            changes |= dict.fromkeys(("header", "source", "target", "weight"))
        self._given = replace(self._given, **changes)
        self._look()

    def _look(self) -> None:
        given = self._given

        def work(progress: Progress) -> "Preview":
            from netstrata.readers.preview import preview

            return preview(self._path, given, progress)

        self.accept_button.setEnabled(False)
        self._tasks.start(self, Task(work, self._show))

    def _show(self, found: "Preview") -> None:
        options = self._detected = found.options
        self.accept_button.setEnabled(True)
        self.message.setText(
            found.problem or self._question or "Check how the file is read, and correct what is wrong."
        )
        names = {
            f"{index + 1}: {shortened(title, 30)}" if title else f"Column {index + 1}": f"#{index + 1}"
            for index, title in enumerate(found.titles)
        }
        network = options.input in (None, "network")
        edges = network and options.shape == EDGES
        offered = _FIXED | {
            "shape": _FIXED["shape"] if network and found.rows else {},
            "metric": _FIXED["metric"] if options.input == "points" else {},
            "sheet": {name: name for name in found.sheets},
            "encoding": {} if found.sheets else _FIXED["encoding"],
            "separator": _FIXED["separator"] if found.rows and not found.sheets else {},
            "header": {"None": 0} | {f"On line {line}": line for line in found.lines[:20]} if edges else {},
            "source": names if edges else {},
            "target": names if edges else {},
            "weight": {"None": NO_WEIGHT} | (names if edges else {"Detect": None}) if network else {},
            "directed": _FIXED["directed"] if network else {},
        }
        for name, box in self.boxes.items():
            _fill(box, offered[name], getattr(options, name))
        roles = {options.source: "Source", options.target: "Target", options.weight: "Weight"}
        columns = [
            TableColumn(
                "Line",
                "The line of the file.",
                text_array([f"{line} (titles)" if line == options.header else str(line) for line in found.lines]),
            )
        ]
        for index in range(len(found.titles)):
            cells = text_array([row[index] if index < len(row) else "" for row in found.rows])
            columns.append(TableColumn(roles.get(f"#{index + 1}", str(index + 1)), f"Column {index + 1}", cells))
        self.table.fill(columns, np.arange(len(found.rows)))


def _fill(box: QComboBox, choices: Choices, current: Any) -> None:
    if choices and current not in choices.values():
        choices = {"Detect" if current is None else str(current): current} | choices
    box.clear()
    for text, value in choices.items():
        box.addItem(text, value)
        if value == current:
            box.setCurrentIndex(box.count() - 1)
    box.setEnabled(len(choices) > 1)
