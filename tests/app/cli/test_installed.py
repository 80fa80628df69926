"""Runs an installed or bundled program from outside the checkout. NETSTRATA_PROGRAM says which."""

import csv
import io
import json
import os
import subprocess
from pathlib import Path

import networkx as nx
import pytest
import scipy.io
from PySide6.QtGui import QImage

import netstrata
from netstrata.core.texts import text_array
from netstrata.methods import METHODS
from netstrata.runtime.progress import Progress
from netstrata.writers.sheets import CsvStyle, save_sheet
from tests.app.driver import pixels_of

PROGRAM = os.environ.get("NETSTRATA_PROGRAM")
pytestmark = pytest.mark.skipif(not PROGRAM, reason="set NETSTRATA_PROGRAM to a program built from this checkout")


@pytest.fixture
def run(tmp_path):
    nx.write_gml(nx.les_miserables_graph(), tmp_path / "book.gml")

    def run(*arguments):
        done = subprocess.run(
            [Path(PROGRAM).resolve(), *arguments], cwd=tmp_path, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_what_the_checkout_gives(run, tmp_path, method):
    rows = csv.DictReader(io.StringIO(run("cluster", "book.gml", "--method", method)))
    expected = netstrata.cluster(netstrata.read(tmp_path / "book.gml"), method).clustering().memberships()
    assert [row["community"] for row in rows] == [";".join(map(str, numbers)) for numbers in expected]


def test_the_readers_in_helper_processes_work(run, tmp_path):
    save_sheet(
        {"source": text_array(["a", "b"]), "target": text_array(["b", "c"])},
        tmp_path / "path.xlsx",
        CsvStyle(),
        Progress(),
    )
    scipy.io.savemat(tmp_path / "path.mat", {"A": nx.to_scipy_sparse_array(nx.path_graph(3), dtype=float)})
    assert [json.loads(run("info", name, "--json"))["edges"] for name in ("path.xlsx", "path.mat")] == [2, 2]


def test_the_window_draws(run, tmp_path):
    run("figure", "book.gml", "--view", "window", "-o", "window.png")
    image = QImage(str(tmp_path / "window.png"))
    assert len(set(pixels_of(image).flat)) > 1000
