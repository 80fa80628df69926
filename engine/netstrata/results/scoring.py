"""Scores every level of what a method found."""

from netstrata.core.network import Network
from netstrata.evidence.support import Support, level_support, lone_support
from netstrata.evidence.tallies import Baseline
from netstrata.measures.quality import Quality, assess_all
from netstrata.results.result import Findings, Level
from netstrata.runtime.progress import Progress


def qualities_of(findings: Findings, network: Network, progress: Progress) -> dict[Level, Quality]:
    clusterings, qualities = findings.clusterings, dict[Level, Quality]()
    scored = assess_all(network.graph, clusterings.values(), network.in_large_components)
    for level, quality in zip(clusterings, scored, strict=True):
        qualities[level] = quality
        progress.step(len(qualities) / len(clusterings))
    return qualities


def supports_of(findings: Findings, network: Network, progress: Progress) -> dict[Level, Support]:
    baseline = Baseline.of(network.graph, network.components)
    named = (lone_support(baseline, clustering) for clustering in findings.named.values())
    return dict(
        zip(findings.clusterings, [*level_support(baseline, findings.hierarchy, progress), *named], strict=True)
    )
