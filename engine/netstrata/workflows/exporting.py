"""Writes a network with its communities."""

from pathlib import Path

import numpy as np

from netstrata.core.clustering import Clustering
from netstrata.core.columns import Column
from netstrata.core.table import Table
from netstrata.errors import InputError
from netstrata.layout.colours import colours_of, hex_column
from netstrata.layout.multilevel import force_layout
from netstrata.layout.palette import Palette
from netstrata.leadership.densities import Densities, node_densities
from netstrata.leadership.leaders import Leaders
from netstrata.results.result import Level, Result
from netstrata.runtime.parallel import single_threaded_blas
from netstrata.runtime.progress import Progress
from netstrata.writers.networks import WRITERS, save_network
from netstrata.writers.networks.exported import Exported
from netstrata.writers.result_sheets import membership_column, node_sheet
from netstrata.writers.sheets import TABLE_SUFFIXES, CsvStyle, save_sheet

_UNITS = 20
"""Other programs draw nodes some ten units wide."""


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in (*WRITERS, *TABLE_SUFFIXES):
        raise InputError(f"Cannot write {path.name}: its name must end in {', '.join([*WRITERS, *TABLE_SUFFIXES])}.")


def community_columns(clustering: Clustering, names: Column) -> Table:
    """`names` has a row for each community."""
    return Table({"community": membership_column(clustering), "community_name": names[clustering.labels]})


def drawing_of(positions: np.ndarray | None, colours: np.ndarray | None) -> Table:
    """From what the window draws to what files hold."""
    places = (
        {} if positions is None else dict(zip("xy", (np.round(positions * [_UNITS, -_UNITS], 2) + 0.0).T, strict=True))
    )
    return Table(places | ({} if colours is None else {"colour": hex_column(colours)}))


def save_exported(exported: Exported, path: Path, style: CsvStyle, progress: Progress) -> None:
    """As a table of nodes or as a network, by the ending."""
    check_suffix(path)
    if path.suffix.lower() in WRITERS:
        save_network(exported, path, progress)
    else:
        save_sheet(node_sheet(exported.network, exported.own, attributes=exported.attributes), path, style, progress)


def as_first_shown(result: Result, level: Level, drawn: bool, progress: Progress) -> Exported:
    """With the names that the window would give and, if `drawn`, its positions and colours where none are stored."""
    network, clustering = result.network, result.clustering(level)
    with single_threaded_blas():
        densities = result.piece(Densities) or node_densities(network, progress.part(0, 0.3))[0]
    own = community_columns(clustering, Leaders.of(densities, clustering).community_names(network))
    positions = colours = None
    if drawn and "x" not in network.drawing:
        positions = force_layout(result, progress.part(0.3, 1, "Laying out"))
    if drawn and "colour" not in network.drawing:
        colours = colours_of(clustering.labels, Palette.of(result).at(result, result.resolved(level)))
    return Exported(network, own, drawing_of(positions, colours))
