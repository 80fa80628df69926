"""The choice between colouring nodes by community and by a column."""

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
        self.clear()
        for group in ([None], document.network.columns, document.offered_measures):
            self.addSeparator()
            for title in group:
                text = "Community" if title is None else literal(shortened(document.heading(title)))
                action = self.addAction(text, partial(self._session.columns.colour_by, title))
                action.setCheckable(True)
                action.setChecked(title == document.colour_by)
