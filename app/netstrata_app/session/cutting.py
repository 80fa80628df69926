"""Lets the user open and close branches of the dendrogram, to make a cut across levels."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from netstrata.core import cuts
from netstrata.core.hierarchy import Hierarchy
from netstrata_app.session.core import Session
from netstrata_app.session.lanes import Lane
from netstrata_app.state.shown import Shown
from netstrata_app.tasks import Task


def open_branch(session: Session, node: int) -> None:
    """Split the node's community into its children."""
    _edit(session, lambda hierarchy, branches: cuts.opened(hierarchy, branches, hierarchy.position[node]))


def close_branch(session: Session, level: int, community: int) -> None:
    """Make everything under a branch one community."""
    _edit(session, lambda hierarchy, branches: cuts.closed(hierarchy, branches, level, community))


def close_around(session: Session, node: int) -> None:
    """Merge the node's community with its siblings."""

    def change(hierarchy: Hierarchy, branches: np.ndarray) -> np.ndarray:
        above = cuts.enclosing(hierarchy, branches, hierarchy.position[node])
        return cuts.closed(hierarchy, branches, *above) if above else branches

    _edit(session, change)


def _edit(session: Session, change: Callable[[Hierarchy, np.ndarray], np.ndarray]) -> None:
    shown, state = session.state.document.shown, session.state
    if shown is None:
        return
    hierarchy = shown.result.hierarchy

    def work(_: object) -> Shown | None:
        before = cuts.whole_level(hierarchy, shown.nearest_level) if shown.branches is None else shown.branches
        after = change(hierarchy, before)
        return None if after is before else replace(Shown.custom(shown.result, after), recoloured=shown.recoloured)

    def show(edited: Shown | None) -> None:
        if edited is None:
            session.announced.emit("That branch goes no further.")
        elif state.document.shown is shown:
            state.edit("cut", shown=edited)

    session.tasks.start(Lane.CUT, Task(work, show))
