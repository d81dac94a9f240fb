"""A job's reading on the whole virtual meter: a lorry that is erased, and a board that keeps stalling."""

import json

import pytest

from lwcore.formats.replay import read_session
from lwmeter.virtual import VirtualMeter, sound

pytestmark = pytest.mark.usefixtures("needs_micropython")

SURVEY = {"method": "gb12348", "site": {"zone": "2"}, "point": [{"name": "North"}]}
TO_THE_READING = "wait home\nchoose pushed\nok\nchoose start\nchoose skip\nwalk measuring\n"
# Every half second it is held up for 150 ms, so that the filters never even settle.
STALLS = """
from meter.analyser import Analyser
poll = Analyser.poll
def late(self):
    while self._running and self._board.ticks_ms() % 500 < 150:
        self._board.idle()
    poll(self)
Analyser.poll = late
"""


def with_job(flash, job, **options):
    (flash / "data" / "jobs").mkdir(parents=True)
    (flash / "data" / "jobs" / "job.json").write_text(json.dumps({"job": job}))
    return VirtualMeter(flash, **options)


def test_a_boundary_reading_outlasts_a_lorry_and_stores_its_percentiles(tmp_path):
    with with_job(tmp_path, SURVEY) as meter:
        meter.play(sound.tone(50))
        meter.run(TO_THE_READING + "sleep 49")
        meter.play(sound.noise(85))
        meter.run("sleep 6\nok\nchoose erase\ndown\nok")
        meter.play(sound.tone(56))
        meter.run("sleep 20\nchoose resume\nwait review\nchoose accept\nsleep 1")
        lines = (meter.data / "sessions" / "0001.lws").read_bytes().splitlines(True)
    (reading,) = read_session(lines).readings
    # 45 s at 50 dB and 15 s of four times the energy, over the microphone's own 33 dB.
    assert reading.level("A") == pytest.approx(52.43 + 0.05, abs=0.05)
    assert list(reading.percentiles) == pytest.approx([5600, 5010, 5010], abs=10)
    assert (reading.seconds, reading.maximum) == (60, pytest.approx(5600, abs=10))
    assert (reading.pauses, reading.erased) == (1, pytest.approx(8.5, abs=0.5))


def test_a_board_that_never_settles_is_told_why(tmp_path):
    with with_job(tmp_path, SURVEY, prelude=STALLS) as meter:
        meter.play(sound.noise(60))
        meter.run(TO_THE_READING + "wait gaps cause=held-up\nwalk after-gaps\nchoose stop\nwait position")
