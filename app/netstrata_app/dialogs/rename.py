"""Names the selected community, and keeps a note on it."""

from PySide6.QtWidgets import QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from netstrata_app.dialogs.base import Dialog
from netstrata_app.state.annotations import Annotation, fingerprint
from netstrata_app.state.store import Store


class RenameDialog(Dialog):
    def __init__(self, parent: QWidget, store: Store, community: int) -> None:
        super().__init__(parent, f"Community {community + 1}", "OK")
        self._store, self._key = store, fingerprint(store.document.selection.nodes)
        current = store.document.annotation(community)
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
        annotation = Annotation(self.name.text().strip(), self.note.toPlainText().strip())
        self._store.edit("rename", annotations={**self._store.document.annotations, self._key: annotation})


def rename_selected(parent: QWidget, store: Store) -> None:
    """With only part of a community selected, the first selected node's community is meant."""
    document = store.document
    if document.shown and document.selected_community() is None:
        store.select_communities(document.shown.clustering.communities_of(document.selection.nodes[0])[:1])
    if (community := store.document.selected_community()) is not None:
        RenameDialog(parent, store, community).open()
