"""A result as plain data."""

from typing import Any

import numpy as np

from netstrata.core.clustering import Clustering
from netstrata.core.hierarchy import Hierarchy
from netstrata.core.network import Network
from netstrata.measures.quality import Quality
from netstrata.methods import method_named
from netstrata.results.result import Level, Result
from netstrata.spectral.codebook import Scan
from netstrata.storage import models
from netstrata.storage.archive import Reader, Writer, require

_SCORES = ("modularity", "conductance", "coverage", "map_length")


def store_result(result: Result, out: Writer) -> dict[str, Any]:
    def store_cut(cut: Level) -> dict[str, Any]:
        clustering, quality = result.clustering(cut), result.quality(cut)
        drops = result.cohesion_drops[cut - 1] if isinstance(cut, int) and result.cohesion_drops else None
        return {
            "cut": cut,
            "count": clustering.count,
            "labels": out.array(clustering.labels),
            "extra": out.array(clustering.extra),
            **{score: getattr(quality, score) for score in _SCORES},
            "inner_edges": out.array(quality.inner_edges),
            "densities": out.array(quality.cohesions),
            "conductances": out.array(quality.conductances),
            "caption": result.captions.get(cut) if isinstance(cut, int) else None,
            "k": result.cluster_counts.get(cut),
            "branches": out.array(result.branch_cuts[cut])
            if isinstance(cut, str) and cut in result.branch_cuts
            else None,
            "density_drops": None if drops is None else out.array(drops),
        }

    return {
        "method": result.method,
        "title": result.title,
        "settings": dict(result.settings),
        "seed": result.seed,
        "seconds": result.seconds,
        "facts": dict(result.facts),
        "notes": result.notes,
        "preferred": result.preferred,
        "order": out.array(result.hierarchy.order),
        "cuts": [store_cut(cut) for cut in result.all_levels],
        "second_parents": out.array(result.second_parents),
        "scan": result.scan and {"ks": out.array(result.scan.ks), "scores": out.array(result.scan.scores)},
        "similarity": models.store_similarity(result.similarity, out),
        "eigenspace": models.store_eigenspace(result.eigenspace, out),
        "densities": models.store_densities(result.densities, out),
        "ties": models.store_ties(result.ties, out),
    }


def load_result(stored: Any, source: Reader, network: Network) -> Result:
    count, cuts = network.node_count, {item["cut"]: item for item in stored["cuts"]}
    clusterings = {cut: _load_clustering(item, source, count) for cut, item in cuts.items()}
    levels = tuple(clusterings[number + 1] for number in range(sum(isinstance(cut, int) for cut in cuts)))
    hierarchy = Hierarchy(levels, source.array(stored["order"], np.int32, count, within=(0, count)))
    require(levels[-1].count == 1 and np.bincount(hierarchy.order).max() == 1, "a hierarchy is broken")
    require(stored["preferred"] in (None, *cuts), "a result prefers a level that it lacks")

    def given(key: str) -> dict[Any, Any]:
        return {cut: item[key] for cut, item in cuts.items() if item[key] is not None}

    scan = stored["scan"]
    return Result(
        hierarchy=hierarchy.prepared(),
        named={cut: clustering for cut, clustering in clusterings.items() if isinstance(cut, str)},
        preferred=stored["preferred"],
        captions=given("caption"),
        cluster_counts=given("k"),
        branch_cuts={cut: load_branches(name, source, hierarchy) for cut, name in given("branches").items()},
        cohesion_drops=tuple(
            source.array(name, float, cuts[cut]["count"]) for cut, name in given("density_drops").items()
        ),
        second_parents=source.array(stored["second_parents"], np.int64, None, 3),
        scan=scan and Scan(source.array(scan["ks"], np.int64, None), source.array(scan["scores"], float, None)),
        similarity=models.load_similarity(stored["similarity"], source, network),
        eigenspace=models.load_eigenspace(stored["eigenspace"], source, count),
        densities=models.load_densities(stored["densities"], source, network),
        ties=models.load_ties(stored["ties"], source, network),
        facts=dict(stored["facts"]),
        notes=tuple(stored["notes"]),
        network=network,
        method=method_named(stored["method"]).name,
        title=str(stored["title"]),
        settings=dict(stored["settings"]),
        seed=int(stored["seed"]),
        seconds=float(stored["seconds"]),
        qualities={cut: _load_quality(item, source) for cut, item in cuts.items()},
    )


def load_branches(name: str, source: Reader, hierarchy: Hierarchy) -> np.ndarray:
    branches = source.array(name, np.int64, None, 2, within=(0, 2**31))
    counts = np.array([0, *(level.count for level in hierarchy.levels)])
    require((branches[:, 1] < counts[branches[:, 0]]).all(), "a cut names a branch that is not there")
    return branches


def _load_clustering(stored: Any, source: Reader, node_count: int) -> Clustering:
    count = int(stored["count"])
    extra = source.array(stored["extra"], np.int32, None, 2, within=(0, max(count, node_count)))
    require((extra < (node_count, count)).all(), "a membership is out of range")
    return Clustering(source.array(stored["labels"], np.int32, node_count, within=(-1, count)), count, extra)


def _load_quality(stored: Any, source: Reader) -> Quality:
    return Quality(
        **{score: float(stored[score]) for score in _SCORES},
        inner_edges=source.array(stored["inner_edges"], np.int64, stored["count"]),
        cohesions=source.array(stored["densities"], float, stored["count"]),
        conductances=source.array(stored["conductances"], float, stored["count"]),
    )
