"""A strip under the toolbar for messages that should be read but should not block the work."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from netstrata_app.widgets.parts import button, clear_layout, label, row


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._choices = row()
        layout = row(self.message, self._choices, button("Dismiss", self.hide, compact=True), margin=6)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self._sticky = False
        self.hide()

    def clear(self) -> None:
        if not self._sticky:
            self.hide()

    def tell(
        self,
        text: str,
        error: bool = False,
        choices: Mapping[str, Callable[[], object]] | None = None,
        sticky: bool = False,
    ) -> None:
        """A sticky message stays when another network is opened."""
        self._sticky = sticky
        clear_layout(self._choices)
        for title, act in (choices or {}).items():
            choice = button(title, self.hide, compact=True)
            choice.clicked.connect(lambda _=False, act=act: act())
            self._choices.addWidget(choice)
        self.message.setText(text[:1000])
        self.setProperty("error", error)
        self.style().polish(self)
        self.show()
