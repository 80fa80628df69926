"""The one kind of result that every method returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from netstrata.core.clustering import Clustering
from netstrata.core.hierarchy import Hierarchy
from netstrata.core.network import Network
from netstrata.errors import InputError
from netstrata.leadership.densities import Densities
from netstrata.measures.quality import Quality
from netstrata.results.similarity import Similarity
from netstrata.spectral.codebook import Scan
from netstrata.spectral.eigenspace import Eigenspace
from netstrata.zoom.tie_strengths import TieStrengths

Level = int | str
"""Picks a clustering of a result: a level's number, from 1, or the name of a named clustering."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Findings:
    """What a method works out. Views use the optional parts where they are present."""

    hierarchy: Hierarchy
    named: Mapping[str, Clustering] = field(default_factory=dict)
    """Clusterings that need not lie on one level."""
    preferred: Level | None = None
    """The method's own choice of clustering, if it makes one."""
    captions: Mapping[int, str] = field(default_factory=dict)
    """A word or two on what some levels are."""
    similarity: Similarity | None = None
    ties: TieStrengths | None = None
    densities: Densities | None = None
    eigenspace: Eigenspace | None = None
    scan: Scan | None = None
    cluster_counts: Mapping[Level, int] = field(default_factory=dict)
    """The k of each clustering that was decoded from the eigenspace by a codebook."""
    branch_cuts: Mapping[str, np.ndarray] = field(default_factory=dict)
    """For a named clustering that came from the tree: its branches, as rows of (level, community)."""
    second_parents: np.ndarray = field(default_factory=lambda: np.empty((0, 3), np.int64))
    """Rows of (level, community, a further parent in the next level)."""
    cohesion_drops: tuple[np.ndarray, ...] = ()
    """For each level, how much denser each community is than its parent."""
    memo: object = None
    """What the method can use again for a variation of this run. It is never saved."""
    facts: Mapping[str, str] = field(default_factory=dict)
    """Figures about the run, worded for display."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Findings):
    """A method's findings with their scores, and all that is needed to repeat the run."""

    network: Network
    method: str
    title: str
    settings: Mapping[str, Any]
    seed: int
    seconds: float
    qualities: Mapping[Level, Quality]

    def __repr__(self) -> str:
        return f"<Result {self.title}: {[level.count for level in self.levels]} communities by level>"

    @property
    def levels(self) -> tuple[Clustering, ...]:
        """From the finest to the root: `levels[0]` is level 1."""
        return self.hierarchy.levels

    @property
    def all_levels(self) -> list[Level]:
        return [*range(1, len(self.levels) + 1), *self.named]

    @property
    def modularity_level(self) -> int:
        """The level of highest modularity."""
        return 1 + int(np.argmax([self.qualities[number + 1].modularity for number in range(len(self.levels))]))

    @property
    def map_level(self) -> int:
        """The level of shortest map-equation length, which tends to be finer."""
        lengths = [self.qualities[number + 1].map_length for number in range(len(self.levels))]
        return 1 + int(np.argmin(np.round(lengths, 9)))

    @property
    def best_level(self) -> Level:
        return self.modularity_level if self.preferred is None else self.preferred

    def clustering(self, level: Level = "best") -> Clustering:
        """The clustering at a level (from 1), a named one, or the best."""
        level = self.resolved(level)
        return self.named[level] if isinstance(level, str) else self.levels[level - 1]

    def quality(self, level: Level = "best") -> Quality:
        return self.qualities[self.resolved(level)]

    def communities(self, level: Level = "best") -> list[set[str]]:
        """The names in each community, largest community first."""
        groups: list[set[str]] = [set() for _ in range(self.clustering(level).count)]
        for name, numbers in zip(self.network.names.tolist(), self.clustering(level).memberships(), strict=True):
            for number in numbers:
                groups[number - 1].add(name)
        return groups

    def resolved(self, level: Level) -> Level:
        """The cut that a level, a name or 'best' stands for."""
        if level == "best":
            return self.best_level
        if level not in self.qualities:
            names = "".join(f", '{name}'" for name in self.named)
            raise InputError(f"There is no level {level}. This result has levels 1 to {len(self.levels)}{names}.")
        return level
