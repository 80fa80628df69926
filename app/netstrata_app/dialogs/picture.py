"""Asks which view to save as a picture, and how."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSpinBox, QWidget

from netstrata_app.dialogs.base import Dialog, choose_file
from netstrata_app.widgets.parts import STRETCH, label, row

_FORMATS = ("PNG", "SVG", "PDF")


class PictureDialog(Dialog):
    def __init__(
        self, parent: QWidget, stem: str, views: Mapping[str, Any], save: Callable[[Any, QSize, bool, Path], None]
    ) -> None:
        """`views` are by title. `save` takes one of them, a size in pixels, whether to add a legend, and a path."""
        super().__init__(parent, "Export a picture", "Export…")
        self.view_box, self.format_box, self.legend = QComboBox(), QComboBox(), QCheckBox("Add a legend")
        self.view_box.addItems(list(views))
        self.format_box.addItems(_FORMATS)
        self.legend.setChecked(True)
        self.width_box, self.height_box = (
            QSpinBox(minimum=200, maximum=8000, singleStep=100, value=side) for side in (2400, 1600)
        )
        for box, name in (
            (self.view_box, "View"),
            (self.format_box, "Format"),
            (self.width_box, "Width"),
            (self.height_box, "Height"),
        ):
            box.setAccessibleName(name)
        form = QFormLayout()
        form.addRow("View", self.view_box)
        form.addRow("Format", self.format_box)
        form.addRow("Size", row(self.width_box, label("×"), self.height_box, label("pixels"), STRETCH))
        self.lay_out(
            form,
            self.legend,
            label("The picture shows the view as it is now: its zoom, selection and theme.", "muted", True),
        )

        def choose() -> None:
            title, kind = self.view_box.currentText(), self.format_box.currentText()
            size, legend = QSize(self.width_box.value(), self.height_box.value()), self.legend.isChecked()
            name = f"{stem}-{title.lower().replace(' ', '-')}.{kind.lower()}"
            choose_file(
                parent,
                "Export",
                f"{kind} (*.{kind.lower()})",
                lambda path: save(views[title], size, legend, path),
                name,
            )

        self.accepted.connect(choose)
