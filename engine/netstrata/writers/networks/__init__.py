"""Writes a network, with its communities and all its columns, for Gephi and Cytoscape."""

from pathlib import Path

from netstrata.errors import InputError
from netstrata.runtime.atomic import replacing
from netstrata.runtime.progress import Progress
from netstrata.writers.networks import cx2, gexf, graphml
from netstrata.writers.networks.exported import Exported

WRITERS = {".graphml": graphml.lines, ".gexf": gexf.lines, ".cx2": cx2.lines}


def save_network(exported: Exported, path: Path, progress: Progress) -> None:
    """The ending chooses the format."""
    if path.suffix.lower() not in WRITERS:
        raise InputError(f"Cannot write {path.name}: a network's name must end in {', '.join(WRITERS)}.")
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(WRITERS[path.suffix.lower()](exported, progress))
