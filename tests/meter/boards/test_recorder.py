"""Pausing, erasing, percentiles and the level over time, with the real driver, analyser and chain."""

import numpy as np
import pytest

from lwcore.inputs.flags import GAP, OVERLOAD
from tests.meter.boards.sounds import noise, tone

# The right slot holds the disturbance, and `swap` lets the microphone hear it.
START = """
        from meter.history import History
        bench = Bench({bands!r})
        analyser = bench.analyser
        history = History(analyser, lambda: None)
        def swap():
            world.slots.reverse()
        def until(seconds):
            bench.run(seconds + 3, lambda: history.ticks >= 10 * seconds)
        def figures():
            analyser.pause()
            reading = analyser.reading("source", 1, period="day")
            names = ("maximum", "peak", "seconds", "flags", "percentiles", "pauses", "erased")
            found = {{name: getattr(reading, name) for name in names}}
            found.update({{name: list(getattr(reading, name)) for name in ("leq", "high", "low")}})
            return dict(found, minimum=analyser.fast_min(), history=history.levels())
"""
OCTAVES, THIRDS = START.format(bands="octave"), START.format(bands="third")


def test_an_erased_disturbance_leaves_every_figure_as_it_was_before(esp32):
    script = """
        until(5)
        before = figures()
        analyser.resume()
        until(6); swap(); until(7); world.advance(300); until(8)
        spoilt = figures()
        foreseen = history.leq_at(50)
        unchanged = figures()
        history.erase_to(50)
        result = before, spoilt, foreseen, unchanged, figures()
    """
    before, spoilt, foreseen, unchanged, after = esp32(THIRDS + script, noise(50), noise(125))
    assert spoilt["flags"] == GAP | OVERLOAD and spoilt["leq"][0] > 10_000 and unchanged == spoilt
    assert foreseen == pytest.approx(before["leq"][0] / 100, abs=0.005)
    assert after == before | {"pauses": 1, "erased": 3.0} and after["flags"] == 0


def test_nothing_of_a_pause_or_of_what_was_erased_decays_into_the_reading(esp32):
    script = """
        until(5.5); swap(); until(7)
        analyser.pause()
        history.erase_to(history.erasable()[0])
        world.advance(5000)
        swap()
        analyser.resume()
        until(8)
        result = figures()
    """
    found = esp32(OCTAVES + script, tone(1000, 45), tone(1000, 110))
    levels = [found["leq"][0], found["high"][0], found["low"][0], found["maximum"], *found["percentiles"]]
    assert levels + found["history"][1] == pytest.approx([4500] * 15, abs=5)
    assert found["peak"] == pytest.approx(4801, abs=10)
    assert (found["seconds"], found["pauses"], found["erased"]) == (pytest.approx(8, abs=0.011), 1, 2)


def test_two_levels_give_their_energy_mean_their_percentiles_and_their_history(esp32):
    script = """
        until(6)
        analyser.pause(); swap(); analyser.resume()
        bench.run(0.5)
        waiting = figures()  # paused again before it had settled
        analyser.resume()
        until(8.5)
        result = waiting, figures()
    """
    waiting, found = esp32(OCTAVES + script, tone(1000, 60), tone(1000, 80))
    assert waiting["leq"][0] == pytest.approx(6000, abs=2) and waiting["pauses"] == 0
    assert found["leq"][0] / 100 == pytest.approx(10 * np.log10((6e6 + 2.5e8) / 8.5), abs=0.03)
    assert found["percentiles"] == [8000, 6000, 6000] and found["pauses"] == 1
    assert found["history"] == [1, pytest.approx([6000] * 6 + [8000] * 3, abs=2)]


def test_a_microphone_that_fails_starts_the_record_afresh_but_not_in_a_pause(esp32):
    script = """
        until(1)
        analyser.pause(); swap(); world.slots[1], sound = world.slots[0], world.slots[1]
        analyser.resume(); bench.run(1.5)
        fault, kept = analyser.fault, history.ticks
        world.slots[0] = sound; until(2)
        carried = analyser.seconds, len(history.pauses)
        world.slots[0] = world.slots[1]; bench.run(0.2)
        result = fault, kept, carried, history.ticks, history.percentiles()
    """
    assert esp32(OCTAVES + script, tone(1000, 60)) == [
        "no-signal",
        10,
        [pytest.approx(2, abs=0.011), 1],
        0,
        None,
    ]


def test_hours_of_signal_take_no_more_room_and_lose_no_quiet_second(esp32):
    """The chain is fed by hand: a loud hour, then an hour that is 70 dB quieter."""
    script = """
        analyser.pause()
        chain, total, first = analyser.chain, 0, history.places[0]
        analyser._integrating = True
        analyser.fast = lambda: 50.0
        for tick in range(72_300):
            total += (history.due - chain.blocks) * (10**17 if tick < 36_000 else 10**10)
            chain.blocks = history.due
            if tick % 10 == 9:
                for limb in range(4):
                    chain.memory[first + limb] = total >> 22 * limb & 0x3FFFFF
            history.tick()
        analyser.pause()
        erasable = list(history.erasable())
        history.erase_to(erasable[-1])
        left = list(history.erasable())
        result = erasable, left, history.levels(), history.percentiles(), analyser.leq("A")
    """
    erasable, left, (step, levels), percentiles, leq = esp32(OCTAVES + script)
    assert erasable == list(range(72_250, 71_999, -50)) and left == []
    assert percentiles == [5000] * 3  # of more samples than 16 bits count
    loud = 100 * (leq + 3.0103)
    assert (step, len(levels)) == (32, 225)
    assert levels == pytest.approx([loud] * 112 + [loud - 301] + [loud - 7000] * 112, abs=1)


def test_a_mark_keeps_the_top_24_bits_of_any_number(esp32):
    numbers = [0, 1, (1 << 22) - 1, 1 << 22] + [3**power for power in range(14, 60, 3)] + [(1 << 96) - 1]
    script = f"""
        from array import array
        from meter.dsp import marks
        result = []
        for number in {numbers}:
            memory = array("i", [7] + [number >> 22 * n & 0x3FFFFF for n in range(3)] + [number >> 66, 7])
            mark, places, back = array("i", [0]), array("H", [1, 4]), array("i", [7] * 6)
            marks.save(mark, places, 1, memory)
            marks.restore(mark, places, 1, back)
            result.append(list(back))
    """
    for number, (before, *limbs, after) in zip(numbers, esp32(script), strict=True):
        dropped = max(0, number.bit_length() - 24)
        assert sum(limb << 22 * n for n, limb in enumerate(limbs)) == number >> dropped << dropped
        assert (before, after) == (7, 7) and max(limbs[:3]) < 1 << 22


def test_a_short_reading_without_percentiles_can_be_erased_as_well(esp32):
    script = """
        from meter.recorder import Recorder
        history = Recorder(analyser, 15, counts=False)
        until(5.5); swap(); until(14.5)
        analyser.pause()
        erasable = list(history.erasable())
        history.erase_to(50)
        reading = analyser.reading("source", 1)
        result = erasable, reading.level("A"), reading.seconds, reading.percentiles
    """
    found = esp32(OCTAVES + script, tone(1000, 60), tone(1000, 80))
    assert found == [[100, 50], pytest.approx(60, abs=0.02), pytest.approx(5, abs=0.011), None]
