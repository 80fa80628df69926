from netstrata_app.dialogs.importing import ImportDialog


def written(app, text, name="table.csv"):
    (app.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return app.folder / name


def test_a_clear_reading_is_said_and_can_be_changed(app):
    app.open(written(app, "no,caller,callee,minutes\n1,Ana,Bo,5\n2,Bo,Cy,2\n3,Cy,Ana,4\n4,Cy,Di,1\n"))
    assert app.window.banner.message.text() == "Ties from 'caller' to 'callee', weighted by 'minutes'."
    app.click_button(app.window.banner, "Change…")
    dialog = app.dialog(ImportDialog)
    app.choose(dialog.boxes["weight"], "None")
    app.click_button(dialog, "Open")
    assert (app.document.network.edge_count, app.document.network.weighted) == (4, False)


def test_a_table_of_authorships_offers_its_networks_with_their_counts(app):
    app.open(written(app, "Paper,Author\n" + "".join(f"d{n // 3},a{n % 7}\n" for n in range(15))))
    dialog = app.dialog(ImportDialog)
    assert "--" not in dialog.message.text()
    assert dialog.ways.checkedButton().text() == "Values of 'Author', tied when they share 'Paper'"
    for way in (1, 0):
        app.click(dialog.ways.button(way))
        app.settle()
    app.choose(dialog.boxes["fractional"], "1 for each member")
    app.click_button(dialog, "Open")
    assert app.document.network.node_count == 7 and app.document.network.graph.strengths().sum() == 15


def test_negative_weights_offer_three_ways(app):
    app.open(written(app, "source,target,weight\na,b,2\nb,c,-3\n"))
    app.click_button(app.window.banner, "Positive ties only")
    assert app.document.network.edge_count == 1


def test_the_code_page_is_chosen_from_a_preview(app):
    app.open(written(app, "source,target\nŁukasz,Paweł\n".encode("cp1250")))
    dialog = app.dialog(ImportDialog)
    app.choose(dialog.boxes["encoding"], "Western (1252)")
    assert dialog.table.model().index(1, 1).data() == "£ukasz"
    app.choose(dialog.boxes["encoding"], "Central European (1250)")
    app.click_button(dialog, "Open")
    assert app.document.network.names.tolist() == ["Łukasz", "Paweł"]


def test_choosing_a_source_before_a_link_has_been_previewed_takes_the_link_back(app):
    app.open(written(app, "caller,callee,via\nAna,Bo,Cy\nBo,Cy,Di\nCy,Ana,Bo\nCy,Di,Ana\n"))
    if not app.window.findChildren(ImportDialog):
        app.click_button(app.window.banner, "Change…")
    dialog = app.dialog(ImportDialog)
    dialog.boxes["link"].activated.emit(1)
    app.choose(dialog.boxes["source"], "3: via")
    assert (dialog.options().link, dialog.options().source) == (None, "#3")
