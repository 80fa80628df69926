"""Moves between the networks that steps give: into a selection, and back."""

from collections.abc import Callable

from netstrata.core.network import Network
from netstrata.runtime.progress import Progress
from netstrata.transform.part import on_source
from netstrata.transform.steps import KeepNodes, after_steps
from netstrata_app.session.core import Session
from netstrata_app.session.lanes import Lane
from netstrata_app.state.document import Steps
from netstrata_app.tasks import Task


def go_to(session: Session, title: str, steps: Steps, then: Callable[[], object] = lambda: None) -> None:
    """Show the network after these steps, with any work done there before. `title` is for Undo."""
    document = session.state.document

    def build(progress: Progress) -> Network:
        works = document.works
        shared = next(count for count in range(len(steps), -1, -1) if count == 0 or steps[:count] in works)
        start = on_source(works[steps[:shared]].network, document.source) if shared else document.source
        return after_steps(start, steps[shared:], progress).prepared()

    def enter(network: Network) -> None:
        session.state.move(title, steps, network)
        then()

    session.tasks.start(Lane.OPEN, Task(build, enter, "Building the network"))


def drill_down(session: Session, then: Callable[[], object] = lambda: None) -> None:
    """Open the selection as a network of its own."""
    document = session.state.document
    community, nodes = document.selected_community(), document.selection.nodes
    title = f"{len(nodes):,} nodes" if community is None else document.community_name(community)
    step = KeepNodes.of(title, document.network.identities[nodes])
    go_to(session, "opening a selection", (*document.steps, step), then)


def go_up(session: Session, depth: int = -2) -> None:
    """To a network of the trail, by default the one just above."""
    go_to(session, "going back", session.state.document.trail[depth][1])
