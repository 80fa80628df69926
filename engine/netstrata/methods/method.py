"""What a method is to the rest of the program."""

import dataclasses
import importlib
import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from netstrata.core import settings
from netstrata.core.network import Network
from netstrata.core.pieces import Piece
from netstrata.measures.quality import assess
from netstrata.results.result import Findings, Level, Result
from netstrata.runtime.parallel import map_items, single_threaded_blas
from netstrata.runtime.progress import Progress


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    summary: str
    """One sentence on the question that the method answers."""
    paper: str
    settings_class: type
    module: str
    """Holds `find(network, settings, seed, progress) -> Findings`. It is imported on first use."""
    gives: tuple[type[Piece], ...] = ()
    """The pieces that it is run for when a tool needs one."""
    uses_direction: bool = False
    uses_proximity: bool = False
    quick_up_to: int = sys.maxsize
    """Beyond this many nodes it is slow, so it runs only when asked for by name."""

    def changed(self, values: Mapping[str, Any]) -> dict[settings.Setting, Any]:
        """The settings whose values differ from their defaults."""
        return {
            item: values[item.name]
            for item in settings.describe(self.settings_class)
            if values.get(item.name, item.default) != item.default
        }

    def run(
        self, network: Network, values: Mapping[str, Any], seed: int, progress: Progress, earlier: Result | None = None
    ) -> Result:
        """`earlier` is a run on the same network whose slow part still holds, for methods that can use one."""
        chosen = settings.build(self.settings_class, values, self.title)
        seed = settings.SEED.checked(seed)
        started = time.perf_counter()
        with single_threaded_blas():
            find = importlib.import_module(self.module).find
            findings: Findings = find(network, chosen, seed, progress.part(0, 0.95), *([earlier] if earlier else []))
        progress = progress.part(0.95, 1, "Scoring the levels")
        clusterings: dict[Level, Any] = {**dict(enumerate(findings.hierarchy.levels, 1)), **findings.named}  # type: ignore[dict-item]
        score = partial(assess, network.graph, strengths=network.graph.strengths())
        qualities = dict(zip(clusterings, map_items(score, list(clusterings.values()), progress), strict=True))
        parts = {item.name: getattr(findings, item.name) for item in dataclasses.fields(Findings)}
        if network.directed and not self.uses_direction:
            parts["notes"] = (network.direction_note, *findings.notes)
        if network.proximity and not self.uses_proximity:
            parts["notes"] = (f"{self.title} worked on the nearest-neighbour graph.", *findings.notes)
        progress.check()
        findings.hierarchy.prepared()
        return Result(
            **parts,
            network=network,
            method=self.name,
            title=self.title + (" (published)" if getattr(chosen, "published", False) else ""),
            settings=dataclasses.asdict(chosen),
            seed=seed,
            seconds=time.perf_counter() - started,
            qualities=qualities,
        )


def published_setting() -> Any:
    """The switch between the two variants of a method that has both."""
    return settings.setting(
        False,
        "As published",
        "Follow the paper exactly, to reproduce it. The refined default does better on real networks.",
    )


def resolution_setting() -> Any:
    return settings.setting(1.0, "Resolution", "Higher gives more and smaller communities.", low=0.01, high=100.0)
