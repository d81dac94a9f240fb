import tomllib
from pathlib import Path

import pytest

from lwmeter import UserError
from lwmeter.records import editing

TEXT = """# 空压机
a = 1  # one

[table]  # about it
1k = 80
room = [
  1, 2,  # inside
]

[[entry]]
name = "x"  # the first

[[entry]]
name = "y"
"""


def edited(changes, content=None):
    return editing.edited(content or TEXT.encode(), Path("job.toml"), changes)


def test_only_the_value_changes():
    assert edited({("a",): 2.5}).decode() == TEXT.replace("a = 1 ", "a = 2.5 ")
    assert edited({("table", "1000"): 81}).decode() == TEXT.replace("80", "81")


def test_no_comment_is_lost_with_what_is_removed():
    text = edited({("a",): None, ("table", "room"): None, ("entry", 0): None, ("no", "key"): None}).decode()
    assert tomllib.loads(text) == {"table": {"1k": 80}, "entry": [{"name": "y"}]}
    assert all(comment in text for comment in ("# 空压机", "# one", "# about it", "# inside", "# the first"))


def test_tables_and_entries_are_added_and_text_stays_text():
    typed = '"]\n[limit]\\ # \x7f'
    changes = {("new", "deep", "125"): 1, ("entry", 2): {"name": typed}, ("list", 0): {"k": True}, ("b",): 2}
    values = tomllib.loads(edited(changes).decode())
    assert (values["new"], values["list"], values["b"]) == ({"deep": {"125": 1}}, [{"k": True}], 2)
    assert values["entry"][2] == {"name": typed}


def test_a_file_from_a_chinese_notepad_keeps_its_line_ends():
    content = TEXT.replace("a = 1", "a ＝ １").replace("\n", "\r\n").encode("gb18030")
    assert edited({("a",): 2}, content) == TEXT.replace("a = 1", "a = 2").replace("\n", "\r\n").encode()


def test_a_file_that_changed_or_is_broken_is_left_alone(tmp_path):
    path = tmp_path / "job.toml"
    path.write_text("a = 1\n")
    seen = editing.version(path)
    path.write_text("a = 3\n")
    with pytest.raises(editing.ChangedElsewhere):
        editing.update(path, seen, {("a",): 2})
    assert path.read_text() == "a = 3\n"
    with pytest.raises(UserError, match="cannot be changed"):
        edited({("a",): 2}, b"a = = 1")
