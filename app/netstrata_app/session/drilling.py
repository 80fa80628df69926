"""Opens a selection as a network of its own, and goes back."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netstrata.runtime.progress import Progress
from netstrata_app.session.core import Session
from netstrata_app.session.lanes import Lane
from netstrata_app.state.annotations import fingerprint
from netstrata_app.state.document import Document
from netstrata_app.tasks import Task


def drill_down(session: Session, method: str | None = None, settings: Mapping[str, Any] | None = None) -> None:
    """Open the selection as a network of its own, with any work done there before, and cluster it."""
    document = session.state.document
    community, key = document.selected_community(), fingerprint(document.selection.nodes)
    title = f"{len(document.selection):,} nodes" if community is None else document.community_name(community)

    def build(_: Progress) -> Document:
        network = document.network.subnetwork(document.selection.nodes, title)
        if (part := document.parts.get(key)) is None:
            return Document(network.prepared())
        # A node table may have been added to the larger network since.
        attributes = {**network.attributes, **part.network.attributes}
        return part.with_network(replace(part.network, attributes=attributes).prepared(), {}).prepared()

    def enter(part: Document) -> None:
        session.switch_to(replace(part, parent=session.state.document, key=key))
        if method:
            session.run(method, settings)
        elif not part.results:
            session.run_first()

    session.tasks.start(Lane.OPEN, Task(build, enter, f"Opening {title}"))


def go_up(session: Session, steps: int = 1) -> None:
    document = session.state.document
    for _ in range(steps):
        document = document.handed_up()
    session.switch_to(document)
