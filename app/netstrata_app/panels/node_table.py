"""The base of panels whose table has one node in each row."""

import numpy as np

from netstrata_app.session import Session
from netstrata_app.state.document import Document
from netstrata_app.widgets.follower import Follower
from netstrata_app.widgets.table import Table
from netstrata_app.widgets.table_column import Column
from netstrata_app.widgets.wording import communities_text


class NodeTablePanel(Follower):
    """Links the table's clicks, hover and right-click to the state."""

    def __init__(self, session: Session, name: str, empty_text: str, sortable: bool = True) -> None:
        super().__init__(session)
        store = self.store
        self.table = Table(session, name, empty_text, sortable)
        self.table.picked.connect(store.select)
        self.table.opened.connect(lambda node: store.reveal_requested.emit(np.array([node])))
        self.table.hovered.connect(lambda node: store.set_hover([node] if node >= 0 else []))
        self.table.menu_wanted.connect(lambda node, point: store.request_menu(np.array([node]), point))
        store.hover_changed.connect(self._follow_hover)

    def forget(self) -> None:
        self.table.fill([])

    def _follow_hover(self) -> None:
        self.table.light(int(self.store.hover[0]) if len(self.store.hover) == 1 else -1)


def name_column(document: Document) -> Column:
    colours = document.node_colours if document.shown else None
    return Column(
        "Node", "Double-click a row to find the node in the network.", document.network.labels, swatches=colours
    )


def community_column(document: Document) -> Column:
    assert document.shown is not None
    labels = document.shown.clustering.labels
    return Column(
        "Community", "The node's community at the chosen level.", labels, lambda node: communities_text(document, node)
    )
