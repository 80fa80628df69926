"""Settles points under springs, repulsion and gravity.

In the plane, 1/d repulsion inside a pull of stiffness k spreads mass evenly at density k/π. So gravity sets
how large the whole picture is, and the further pull to a community's centre sets how much of it stays empty.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from netstrata.core.graph import Graph
from netstrata.layout.repulsion import repulsion
from netstrata.runtime.compiled import LOOK_AHEAD, prefetch, vector_kernel
from netstrata.runtime.parallel import map_blocks
from netstrata.runtime.progress import Progress

GRAVITY = 0.36
COMMUNITY_PULL = 0.18
REGION_PULL = 0.16
"""The part of gravity that draws a body to the coarser communities that hold its own."""
_MOMENTUM = 0.85


@dataclass(frozen=True, eq=False)
class Bodies:
    """Nodes, or groups of nodes, to be placed."""

    springs: Graph
    masses: np.ndarray
    communities: np.ndarray
    regions: tuple[np.ndarray, ...] = ()
    """For some coarser levels, the community that holds each of `communities`."""

    def merged(self, groups: np.ndarray) -> "Bodies":
        communities = np.zeros(groups.max() + 1, np.int32)
        communities[groups] = self.communities
        return Bodies(self.springs.contracted(groups), np.bincount(groups, self.masses), communities, self.regions)


def settle(
    bodies: Bodies, positions: np.ndarray, steps: int, reach: float, progress: Progress, on_step: Callable[[], None]
) -> None:
    """Move `positions` in place. A body moves at most `reach` in the first step, and far less by the last."""
    velocities = np.zeros_like(positions)
    for step in range(steps):
        progress.step(step / steps)
        field = repulsion(positions, bodies.masses, progress)
        centres = _centres(positions, bodies.masses, bodies.communities)
        centres = _targets(centres, bodies.regions)
        limit = reach * (1 - 0.97 * step / steps) ** 2
        accelerate = partial(
            _accelerate, bodies.springs, bodies.masses, bodies.communities, centres, positions, field, limit, velocities
        )
        map_blocks(accelerate, len(positions), 50_000, progress.silent())
        positions += velocities
        on_step()


def _targets(centres: np.ndarray, regions: tuple[np.ndarray, ...]) -> np.ndarray:
    """Where a community's members are drawn to: its centre, shifted toward the centres of its regions."""
    targets, places, masses = centres.copy(), centres[:, :2].astype(np.float32), centres[:, 2].copy()
    for region in regions:
        own = region[: len(centres)].copy()
        targets[:, :2] += REGION_PULL / COMMUNITY_PULL / len(regions) * _centres(places, masses, own)[own, :2]
    return targets


@vector_kernel
def _centres(positions: np.ndarray, masses: np.ndarray, communities: np.ndarray) -> np.ndarray:
    """Each community's centre of mass, and its mass."""
    sums = np.zeros((communities.max() + 1, 3))
    for body in range(len(positions)):
        sums[communities[body], 0] += masses[body] * positions[body, 0]
        sums[communities[body], 1] += masses[body] * positions[body, 1]
        sums[communities[body], 2] += masses[body]
    for community in range(len(sums)):
        sums[community, 0] /= max(sums[community, 2], 1.0)
        sums[community, 1] /= max(sums[community, 2], 1.0)
    return sums


@vector_kernel
def _accelerate(
    springs: Graph,
    masses: np.ndarray,
    communities: np.ndarray,
    centres: np.ndarray,
    positions: np.ndarray,
    field: np.ndarray,
    limit: float,
    velocities: np.ndarray,
    start: int,
    stop: int,
) -> None:
    """Add force over stiffness to each velocity, which keeps hubs as stable as leaves."""
    for body in range(start, stop):
        x, y = positions[body, 0], positions[body, 1]
        pull_x = pull_y = stiffness = 0.0
        for entry in range(springs.indptr[body], springs.indptr[body + 1]):
            prefetch(positions, springs.indices[min(entry + 2 * LOOK_AHEAD, len(springs.indices) - 1)])
            other, weight = springs.indices[entry], springs.weights[entry]
            pull_x += weight * (positions[other, 0] - x)
            pull_y += weight * (positions[other, 1] - y)
            stiffness += weight
        community, mass = communities[body], masses[body]
        force_x = field[body, 0] + pull_x / mass - GRAVITY * x + COMMUNITY_PULL * (centres[community, 0] - x)
        force_y = field[body, 1] + pull_y / mass - GRAVITY * y + COMMUNITY_PULL * (centres[community, 1] - y)
        stiffness = stiffness / mass + GRAVITY + COMMUNITY_PULL + 0.5 * field[body, 2]
        speed_x = _MOMENTUM * velocities[body, 0] + force_x / stiffness
        speed_y = _MOMENTUM * velocities[body, 1] + force_y / stiffness
        brake = min(1.0, limit / (np.sqrt(speed_x * speed_x + speed_y * speed_y) + 1e-9))
        velocities[body, 0], velocities[body, 1] = speed_x * brake, speed_y * brake
