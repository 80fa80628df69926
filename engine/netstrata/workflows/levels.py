"""The evidence for a result's levels, as plain values."""

from typing import Any

from netstrata.evidence.rewiring import rewiring_test
from netstrata.results.result import Result
from netstrata.results.verdict import Verdict
from netstrata.runtime.progress import Progress


def level_summary(result: Result, progress: Progress) -> dict[str, Any]:
    """The rewiring test runs only if no level is supported."""
    verdict = Verdict.of(result, None if result.supported else rewiring_test(result.network, progress))
    levels = [
        {
            "level": level,
            "communities": result.clustering(level).count,
            "small_pieces": result.clustering(level).count - result.group_count(level),
            "modularity": result.quality(level).modularity,
            "supported": result.supports[level].supported,
            "bits_saved": round(result.supports[level].bits_saved, 3) + 0.0,
        }
        for level in result.all_levels
    ]
    words = " ".join([verdict.sentence, *verdict.caveats])
    return {"evidence": verdict.evidence, "verdict": words, "best": result.best_level, "levels": levels}
