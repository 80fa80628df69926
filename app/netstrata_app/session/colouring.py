"""Gives a new run the colours that its nodes wore last."""

import numpy as np

from netstrata.layout.palette import Palette
from netstrata.results.result import Result
from netstrata_app.state.document import Document
from netstrata_app.state.shown import palette_of


def coloured_after(document: Document, result: Result, worn: np.ndarray | None = None) -> Result:
    """It takes a while, so call it off the window's thread."""
    last = next((work.shown for work in reversed(document.works.values()) if work.shown), None)
    worn = document.worn_colours(result.network) if worn is None else worn
    palette = palette_of(result, Palette.of(result, worn, last.palette.picked if last else ()))
    for level in result.all_levels:
        palette.at(result, level)
    return result
