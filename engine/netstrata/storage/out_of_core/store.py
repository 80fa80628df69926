"""A folder that holds a network too large for memory, as arrays to be memory-mapped."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from netstrata.core.graph import Graph
from netstrata.core.texts import text_array
from netstrata.errors import InputError

STORE_VERSION = 1
MANIFEST, NAMES = "store.json", "names.txt"
ARRAYS = {"indptr": "<i4", "indices": "<i4", "weights": "<f8"}


@dataclass(frozen=True, eq=False)
class Store:
    folder: Path
    graph: Graph
    """Undirected, as `Network.graph` would be."""
    directed: bool
    weighted: bool
    warnings: tuple[str, ...]

    def names(self, block: int) -> Iterator[np.ndarray]:
        with (self.folder / NAMES).open(encoding="utf-8", newline="\n") as file:
            while lines := [line[:-1] for line in islice(file, block)]:
                yield text_array(lines)


def is_store(path: Path) -> bool:
    return (path / MANIFEST).is_file()


def open_store(folder: Path) -> Store:
    try:
        manifest = json.loads((folder / MANIFEST).read_text())
        if manifest["version"] > STORE_VERSION:
            raise InputError(f"Cannot read {folder.name}. It was written by a newer Netstrata.")
        graph = Graph.of(*(np.memmap(folder / name, kind, "r") for name, kind in ARRAYS.items()))
        count, entries = graph.node_count, len(graph.indices)
        in_order = (
            graph.indptr[0] == 0 and graph.indptr[-1] == entries == len(graph.weights) and graph.degrees().min() >= 0
        )
        with (folder / NAMES).open("rb") as names:
            if not (
                in_order and count == sum(1 for _ in names) and 0 <= graph.indices.min() <= graph.indices.max() < count
            ):
                raise ValueError("its files do not fit together")
        return Store(folder, graph, bool(manifest["directed"]), bool(manifest["weighted"]), tuple(manifest["warnings"]))
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(f"Cannot read {folder.name}. The store is damaged ({error}).") from None
