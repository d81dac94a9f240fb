import csv
import json
import re

import openpyxl
import pytest

from lwcore import methods
from lwmeter.readers.job_keys import JOB
from lwmeter.readers.toml import document
from tests.lwmeter.user_files import as_csv, cube_session, words, write_session

LEVELS = {"source": 80, "reference": 76, "background": 30}


def rows_of(folder):
    return list(csv.reader((folder / "readings.csv").read_text().splitlines()))


def fill_in(folder):
    """As a user would: the sheet's empty cells, the reference source's certificate, and no more examples."""
    header, *rows = rows_of(folder)
    first = header.index("seconds")
    filled = [[*row[:first], 60, *[LEVELS[row[0]]] * (len(header) - first - 1)] for row in rows]
    (folder / "readings.csv").write_text(as_csv([header, *filled]))
    job = (folder / "job.toml").read_text(encoding="utf-8")
    job = re.sub(r"^# (A|\d+) = .*", r"\1 = 91.5", job, flags=re.MULTILINE).replace("# EXAMPLE", "#")
    (folder / "job.toml").write_text(job, encoding="utf-8")


@pytest.mark.parametrize("method", methods.NAMES)
def test_filling_in_is_all_that_it_takes(lwmeter, tmp_path, method):
    assert lwmeter("new", "--method", method, tmp_path).status == 0
    plan = json.loads(lwmeter("plan", tmp_path / "job.toml", "--json").out)
    numbers = {int(row[1]) for row in rows_of(tmp_path)[1:] if row[0] == "source"}
    assert numbers == {place["number"] for place in plan["positions"]}
    assert "example-value" in [finding["code"] for finding in plan["findings"]]
    assert "has no levels yet" in lwmeter("compute", tmp_path / "job.toml").err

    fill_in(tmp_path)
    result = json.loads(lwmeter("compute", tmp_path / "job.toml", "--json").out)
    assert result["verdict"] == "valid", result["findings"]
    assert not {"example-value", "readings-unused"} & {finding["code"] for finding in result["findings"]}
    assert "Verdict valid" in words(lwmeter("compute", tmp_path / "job.toml").out)


@pytest.mark.parametrize("method", methods.NAMES)
def test_each_line_can_be_switched_on(lwmeter, tmp_path, method):
    lwmeter("new", "--method", method, tmp_path)
    path = tmp_path / "job.toml"
    text, count = re.subn(r"^# (?=\w+ = |\[\[)", "", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    path.write_text(text, encoding="utf-8")
    assert count > 5
    document.read(path, JOB).problems.refuse_if_any()


def test_only_the_examples_that_are_left_are_warned_of(lwmeter, tmp_path):
    lwmeter("new", "--method", "gb4980", tmp_path)
    path = tmp_path / "job.toml"
    path.write_text(
        path.read_text(encoding="utf-8").replace("length = 1.6", "length = 1.7"), encoding="utf-8"
    )
    assert "examples of a new job file: source.width, source.height." in words(lwmeter("plan", path).out)


def test_no_evidence_is_made_up(lwmeter, tmp_path):
    lwmeter("new", "--method", "iso3744", tmp_path)
    values = document.read(tmp_path / "job.toml", JOB).values
    assert values["calibration"] == values["instrument"] == values["reference_source"] == {}
    assert values["environment"] == {"correction": "reference-source"}


def test_box_and_bands_shape_the_sheet(lwmeter, tmp_path):
    lwmeter("new", "--method", "gb4980", tmp_path, "--box", 3.2, 1.2, 1.5, "--bands", "third")
    header, *rows = rows_of(tmp_path)
    assert header[4:8] == ["A", "100", "125", "160"]
    # Over 2 m: 17 positions. From 3 m: a background at each. Over twice as long as wide: four placements.
    kinds = [row[0] for row in rows]
    assert [kinds.count(kind) for kind in ("source", "background", "reference")] == [17, 17, 4 * 17]
    assert "example" not in lwmeter("plan", tmp_path / "job.toml").out


def test_a_sheet_for_excel(lwmeter, tmp_path):
    lwmeter("new", "--method", "gb4980-survey", tmp_path, "--xlsx", "--bands", "none")
    assert "no longer fit" not in words(lwmeter("plan", tmp_path / "job.toml").out)
    book = openpyxl.load_workbook(tmp_path / "readings.xlsx")
    assert [cell.value for cell in book.active[1]] == ["kind", "position", "seconds", "A"]
    for kind, _, _, level in book.active.iter_rows(min_row=2):
        level.value = LEVELS[kind.value]
    book.save(tmp_path / "readings.xlsx")
    assert json.loads(lwmeter("compute", tmp_path / "job.toml", "--json").out)["verdict"] == "valid"


def test_the_sheet_follows_the_job_until_it_is_typed_into(lwmeter, tmp_path):
    lwmeter("new", "--method", "gb4980-survey", tmp_path)
    job, sheet = tmp_path / "job.toml", tmp_path / "readings.csv"
    assert "no longer fit" not in words(lwmeter("plan", job).out)
    job.write_text(job.read_text(encoding="utf-8").replace("length = 1.6", "length = 2.5"), encoding="utf-8")
    assert "no longer fit" in words(lwmeter("plan", job).out)
    assert lwmeter("plan", job, "--sheet").status == 0
    assert len(rows_of(tmp_path)) == 1 + 1 + 17

    typed = sheet.read_text().replace("source,3,,", "source,3,,78")
    sheet.write_text(typed)
    outcome = lwmeter("plan", job, "--sheet")
    assert (outcome.status, sheet.read_text()) == (2, typed)


@pytest.mark.parametrize("name", ["job.toml", "readings.csv"])
def test_nothing_is_overwritten(lwmeter, tmp_path, name):
    (tmp_path / name).write_text("mine")
    outcome = lwmeter("new", "--method", "gb4980", tmp_path)
    assert outcome.status == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ((), "vacuum pumps"),
        (("--method", "iso3745"), 'Did you mean "iso374'),
        (("--method", "gb4980", "--box", 1600, 0.9, 1.1), "If that is millimetres, write 1.6"),
        (("--method", "gb12348", "--box", 1, 1, 1), "takes neither"),
        (("--method", "gb9068-reverberation", "--bands", "none"), "needs band levels"),
    ],
)
def test_bad_options_write_nothing(lwmeter, tmp_path, options, cause):
    outcome = lwmeter("new", tmp_path / "test", *options)
    assert outcome.status == 2
    assert cause in outcome.err
    assert not (tmp_path / "test").exists()


def test_the_details_of_a_session(lwmeter, tmp_path):
    session = write_session(tmp_path / "walk 7.lws", cube_session(source__name='A "big"\none'))
    before, job = session.read_bytes(), tmp_path / "walk 7.toml"
    assert lwmeter("new", session).status == 0
    assert lwmeter("compute", job, "--json") == lwmeter("compute", session, "--json")

    job.write_text(
        job.read_text(encoding="utf-8").replace('model = ""', 'model = "GA 37"', 1), encoding="utf-8"
    )
    assert "one GA 37" in lwmeter("compute", job).out
    assert lwmeter("new", session).status == 2
    assert "GA 37" in job.read_text(encoding="utf-8")
    assert session.read_bytes() == before


def test_alone_it_lists_the_methods_and_says_what_to_type(lwmeter):
    outcome = lwmeter("new")
    assert outcome.status == 2 and "gb21271-large" in outcome.err and "new --method" in outcome.err
    assert "--method iso3744 my-test" in lwmeter("new", "--method", "iso3744").err
