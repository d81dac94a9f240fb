import shutil
import subprocess
import tempfile

import pytest

from tools.compare import trees
from tools.compare.__main__ import compare
from tools.compare.differences import between


def test_a_commit_agrees_with_itself_and_not_with_a_changed_copy(tmp_path, monkeypatch, capsys):
    old, new = tmp_path / "old", tmp_path / "new"
    try:
        trees.export("HEAD", old)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs git and a commit to export")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert compare(old, old, range(3)) == 0

    shutil.copytree(old, new)
    with (new / "host/lwmeter/__init__.py").open("a", encoding="utf-8") as file:
        file.write("_compute = compute\ncompute = lambda test: _compute(test) | {'LWA': 1.0}\n")
    assert compare(old, new, range(2)) > 0
    assert "--json.output.LWA" in capsys.readouterr().out
    assert list(tmp_path.glob("lwmeter-compare-*/job-*/tree.json"))


@pytest.mark.parametrize(
    ("old", "new"), [([1, 2], [2, 1]), ([1], [1, None]), ({"a": 1, "b": 2}, {"b": 2, "a": 1}), (1, 1.0)]
)
def test_order_length_and_type_count(old, new):
    assert list(between(old, new))
    assert not list(between(old, old))
