"""Opens a second file beside the first, and switches between them."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from netstrata.core.network import Network
from netstrata.readers.options import NO_WEIGHT, ReadOptions
from netstrata.runtime.progress import Progress
from netstrata.transform.part import on_larger_source
from netstrata.transform.steps import OneFile
from netstrata.transform.union import united, whole_file
from netstrata_app.session.core import Session
from netstrata_app.session.lanes import PERIODS, Lane, run_lane
from netstrata_app.session.stepping import go_to
from netstrata_app.state.document import Document, Steps
from netstrata_app.tasks import Task


def open_beside(
    session: Session,
    path: Path,
    options: ReadOptions,
    report: Callable[[str], None],
    fail: Callable[[Exception], None],
    can_ask: bool,
) -> None:
    """The work on the first file stays, under a step that picks that file. Undo starts afresh."""
    source = session.state.document.source

    def read(progress: Progress) -> tuple[Network, OneFile, str]:
        from netstrata.readers.reading import read_network

        given = options if source.edges.counted else replace(options, weight=NO_WEIGHT)
        second = read_network(path, given, progress, can_ask)
        both, step = united(source, second)
        shared = source.node_count + second.node_count - both.node_count
        notes = [f"{path.name} shares {shared:,} of its {second.node_count:,} nodes.", second.reading, *second.warnings]
        notes += ["Its directions were combined, as the first file has none."] * (
            second.directed and not source.directed
        )
        return both, step, " ".join(dict.fromkeys(filter(None, notes)))

    def show(found: tuple[Network, OneFile, str]) -> None:
        for lane in (PERIODS, *map(run_lane, session.state.document.works)):
            session.tasks.cancel(lane)
        session.state.open(_with_file(session.state.document, found[0], found[1]))
        session.state.mark_unsaved()
        report(found[2])
        show_file(session, session.state.document.files[-1])

    session.tasks.start(Lane.OPEN, Task(read, show, f"Opening {path.name}", fail))


def _with_file(document: Document, both: Network, second: OneFile) -> Document:
    first: tuple[OneFile, ...] = () if document.files else (whole_file(document.source),)

    def moved(steps: Steps) -> Steps:
        return (*first, *steps)

    works = {
        moved(steps): replace(work, network=on_larger_source(work.network, both))
        for steps, work in document.works.items()
    }
    return replace(
        document,
        network=works.pop(moved(document.steps)).network,
        steps=moved(document.steps),
        plan=moved(document.plan),
        shelved=works,
        periods={name: moved(steps) for name, steps in document.periods.items()},
        files=(*first, *document.files, second),
    )


def show_file(session: Session, file: OneFile) -> None:
    """Under the same filters."""
    filters = session.state.document.trail[0][1][1:]
    go_to(session, "change of file", (file, *filters))
