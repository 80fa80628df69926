"""Turns the names in a table into node numbers."""

import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netstrata.io.guard import unguarded
from netstrata.io.table import Table, flags
from netstrata.progress import Progress
from netstrata.texts import in_pieces

_MOST_TYPED_NAMES = 20_000
# Zero-width spaces and direction marks, which come along with text copied from a web page.
_INVISIBLE = "\u200b\u200e\u200f\u2060"


def plain_name(cell: str) -> str:
    """Without a spreadsheet guard or invisible ends. 'é' stored as one character or as two is the same name."""
    return unicodedata.normalize("NFC", unguarded(cell.strip(_INVISIBLE)))


def column_cells(table: Table, index: int) -> list[str]:
    return [plain_name(cell) for cell in table.column(index).to_pylist()]


def number_names(
    sources: pa.ChunkedArray, targets: pa.ChunkedArray, progress: Progress
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Distinct names in order of first mention, and each cell's index among them (−1 for an empty cell)."""
    encoded = pc.dictionary_encode(pa.chunked_array([*sources.chunks, *targets.chunks], pa.string()))
    progress.check()
    dictionary = encoded.chunks[-1].dictionary
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in encoded.chunks])
    if not pc.all(pc.string_is_ascii(dictionary)).as_py() or pc.any(pc.starts_with(dictionary, "'")).as_py():
        same = pc.dictionary_encode(pa.array([plain_name(name) for name in dictionary.to_pylist()]))
        dictionary, codes = same.dictionary, same.indices.to_numpy()[codes]
    ends = codes.reshape(2, -1)
    first = np.full(len(dictionary), codes.size)
    for side in (0, 1):
        np.minimum.at(first, ends[side], np.arange(side, codes.size, 2))
    order = np.argsort(first)
    order = order[flags(pc.not_equal(dictionary, ""))[order]]
    index = np.full(len(dictionary), -1, np.int32)
    index[order] = np.arange(len(order))
    ordered = dictionary.take(order)
    return in_pieces(len(order), lambda piece: ordered[piece].to_pylist()), index[ends[0]], index[ends[1]]


def lookalikes(names: np.ndarray) -> list[str]:
    """Names are kept exactly, but 'Dora' and 'dora.' are likely one node, as are 7 and 7.0."""
    if len(names) > _MOST_TYPED_NAMES:
        return []
    seen: dict[str, str] = {}
    for name in names.tolist():
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().removesuffix(".0").rstrip(".").split())
        if seen.setdefault(plain, name) != name:
            return [f"Some names look alike but were kept apart, such as '{seen[plain][:60]}' and '{name[:60]}'."]
    return []
