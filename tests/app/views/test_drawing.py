import numpy as np
import pytest

import netstrata
from netstrata.generate.planted import two_level
from netstrata_app.views.points.raster import Discs, Lines, draw_discs, draw_lines
from netstrata_app.views.tree.branches import visible_branches


@pytest.fixture(scope="module")
def result():
    return netstrata.cluster(two_level(1500, 5, 24))


def test_drawn_branches_and_wedges_cover_every_leaf_once(result):
    for least in (0.5, 70, 400):
        branches = visible_branches(result.hierarchy, 0, 1500, least)
        covered = sorted(leaf for branch in branches for start, stop in branch.folded() for leaf in range(start, stop))
        assert covered == list(range(1500))
        assert min(branch.stop - branch.start for branch in branches) >= least


def test_a_disc_covers_its_area():
    image = np.zeros((30, 30), np.uint32)
    draw_discs(image, Discs.of(np.array([[15.3, 14.6]]), 255, 8, 1), 1.0, 0)
    assert image.sum() / 255 == pytest.approx(np.pi * 64, rel=0.02)


@pytest.mark.parametrize("ends", [(5, 5, 45, 25), (20, 45, 10, 5), (-1e6, 10.5, 1e6, 10.5)])
def test_a_faint_line_lays_ink_in_proportion_to_its_visible_length(ends):
    image = np.zeros((50, 50), np.uint32)
    draw_lines(image, Lines.of(np.array([ends]), 255, 2, 0.2), 1.0, 1.0)
    length = min(np.hypot(ends[2] - ends[0], ends[3] - ends[1]), 50)
    assert image.sum() / 255 == pytest.approx(length * 2 * 0.2, rel=0.05)
