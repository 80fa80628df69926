"""Turns the names in a table into node numbers."""

import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netstrata.core.escapes import unguarded
from netstrata.core.texts import in_pieces, pieces
from netstrata.readers.cells.interning import intern
from netstrata.readers.cells.raw_table import RawTable, by_row
from netstrata.runtime.progress import Progress

_MOST_TYPED_NAMES = 20_000
# Zero-width spaces and direction marks, which come along with text copied from a web page.
_INVISIBLE = "\u200b\u200e\u200f\u2060"


def plain_name(cell: str) -> str:
    """Without a spreadsheet guard or invisible ends. 'é' stored as one character or as two is the same name."""
    return unicodedata.normalize("NFC", unguarded(cell.strip(_INVISIBLE)))


def column_cells(table: RawTable, index: int) -> list[str]:
    return [plain_name(cell) for cell in table.column(index).to_pylist()]


def unguarded_cells(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    if not pc.any(pc.starts_with(cells, "'")).as_py():
        return cells
    return pa.chunked_array([list(map(unguarded, chunk.to_pylist())) for chunk in cells.chunks], pa.string())


def number_names(
    sources: pa.ChunkedArray, targets: pa.ChunkedArray, progress: Progress
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Distinct names in order of first mention, and each cell's index among them (−1 for an empty cell)."""
    texts, codes = intern([by_row([sources[rows], targets[rows]]) for rows in pieces(len(sources))], progress)
    if not pc.all(pc.string_is_ascii(texts)).as_py() or pc.any(pc.starts_with(texts, "'")).as_py():
        texts, same = intern([pa.array([plain_name(name) for name in texts.to_pylist()], pa.string())], progress)
        codes = same[codes]
    if (empty := pc.index(texts, "").as_py()) >= 0:
        texts, codes = texts.filter(pc.not_equal(texts, "")), np.where(codes == empty, -1, codes - (codes > empty))
    return in_pieces(len(texts), lambda piece: texts[piece].to_pylist()), codes[::2].copy(), codes[1::2].copy()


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
