"""The choice between colouring nodes by community and by an attribute."""

from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from netstrata_app.session import Session
from netstrata_app.widgets.parts import literal
from netstrata_app.widgets.wording import shortened


class ColourMenu(QMenu):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__("Colour By", parent)
        self._session = session
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        document = self._session.state.document
        current = document.colouring.title if document.colouring else None
        self.clear()
        for title in (None, *document.network.attributes):
            action = self.addAction(
                "Community" if title is None else literal(shortened(title)), partial(self._session.colour_by, title)
            )
            action.setCheckable(True)
            action.setChecked(title == current)
        if not document.network.attributes:
            self.addAction("For attributes, use File → Add Node Table").setEnabled(False)
