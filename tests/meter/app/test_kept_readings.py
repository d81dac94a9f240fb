"""Pausing and saving in the level meter, seeing a reading again, and what follows three gaps."""

import binascii
import json
import math

import pytest

from lwcore.formats import spot
from lwcore.inputs.flags import OVERLOAD
from tests.meter.app.technician import BACK, COMPRESSOR, DOWN, OK, UP

BROWSE = "from meter.flows.spots import browse; browse(ctx)"
SURVEY = {"method": "gb12348", "site": {"zone": "2"}, "point": [{"name": "North"}]}


def listen(meter, seconds, level=None):
    """Let so much pass in the level meter, and end in the view that it had."""
    if level is not None:
        meter.do(f"sound.Heard.level = {level}")
    meter.do(f"sound.Heard.ticks = {10 * seconds}")
    meter.press(DOWN)
    meter.press(UP)


def save(meter, level, seconds=5):
    listen(meter, seconds, level)
    meter.press(OK)
    meter.choose("save")


def stored(meter, name):
    content = meter.read(f"spots/{name}.lwr")
    return content and spot.decode(content)


def lose_frames(meter, times):
    meter.do(f"sound.Heard.gaps = {times}")
    meter.do("sound.Heard.ticks = 50")
    meter.press(DOWN, 2)


@pytest.fixture
def level_meter(meter):
    meter.switch_on()
    meter.choose("level")
    return meter


def test_saved_readings_are_numbered_and_seen_again_after_the_power_was_off(level_meter):
    meter = level_meter
    for level, name in ((61.2, "0001"), (73.4, "0002")):
        save(meter, level)
        assert meter.shows("spot-saved", spot=name)
        meter.press(OK)
    assert stored(meter, "0002").ms < 8000  # each starts afresh
    meter.switch_on()
    meter.choose("spots")
    assert meter.screen.facts["options"] == ["0002", "0001"] and "73.4" in meter.screen.texts
    meter.choose("0001")
    assert "61.2" in meter.screen.texts and "Uncalibrated" in meter.screen.texts
    meter.press(OK, 5)
    assert meter.shows("spots", selected="0001") and len(meter.seen("spot")) == 5


def test_a_number_is_not_given_again_after_a_sync_has_deleted_its_file(level_meter):
    meter = level_meter
    save(meter, 60)
    meter.do("flash.os.remove(ROOT + '/spots/0001.lwr')")
    meter.press(OK)
    save(meter, 60)
    assert meter.shows("spot-saved", spot="0002")


def test_a_long_reading_is_not_left_without_a_question(level_meter):
    meter = level_meter
    listen(meter, 70)
    meter.press(BACK, 2)
    assert meter.shows("level") and len(meter.seen("unsaved")) == 1
    meter.press(BACK)
    meter.choose("save")
    meter.press(OK)
    assert meter.shows("home") and stored(meter, "0001").ms > 70_000


def test_a_reading_outlasts_a_full_flash(level_meter):
    meter = level_meter
    meter.do("flash.fill()")
    save(meter, 66.6, seconds=100)
    meter.choose("leave")
    assert meter.shows("paused") and stored(meter, "0001") is None
    meter.do("flash.os.remove(flash.MOUNT + '/ballast')")
    meter.choose("save")
    assert stored(meter, meter.screen.facts["spot"]).ms > 100_000


def test_no_power_cut_loses_a_confirmed_reading_or_leaves_half_of_one(level_meter):
    meter = level_meter
    meter.do("state['flash'].start_journal()")
    for level in (61, 62):
        save(meter, level, seconds=200)
        meter.press(OK)
    confirmed = [screen.writes for screen in meter.seen("spot-saved")]
    meter.do("whole = state['flash']")
    for write in range(confirmed[-1]):
        for tear in (None, "halfway", "scrambled"):
            meter.do(f"state['flash'] = whole.cut({write}, {tear!r}); state['flash'].mount()")
            found = [reading.leq[0] for name in ("0001", "0002") if (reading := stored(meter, name))]
            count = sum(after <= write for after in confirmed)
            assert found in ([6100, 6200][:count], [6100, 6200][: count + 1]), (write, tear)
            if tear == "scrambled" and write % 3 == 0:
                meter.switch_on()
                meter.choose("level")
                save(meter, 63, seconds=1)
                assert int(meter.screen.facts["spot"]) > len(found)
                assert stored(meter, meter.screen.facts["spot"]).leq[0] == 6300
    meter.do("del whole")
    print(f"{3 * confirmed[-1]} power cuts")


def test_a_tone_is_pointed_out_while_it_lasts(meter):
    meter.unpack(bands="third")
    meter.switch_on()
    meter.choose("level")
    for hum, told in (("'400'", True), ("None", False)):
        meter.do(f"sound.Heard.tone, sound.Heard.hum = False, {hum}")
        listen(meter, 3)
        assert ("Tone at 400 Hz" in meter.screen.texts) == told


