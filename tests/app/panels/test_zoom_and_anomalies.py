from PySide6.QtCore import Qt

from tests.app.driver import column_text


def test_right_click_runs_ecg_and_the_slider_shrinks_the_circle_in_every_view(miserables):
    app, view, panel = miserables, miserables.bench.network, miserables.bench.zoom
    app.right_click(view, app.node_pixel(view, "Valjean"), "Zoom In on Seed")
    assert app.document.result.title == "ECG" and panel.isVisible()
    assert app.bench.levels.tie_chart.isVisible() and app.bench.levels.tie_chart.caption.text().startswith("CSI 0.")
    circles = []
    for key in (Qt.Key.Key_Home, Qt.Key.Key_End):
        app.qtbot.keyClick(panel.slider, key)
        app.settle()
        circles.append(app.selected_names)
        assert set(column_text(panel.table)) == circles[-1]
        assert all(view.picture.document.selection is app.document.selection for view in app.bench.views.values())
        assert all(view.rect().contains(app.node_pixel(view, name)) for name in circles[-1])
    assert {"Valjean"} <= circles[1] < circles[0]
    assert view.picture.scene.marks[-1].points.tolist() == [app.node("Valjean")]
    assert {row["node"] for row in app.export("zoom", "zoom.csv")} == circles[1]
    app.press("Esc")
    assert app.document.zoom is None


def test_seeds_are_added_by_search_and_a_typo_gets_near_matches(miserables):
    app, panel = miserables, miserables.bench.zoom
    app.show_tab(panel)
    for name in ("Myriel", "Gavroche", "Cozette"):
        app.qtbot.keyClicks(panel.search, name)
        app.qtbot.keyClick(panel.search, Qt.Key.Key_Return)
        app.settle()
    assert panel.seeds.text() == "Seeds: Myriel, Gavroche" and len(app.document.results) == 2
    assert "Did you mean: Cosette" in app.window.banner.message.text()
