"""Shows an unexpected error without ending the program."""

import platform
import traceback
from importlib.metadata import version

from PySide6.QtWidgets import QApplication, QDialogButtonBox, QPlainTextEdit, QWidget

from netstrata_app.dialogs.base import Dialog
from netstrata_app.widgets.parts import label


class FailureDialog(Dialog):
    def __init__(self, parent: QWidget, error: BaseException) -> None:
        super().__init__(parent, "Something went wrong", None)
        report = f"Netstrata {version('netstrata')} on {platform.platform()}\n\n" + "".join(
            traceback.format_exception(error)
        )
        self.details = QPlainTextEdit(report, readOnly=True)
        self.details.setAccessibleName("Details of the error")
        copy = self.buttons.addButton("Copy details", QDialogButtonBox.ButtonRole.ActionRole)
        copy.clicked.connect(lambda: QApplication.clipboard().setText(report))
        advice = (
            "That step failed because of a fault in Netstrata. Your work is still open. The details help to mend it."
        )
        self.lay_out(label(advice, wrap=True), self.details)
        self.resize(640, 380)
