"""Decays whose times follow from their definition: energy that falls by 60 dB in T, over a background."""

import json

from lwcore.acoustics.bands import OCTAVES, THIRDS
from lwcore.acoustics.reverberation.decays import STEP, Decays
from lwcore.acoustics.reverberation.envelope import Envelope
from lwcore.acoustics.reverberation.trigger import LISTENING, OVER, Trigger
from lwcore.formats.decay_curve import curve
from lwcore.formats.decay_record import decay_record
from tests.lwcore.support import lg, near

KILOHERTZ = OCTAVES.index("1000")


def falling(seconds, steps, level=0):
    return [10 ** (level / 10 - 6 * min(5, n * STEP / seconds)) for n in range(steps)]


def clap(seconds, background=-60, steps=None):
    steps = steps or round((2 * seconds + 2) / STEP)
    return [each + 10 ** (background / 10) for each in [0] * 30 + falling(seconds, steps)]


def stopped(seconds, background=-60):
    return [1 + 10 ** (background / 10)] * 500 + clap(seconds, background)[30:]


def triggered(energies):
    trigger = Trigger()
    for energy in energies:
        if trigger.feed(round(150 + lg(energy))) == OVER:
            return trigger
    trigger.stop()
    return trigger


def heard(energies, overload=False, band=None):
    """Every band hears the same, unless `band` is given for them."""
    trigger = triggered(energies)
    edges = range(trigger.end + 1)
    whole, part = (Envelope(edges, reversed(each[: trigger.end])) for each in (energies, band or energies))
    return decay_record(trigger, lambda name: whole if name == "A" else part, "octave", overload)


def figures(record, n=KILOHERTZ):
    return record["t20"][n] / 1000, record["t30"][n] / 1000, record["doubts"][n]


def test_a_clap_and_a_stopped_noise_give_the_time_of_the_room():
    for seconds in (0.3, 1.5, 10):
        for energies, source in ((clap(seconds, -48), "impulse"), (stopped(seconds, -48), "noise")):
            record = heard(energies)
            t20, t30, doubt = figures(record)
            assert (record["source"], doubt) == (source, ".")
            near(t20 / seconds, 1, 0.01)
            near(t30 / seconds, 1, 0.01)


def test_the_background_must_be_10_db_under_the_end_of_each_fit():
    for sound in (clap, stopped):
        found = [figures(heard(sound(1, background))) for background in (-46, -43, -36, -33)]
        assert [(t20 > 0, t30 > 0, doubt) for t20, t30, doubt in found] == [
            (True, True, "."), (True, False, "."), (True, False, "."), (False, False, "q"),
        ]  # fmt: skip
        near(found[2][0], 1, 0.01)


def test_a_band_that_hears_only_background_has_no_figure():
    for energies in (clap(1), stopped(1)):
        assert figures(heard(energies, band=[1e-6] * len(energies))) == (0, 0, "q")


def test_a_lull_at_the_end_does_not_hide_the_background():
    """A narrow band's background wanders by several decibels."""
    band = clap(1, -31)
    end = triggered(clap(1)).end
    band[end - 25 :] = [each / 4 for each in band[end - 25 :]]
    assert figures(heard(clap(1), band=band)) == (0, 0, "q")


def test_a_recording_that_ends_before_its_decay_is_not_shortened():
    t20, t30, _ = figures(heard(clap(2, -120, steps=round(1.35 / STEP))))  # 40 dB down
    near(t20, 2, 0.02)
    assert t30 == 0


def test_a_band_may_fall_much_faster_than_the_whole():
    slow = stopped(6)
    near(figures(heard(slow, band=(stopped(1.2) + [1e-6] * len(slow))))[0], 1.2, 0.02)


def test_two_slopes_are_bent():
    for knee in (-22, -31):  # within the range of T20, and of T30 alone
        energies = [a + b for a, b in zip(clap(0.6, -80, 600), [0] * 30 + falling(3, 600, knee))]
        assert figures(heard(energies))[2] == "b"


def test_a_decay_is_too_short_where_bandwidth_times_time_is_under_16():
    assert heard(clap(0.25))["doubts"] == "s......."  # 63 Hz is 44 Hz wide, and 125 Hz twice that
    assert heard(clap(0.05))["doubts"] == "s" * 8


def test_a_clap_at_the_microphone_is_too_near():
    energies = clap(1, -70)
    energies[30] += 700  # 20 dB over all that the room gives back
    assert figures(heard(energies))[2] == "n"


def test_a_bend_that_chance_would_hide_in_a_narrow_band_is_known_from_the_wide_ones():
    energies = [a + b for a, b in zip(clap(0.6, -80, 600), [0] * 30 + falling(3, 600, -31))]
    assert heard(energies)["doubts"] == "b" * 8


def test_the_direct_sound_of_a_noise_does_not_shorten_its_decay():
    for delay in range(4):  # wherever in a window it stops
        near(figures(heard([7] * (500 + delay) + clap(1)[30:]))[0], 1, 0.01)


def test_an_overload_spoils_every_band():
    assert heard(clap(1), overload=True)["doubts"] == "o" * 8


def test_a_steady_sound_never_triggers_and_a_small_fall_is_not_deep():
    trigger = Trigger()
    assert {trigger.feed(80 + n % 7) for n in range(2000)} == {LISTENING}
    assert not triggered(clap(1, -15)).deep and triggered(clap(1, -25)).deep


def test_a_second_sound_ends_the_decay_before_it():
    first = clap(1, steps=100)
    assert len(first) - 2 <= triggered(first + falling(1, 200, -20)).end <= len(first)
    near(figures(heard(first + falling(1, 200, -20)))[0], 1, 0.01)


def test_the_stored_curve_follows_the_decay():
    points = curve(json.loads(json.dumps(heard(clap(2)))), KILOHERTZ)
    assert points[0] == (0, 0) and points[-1][1] <= -44
    for seconds, level in points:
        near(level, -30 * seconds, 0.8)


def record_of(bands, milliseconds, doubt="."):
    count = len(OCTAVES if bands == "octave" else THIRDS)
    return {"bands": bands, "t20": [milliseconds] * count, "doubts": doubt * count}


def test_only_trusted_decays_are_averaged():
    room = Decays()
    assert room.times("octave") == {}
    for milliseconds, doubt in ((1000, "."), (1200, "."), (5000, "b"), (300, "o"), (0, "q"), (90, "n")):
        room.add(record_of("octave", milliseconds, doubt))
    assert room.count == 6 and room.trusted("500", "octave")[1] == 2
    near(room.times("octave")["500"], 1.1)


def test_too_short_is_judged_on_the_mean_and_an_octave_then_stands_in():
    room = Decays()
    room.add(record_of("third", 400, "s"))
    room.add(record_of("third", 600))
    assert [band for band in THIRDS if band not in room.times("third")] == ["50", "63", "80", "100", "125"]
    assert sorted(room.times("octave")) == sorted(OCTAVES[2:])  # for a job that has gone over to octaves
    room.add(record_of("octave", 450))
    times = room.times("third")
    assert [round(1000 * times[band]) for band in ("50", "125", "160")] == [450, 450, 500]


def test_a_faulty_record_is_refused_whole():
    room = Decays()
    for fault in ({"t20": [1000] * 7}, {"t20": [1000] * 7 + [-1]}, {"doubts": "."}, {"bands": "fifth"}):
        try:
            room.add(dict(record_of("octave", 1000), **fault))
        except (ValueError, LookupError):
            continue
        raise AssertionError(fault)
    assert (room.count, room.times("octave")) == (0, {})
