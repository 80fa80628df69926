import csv

import networkx as nx
import pytest

import netstrata
from tests.support import DATA, data_file, named_edges


def expected_rows(folder):
    if not (DATA / folder).exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason="the sample files belong to others and are absent"))]
    with (DATA / folder / "expected.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    return [
        pytest.param(row, id=row["file"]) for row in rows if row.get("directed") != "n/a" and row["file"].endswith("ml")
    ]


@pytest.mark.parametrize("row", expected_rows("formats"))
def test_files_of_other_tools(row):
    network = netstrata.read(data_file("formats/" + row["file"]), weight="none")
    assert (network.node_count, network.edge_count) == (int(row["nodes"]), int(row["distinct_undirected_pairs"]))


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_reads_what_networkx_writes_whatever_the_ending(tmp_path, write, kind):
    graph = kind([("<b>&", 'Zoë "Z"', {"weight": 2.5}), ("007", "<b>&", {"weight": 1.0})])
    graph.add_node("alone", age=31, team="red")
    write(graph, tmp_path / "network.txt")
    network = netstrata.read(tmp_path / "network.txt")
    assert network.directed == graph.is_directed()
    assert named_edges(network) == {("<b>&", 'Zoë "Z"'): 2.5, ("007", "<b>&"): 1}
    assert (network.attributes["age"][3], network.attributes["team"].tolist()) == (31, ["", "", "", "red"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("graph [\n node [ id 1 ]\n node [ id 2", "on line 3 is never closed"),
        ("graph [\n node [ id 1 ]\n node [ id 1 ] ]", "Line 3: the node id '1' is used twice"),
        ("graph [\n edge [ source 1 ] ]", "Line 2: an edge has no target"),
        ("graph [ " + "a [ " * 500, "nest more than"),
        ("<graphml><graph>\n<node id='a'>\n</graph>", "Line 3: the XML is damaged"),
        ("<!DOCTYPE x [<!ENTITY big 'aaaa'>]><graphml>&big;</graphml>", "entities are not read"),
        ("<html><body>Not found</body></html>", "web page"),
    ],
    ids=lambda value: value[:20],
)
def test_damaged_files_are_explained(tmp_path, content, message):
    (tmp_path / "network").write_text(content)
    with pytest.raises(netstrata.InputError, match=message):
        netstrata.read(tmp_path / "network")
