import tomllib

import pytest

from lwmeter.errors import UserError
from lwmeter.readers.toml import document as toml
from lwmeter.readers.toml.schema import Choice, Either, Flag, ListOf, Number, Table, Text

LEVEL = Number(0, 200, "dB")
SCHEMA = Table(
    {
        "title": Text(),
        "site": Table({"zone": Choice(("1", "4a")), "open": Flag(), "depth": Number(0.1, 50, "m")}),
        "source": ListOf(
            Table(
                {
                    "name": Text(),
                    "at": ListOf(Number(-99, 99, "m"), 3, 3, required=True),
                    "LW": Either((LEVEL, Table(by_band=LEVEL))),
                    "door": ListOf(Table({"count": Number(1, 9, whole=True)})),
                }
            )
        ),
    }
)


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content):
        path = tmp_path / "site.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        document = toml.read(path.relative_to(tmp_path), SCHEMA)
        document.problems.refuse_if_any()
        return document.values

    return read


def refusal(read, content):
    with pytest.raises(UserError) as refused:
        read(content)
    return list(refused.value.problems)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "gb18030"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_way_that_notepad_saves(read, encoding, line_end):
    text = line_end.join(['title = "1号机（东）"', "[site]", "depth = 2"])
    assert read(text.encode(encoding)) == {"title": "1号机（东）", "site": {"depth": 2.0}}


@pytest.mark.parametrize("title", ["Müller", "Größe 20 °C", "informação"])
def test_western_ansi_is_not_taken_for_chinese(read, title):
    assert read(f'title = "{title}"'.encode("cp1252")) == {"title": title}


def test_an_unknown_code_page_is_refused_with_its_line(read):
    (problem,) = refusal(read, '\ntitle = "Насос"'.encode("cp1251"))
    assert problem.startswith("site.toml, line 2:")
    assert "Save the file as UTF-8" in problem


def test_a_chinese_keyboard_changes_the_syntax_but_not_the_names(read):
    text = 'title　＝　“机组，＃１”\n[[source]]\nname = "（甲）"\nat = 【１．５，2，3】 # ，'
    assert read(text) == {"title": "机组，＃１", "source": [{"name": "（甲）", "at": [1.5, 2, 3]}]}


def test_syntax_errors_come_all_at_once_with_advice(read):
    problems = refusal(
        read, 'title = Pump\n[site]\ndepth = 1,6\nopen = True\nzone = 1\nzone = 1\nx = "C:\\dir"'
    )
    expected = [(1, "quotes"), (3, "with a point"), (4, "lower case"), (6, "twice"), (7, "Write /")]
    for problem, (line, advice) in zip(problems, expected, strict=True):
        assert problem.startswith(f"site.toml, line {line}, column")
        assert advice in problem


def test_problems_name_the_entry_of_an_array_of_tables_and_its_line(read):
    text = """title = '''
[[source]]
'''
[[source]]
at = [1, 2]
[[source]]
name = "T2"
[[source.door]]
[[source.door]]
count = 1.5
"""
    assert refusal(read, text) == [
        "site.toml, line 5, source no. 1.at: has 2 entries, but must have 3.",
        'site.toml, line 10, source "T2".door no. 2.count: is 1.5, but must be a whole number from 1 to 9.',
        'site.toml, line 6, source "T2".at: is missing. Give a list of 3, each a number from -99 to 99 m.',
    ]


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("detph = 1", 'Did you mean "depth"?'),
        ("title = 'x'", "above the first [table]"),
        ("qqq = 1", "Use one of: zone, open, depth."),
        ("zone = '4b'", '"4b" is not known'),
        ("depth = 1600", "If that is millimetres, write 1.6."),
        ("depth = -1", "from 0.1 to 50 m"),
        ("depth = nan", "is nan"),
        ("depth = true", "is true"),
        ("depth = '1'", 'is the text "1"'),
        ("open = 1", "true or false"),
    ],
)
def test_a_value_that_does_not_fit(read, line, advice):
    (problem,) = refusal(read, f"[site]\n{line}")
    assert problem.startswith(f"site.toml, line 2, site.{line.split()[0]}: ")
    assert advice in problem


def test_a_key_outside_its_table_is_sent_there(read):
    assert "It belongs under [site]" in refusal(read, "depth = 1")[0]


def test_values_come_out_in_one_form(read):
    values = read(
        "title = 2026-01-05\nsite.zone = 1\n[[source]]\nat = [0, 0, 0]\nLW = { 31.5 = 60, 1k = 70 }"
    )
    assert values["title"] == "2026-01-05"
    assert values["site"]["zone"] == "1"
    assert values["source"][0]["LW"] == {"31.5": 60, "1000": 70}


def test_a_band_in_two_spellings_is_given_twice(read):
    assert "twice" in refusal(read, "[[source]]\nat = [0, 0, 0]\nLW = { 1000 = 60, 1k = 70 }")[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"#" * 1_000_001, "limit of 1 MB"),
        (b"a = " + b"[" * 5000, "too deeply nested"),
        (b"a = " + b"1" * 5000, "too long"),
        (b"title = '''open", "closing quote"),
        (b"title = 'a'\0\0\0\0", "not a text file"),
    ],
    ids=range(6),
)
def test_files_that_are_no_toml(read, content, cause):
    assert cause in refusal(read, content)[0]


def test_written_values_read_back():
    value = {"a": 'quote " back \\ line \n bell \x07 中', "31.5": [1, 2.5, True], "t": {"-x": "y"}}
    assert tomllib.loads(f"v = {toml.written(value)}") == {"v": value}
