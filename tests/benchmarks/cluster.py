"""When Dask pays."""

from functools import partial

import netstrata
from tests.benchmarks.harness import benchmark, real, timed


@benchmark
def dask():
    """seconds, with workers of one thread on this machine"""
    from distributed import LocalCluster

    runs = {
        "MH-KSC on Enron": partial(netstrata.cluster, real("Enron")),
        "ECG of 128 on Enron": partial(netstrata.cluster, real("Enron"), "ecg", ensemble_size=128),
        "Exact densities on PGP": partial(netstrata.cluster, real("PGP"), "density", rsp="exact"),
    }
    rows = {title: {"Work": title, "Threads, no Dask": timed(run, 2)[0]} for title, run in runs.items()}
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    for count in (1, 2):
        with LocalCluster(n_workers=count, threads_per_worker=1, **options) as cluster:
            netstrata.cluster(real("football"), "ecg", scheduler=cluster.scheduler_address)
            for title, run in runs.items():
                rows[title][f"Workers: {count}"] = timed(partial(run, scheduler=cluster.scheduler_address), 1)[0]
    yield from rows.values()