def test_after_three_gaps_the_level_meter_says_why_and_offers_octaves(meter):
    meter.unpack(bands="third")
    meter.switch_on()
    meter.choose("level")
    lose_frames(meter, 2)
    listen(meter, 1)
    assert not meter.seen("gaps")
    meter.do("state['board']._ms += 61_000")
    lose_frames(meter, 2)
    assert not meter.seen("gaps")  # a calm minute lay between
    lose_frames(meter, 1)
    assert meter.shows("gaps", cause="held-up")
    meter.walk("after-gaps")
    meter.do("sound.Heard.gaps = 0")
    meter.choose("octaves")
    save(meter, 60)
    assert len(stored(meter, "0001").bands) == 8


def test_after_three_gaps_a_jobs_reading_says_why_and_can_be_tried_again(meter):
    meter.start()
    meter.walk("position")
    meter.do("sound.Heard.gaps = 3; sound.Analyser.busy_us = 9600")
    meter.press(OK)
    meter.do("sound.Analyser.busy_us = 2000")
    assert meter.shows("gaps", cause="slow", load=90) and not meter.ask("sound.Analyser.running")
    meter.walk("after-gaps")
    meter.choose("retry")
    assert meter.shows("review")


def test_after_three_gaps_a_job_goes_on_in_octaves_and_keeps_its_readings(meter):
    meter.start(COMPRESSOR | {"measurement": {"bands": "third"}})
    meter.walk("position", kind="source", position=3)
    meter.do("sound.Heard.gaps = 3")
    meter.walk("after-gaps")
    meter.choose("octaves")
    meter.walk("result")
    records = [json.loads(line[9:]) for line in meter.read("sessions/0001.lws").splitlines()]
    bands = [len(record["leq"]) - 3 for record in records if record["type"] == "source"]
    assert len(bands) == 9 and (bands[0], bands[-1]) == (24, 8)
    assert meter.screen.facts["LWA"] == pytest.approx(
        80 + 10 * math.log10(4 * (1.8 * 1.45 + 1.45 * 2.1 + 2.1 * 1.8)), abs=0.1
    )


def in_a_long_reading(meter):
    meter.start(SURVEY | {"measurement": {"seconds": 300}})
    meter.walk("position")
    meter.do("state['interrupt'] = 'measuring'")
    meter.press(OK)
    meter.press(0, 70)
    meter.press(BACK)
    meter.do("state['interrupt'] = None")


def test_a_held_ok_pauses_a_long_reading_of_a_job_and_does_not_throw_it_away(meter):
    in_a_long_reading(meter)
    assert meter.shows("paused")
    meter.choose("discard")
    assert meter.shows("position")


def tour_of_the_level_meter(meter):
    """For test_texts.py: every text of the level meter's own file."""
    meter.switch_on(BROWSE)
    meter.walk("home")
    in_a_long_reading(meter)
    meter.choose("erase")
    meter.press(OK)
    meter.choose("resume")
    for bands, busy in (("third", 10_600), ("octave", 2000)):
        meter.switch_on(
            f"ctx.settings['bands'] = {bands!r}; from meter.flows import level; level.level_meter(ctx)"
        )
        meter.do(f"sound.Analyser.busy_us, sound.Heard.level = {busy}, 118.8")
        lose_frames(meter, 3)
        meter.walk("after-gaps")
        meter.do("sound.Heard.gaps = 0")
        meter.choose("retry")
        for hum in ("'6300'", "None"):
            meter.do(f"sound.Heard.tone, sound.Heard.hum = False, {hum}")
            listen(meter, 3)
            meter.press(DOWN, 4)
        meter.press(OK)
        meter.choose("restart")
        listen(meter, 3700 if bands == "third" else 100)
        meter.press(OK)
        meter.choose("erase")
        meter.press(UP)
        meter.press(OK)
        meter.choose("resume")
        meter.press(BACK)
        meter.choose("save")
    newer = spot.decode(meter.read("spots/0001.lwr")).encode().replace(b'"version":1', b'"version":9')
    meter.write("spots/0003.lwr", b"%08x" % binascii.crc32(newer[9:-1]) + newer[8:])
    meter.write("spots/0004.lwr", b"")
    calibrated = json.loads(meter.read("spots/0001.lwr")[9:]) | {"started": "2026-12-28T20:48:00"}
    meter.write("spots/0005.lwr", spot.Spot(calibrated | {"calibrated": True}).encode())
    meter.write("spots/0006.lwr", spot.Spot(calibrated | {"flags": OVERLOAD}).encode())
    meter.switch_on(BROWSE)
    for name in meter.screen.facts["options"]:
        meter.choose(name)
        meter.walk("spots")
