import json
import math

import pytest

from lwcore.acoustics.bands import THIRDS
from tests.lwcore import support
from tests.lwmeter.user_files import CUBE, cube_rows, job_text, words, write_test


def survey(folder, level):
    job = support.job("gb12348", None, site__zone="2", site__boundary_points=1, site__periods=["day"])
    return write_test(folder, job_text(job), [["position", "seconds", "A"], [1, 60, level]])


def pump(folder, source, background):
    header, _, *rows = cube_rows(source, bands=())
    rows += [["background", number, 30, background] for number in range(1, 10)]
    return write_test(folder, CUBE.replace("gb4980", "gb21271"), [header, *rows])


def test_band_by_band(lwmeter, tmp_path):
    quieter = cube_rows(77)
    for row in quieter[2:]:
        row[4] = 72.5
    files = write_test(tmp_path / "a"), write_test(tmp_path / "b", rows=quieter)
    outcome = lwmeter("compare", *files)
    assert outcome.status == 0
    for line in ("LWA 95.2 92.2 -3.0", "125 Hz 85.2 87.7 +2.5", "8000 Hz 85.2 82.2 -3.0"):
        assert line in words(outcome.out)
    compared = json.loads(lwmeter("compare", *files, "--json").out)
    assert compared["levels"]["LWA"] == {"first": 95.19, "second": 92.19, "change": -3.0, "verdict": "valid"}
    assert (compared["bands"]["125"]["change"], compared["notes"]) == (2.5, [])


def test_thirds_are_summed_to_meet_octaves(lwmeter, tmp_path):
    thirds = write_test(tmp_path / "b", rows=cube_rows(bands=THIRDS[3:]))
    compared = json.loads(lwmeter("compare", write_test(tmp_path / "a"), thirds, "--json").out)
    changes = [band["change"] for band in compared["bands"].values()]
    assert changes == pytest.approx([10 * math.log10(3)] * 7, abs=0.01)
    assert "summed to octaves" in compared["notes"][0]


def test_bounds_and_invalid_figures_keep_their_marks(lwmeter, tmp_path):
    valid, bound = pump(tmp_path / "a", 85, 50), pump(tmp_path / "b", 80, 77)
    assert "LWA 100.2 <= 93.9 <= -6.3" in words(lwmeter("compare", valid, bound).out)
    assert "LWA <= 93.9 100.2 >= +6.3" in words(lwmeter("compare", bound, valid).out)
    outcome = lwmeter("compare", valid, write_test(tmp_path / "c", rows=cube_rows(background=77)))
    assert outcome.status == 1
    assert "LWA 100.2 (94.2) (-6.0)" in words(outcome.out)
    assert "The methods differ" in outcome.out


def test_two_surveys_point_by_point(lwmeter, tmp_path):
    outcome = lwmeter("compare", survey(tmp_path / "a", 58), survey(tmp_path / "b", 51.5))
    assert "1 day 58.0 51.5 -6.5" in words(outcome.out)


def test_tests_that_cannot_be_compared(lwmeter, tmp_path):
    unlike = lwmeter("compare", survey(tmp_path / "a", 58), write_test(tmp_path / "b"))
    assert (unlike.status, "no level in common" in unlike.err) == (2, True)
    missing = lwmeter("compare", tmp_path / "x.lws", tmp_path / "y.toml")
    assert (missing.status, missing.err.count("no such file")) == (2, 2)
