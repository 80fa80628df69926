"""Compiles the kernels, or loads them from their cache, before the user needs them."""

from netstrata.layout.multilevel import force_layout
from netstrata.layout.overview import overview
from netstrata.methods import DEFAULT_METHOD, METHODS
from netstrata.runtime.progress import Progress
from netstrata.spectral.eigenspace import Eigenspace


def warm_up(progress: Progress) -> None:
    """Do the main job once on a small network."""
    from netstrata.generate.planted import two_level

    result = METHODS[DEFAULT_METHOD].run(two_level(60, 2, 4, mean_degree=6), {}, 0, progress.part(0, 0.55))
    force_layout(result, progress.part(0.55, 0.9, "Layout"))
    if space := result.piece(Eigenspace):
        overview(space, progress.part(0.9, 1, "Overview"))
