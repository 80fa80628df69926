"""Names the selected community, and keeps a note on it."""

from PySide6.QtWidgets import QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from netstrata_app.dialogs.base import Dialog
from netstrata_app.state.annotations import Annotation, fingerprint
from netstrata_app.state.owner import State


class RenameDialog(Dialog):
    def __init__(self, parent: QWidget, state: State, community: int) -> None:
        super().__init__(parent, f"Community {community + 1}", "OK")
        self._state, self._members = state, state.document.network.identities[state.document.selection.nodes]
        current = state.document.annotation(community)
        self.name = QLineEdit(current.name, placeholderText="After its leader")
        self.note = QPlainTextEdit(tabChangesFocus=True)
        self.note.setPlainText(current.note)
        form = QFormLayout()
        for title, editor in (("Name", self.name), ("Note", self.note)):
            editor.setAccessibleName(title)
            form.addRow(title, editor)
        self.lay_out(form)
        self.accepted.connect(self._keep)

    def _keep(self) -> None:
        annotation = Annotation(self.name.text().strip(), self.note.toPlainText().strip(), self._members)
        self._state.edit(
            "rename", annotations={**self._state.document.annotations, fingerprint(self._members): annotation}
        )


def rename_selected(parent: QWidget, state: State) -> None:
    """With only part of a community selected, the first selected node's community is meant."""
    document = state.document
    if document.shown and document.selected_community() is None:
        state.select_communities(document.shown.clustering.communities_of(document.selection.nodes[0])[:1])
    if (community := state.document.selected_community()) is not None:
        RenameDialog(parent, state, community).open()
