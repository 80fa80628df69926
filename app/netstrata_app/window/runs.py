"""The choice of method and its settings."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QWidget

from netstrata.methods import METHODS
from netstrata_app.dialogs.settings import SettingsDialog
from netstrata_app.session import Session
from netstrata_app.session.stepping import drill_down
from netstrata_app.state.changes import Change
from netstrata_app.widgets.parts import tip
from netstrata_app.window.banner import Banner


class Runs:
    """Remembers each method's settings for as long as the window is open."""

    def __init__(self, window: QWidget, session: Session, banner: Banner) -> None:
        self._window, self._session, self._banner = window, session, banner
        session.too_large.connect(self._offer_a_part)
        self._values: dict[str, dict[str, Any]] = {}
        self.method_box = QComboBox()
        self.method_box.setAccessibleName("Method")
        self.method_box.setToolTip("The method that Run uses")
        self.method_box.setMinimumWidth(130)
        for index, method in enumerate(METHODS.values()):
            self.method_box.addItem(method.title, method.name)
            self.method_box.setItemData(index, tip(method.summary), Qt.ItemDataRole.ToolTipRole)
        session.state.changed.connect(self._follow)

    def _follow(self, change: Change) -> None:
        if change & Change.RESULT and (result := self._session.state.document.result):
            self._choose(result.method)

    def _choose(self, name: str) -> None:
        if name in METHODS:
            self.method_box.setCurrentIndex(self.method_box.findData(name))

    def run(self) -> None:
        name = self.method_box.currentData()
        values = dict(self._values.get(name, {}))
        seed = values.pop("seed", 0)
        self._session.run(name, values, seed)

    def run_method(self, name: str) -> None:
        self._choose(name)
        self.run()

    def edit_settings(self) -> None:
        name = self.method_box.currentData()
        dialog = SettingsDialog(self._window, METHODS[name], self._values.get(name, {}))

        def keep_and_run() -> None:
            self._values[name] = dialog.form.values()
            self.run()

        dialog.ask(keep_and_run)

    def _offer_a_part(self, error: Exception, method: str, settings: Mapping[str, Any] | None) -> None:
        def accept() -> None:
            if self._session.state.document.selection:
                drill_down(self._session, lambda: self._session.run(method, settings))
            else:
                self._banner.tell("Select a community first: click its row in the Communities table.", False, offer)

        offer = {"Run inside the selection": accept}
        self._banner.tell(str(error), True, offer)
