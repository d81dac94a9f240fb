import json
import re
import subprocess
import sys

import pytest

from lwcore.formats import records
from lwcore.formats.session import Session
from lwmeter.cli.views.page import WHERE_TO_GIVE
from lwmeter.readers.job_keys import field_of
from lwmeter.text import rules
from tests.lwcore import support
from tests.lwcore.recorder import Recorder
from tests.lwmeter.user_files import (
    AREA_TERM,
    CUBE,
    cube_rows,
    cube_session,
    job_text,
    words,
    write_session,
    write_test,
)


def codes(outcome):
    return {finding["code"]: finding for finding in json.loads(outcome.out)["findings"]}


def assert_holds(found, expected):
    for key, value in expected.items():
        if isinstance(value, dict):
            assert_holds(found[key], value)
        else:
            assert found[key] == (value if isinstance(value, str) else pytest.approx(value, abs=0.02)), key


@pytest.mark.parametrize("name", ["compressor", "heat-pump", "reference-source", "vacuum-pump"])
def test_the_examples(lwmeter, examples, name):
    outcome = lwmeter("compute", examples / name / "job.toml", "--json")
    assert (outcome.status, outcome.err) == (0, "")
    assert_holds(json.loads(outcome.out), json.loads((examples / name / "expected.json").read_text()))


def test_the_json(lwmeter, tmp_path):
    outcome = lwmeter("compute", write_test(tmp_path, CUBE + "[limit]\nLWA = 95\n"), "--json")
    result = json.loads(outcome.out)
    assert outcome.status == 0
    assert result.pop("bands")["125"] == {"LW": 85.19, "Lp": 70.0, "K1": None, "K2": 0.0, "verdict": "valid"}
    assert [set(finding) for finding in result.pop("findings")] == [{"code", "severity", "clause", "message"}]
    states = {(each["clause"], each["name"]): each["state"] for each in result.pop("requirements")}
    assert (states["4.1.2", "drift"], states["4.3.2", "rated_conditions"]) == ("met", "tester")
    assert states["5.1.2", "wind"] == "not-shown"
    assert result == {
        "method": "gb4980",
        "verdict": "valid",
        "least_value": False,
        "area": 33.0,
        "LWA": 95.19,
        "LWA_from_bands": pytest.approx(70 + support.FLAT_A + AREA_TERM, abs=0.006),
        "K1A": None,
        "K2A": 0.0,
        "LpA_emission": 81.46,  # formula B.2 gives 33 x 5/7 m²
        "uncertainty": 4.0,
        "limits": [{"name": "limit.LWA", "level": 95.2, "limit": 95.0, "passes": False}],
        "declaration": {"LWA": 95, "KWA": 3, "LpA": 81, "KpA": 3},  # K = 1.645 x 2 dB
        "work_stations": [],
        "points": [],
    }


def test_the_answer_comes_first(lwmeter, tmp_path):
    lines = lwmeter("compute", write_test(tmp_path, CUBE + "[limit]\nLWA = 96\n")).out.splitlines()
    assert [words(line) for line in lines[:7]] == [
        "GB/T 4980-2003, method gb4980",
        "Box at 1 m, 33.0 m², 9 positions",
        "",
        "LWA 95.2 dB sound power level, ±4.0 dB (k = 2)",
        "LpA 81.5 dB emission sound pressure level",
        "Verdict valid",
        "LWA limit pass against the limit, 96 dB",
    ]
    assert "A 80.0 50.0 0.0 0.0 95.2" in map(words, lines)


def test_an_invalid_result_is_marked_and_exits_with_1(lwmeter, tmp_path):
    job = write_test(tmp_path, rows=cube_rows(background=76))
    text, as_json = lwmeter("compute", job), lwmeter("compute", job, "--json")
    assert (text.status, as_json.status, json.loads(as_json.out)["verdict"]) == (1, 1, "invalid")
    assert "LWA (94.2) dB" in words(text.out)
    assert "only 4.0 dB above the background" in words(text.out)


def test_an_upper_bound_is_marked_and_exits_with_0(lwmeter, tmp_path):
    rows = cube_rows() + [["background", n, 30, 76, *[40] * 7] for n in range(1, 10)]
    job = write_test(tmp_path, CUBE.replace("gb4980", "gb21271"), [rows[0], *rows[2:]])
    outcome = lwmeter("compute", job)
    assert outcome.status == 0
    assert "LWA <= 93.9 dB" in words(outcome.out)  # K1 = 1.3


def test_bad_input_exits_with_2_and_prints_no_json(lwmeter, tmp_path):
    write_test(tmp_path)
    for name, cause in (
        ("no.toml", "no such file"),
        ("readings.csv", "Give the job file"),
        ("", "is a folder"),
    ):
        outcome = lwmeter("compute", tmp_path / name, "--json")
        assert (outcome.status, outcome.out) == (2, "")
        assert cause in outcome.err


def test_missing_evidence_is_told_where_it_goes(lwmeter, tmp_path):
    out = lwmeter("compute", write_test(tmp_path, CUBE.replace("class = 1", ""))).out
    assert "Give it as instrument.class in the job" in out
    codes = [code for _, _, code, _ in rules.findings("en")]
    for code, where in WHERE_TO_GIVE.items():
        assert code in codes
        assert all(field_of(key) for key in re.findall(r"\w+\.\w+|(?<=\[)\w+", where))


