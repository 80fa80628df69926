import networkx as nx
import pytest

from tests.app.driver import CTRL, column_text


def test_two_communities_list_what_joins_them(miserables):
    app, graph, table = miserables, nx.les_miserables_graph(), miserables.bench.communities.table
    app.click_row(table, 0)
    app.click_row(table, 1, CTRL)
    app.settle()
    first, second = app.document.result.communities()[:2]
    ties = list(nx.edge_boundary(graph, first, second, data="weight"))
    text = app.bench.details.browser.toPlainText()
    assert f"Joined by {len(ties)} ties" in text
    strongest = max(ties, key=lambda tie: tie[2])
    assert set(text.split("The strongest ties\n")[1].split()[:3:2]) == set(strongest[:2])


def test_two_nodes_offer_the_shortest_path(miserables):
    app, graph = miserables, nx.les_miserables_graph()
    app.state.select([app.node("Napoleon"), app.node("Brujon")])
    app.settle()
    app.follow_link("Show the shortest path")
    assert app.selected_names == set(
        nx.shortest_path(graph, "Napoleon", "Brujon", lambda _, __, tie: 1 / tie["weight"])
    )


def test_neighbours_are_listed_by_weight(miserables):
    miserables.state.select([miserables.node("Myriel")])
    miserables.settle()
    text = miserables.bench.details.browser.toPlainText().replace("\xa0", " ")
    assert text.index("MmeMagloire (10)") < text.index("MlleBaptistine (8)") < text.index("Napoleon (1)")


def test_a_measure_is_added_from_the_nodes_table(miserables):
    app, panel = miserables, miserables.bench.nodes
    app.show_tab(panel)
    panel.measures_menu.aboutToShow.emit()
    next(action for action in panel.measures_menu.actions() if action.text() == "PageRank").trigger()
    app.settle()
    shown = dict(zip(column_text(panel.table), column_text(panel.table, 1), strict=True))
    assert float(shown["Valjean"]) == pytest.approx(nx.pagerank(nx.les_miserables_graph())["Valjean"], rel=0.01)
