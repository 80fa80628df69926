import re
from pathlib import Path

import netstrata_app
from netstrata.methods import METHODS


def test_the_session_and_the_views_name_no_method():
    names = {word for method in METHODS.values() for word in (method.name, method.title)} - {"density"}
    pattern = re.compile(r"\b(" + "|".join(map(re.escape, names)) + r")\b")
    rooms = [Path(netstrata_app.__file__).with_name(room) for room in ("session", "state", "views", "panels")]
    assert [path.name for room in rooms for path in room.rglob("*.py") if pattern.search(path.read_text("utf-8"))] == []
