import pytest

from netstrata.runtime.compiled import kernel


def doubled(value):
    return 2 * value


def hits():
    """Compiles or loads the kernel afresh, and says how often the cache served."""
    compiled = kernel(doubled)
    assert (compiled(2), compiled(1.5)) == (4, 3)
    return sum(compiled._dispatcher.stats.cache_hits.values())


@pytest.mark.parametrize("damage", [lambda content: b"", lambda content: content[:-9] + b"x" * 9])
def test_a_damaged_file_is_compiled_again(tmp_path, monkeypatch, damage):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert (hits(), hits()) == (0, 2)
    for path in (tmp_path / "kernels").iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert (hits(), hits()) == (0, 2)


def test_a_folder_that_cannot_be_written_costs_only_time(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    assert (hits(), hits()) == (0, 0)
