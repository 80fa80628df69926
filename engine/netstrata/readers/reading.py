"""Reads a network, or a table of its nodes, from a file of any format."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from netstrata.core.network import Network
from netstrata.errors import InputError
from netstrata.readers.cells.raw_table import RawTable
from netstrata.readers.draft import finish
from netstrata.readers.opening import Opened, open_file
from netstrata.readers.options import DoubtError, ReadOptions
from netstrata.readers.tables import drafting, linking, node_table, proximities
from netstrata.runtime.progress import Progress

_MEASURED = {"similarity": proximities.read_similarity, "points": proximities.read_points}


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Puts the file's name in front of any `InputError`."""
    try:
        yield
    except InputError as error:
        error.args = (f"Cannot read {path.name}. {error}",)
        raise


def read_network(path: Path, options: ReadOptions, progress: Progress, can_ask: bool = False) -> Network:
    """An `InputError` names the file, the cause and, where there is one, the line.

    With `can_ask`, a doubtful guess raises `DoubtError`; otherwise it becomes a warning.
    """
    with naming(path):
        opened = open_file(path, options, progress.part(0, 0.5, "Reading the file"))
        network, doubts = build(opened, path.name, options, progress.part(0.5, 1, "Building the network"))
    if can_ask and (opened.doubts or doubts):
        raise DoubtError(" ".join([*opened.doubts, *doubts]))
    network = replace(network, warnings=(*opened.doubts, *opened.warnings, *network.warnings))
    return with_node_table(network, Path(options.nodes), progress.silent())[0] if options.nodes else network


def read_table(path: Path, progress: Progress) -> RawTable:
    opened = open_file(path, ReadOptions(), progress, as_table=True)
    if opened.table is None:
        raise InputError("It is not a table.")
    return opened.table


def with_node_table(network: Network, path: Path, progress: Progress) -> tuple[Network, list[str]]:
    with naming(path):
        joined, report = node_table.join(network, read_table(path, progress), path.name)
    return replace(joined, warnings=(*network.warnings, *report)), report


def build(opened: Opened, title: str, options: ReadOptions, progress: Progress) -> tuple[Network, list[str]]:
    """The network, and those of its warnings that are doubts."""
    if options.input in _MEASURED:
        if opened.table is None:
            raise InputError("Similarities and points must come as a table.")
        return _MEASURED[options.input](opened.table, title, options, progress), []
    if opened.table is not None:
        draft = drafting.read_table(opened.table, options, progress.part(0, 0.6))
    else:
        assert opened.reader is not None
        draft = opened.reader(opened.data, options, progress.part(0, 0.8))
    if options.link and not draft.construction:
        draft = linking.one_side(draft, options)
    progress.step(0.8)
    network = finish(draft, title, options)
    if opened.nodes:
        name, table = opened.nodes
        try:
            network, report = node_table.join(
                network, table, name, add_missing=not (network.columns or network.drawing)
            )
        except InputError as error:
            report = [f"Left out {name}. {error}"]
        network = replace(network, warnings=(*network.warnings, *report))
    return network, draft.doubts
