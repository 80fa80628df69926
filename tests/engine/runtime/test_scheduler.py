"""A real Dask scheduler with two worker processes, on loopback."""

import os
import signal
import socket

import numpy as np
import pytest
from distributed import Client, LocalCluster

import netstrata
from netstrata.errors import SchedulerError
from netstrata.generate.planted import two_level
from netstrata.methods import METHODS
from netstrata.runtime.progress import Progress
from netstrata.runtime.workers import on_scheduler


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def tasks_done(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def same(first, second):
    return np.array_equal([level.labels for level in first.levels], [level.labels for level in second.levels])


@pytest.mark.parametrize(("method", "settings"), [("ksc", {}), ("ecg", {}), ("density", {"rsp": "exact"})])
def test_results_equal_the_local_ones(client, monkeypatch, method, settings):
    monkeypatch.setattr("netstrata.leadership.densities.DENSE_UP_TO", 0)
    monkeypatch.setattr("netstrata.spectral.eigenspace.BLOCK", 100)
    network, before = two_level(600, 3, 9), tasks_done(client)
    remote = netstrata.cluster(network, method, scheduler=client.scheduler.address, **settings)
    assert tasks_done(client) > before + 5 and same(remote, netstrata.cluster(network, method, **settings))


def test_a_worker_killed_in_mid_run_loses_nothing(client):
    network, doomed = two_level(3000, 3, 30), [next(iter(client.run(os.getpid).values()))]

    def kill_one(share, _message):
        if share > 0.1 and doomed:
            os.kill(doomed.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))

    with on_scheduler(client.scheduler.address):
        remote = METHODS["ecg"].run(network, {"ensemble_size": 64}, 0, Progress(kill_one))
    assert not doomed and same(remote, netstrata.cluster(network, "ecg", ensemble_size=64))


@pytest.mark.parametrize(
    ("theirs", "message"), [(lambda _: "0.0.1", "has Netstrata 0.0.1"), (lambda _: 1 / 0, "has no Netstrata")]
)
def test_a_worker_with_another_version_or_none_is_named(client, monkeypatch, theirs, message):
    run = Client.run
    monkeypatch.setattr(Client, "run", lambda self, _, *arguments, **more: run(self, theirs, *arguments, **more))
    with pytest.raises(SchedulerError, match=f"worker at .* {message}"):
        netstrata.cluster(two_level(60, 2, 4), scheduler=client.scheduler.address)


def test_the_death_of_the_last_worker_ends_the_run(monkeypatch):
    monkeypatch.setattr("netstrata.runtime.workers.CONNECT_SECONDS", 2)
    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, **options) as cluster, on_scheduler(cluster.scheduler_address):
        cluster.scale(0)
        cluster.sync(cluster._correct_state)
        with pytest.raises(SchedulerError, match="no workers left"):
            METHODS["ecg"].run(two_level(60, 2, 4), {}, 0, Progress())


def test_an_unreachable_scheduler_is_explained(monkeypatch):
    monkeypatch.setattr("netstrata.runtime.workers.CONNECT_SECONDS", 1)
    with socket.socket() as closed, pytest.raises(netstrata.InputError, match="Cannot reach a Dask scheduler"):
        closed.bind(("127.0.0.1", 0))
        netstrata.cluster(two_level(60, 2, 4), scheduler=f"tcp://127.0.0.1:{closed.getsockname()[1]}")
