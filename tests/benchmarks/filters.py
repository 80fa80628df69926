"""Filters and periods."""

from sklearn.metrics import adjusted_mutual_info_score

import netstrata
from tests.benchmarks.harness import benchmark
from tests.support import data_file


@benchmark
def school_hours():
    """AMI against the classes, in the primary school"""
    tables = data_file("tables")
    network = netstrata.read(tables / "primaryschool.csv.gz", nodes=tables / "primaryschool_metadata.txt")
    for name, result in netstrata.periods(network, "column 1", "hour").items():
        classes = result.network.attributes["column 2"]
        scores = [
            adjusted_mutual_info_score(classes, result.clustering(level).labels) for level in ("best", *result.scales)
        ]
        yield {"Hour": name, "People": len(classes), "Default level": scores[0], "Best supported": max(scores)}
