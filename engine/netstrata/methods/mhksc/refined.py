"""The levels of MH-KSC, mended for real networks.

A draft comes from the eigenspace. Its most modular level and the supported ones below it are polished from the top
down, each inside the last. The levels between and above them are then grouped afresh from the polished ones, and last
the supported levels above are mended.
"""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from netstrata.core.clustering import common_parts, lifted
from netstrata.core.graph import group_members
from netstrata.core.network import Network
from netstrata.core.vectors import group_sums
from netstrata.evidence.support import own_savings, supported_among
from netstrata.evidence.tallies import Baseline
from netstrata.measures.nested import INNER_WEIGHT, NestedSums
from netstrata.methods.mhksc.ground import ground_level
from netstrata.methods.mhksc.merging import Sums, levels_above
from netstrata.modularity.joining import joined_to_neighbours
from netstrata.modularity.louvain import first_level
from netstrata.modularity.moves import move_nodes
from netstrata.modularity.polish import Polisher, resolution_between
from netstrata.runtime.parallel import map_items, side_by_side
from netstrata.runtime.progress import Progress
from netstrata.spectral.eigenspace import Eigenspace


def levels(network: Network, space: Eigenspace, ground_threshold: float, progress: Progress) -> list[np.ndarray]:
    """Every community is connected, and a small component is one community at each level below the root."""
    graph, components = network.graph, network.components
    if space.model is None:
        return [components]
    whole = Polisher(graph, graph.strengths(), progress.silent())
    ground = ground_level(whole, space, components, ground_threshold)
    draft = levels_above(whole, partial(_sums, space.coordinates, slice(None)), ground)
    progress.step(0.35)
    start = int(np.argmax(list(_modularities(whole, draft))))
    # Following edges is bound by the wait for memory, which is far shorter once neighbours are numbered alike.
    order = group_members(draft[start], draft[start].max() + 1)[0]
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    ordered = Polisher(graph.reordered(order), whole.strengths[order], whole.progress)
    sums_of = partial(_sums, space.coordinates, places)
    found = _polished(ordered, components[order], sums_of, [labels[order] for labels in draft], start, progress)
    return map_items(lambda labels: labels[places], found, whole.progress)


def _modularities(whole: Polisher, nested: list[np.ndarray]) -> Iterator[float]:
    groups, total = NestedSums.of(whole.graph, whole.strengths), whole.strengths.sum()
    for labels in nested:
        groups = groups.up_to(labels)
        yield 2 * groups.sums[:, INNER_WEIGHT].sum() / total - np.sum((groups.sums[:, 0] / total) ** 2)


def _sums(coordinates: np.ndarray, places: np.ndarray | slice, labels: np.ndarray) -> np.ndarray:
    return group_sums(coordinates, labels[places], labels.max() + 1)


def _polished(
    whole: Polisher, components: np.ndarray, sums_of: Sums, draft: list[np.ndarray], start: int, progress: Progress
) -> list[np.ndarray]:
    """`start` is the most modular level of the draft."""
    baseline = Baseline.of(whole.graph, components)
    most_modular, supported = side_by_side(
        partial(_most_modular, whole, draft[start], draft[:start][::-1]),
        partial(supported_among, baseline, draft, whole.progress),
        progress,
    )
    inner, labels = whole, _without_crumbs(whole, baseline, most_modular, components)
    supported, stretches = [index for index in supported if index <= start], []
    for step, index in enumerate([*supported, 0]):
        progress.step(0.6 + 0.4 * step / (len(supported) + 1))
        above, (inner, labels) = side_by_side(
            partial(levels_above, inner, sums_of, labels),
            partial(_polished_inside, whole, baseline if step < len(supported) else None, labels, draft[: index + 1]),
            progress,
        )
        stretches.append(above)
    # Each stretch ends with the level that starts the one before it.
    finer = [level for stretch in (levels_above(inner, sums_of, labels), *stretches[:0:-1]) for level in stretch[:-1]]
    return _mended_top(whole, baseline, sums_of, [*finer, *stretches[0]], len(finer) + 1)


def _polished_inside(
    whole: Polisher, baseline: Baseline | None, parents: np.ndarray, draft: list[np.ndarray]
) -> tuple[Polisher, np.ndarray]:
    """The last level of `draft`. With no `baseline` nothing merges, so the ground stays as fine as it was made."""
    inner = whole.within(parents)
    labels = inner.graph.components(draft[-1])
    resolution = whole.resolution(labels)
    if baseline is None:
        return inner, inner.polished(labels, draft[-2::-1], resolution)
    labels = inner.polished(inner.merged(labels, resolution), draft[-2::-1], resolution)
    return inner, _without_crumbs(inner, baseline, labels, parents)


def _mended_top(
    whole: Polisher, baseline: Baseline, sums_of: Sums, found: list[np.ndarray], first: int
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
            own_sums = partial(_sums, sums_of(found[finer]), slice(None))
            higher = levels_above(Polisher(items, volumes, whole.progress), own_sums, after)
            higher = [labels[found[finer]] for labels in higher[: max(len(higher) - 1, 1)]]
            found = [*found[:finer], *between, *higher, *found[parent:]]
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
    if not (small := 10 * sizes < np.sum(sizes**2.0) / len(labels)).any():
        return labels
    savings, items = side_by_side(
        partial(own_savings, baseline, labels, parents), partial(polisher.graph.contracted, labels), polisher.progress
    )
    return joined_to_neighbours(items, crumbs)[labels] if (crumbs := small & (savings <= 0)).any() else labels
