"""docs/jobs.md, docs/commands.md and docs/python.md say what the code does."""

import json
import re
from pathlib import Path

import pytest

from lwmeter.cli import COMMANDS
from lwmeter.readers.job_keys import JOB
from lwmeter.readers.toml.schema import ListOf, Table
from tests.lwmeter.user_files import write_test

DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def block(name, language):
    return re.search(rf"```{language}\n(.*?)```", page(name), re.DOTALL)[1]


@pytest.fixture
def example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [line.split(",") for line in block("jobs.md", "csv").splitlines()]
    return write_test(Path(), block("jobs.md", "toml"), rows)


def test_the_example_prints_what_the_manual_shows(lwmeter, example):
    assert "$ lwmeter compute job.toml\n" + lwmeter("compute", example).out == block("commands.md", "console")


def test_the_python_example_runs(example, capsys):
    exec(block("python.md", "python"), {})
    assert capsys.readouterr().out.startswith("Screw compressor SC-37: LWA 93.7 dB\nStill to fill in: ")
    assert Path("report.html").exists()


def test_the_job_keys_are_those_of_the_manual():
    documented, tables = set(), []
    for first, rest in re.findall(r"^\|([^|]*)\|(.*)$", page("jobs.md"), re.MULTILINE):
        tables = re.findall(r"`(\w+)`", first) or tables
        documented |= {(table, key) for table in tables for key in re.findall(r"`(\w+)`", rest)}
    for name, field in JOB.fields.items():
        table = field.item if isinstance(field, ListOf) else field
        if isinstance(table, Table) and name != "answers":
            assert {(name, key) for key in table.fields} <= documented


def test_each_answer_is_named_on_a_standards_page():
    pages = "".join(page(path) for path in (DOCS / "standards").glob("*.md"))
    assert set(JOB.fields["answers"].fields) <= set(re.findall(r"`(\w+)`", pages))


def test_every_command_and_json_key_is_in_the_manual(lwmeter, example):
    named = set(re.findall(r"`(\w+)`", page("commands.md")))
    assert set(COMMANDS) <= named
    for arguments in (("plan", example), ("compute", example), ("compare", example, example)):
        assert set(json.loads(lwmeter(*arguments, "--json").out)) <= named
    assert set(json.loads(lwmeter("list", "--json").out)[0]) <= named
