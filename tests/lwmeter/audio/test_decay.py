"""`lwmeter decay` on simulated rooms, whose noise falls by 60 dB in a known time, and on a real hall."""

import json

import numpy as np
import pytest
import soundfile

RATE = 48_000
MIDDLE = ("500", "1000", "2000", "4000")


def room(seconds, background=-60, interrupted=False, seed=0, rate=RATE, tones=False):
    """White noise. With `tones`, one in each octave: no chance then enters the low bands."""
    random = np.random.default_rng(seed)
    stop = max(1, seconds / 2) if interrupted else 0
    time = np.arange(round((1.3 + stop + 1.1 * seconds) * rate)) / rate - 0.2
    sound = random.normal(size=len(time))
    if tones:
        sound = sum(np.sin(2 * np.pi * 1000 * 10 ** (0.3 * n) * time) for n in range(-4, 4)) / 2
    fall = (time >= 0) * 10 ** (-3 * np.maximum(time - stop, 0) / seconds)
    return 0.1 * (sound * fall + 10 ** (background / 20) * random.normal(size=len(time)))


@pytest.fixture
def decay(lwmeter, tmp_path):
    def run(*takes, options=(), rate=RATE, subtype="PCM_24"):
        paths = [tmp_path / f"{n}.wav" for n in range(len(takes))]
        for path, take in zip(paths, takes, strict=True):
            soundfile.write(path, take, rate, subtype)
        outcome = lwmeter("decay", *paths, "--json", *options)
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out) | {"warnings": outcome.err}

    return run


def column(found, name, bands=MIDDLE):
    return [found["bands"][band][name] for band in bands]


@pytest.mark.parametrize("engine", ["float", "meter"])
@pytest.mark.parametrize(("seconds", "interrupted"), [(0.3, False), (0.3, True), (2, True), (10, False)])
def test_rooms_from_dead_to_cavernous_in_every_octave(decay, engine, seconds, interrupted):
    found = decay(room(seconds, -52, interrupted, tones=True), options=("--engine", engine))
    assert [each["source"] for each in found["decays"]] == ["noise" if interrupted else "impulse"]
    for name in ("T20", "T30"):
        assert column(found, name, found["bands"]) == pytest.approx([seconds] * 8, rel=0.05)
    assert ("interpreter" in found) == (engine == "meter")


@pytest.mark.parametrize("interrupted", [False, True])
def test_every_decay_of_every_file_is_averaged(decay, interrupted):
    takes = [room(0.8, -40, interrupted, seed) for seed in range(6)]
    found = decay(np.concatenate(takes[:4]), *takes[4:])
    assert [each["file"][-5:] for each in found["decays"]] == ["0.wav"] * 4 + ["1.wav", "2.wav"]
    assert column(found, "decays") == [6] * 4 and column(found, "T30") == [None] * 4
    assert column(found, "T20") == pytest.approx([0.8] * 4, rel=0.05)


def test_third_octaves_of_floats_at_another_rate(decay):
    found = decay(40 * room(3, rate=32_000) + 0.5, options=("--bands", "third"), rate=32_000, subtype="FLOAT")
    assert len(found["bands"]) == 24 and len(found["decays"]) == 1
    assert column(found, "T30", list(found["bands"])[13:]) == pytest.approx([3] * 11, rel=0.05)


@pytest.mark.parametrize(
    "take",
    [
        np.zeros(RATE),
        room(1, background=0),
        room(1, background=-28),
        np.append(room(1, background=-28), np.zeros(RATE)),  # padding must not pass for a quiet room
        np.append(np.random.default_rng(0).normal(0, 0.1, RATE), np.zeros(RATE)),
        np.eye(1, RATE, 500)[0] / 2,
    ],
    ids=["silence", "noise", "drowned", "padded", "cut off", "no room"],
)
def test_no_figure_is_made_of_noise(decay, take):
    found = decay(take)
    assert {time[name] for time in found["bands"].values() for name in ("T20", "T30")} == {None}
    assert found["warnings"]


def test_the_click_of_a_tone_in_other_bands_does_not_spoil_its_own(decay):
    time = np.arange(2 * RATE) / RATE
    found = decay(0.5 * np.cos(2 * np.pi * 125 * time) * 10 ** (-3 * time))
    assert found["bands"]["125"]["T20"] == pytest.approx(1, rel=0.02)


def test_an_overload_is_told_but_a_normalised_peak_is_none(decay):
    take = room(1)
    assert column(decay(take / np.abs(take).max()), "doubt") == [None] * 4
    found = decay(np.clip(20 * take, -1, 1))
    assert column(found, "doubt") == ["overload"] * 4 and "gain down" in found["warnings"]


def test_a_bent_decay_is_shown_in_brackets_and_left_out_of_a_mean(decay, lwmeter, tmp_path):
    bent = room(3, -100, seed=1) / 12
    bent[: len(room(0.5))] += room(0.5, -100)
    found = decay(room(0.5), bent)
    assert column(found, "decays") == [1] * 4 and max(column(found, "T20")) < 0.6
    outcome = lwmeter("decay", tmp_path / "1.wav")
    row = next(line.split() for line in outcome.out.splitlines() if line.split()[:1] == ["1000"])
    assert (row[1][0], row[-1]) == ("(", "bent") and "not straight" in outcome.err


@pytest.mark.parametrize("engine", ["float", "meter"])
def test_a_sports_hall_agrees_with_phonometry(lwmeter, recordings, engine):
    found = json.loads(lwmeter("decay", recordings / "sports-hall.wav", "--engine", engine, "--json").out)
    bands = ("125", "250", *MIDDLE)
    assert column(found, "T20", bands) == pytest.approx([4.87, 6.01, 6.61, 6.37, 4.71, 3.97], rel=0.02)
    assert column(found, "T30", bands) == pytest.approx([5.53, 6.45, 6.63, 6.52, 4.80, 4.05], rel=0.05)
