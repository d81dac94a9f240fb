"""The rig follows the firmware through its soft resets."""

import pytest

from lwmeter.link import visit, wire
from tools.pico.handheld import MeterFailed, PicoMeter
from tools.pico.technician import go_home, pick

# Whatever the firmware's own reasons to restart, it now does so in place of showing its settings.
RESTART_AT_SETTINGS = """
import gc
def restarting(screen, facts, showing=board.showing, gc=gc):
    if screen == "settings":
        raise SystemExit
    showing(screen, dict(facts, heap=gc.mem_alloc() + gc.mem_free()))
board.showing = restarting
"""


def test_the_probe_the_limit_and_the_peak_outlast_a_restart_which_is_a_wait(pico_with, compiled):
    meter = PicoMeter(pico_with(compiled), commands=RESTART_AT_SETTINGS, heap=179_968)
    pick(meter, "home", "level")
    meter.run("wait level")
    go_home(meter)
    peak, before = meter.heap.peak, meter.restarts
    for count in (1, 2):
        pick(meter, "home", "settings")
        let_go = meter.pico.seconds - 0.1
        go_home(meter)
        wait = meter.waits[-1]
        assert (meter.restarts - before, wait.where) == (count, "home -> home (restart)")
        assert 0 < meter.pico.seconds - let_go - wait.seconds < 0.15  # which the probe took
        assert meter.panel.facts["heap"] == 179_968
    assert meter.heap.peak == peak > meter.heap.live + 20_000


def test_the_meter_is_followed_again_after_a_laptop_has_stopped_it(pico_with, compiled, monkeypatch):
    monkeypatch.setattr(wire, "ANSWER_SECONDS", 100)
    monkeypatch.setattr(wire, "SILENCE_SECONDS", 100)
    meter = PicoMeter(pico_with(compiled))
    meter.run("wait home")
    visits = []
    with meter.cable() as port:
        visit.with_meter(port, lambda device: (visits.append(device), device.stop_app()))
    assert len(visits) == 1  # the probe did not break the link
    meter.run("sleep 3\nwait home")
    pick(meter, "home", "settings")
    meter.run("wait settings")
    assert meter.restarts == 1


def test_a_fault_is_raised_and_the_script_can_go_on(pico_with, compiled):
    faulty = RESTART_AT_SETTINGS.replace("SystemExit", "ValueError")
    meter = PicoMeter(pico_with(compiled), commands=faulty)
    with pytest.raises(MeterFailed, match="ValueError"):
        meter.run("wait home\nchoose settings\nwait settings")
    go_home(meter)
    assert meter.restarts == 1
