"""Measuring a room on the virtual meter: the real chain, recorder and screens, in simulated rooms."""

import numpy as np
import pytest

from lwcore.acoustics.reverberation.decays import Decays
from lwmeter.virtual import sound
from tests.meter.room.alone import background, measuring_a_room, room, stored


def hear(meter, pressure, until="room-review"):
    meter.run("walk room-listening state=ready")
    meter.play(pressure)
    meter.run(f"walk {until}")
    meter.play(sound.synthesise(background()))


def take(meter, pressure):
    hear(meter, pressure)
    meter.run("choose accept\nwait room")


def mean_times(meter, bands):
    decays = Decays()
    for record in stored(meter):
        decays.add(record)
    return decays.times(bands)


def test_claps_and_noises_are_averaged_and_an_odd_one_is_questioned(tmp_path, interpreter):
    with measuring_a_room(tmp_path) as meter:
        take(meter, room(1.2))
        meter.run("choose done\nwait room-early selected=back")
        take(meter, room(1.2, interrupted=True, seed=1))
        hear(meter, room(2.5), until="room-unlike")
        meter.run("walk room-review selected=repeat")
        take(meter, room(1.2, seed=2))
        meter.run("choose done\nwait left done=True")
        assert [record["source"] for record in stored(meter)] == ["impulse", "noise", "impulse"]
        assert list(mean_times(meter, "octave").values())[4:] == pytest.approx([1.2] * 4, rel=0.05)


@pytest.mark.parametrize("interrupted", [False, True])
def test_the_rings_hold_a_decay_of_ten_seconds(tmp_path, interrupted):
    with measuring_a_room(tmp_path) as meter:
        take(meter, room(10, interrupted))
        (record,) = stored(meter)
        assert record["t20"][3:] + record["t30"][3:] == pytest.approx([10_000] * 10, rel=0.05)


def test_octaves_stand_in_for_third_octaves_that_are_too_slow(tmp_path):
    with measuring_a_room(tmp_path, bands="third") as meter:
        hear(meter, room(0.3), until="room-doubt doubt=s")
        meter.run("walk room")
        assert "125" not in meter.panel.facts["times"]
        meter.run("choose octaves")
        take(meter, room(0.3, seed=1))
        assert [record["bands"] for record in stored(meter)] == ["third", "octave"]
        assert meter.panel.facts["times"]["125"] == stored(meter)[1]["t20"][1] / 1000
        assert np.median(stored(meter)[0]["t20"][12:]) == pytest.approx(300, rel=0.05)


def test_what_is_wrong_with_a_decay_is_told_and_nothing_is_stored(tmp_path):
    def over_the_background(gain):
        clap = room(0.6, level=-20) * 10 ** (gain / 20)  # as loud as the background, before the gain
        return clap + np.resize(sound.synthesise(background()), len(clap))

    with measuring_a_room(tmp_path) as meter:
        for gain, doubt in ((28, "q"), (88, "o")):
            hear(meter, over_the_background(gain), until=f"room-doubt doubt={doubt}")
            meter.run("walk room-review selected=repeat")
            assert doubt == "o" or meter.panel.facts["t20"] == 0
        hear(meter, over_the_background(15), until="room-listening state=louder")
        meter.run("back\nwait room-intro\nback\nwait left done=False")
        assert stored(meter) == []


def test_a_decay_in_which_the_microphone_failed_is_dropped(tmp_path):
    with measuring_a_room(tmp_path) as meter:
        hear(meter, room(3), until="room-listening state=falling")
        meter.play(iter(()))
        meter.run("wait microphone")
        meter.play(sound.synthesise(background()))
        take(meter, room(0.8))
        assert mean_times(meter, "octave")["4000"] == pytest.approx(0.8, rel=0.05)
