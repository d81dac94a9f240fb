"""The virtual meter, with the real signal chain and buttons: what reaches the screen and the flash."""

import itertools
import json
import re

import numpy as np
import pytest
from PIL import Image

from lwcore.formats.replay import read_session
from lwmeter.virtual import VirtualMeter, sound
from tests.meter.app.technician import COMPRESSOR
from tools.generate import screenshots

TO_FIRST_POSITION = "wait home\nchoose pushed\nok\nchoose start\nchoose skip\nwalk position"
# The firmware is held up once, for 300 ms, two seconds into a reading.
STALL = """
from meter.analyser import Analyser
poll = Analyser.poll
def late(self):
    if self.seconds > 2:
        Analyser.poll = poll
        start = self._board.ticks_ms()
        while self._board.ticks_ms() - start < 300:
            self._board.idle()
    poll(self)
Analyser.poll = late
"""


def with_job(flash, **options):
    (flash / "data" / "jobs").mkdir(parents=True)
    job = COMPRESSOR | {"measurement": {"bands": "none"}}
    (flash / "data" / "jobs" / "job.json").write_text(json.dumps({"job": job}))
    return VirtualMeter(flash, **options)


def readings(meter):
    return list(read_session((meter.data / "sessions" / "0001.lws").read_bytes().splitlines(True)).readings)


def test_the_screens_are_those_in_the_manual(interpreter):
    """After a change that is meant, run tools/generate/screenshots.py."""
    played = screenshots.all_pictures()
    recorded = {path.name: Image.open(path) for path in screenshots.IMAGES.glob("meter*.png")}
    assert sorted(played) == sorted(recorded)
    assert [name for name in played if not np.array_equal(played[name], recorded[name])] == []


def test_100_hz_at_94_db_reads_74_9_dba(tmp_path, meter, lwmeter):
    with with_job(tmp_path) as whole:
        whole.play(sound.tone(94, 100))
        whole.run(TO_FIRST_POSITION + "\nwalk review\nshot review\nchoose accept\nwait series")
        assert readings(whole)[0].level("A") == pytest.approx(94 - 19.1, abs=0.05)
    lwmeter("report", whole.data / "sessions" / "0001.lws", "-o", tmp_path / "report.html")
    printed = re.findall(r">(7\d\.\d\d)<", (tmp_path / "report.html").read_text("utf-8"))
    assert float(printed[0]) == pytest.approx(74.9, abs=0.05)
    meter.switch_on(
        "from meter.screens import widgets as w\n"
        "w.level(ctx.display, 74.9, 'LAeq', y=w.BODY); ctx.show('figure'); ctx.wait_key()"
    )
    figures = slice(2 * 128, 4 * 128)
    assert whole.panel.shots["review"][figures] == meter.frame[figures]


def test_a_reading_with_a_gap_is_taken_again(tmp_path):
    with with_job(tmp_path, prelude=STALL) as meter:
        meter.play(sound.noise(70))
        meter.run(TO_FIRST_POSITION + "\nok\nwait measuring gaps=1")
        again = meter.panel.seconds
        meter.run("wait review\nchoose accept\nwait series")
        (reading,) = readings(meter)
    assert meter.panel.seconds - again > 10 and reading.seconds >= 10 and reading.flags == 0


@pytest.mark.parametrize("word", [0, -1, 0x12345600])
def test_a_microphone_that_fails_in_a_reading_stores_nothing_until_it_is_back(tmp_path, word):
    with with_job(tmp_path) as meter:
        meter.play(sound.noise(90))
        meter.run(TO_FIRST_POSITION + "\nok\nsleep 4")
        meter.play(itertools.repeat(np.full(4800, word, np.int32)))
        meter.run("wait microphone fault=no-signal\nsleep 12\nok 3\nwait microphone")
        assert readings(meter) == []
        meter.play(sound.noise(70))
        meter.run("wait review\nchoose accept\nwait series")
        assert readings(meter)[0].level("A") == pytest.approx(70, abs=0.2)


def test_a_held_button_speeds_up_and_a_held_ok_goes_back_only_once(tmp_path):
    with VirtualMeter(tmp_path) as meter:
        meter.run("wait home\nchoose new\nchoose gb4980\nhold up 1")
        assert 1.05 < meter.panel.facts["value"] < 1.1
        meter.run("hold up 2.5")
        assert 1.8 < meter.panel.facts["value"] < 2.5
        meter.run("hold ok 3")
        assert meter.panel.screen == "method"
