"""Scores every level of what a method found."""

from functools import partial

from netstrata.core.network import Network
from netstrata.evidence.support import Support, level_support, lone_support
from netstrata.evidence.tallies import Baseline
from netstrata.measures.quality import Quality, assess
from netstrata.results.result import Findings, Level
from netstrata.runtime.parallel import map_items
from netstrata.runtime.progress import Progress


def qualities_of(findings: Findings, network: Network, progress: Progress) -> dict[Level, Quality]:
    score = partial(assess, network.graph, strengths=network.graph.strengths(), large=network.in_large_components)
    return dict(zip(findings.clusterings, map_items(score, list(findings.clusterings.values()), progress), strict=True))


def supports_of(findings: Findings, network: Network, progress: Progress) -> dict[Level, Support]:
    baseline = Baseline.of(network.graph, network.components)
    named = (lone_support(baseline, clustering) for clustering in findings.named.values())
    return dict(
        zip(findings.clusterings, [*level_support(baseline, findings.hierarchy, progress), *named], strict=True)
    )
