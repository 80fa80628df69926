"""The commands that Undo and Redo go through."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtGui import QUndoCommand

from netstrata.core.network import Network
from netstrata.results.result import Result
from netstrata_app.faults import contained
from netstrata_app.state.document import Document, Steps

Fields = Mapping[str, Any]
Results = tuple[Result, ...]
_EFFORT = {"results", "positions", "annotations", "network", "palettes", "appearance"}


@contained
class Edit(QUndoCommand):
    """Changes some fields of the document."""

    def __init__(
        self, title: str, before: Document, fields: Fields, merges: bool, apply: Callable[[Fields, Fields], None]
    ) -> None:
        super().__init__(title)
        self._apply, self._new, self._merges = apply, fields, merges
        self._old: Fields = {name: getattr(before, name) for name in fields}

    def redo(self) -> None:
        self._apply(self._old, self._new)

    def undo(self) -> None:
        self._apply(self._new, self._old)

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, Edit) and other._merges and other.text() == self.text()):
            return False
        self._old, self._new = {**other._old, **self._old}, {**self._new, **other._new}
        return True


@contained
class Move(QUndoCommand):
    """Changes the steps. The work on either side is shelved as it stands, so nothing that arrives later is lost."""

    def __init__(
        self, title: str, before: Document, steps: Steps, network: Network, move: Callable[[Steps, Network], None]
    ) -> None:
        super().__init__(title)
        self._move, self._old, self._new = move, (before.plan, before.network), (steps, network)

    def redo(self) -> None:
        self._move(*self._new)

    def undo(self) -> None:
        self._move(*self._old)


def edited_results(current: Results, old: Results, new: Results) -> Results:
    """`new`, and any run that has arrived since by another way than an edit."""
    return (*new, *(result for result in current if result not in old and result not in new))


def took_effort(fields: Fields) -> bool:
    return bool(fields.keys() & _EFFORT or (fields.get("shown") and fields["shown"].own))
