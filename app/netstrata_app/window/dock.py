"""A dock with a slim title bar that holds its panel's controls."""

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QFrame, QSizePolicy, QWidget

from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.parts import icon, label, row, tool_button


class Dock(QDockWidget):
    maximise_toggled = Signal()

    def __init__(self, title: str, content: QWidget, optional: bool) -> None:
        """An optional dock starts hidden, and has a button to close it."""
        super().__init__(title)
        self.optional = optional
        tools = content.tools() if isinstance(content, Follower) else []
        self.setObjectName(title)
        self.setWidget(content)
        self.setFeatures(self.DockWidgetFeature.DockWidgetMovable | self.DockWidgetFeature.DockWidgetClosable)
        self.maximise_action = QAction(f"Maximise {title}", self, checkable=True)
        self.maximise_action.setToolTip("Fill the window with this panel, or put it back")
        self.maximise_action.triggered.connect(self.maximise_toggled)
        self._bar = QFrame()
        self._bar.setObjectName("panelTitle")
        self._switches = row(spacing=1)
        layout = row(
            label(title + " ", "heading"), *tools, self._switches, tool_button(self.maximise_action), spacing=1
        )
        self.close_action = QAction(f"Close {title}", self)
        self.close_action.triggered.connect(self.close)
        if optional:
            layout.addWidget(tool_button(self.close_action))
        layout.setContentsMargins(8, 1, 2, 1)
        stretchy = [
            index
            for index, tool in enumerate(tools, 1)
            if tool.sizePolicy().horizontalPolicy() == QSizePolicy.Policy.Ignored
        ]
        layout.setStretch(stretchy[0] if stretchy else 0, 1)
        self._bar.setLayout(layout)
        self._bar.installEventFilter(self)
        self.setTitleBarWidget(self._bar)

    def add_tool(self, tool: QWidget) -> None:
        self._switches.addWidget(tool)

    def restyle(self) -> None:
        self.maximise_action.setIcon(icon("arrow-expand"))
        self.close_action.setIcon(icon("close"))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonDblClick:
            self.maximise_action.trigger()
            return True
        return False
