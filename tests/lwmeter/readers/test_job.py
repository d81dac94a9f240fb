import ast
import math
import re
from pathlib import Path

import pytest

import lwcore
import lwmeter
from lwmeter.readers.job_keys import JOB, field_of
from lwmeter.readers.toml import document as toml
from tests.lwmeter.user_files import AREA_TERM, CUBE, cube_rows, write_session, write_test

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def refusal(job, rows=None):
    with pytest.raises(lwmeter.UserError) as refused:
        lwmeter.load(write_test(Path(), job, rows))
    return list(refused.value.problems)


def test_the_frozen_job_gives_its_result():
    # Both series are over 10 dB above the background, so LW = Lp - Lp(reference) + LW(reference).
    result = lwmeter.compute(SAMPLES / "job-v1.toml")
    assert (result["verdict"], result["LWA"], result["bands"]["125"]["LW"]) == ("valid", 93.6, 89.2)


def test_every_key_of_the_first_release_is_still_taken():
    document = toml.read(SAMPLES / "job-v1-every-key.toml", JOB)
    document.problems.refuse_if_any()
    assert document.values == document.unchecked


def test_every_key_that_lwcore_names_is_known():
    dotted = re.compile(rf"(?:{'|'.join(JOB.fields)})\.[A-Za-z_]+")
    named = {
        key[0]
        for path in Path(lwcore.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and "\n" not in node.value
        for name in re.split("[ |]", node.value)
        if (key := dotted.match(name))
    }
    assert len(named) > 40
    named -= {"declared.K"}  # the start of two keys
    of_a_session = {"measurement.guided", "measurement.started", "measurement.decays"}
    assert {key for key in named if field_of(key) is None} == of_a_session


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_a_job_saved_by_notepad(encoding):
    path = write_test(Path())
    text = CUBE.replace("width = 1", "width ＝ １\nname = “空压机”").replace("\n", "\r\n")
    path.write_bytes(text.encode(encoding))
    test = lwmeter.load(path)
    assert test.machine == "空压机"
    assert lwmeter.compute(test)["LWA"] == pytest.approx(80 + AREA_TERM, abs=0.01)


def test_the_problems_of_job_and_sheet_come_in_one_run():
    job = CUBE.replace("length = 1", "length = 1600").replace("width = 1", "width = -0.9")
    rows = cube_rows()
    rows[3][3] = "NaN"
    assert refusal(job.replace("before", "befor"), rows) == [
        "job.toml, line 5, source.length: is 1600, but must be a number from 0.01 to 50 m. "
        "If that is millimetres, write 1.6.",
        "job.toml, line 6, source.width: is -0.9, but must be a number from 0.01 to 50 m.",
        'job.toml, line 13, calibration.befor: is not a known key. Did you mean "before"?',
        'readings.csv, row 4, column D (A): "NaN" is not a number.',
    ]


def test_every_missing_key_is_named():
    job = CUBE.replace("width = 1\nheight = 1\n", "").replace('"gb4980"', '"iso3744"')
    assert refusal(job.replace("free-field", "absorption")) == [
        "job.toml, line 4, source.width: is missing.",
        "job.toml, line 4, source.height: is missing.",
        "job.toml, line 7, environment.room: is missing.",
        "job.toml, line 7, environment.absorption: is missing.",
    ]


def test_a_missing_key_is_named_beside_a_wrong_one():
    problems = refusal(CUBE.replace("length = 1", "length = 1600").replace("height = 1\n", ""))
    assert [problem.split(":")[0] for problem in problems] == [
        "job.toml, line 5, source.length",
        "job.toml, line 4, source.height",
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("gb4980", "gb4908", 'Did you mean "gb4980"?'),
        ('method = "gb4980"', "", "method: is missing"),
        ('readings = "readings.csv"', "", "readings: is missing"),
        ("readings.csv", "other.csv", "other.csv: there is no such file"),
        ("readings.csv", "job.toml", "has no header"),
        ("height = 1", "height = nan", "source.height: is nan"),
        ("height = 1", "height = 0x" + "f" * 5000, "too long"),
        ("height = 1", "a." * 5000 + "height = 1", "too deeply nested"),
        ("height = 1", "height = 1,1", "Write decimals with a point"),
        ("height = 1", "height = 1\nradius = 0.5", "Keep the cylinder or the box"),
        ("height = 1", "height = 1\ndistance = 1", "It belongs under [surface]"),
        ("[environment]", '[surface]\nshape = "hemisphere"\n[environment]', "must be box for gb4980"),
        ("[environment]", "[surface]\nradius = 2\n[environment]", 'belongs to shape = "hemisphere"'),
        ("[environment]", "[measurement]\nguided = true\n[environment]", "is not a known key"),
    ],
    ids=lambda text: text[:20],
)
def test_faults_of_a_job(old, new, cause):
    [problem] = refusal(CUBE.replace(old, new))
    assert cause in problem


def over_session(text):
    write_session(Path("s.lws"))
    Path("s.toml").write_text('readings = "s.lws"\n' + text)
    return lwmeter.load("s.toml")


@pytest.mark.parametrize(
    "text",
    [
        '[source]\nname = "Pump"\nlength = 1.0\nmodel = ""',
        '[surface]\nshape = "box"\ndistance = 1\nreduction_difference = 0.2',
        '[test]\ndate = "2026-03-01"',
        "[limit]\nLWA = 99",
    ],
)
def test_what_adds_to_a_session_or_agrees_with_it_is_no_override(text):
    assert over_session(text).overrides == []


@pytest.mark.parametrize(
    ("text", "override"),
    [
        ("[source]\nlength = 1.5", ("source.length", 1, 1.5)),
        ("[calibration]\nafter = 94.4", ("calibration.after", 94.0, 94.4)),
        ("[surface]\nomit = [3]", ("surface.omit", None, [3])),
        ("[test]\ndate = 2026-04-02", ("test.date", "2026-03-01T10:00:00", "2026-04-02")),
    ],
)
def test_what_changes_a_session_is_reported(text, override):
    test = over_session(text)
    assert [(found.key, found.meter, found.job) for found in test.overrides] == [override]
    messages = [f["message"] for f in lwmeter.compute(test)["findings"] if f["code"] == "value-overridden"]
    assert len(messages) == 1 and override[0] in messages[0]


def test_an_override_enters_the_result():
    area = 3.5 * 3 + 2 * (3.5 + 3) * 2
    result = lwmeter.compute(over_session("[source]\nlength = 1.5"))
    assert result["LWA"] == pytest.approx(80 + 10 * math.log10(area), abs=0.01)
