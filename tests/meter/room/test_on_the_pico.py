"""A job's room on the emulated Pico, in third-octaves and Chinese. `pytest -s` prints the figures."""

import os

import pytest

from lwmeter.virtual.scenes import Simulation
from tests.meter.room.test_job_with_a_room import job


@pytest.mark.skipif(
    not os.environ.get("LWMETER_UF2"), reason="LWMETER_UF2 does not name MicroPython for a Pico"
)
def test_a_clap_and_a_noise_are_measured_with_no_frame_lost():
    from tools.bench_meter import switched_on

    meter, scene = switched_on(job([18, 12, 6], "third"), None, None), Simulation()
    meter._scene = scene
    meter.run("wait home\nchoose pushed\nwalk room count=2")
    times = meter.panel.facts["times"]
    assert [times["1000"], times["4000"]] == pytest.approx(scene.site.room.reverberation()[[5, 7]], rel=0.1)
    meter.run("choose done\nchoose done\nwalk calibrator")
    assert meter.lost == 0
    print({screen: size for screen, (size, _) in meter.peaks.items()})
    print({f"{wait.start} -> {wait.end}": round(wait.seconds, 2) for wait in meter.waits})
