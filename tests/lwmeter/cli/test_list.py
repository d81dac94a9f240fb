import json

import pytest

from lwcore import methods
from lwmeter import compute
from lwmeter.records import listing
from lwmeter.records.starters.example import Example
from tests.lwcore import support
from tests.lwcore.recorder import Recorder
from tests.lwmeter.user_files import CUBE, cube_session, words, write_session, write_test


def listed(lwmeter, folder):
    outcome = lwmeter("list", folder, "--json")
    assert outcome.status == 0
    return json.loads(outcome.out)


def test_one_row_a_test_oldest_first(lwmeter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_session(tmp_path / "b.lws", cube_session(source__name="空压机"))
    write_session(tmp_path / "named.lws")
    (tmp_path / "named.toml").write_text('readings = "named.lws"\n[source]\nserial = "X7"\n[limit]\nLWA = 90')
    write_test(tmp_path / "typed", CUBE + '[test]\ndate = "2025-12-24"')
    write_session(tmp_path / "cut.lws", cube_session()[:8])
    (tmp_path / "site.toml").write_text("[site]\nzone = 2")
    assert [words(line).replace("\\", "/") for line in lwmeter("list").out.splitlines()] == [
        "File Machine Method Date Result Verdict",
        "typed/job.toml - gb4980 2025-12-24 LWA 95.2 dB valid",
        "b.lws 空压机 gb4980 2026-03-01 10:00 LWA 95.2 dB valid",
        "cut.lws - gb4980 2026-03-01 10:00 LWA (95.2) dB invalid unfinished",
        "named.toml X7 gb4980 2026-03-01 10:00 LWA 95.2 dB valid over its limit",
    ]


def test_a_bad_file_gets_a_row_and_stops_nothing(lwmeter, tmp_path):
    write_session(tmp_path / "a.lws", [b"\x00\xff junk"])
    good = write_session(tmp_path / "b.lws")
    first, second = listed(lwmeter, tmp_path)
    assert first == {
        "file": str(good),
        "machine": None,
        "method": "gb4980",
        "date": "2026-03-01T10:00:00",
        "LWA": 95.19,
        "LpA_emission": 81.46,
        "verdict": "valid",
        "remarks": [],
        "problems": [],
    }
    assert second["verdict"] is None
    assert "is not an lwmeter session" in second["problems"][0]
    assert second["problems"][0] in lwmeter("list", tmp_path).out


def test_an_empty_and_a_missing_folder(lwmeter, tmp_path):
    assert listed(lwmeter, tmp_path) == []
    assert "no session or job" in words(lwmeter("list", tmp_path).out)
    assert lwmeter("list", tmp_path / "no").status == 2


@pytest.mark.parametrize("method", methods.NAMES)
def test_the_short_way_agrees_with_compute(lwmeter, tmp_path, method):
    """The spectrum is uneven and partly close to the background, so any use of the bands would show."""
    job = Example(method, {}).job
    job.data["reference_source"] = dict.fromkeys(job.get("reference_source", ()), 90.5)
    for background in (40, 76):
        recorder, dice = Recorder(job), support.Dice(background)
        while step := recorder.walk.next():
            levels = {
                channel: 80 if channel == "A" else dice.between(42, 85)
                for channel in ("A", "C", "Z", "63", *support.BANDS)
            }
            recorder.do(step, {"source": levels, "background": background}.get(step.kind))
        full = compute(write_session(tmp_path / "s.lws", recorder.finish().lines))
        [row] = listed(lwmeter, tmp_path)
        assert all(row[key] == full[key] for key in ("LWA", "LpA_emission", "verdict"))


def test_many_files_are_read_in_parallel_with_the_same_rows(lwmeter, tmp_path, monkeypatch):
    for number in range(3):
        write_session(tmp_path / f"{number}.lws", cube_session(source__name=f"No. {number}"))
    one_by_one = listed(lwmeter, tmp_path)
    monkeypatch.setattr(listing, "_MANY", 1)
    assert listed(lwmeter, tmp_path) == one_by_one
    assert [row["machine"] for row in one_by_one] == ["No. 0", "No. 1", "No. 2"]
