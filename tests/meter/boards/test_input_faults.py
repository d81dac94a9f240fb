"""Faults that users of such meters have reported, fed to the real board driver, analyser and chain."""

import numpy as np
import pytest

from lwcore.inputs.flags import CLOCK, GAP, OVERLOAD, UNDER_RANGE
from tests.meter.boards.sounds import RATE, noise, tone, words

MEASURE = "bench = Bench(); result = bench.measure(1), bench.faults"
LISTEN = "bench = Bench(); result = bench.measure(1, patience=3), bench.faults, bench.analyser.leq('A')"
TONE = tone(1000, 70)


def test_100_hz_at_94_db_reads_74_9_dba(esp32):
    reading, faults = esp32(MEASURE, tone(100, 94))
    assert reading["leq"]["A"] == pytest.approx(74.9, abs=0.1)
    assert reading["leq"]["Z"] == pytest.approx(94, abs=0.1)
    assert reading["peak"] == pytest.approx(94 - 0.3 + 3.01, abs=0.1)
    assert (reading["flags"], faults) == (0, [])


@pytest.mark.parametrize("pads", [(0x00, 0xC0), range(256)])
def test_the_pad_byte_changes_nothing(esp32, pads):
    clean = words(noise(30))
    padded = clean | np.random.default_rng(1).choice(pads, len(clean))
    assert esp32(MEASURE, padded) == esp32(MEASURE, clean)


@pytest.mark.parametrize(
    "line",
    [
        0,
        -1,
        0x12345600,
        0x7FFFFFFF,
        -0x80000000,
        np.random.default_rng(1).choice([0x00, 0xC0], 4096),
        np.random.default_rng(1).choice([0, -1], 4096),
    ],
    ids=["zero", "ones", "constant", "top", "bottom", "only-pads", "floating"],
)
def test_a_dead_line_is_no_signal(esp32, line):
    reading, faults, level = esp32(LISTEN, line, line)
    assert (reading, faults) == (None, ["no-signal"])
    assert np.isfinite(level)


def test_no_reading_can_be_taken_of_a_dead_line(esp32):
    script = """
        bench = Bench()
        bench.run(2)
        try:
            result = bench.analyser.reading("source", 1).seconds
        except ValueError as error:
            result = str(error)
    """
    assert esp32(script) == "nothing has been measured"


def test_a_clock_that_stops_is_no_signal(esp32):
    script = """
        bench = Bench()
        bench.run(1.5)
        world.rate = 0
        result = bench.measure(1, patience=0), bench.faults
    """
    assert esp32(script, TONE) == [None, ["no-signal"]]


@pytest.mark.parametrize("idle", [0, -1])
def test_a_signal_in_the_other_slot_is_a_wiring_fault(esp32, idle):
    assert esp32(LISTEN, idle, noise(30))[:2] == [None, ["wrong-slot"]]


@pytest.mark.parametrize("frames", [1, 3, 20, 480, 4800, 36_000])
def test_a_signal_that_hops_between_the_slots_is_a_wiring_fault(esp32, frames):
    signal = words(noise(60, seconds=3))
    left = np.arange(len(signal)) // frames % 2 == 0
    assert esp32(LISTEN, signal * left, signal * ~left)[:2] == [None, ["wrong-slot"]]


@pytest.mark.parametrize("frames", [16, 100, 2000])
def test_a_loose_wire_starts_the_reading_again(esp32, frames):
    signal = words(tone(1000, 70, seconds=8))
    signal[2 * RATE + 100 :][:frames] = 0
    reading, faults, elapsed = esp32(
        "bench = Bench(); result = bench.measure(1.5), bench.faults, world.us / 1e6", signal
    )
    assert faults == ["no-signal"]
    assert elapsed > 2 + 1.5
    assert reading["leq"]["4000"] < 30  # the hole's click is not in it
    assert reading["flags"] == 0


@pytest.mark.parametrize("bits", [24, 18])
def test_a_microphones_own_noise_is_a_signal(esp32, bits):
    quiet = words(noise(29, seconds=5)) & -(1 << 32 - bits)
    reading, faults = esp32("bench = Bench(); result = bench.measure(4), bench.faults", quiet)
    assert (reading["flags"], faults) == (UNDER_RANGE, [])


