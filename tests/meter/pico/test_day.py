"""The day notices what goes wrong. `.ci/run` lives through the whole of it."""

import json

import pytest

from lwcore import methods
from tools import bench_meter
from tools.pico.day import Day

pytestmark = pytest.mark.usefixtures("uf2", "needs_micropython")


def only(monkeypatch, *wanted):
    stages = Day.stages
    monkeypatch.setattr(Day, "stages", lambda day: [each for each in stages(day) if each[0] in wanted])


def test_a_day_has_every_method(tmp_path):
    names = [name for name, _ in Day(None, tmp_path).stages()]
    resumed = [name.partition(",")[0] for name in names if ", session" in name]
    assert sorted([*resumed, "iso3746"]) == sorted(methods.NAMES) and "a whole job" in names


def test_a_job_that_does_not_fit_fails_the_day_which_goes_on(monkeypatch, capsys):
    only(monkeypatch, "a whole job", "the settings")
    with pytest.raises(SystemExit, match="a whole job: the warning"):
        bench_meter.main(["--day", "--heap", "125000", "--json"])
    report = json.loads(capsys.readouterr().out)
    assert (report["jobs"], report["failures"], report["lost"]) == (0, 1, 0)
    assert report["peak_heap"] < 125_000
