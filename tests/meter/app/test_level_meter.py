"""The plain level meter, the settings and the self-test."""

import json

import pytest

from lwcore.inputs.flags import GAP, OVERLOAD, UNDER_RANGE
from tests.meter.app.technician import BACK, DOWN, OK, UP


def test_the_level_meter_says_when_it_is_uncalibrated(meter):
    meter.do("state['error'] = 2.0")
    meter.switch_on()
    meter.choose("level")
    assert "Uncalibrated" in meter.screen.texts
    meter.press(BACK)
    meter.choose("calibrate", "94")
    meter.press(OK)
    meter.do("sound.Heard.level = 72.0")
    meter.choose("level")
    meter.do("sound.Heard.ticks = 10")
    meter.press(DOWN)
    assert meter.screen.facts["LAS"] == pytest.approx(70) and "Uncalibrated" not in meter.screen.texts


def test_a_calibration_does_not_hold_for_another_microphone(meter):
    meter.switch_on()
    meter.choose("calibrate", "94")
    meter.press(OK)
    meter.choose("settings", "microphone", "sph0645")
    meter.press(BACK)
    meter.choose("level")
    assert "Uncalibrated" in meter.screen.texts


@pytest.mark.parametrize(
    ("flag", "words"), [(OVERLOAD, "OVERLOAD"), (GAP, "Gap in Leq"), (UNDER_RANGE, "Under range")]
)
def test_every_view_shows_what_is_wrong_with_a_level(meter, flag, words):
    meter.switch_on()
    meter.do(f"sound.Heard.flags = {flag}")
    meter.choose("level")
    views = set()
    for _ in range(4):
        meter.press(DOWN)
        views.add(meter.screen.facts["view"])
        assert words in meter.screen.texts
    assert views == {"level", "spectrum", "figures", "statistics"}


def test_a_setting_takes_effect_at_once_and_outlasts_the_power(meter):
    meter.unpack(battery_low=3.3)
    meter.switch_on()
    meter.choose("settings", "language", "zh")
    assert meter.screen.texts[0] == "设置"
    meter.choose("start_delay")
    meter.press(UP, 5)
    meter.press(OK)
    meter.switch_on()
    assert "新建任务" in meter.screen.texts
    stored = json.loads(meter.read("settings.json"))
    assert stored == {"format": 1, "language": "zh", "start_delay": 5, "battery_low": 3.3}


@pytest.mark.parametrize(
    "content", [b"{", b'{"language": "fr"}', b'{"start_delay": "long"}', b'{"microphone": {"taps": 1}}']
)
def test_faulty_settings_are_told_and_do_not_stop_the_meter(meter, content):
    meter.write("settings.json", content)
    meter.switch_on()
    assert meter.shows("warning", warning="settings")
    meter.walk("home")


def test_the_self_test_names_buttons_that_were_not_seen_and_a_dead_microphone(meter):
    meter.switch_on()
    meter.do("sound.Heard.fault = 'no-signal'")
    meter.choose("selftest")
    meter.walk("home")
    told = " ".join(screen.text for screen in meter.seen("selftest-result"))
    assert "FAILED" in told and "No microphone signal" in told and "0 of 3" in told and "48000 Hz" in told