@pytest.mark.parametrize("offset", [-0.05, 0.25])
@pytest.mark.parametrize("microphone", ["none", "sph0645"])
def test_a_quiet_tone_on_a_dc_offset(esp32, offset, microphone):
    reading = esp32(f"result = Bench('third', {microphone!r}).measure(1)", tone(1000, 40) + offset)
    for channel in ("A", "C", "Z", "1000"):
        assert reading["leq"][channel] == pytest.approx(40, abs=0.1)
    assert reading["high"] == pytest.approx(40, abs=0.1)


@pytest.mark.parametrize(("silent", "decay"), [(4096, 0.043), (12_000, 0.043), (4096, 0.08)])
def test_start_up_raises_no_alarm_and_stays_out_of_the_levels(esp32, silent, decay):
    signal = tone(1000, 50, seconds=4)
    signal += 0.9 * np.exp(-np.arange(len(signal)) / RATE / decay)
    reading, faults = esp32(MEASURE, np.concatenate([np.zeros(silent), signal]))
    assert (reading["flags"], faults) == (0, [])
    levels = [reading["leq"]["A"], reading["leq"]["Z"], reading["high"], reading["low"], reading["maximum"]]
    assert levels == pytest.approx([50] * 5, abs=0.1)


def test_short_reads_give_the_same_reading(esp32):
    script = """
        world.read_sizes = {}
        bench = Bench()
        world.advance(0.5)
        while bench.analyser.seconds < 1:
            for _ in range(12):
                bench.analyser.poll()
            world.advance(4)
        result = bench.finish(1), world.us // 100_000, bench.board.capture.lost
    """
    sound = noise(70, seconds=3)
    whole = esp32(script.format(None), sound)
    assert esp32(script.format((0, 240, 4096)), sound) == whole
    assert esp32(script.format((4, 2044, 0, 0, 240)), sound) == whole


@pytest.mark.parametrize("ms", [80, 300, 5000])
def test_a_stall_marks_a_gap_and_the_repeat_is_clean(esp32, ms):
    script = f"""
        bench = Bench()
        bench.measure(0.5)
        world.advance({ms})
        result = bench.finish(0.6), bench.measure(1), bench.faults
    """
    spoilt, repeat, faults = esp32(script, tone(997, 100))
    assert (spoilt["flags"], repeat["flags"], faults) == (GAP, 0, [])
    assert repeat["leq"]["63"] < 30  # the jump's ringing was waited out


def test_a_stall_that_the_buffers_cover_is_no_gap(esp32):
    script = "bench = Bench(); bench.measure(0.5); world.advance(25); result = bench.finish(1)"
    reading = esp32(script, tone(997, 100))
    assert reading["flags"] == 0
    assert reading["leq"]["63"] < 30


def test_a_stall_between_readings_costs_only_time(esp32):
    reading = esp32("bench = Bench(); bench.run(2); world.advance(300); result = bench.measure(1)", TONE)
    assert reading["flags"] == 0


@pytest.mark.parametrize(("error", "flags"), [(0.017, CLOCK), (-0.017, CLOCK), (-0.08125, CLOCK), (0.002, 0)])
def test_a_sample_clock_that_is_off_is_flagged(esp32, error, flags):
    script = f"world.rate *= 1 + {error}; bench = Bench(); result = bench.measure(3), bench.analyser.rate"
    reading, rate = esp32(script, TONE)
    assert reading["flags"] == flags
    assert rate == pytest.approx(RATE * (1 + error), rel=0.002)


@pytest.mark.parametrize(
    ("hertz", "level", "flags"), [(1000, 119.5, 0), (1000, 121, OVERLOAD), (20, 140, OVERLOAD)]
)
def test_a_clipped_tone_is_overload(esp32, hertz, level, flags):
    reading, faults = esp32(MEASURE, tone(hertz, level))
    assert (reading["flags"], faults) == (flags, [])


@pytest.mark.parametrize(
    ("microphone", "level", "own", "flags"),
    [
        ("inmp441", 38, 36, UNDER_RANGE),
        ("inmp441", 46, 33, 0),
        ("ics43434", 36, 29, UNDER_RANGE),
        ("ics43434", 40, 29, 0),
    ],
)
def test_a_level_near_the_microphones_own_noise_is_under_range(esp32, microphone, level, own, flags):
    sound = tone(1000, level) + noise(own, band=(800, 1250))
    assert esp32(f"result = Bench('octave', {microphone!r}).measure(1)", sound)["flags"] == flags