def test_a_boundary_survey(lwmeter, tmp_path):
    job = support.job("gb12348", None, site__zone="2", point=[{"name": "Gate"}, {"name": "Fence"}])
    job.set("site.periods", ["day"])
    rows = [["kind", "position", "seconds", "A"], ["source", 1, 60, 55], ["source", 2, 60, 65]]
    path = write_test(tmp_path, job_text(job), [*rows, ["background", 2, 60, 57]])
    assert "1 Gate day 55.0 - 55 60 pass 2 Fence day 65.0 57.0 64 60 FAIL" in words(
        lwmeter("compute", path).out
    )
    points = json.loads(lwmeter("compute", path, "--json").out)["points"]
    assert [(p["name"], p["level"], p["passes"]) for p in points] == [
        ("Gate", 55, True),
        ("Fence", 64, False),
    ]


def test_a_work_station(lwmeter, tmp_path):
    job = support.job(
        "gb9068", environment__correction="free-field", work_station=[{"name": "Desk", "at": [2, 0]}]
    )
    rows = [[r.kind, r.position, 60, r.level("A")] for r in support.measured(job, station=70)]
    path = write_test(tmp_path, job_text(job), [["kind", "position", "seconds", "A"], *rows])
    assert "Desk 70.0 40.0 70.0" in words(lwmeter("compute", path).out)
    stations = json.loads(lwmeter("compute", path, "--json").out)["work_stations"]
    assert stations == [{"number": 1, "name": "Desk", "LpA": 70.0}]


@pytest.mark.parametrize("command", ["compute", "plan", "list", "compare"])
def test_a_name_stays_text(lwmeter, tmp_path, command):
    name = r"[red]<b>=1+1 :smile: \u001b[2J"
    job = write_test(tmp_path, CUBE.replace("[source]", f'[source]\nname = "{name}"'))
    out = lwmeter(command, *{"list": [tmp_path], "compare": [job, job]}.get(command, [job])).out
    assert r"[red]<b>=1+1 :smile: \x1b[2J" in out
    assert "\x1b" not in out


def test_nothing_heavy_is_imported(tmp_path):
    """Each of these takes a large part of the time that all of `compute` may take."""
    script = (
        "import sys, atexit, lwmeter.cli; atexit.register(lambda: print(*sys.modules)); lwmeter.cli.main()"
    )
    out = subprocess.check_output([sys.executable, "-c", script, "compute", write_test(tmp_path)], text=True)
    assert "95.2 dB" in out
    assert not {"numpy", "scipy", "matplotlib", "openpyxl", "pydantic", "jinja2"} & set(out.split())


@pytest.mark.parametrize(
    "saved_as",
    [lambda text: text.encode("utf-8-sig"), lambda text: text.replace("\n", "\r\n").encode("utf-16")],
)
def test_a_session_that_was_renamed_or_saved_by_notepad(lwmeter, tmp_path, saved_as):
    lines = cube_session()
    clean = lwmeter("compute", write_session(tmp_path / "s.txt", lines), "--json")
    assert json.loads(clean.out)["LWA"] == 95.19
    path = write_session(tmp_path / "s.lws", [saved_as(b"".join(lines).decode())])
    assert lwmeter("compute", path, "--json") == clean


def test_a_damaged_reading_is_named_and_not_used(lwmeter, tmp_path):
    lines = cube_session()
    lines[6] = lines[6].replace(b"8000", b"7000")
    outcome = lwmeter("compute", write_session(tmp_path / "s.lws", lines), "--json")
    assert (outcome.status, json.loads(outcome.out)["LWA"]) == (1, 95.19)
    assert "line 7" in codes(outcome)["session-damaged"]["message"]
    assert "missing-reading" in codes(outcome)


def test_a_session_cut_anywhere_never_passes_for_a_whole_one(lwmeter, tmp_path):
    content, statuses = b"".join(cube_session()), set()
    for length in range(1, len(content) - 1, 37):
        outcome = lwmeter("compute", write_session(tmp_path / "s.lws", [content[:length]]), "--json")
        statuses.add(outcome.status)
        if outcome.status == 2:
            assert "s.lws" in outcome.err
        else:
            assert "session-unfinished" in codes(outcome)
            assert outcome.status == 1 or json.loads(outcome.out)["LWA"] == 95.19
    assert statuses == {0, 1, 2}


def test_a_job_file_saves_a_session_that_lost_its_job(lwmeter, tmp_path):
    lines = cube_session()[:-1]
    lines[1] = lines[1].replace(b"gb", b"xx")
    outcome = lwmeter("compute", write_session(tmp_path / "s.lws", lines))
    assert outcome.status == 2
    assert "the record of its job is lost (damaged lines: 2)" in outcome.err
    rescued = lwmeter("compute", write_test(tmp_path, CUBE.replace("readings.csv", "s.lws")), "--json")
    assert json.loads(rescued.out)["LWA"] == 95.19
    assert "session-damaged" in codes(rescued)


def test_a_newer_format_is_refused_by_name(lwmeter, tmp_path):
    start = records.start_record("e6605838", None) | {"version": 99}
    outcome = lwmeter("compute", write_session(tmp_path / "s.lws", [Session().encode(start)]))
    assert outcome.status == 2
    assert "s.lws: lwmeter-session version 99 is newer" in outcome.err
    assert "Upgrade" in outcome.err


def test_a_walk_that_has_just_begun(lwmeter, tmp_path):
    outcome = lwmeter("compute", write_session(tmp_path / "s.lws", Recorder(support.job("gb4980")).lines))
    assert outcome.status == 1
    assert "Verdict invalid no result" in words(outcome.out)
