import pytest

from lwmeter.substation.propagation import compiling


@pytest.fixture
def kept(predict, monkeypatch, tmp_path):
    """A copy of the cached code, in a process that has yet to load it."""
    predict(source={"at": [0, 0, 1], "LWA": 90}, receiver={"at": [9, 0, 1]})
    if not compiling._path().exists():
        pytest.skip("the cache folder cannot be written")
    path = tmp_path / "paths.bin"
    path.write_bytes(compiling._path().read_bytes())
    monkeypatch.setattr(compiling, "_path", lambda: path)
    monkeypatch.setattr(compiling, "_loaded", [])
    return path


def test_code_that_is_kept_runs_without_the_compiler(kept, predict, monkeypatch):
    monkeypatch.setattr(compiling.subprocess, "run", None)
    assert not compiling.pending()
    (house,) = predict(source={"at": [0, 0, 0], "LWA": 90}, receiver={"at": [1, 0, 0]})
    assert house["LA"] == pytest.approx(90 - 11 + 3.01, abs=0.01)


def test_damaged_code_is_never_run(kept):
    kept.write_bytes(kept.read_bytes()[:-1])
    assert compiling.pending()
