"""The levels of MH-KSC, mended for real networks.

A draft comes from the eigenspace. Its most modular level and the supported ones below it are polished from the top
down, each inside the last. The levels between and above them are then grouped afresh from the polished ones, and last
the supported levels above are mended.
"""

from itertools import pairwise

import numpy as np

from netstrata.core.clustering import common_parts, lifted
from netstrata.core.graph import Graph
from netstrata.evidence.support import own_savings, supported_among
from netstrata.evidence.tallies import Baseline
from netstrata.methods.mhksc.ground import ground_level
from netstrata.methods.mhksc.merging import levels_above
from netstrata.modularity.joining import joined_to_neighbours
from netstrata.modularity.louvain import first_level
from netstrata.modularity.moves import move_nodes
from netstrata.modularity.polish import Polisher, resolution_between
from netstrata.runtime.progress import Progress
from netstrata.spectral.eigenspace import Eigenspace


def levels(graph: Graph, space: Eigenspace, ground_threshold: float, progress: Progress) -> list[np.ndarray]:
    """Every community is connected, and a small component is one community at each level below the root."""
    components = graph.components()
    if space.model is None:
        return [components]
    whole, baseline = Polisher(graph, graph.strengths(), progress.silent()), Baseline.of(graph, components)
    draft = levels_above(whole, space.coordinates, ground_level(whole, space, components, ground_threshold))
    progress.step(0.35)
    start = int(np.argmax([whole.modularity(labels) for labels in draft]))
    anchor = _without_crumbs(whole, baseline, _most_modular(whole, draft[start], draft[:start][::-1]), components)
    found = levels_above(whole, space.coordinates, anchor)
    coarse_count = len(found) - 1
    supported = [index for index in supported_among(baseline, draft, progress.silent()) if index <= start]
    for step, index in enumerate([*supported, 0]):
        progress.step(0.6 + 0.4 * step / (len(supported) + 1))
        inner, finer = whole.within(found[0]), draft[:index][::-1]
        labels = inner.graph.components(draft[index])
        resolution = whole.resolution(labels)
        if step < len(supported):
            labels = inner.polished(inner.merged(labels, resolution), finer, resolution)
            labels = _without_crumbs(inner, baseline, labels, found[0])
        else:
            # The ground level stays as fine as its threshold made it.
            labels = inner.polished(labels, finer, resolution)
        found = [*levels_above(inner, space.coordinates, labels)[:-1], *found]
    return _mended_top(whole, baseline, space, found, len(found) - coarse_count)


def _mended_top(
    whole: Polisher, baseline: Baseline, space: Eigenspace, found: list[np.ndarray], first: int
) -> list[np.ndarray]:
    """In each supported level from `first` up, the communities of the next supported one below may change sides.

    Single nodes do not: that would cost the most modular level more than it gains up here.
    """
    parent = len(found) - 1
    for index, finer in pairwise(supported_among(baseline, found, whole.progress)):
        if index < first:
            break
        items, volumes = whole.graph.contracted(found[finer]), np.bincount(found[finer], whole.strengths)
        before, above = lifted(found[index], found[finer]), lifted(found[parent], found[finer])
        items, order = items.inside(above), np.argsort(-volumes, kind="stable")
        resolution = resolution_between(items, volumes, before, above)
        after = items.components(move_nodes(items, volumes, before, order, whole.progress, resolution))
        if not common_parts(before, after).max() == before.max() == after.max():
            between = [
                items.inside(after).components(lifted(level, found[finer]))[found[finer]]
                for level in found[finer:index]
            ]
            higher = levels_above(whole.within(found[parent]), space.coordinates, after[found[finer]])
            found = [*found[:finer], *between, *higher[: max(len(higher) - 1, 1)], *found[parent:]]
        parent = index
    return found


def _most_modular(polisher: Polisher, labels: np.ndarray, finer: list[np.ndarray]) -> np.ndarray:
    """Besides the finer groups, the tight knots inside each community get a chance to move, as in Leiden."""
    labels = polisher.merged(labels)
    knots = first_level(polisher.graph.inside(labels), polisher.strengths, np.random.default_rng(0), polisher.progress)
    return polisher.merged(polisher.polished(labels, [*finer, knots], 1.0))


def _without_crumbs(polisher: Polisher, baseline: Baseline, labels: np.ndarray, parents: np.ndarray) -> np.ndarray:
    """A crumb saves nothing, and has under a tenth of the size of the average node's community."""
    sizes = np.bincount(labels)
    crumbs = (10 * sizes < np.sum(sizes**2.0) / len(labels)) & (own_savings(baseline, labels, parents) <= 0)
    return joined_to_neighbours(polisher.graph.contracted(labels), crumbs)[labels] if crumbs.any() else labels
