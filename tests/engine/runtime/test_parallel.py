import threading

import pytest

from netstrata.runtime.parallel import map_items
from netstrata.runtime.progress import Progress


def test_the_earliest_items_error_is_raised_though_a_later_one_fails_first(monkeypatch):
    monkeypatch.setenv("NETSTRATA_THREADS", "3")
    later_failed = threading.Event()

    def work(item):
        if item == 1:
            later_failed.wait(30)
        elif item == 2:
            later_failed.set()
        return {0: 0}[item]

    with pytest.raises(KeyError, match="1"):
        map_items(work, range(3), Progress())
    assert map_items(str, range(50), Progress()) == [str(item) for item in range(50)]
