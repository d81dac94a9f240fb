"""Whole jobs whose K2 comes from measuring a simulated hall: from the first clap to the report."""

import json
import math
from pathlib import Path

import pytest

from lwcore.formats.decay_curve import curve
from lwmeter.records.measurement import load
from lwmeter.virtual import VirtualMeter
from lwmeter.virtual.scenes import Simulation
from tests.lwmeter.virtual.helpers import HURRY

SAMPLE = Path(__file__).parents[2] / "samples" / "session-v2-room.lws"


def job(room, bands="octave"):
    return {
        "method": "iso3744",
        "source": {"length": 0.9, "width": 0.7, "height": 0.8},
        "measurement": {"bands": bands},
        "environment": {"correction": "measure-room", "room": room},
    }


def switched_on(folder, data, scene, language="en"):
    (folder / "data" / "jobs").mkdir(parents=True)
    (folder / "data" / "jobs" / "job.json").write_text(json.dumps({"job": data}))
    return VirtualMeter(folder, scene=scene, settings={"language": language}, prelude=HURRY)


def test_k2_follows_from_the_decays_across_a_power_cut(tmp_path, lwmeter):
    scene = Simulation()
    with switched_on(tmp_path, job([18, 12, 6], "none"), scene, "zh") as meter:
        meter.run("wait home\nchoose pushed\nwalk room count=3\nwalk room-review")
        meter.reset()  # the fourth was not accepted
        meter.run("wait resume\nwalk room count=3\nchoose done\nwalk result")
    test = load(meter.data / "sessions" / "0001.lws")
    result, seconds = test.result(), scene.site.room.reverberation()[5]  # at 1 kHz
    assert len(list(test.session.decays())) == 3
    area = result.plan.surface.area
    assert result.levels["A"].k2 == pytest.approx(10 * math.log10(1 + 25 * area * seconds / 1296), abs=0.1)
    assert result.LWA == pytest.approx(scene.site.machine.LWA, abs=1)
    lwmeter("report", meter.data / "sessions" / "0001.lws", "--lang", "zh", "-o", tmp_path / "report.html")
    assert "计入平均的衰变曲线" in (tmp_path / "report.html").read_text("utf-8")


def test_a_room_that_is_too_hard_is_told_before_the_walk(tmp_path):
    with switched_on(tmp_path, job([5, 4.5, 3.5]), Simulation()) as meter:
        meter.run("wait home\nchoose pushed\nwalk calibrator")
        told = [facts["code"] for screen, facts in meter.panel.history if screen == "finding"]
        counts = [facts["count"] for screen, facts in meter.panel.history if screen == "room"]
    assert "k2-high" in told
    assert counts[-1] == 6  # 0.2 s is too short for 63 Hz, and more decays would not help


def test_a_session_with_decays_as_version_2_stored_it():
    """Three decays in third-octaves and three in octaves, in a hall of 1296 m³."""
    test = load(SAMPLE)
    decays, result = list(test.session.decays()), test.result()
    assert [decay["bands"] for decay in decays] == ["third"] * 3 + ["octave"] * 3
    assert (result.verdict, round(result.LWA, 1)) == ("valid", 92.4)
    for channel, seconds in (("A", 0.504), ("50", 0.583), ("10000", 0.393)):
        k2 = 10 * math.log10(1 + 4 * 28.0 * seconds / (0.16 * 1296))
        assert result.levels[channel].k2 == pytest.approx(k2, abs=0.01)
    (early, high), (late, low) = curve(decays[0], 13)[4:18:13]  # at 1 kHz
    assert 60 * (late - early) / (high - low) == pytest.approx(decays[0]["t20"][13] / 1000, rel=0.1)
