"""Whether a result's communities are real, in an analyst's words."""

from dataclasses import dataclass

import numpy as np

from netstrata.core.network import Network
from netstrata.errors import counted
from netstrata.evidence.rewiring import Rewiring
from netstrata.results.result import Result

STRONG, WEAK, NONE = "strong", "weak", "none"
_NUMBER_WORDS = ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")


@dataclass(frozen=True)
class Verdict:
    evidence: str | None
    """`STRONG`, `WEAK` or `NONE`; None while no level is supported and the rewiring test has yet to run."""
    headline: str
    reason: str
    caveats: tuple[str, ...] = ()

    @property
    def sentence(self) -> str:
        return f"{self.headline}: {self.reason}."

    @staticmethod
    def of(result: Result, rewiring: Rewiring | None) -> "Verdict":
        caveats = _caveats(result.network)
        if counts := sorted(result.group_count(level) for level in result.scales):
            number = _NUMBER_WORDS[len(counts) - 1] if len(counts) <= len(_NUMBER_WORDS) else len(counts)
            return Verdict(STRONG, f"{number} clear scale{'s' * (len(counts) > 1)}", _scales(counts), caveats)
        if rewiring is None:
            return Verdict(None, "No clear communities", "no level explains the ties better than chance", caveats)
        if rewiring.beats_chance:
            reason = "the network is clumpier than a random one, but no level is clearly right"
            return Verdict(WEAK, "Weak evidence of communities", reason, caveats)
        large = np.count_nonzero(np.bincount(result.network.components[result.network.in_large_components]))
        where = f" inside its {large:,} separate parts" if large > 1 else ""
        return Verdict(NONE, f"No evidence of communities{where}", "a random network with these degrees looks the same")


def _scales(counts: list[int]) -> str:
    if len(counts) <= 2:
        return counted(counts[0], "group") + "".join(f", made of {count:,}" for count in counts[1:])
    return f"from {counted(counts[0], 'group')} down to {counts[-1]:,}"


def _caveats(network: Network) -> tuple[str, ...]:
    if network.construction:
        return (f"It is clumpy by construction, because {network.construction}. Even random data would show groups.",)
    # A sample keeps this quick enough for the window's thread.
    nodes = np.arange(0, network.node_count, 1 + network.node_count // 5000)
    ties = network.arcs.indptr[nodes + 1] - network.arcs.indptr[nodes]
    most = ties.max()
    if len(ties) >= 50 and 1 < most < network.node_count / 4 and np.mean(ties == most) >= 0.6:
        like = "a nearest-neighbour graph" if network.directed else "a grid"
        return (f"Most nodes have exactly {most} ties, as in {like}. Such networks are clumpy by construction.",)
    return ()
