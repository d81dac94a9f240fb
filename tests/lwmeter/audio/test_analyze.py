"""`lwmeter analyze` with the float engine, on signals whose levels follow from their definitions."""

import json
import tracemalloc

import numpy as np
import pytest
import soundfile

from lwmeter.audio import analyze, wav

FULL_SCALE = 120
# From IEC 61672-1's table: the exact frequency's exponent, then A and C.
WEIGHTINGS = [
    (-15, -39.4, -3.0),
    (-10, -19.1, -0.3),
    (0, 0, 0),
    (6, 1.0, -0.8),
    (10, -2.5, -4.4),
    (12, -6.6, -8.5),
]


def sine(level, hertz=1000, seconds=1.0, rate=48_000):
    peak = np.sqrt(2) * 10 ** ((level - FULL_SCALE) / 20)
    return peak * np.sin(2 * np.pi * hertz * np.arange(round(seconds * rate)) / rate)


@pytest.fixture
def save(tmp_path):
    def write(samples, rate=48_000, subtype="PCM_24", **options):
        soundfile.write(tmp_path / "take.wav", samples, rate, subtype, **options)
        return tmp_path / "take.wav"

    return write


@pytest.fixture
def levels(lwmeter):
    def run(path, *options, full_scale=FULL_SCALE):
        outcome = lwmeter("analyze", path, "--full-scale", full_scale, "--json", *options)
        assert outcome.status == 0, outcome.err
        return json.loads(outcome.out) | {"warnings": outcome.err}

    return run


@pytest.mark.parametrize(
    ("rate", "subtype", "container"),
    [
        (44_100, "PCM_16", "WAV"),
        (48_000, "PCM_24", "WAVEX"),
        (88_200, "PCM_32", "RF64"),
        (96_000, "FLOAT", "WAV"),
        (192_000, "DOUBLE", "WAV"),
    ],
)
def test_a_calibrators_tone_in_every_common_form(save, levels, rate, subtype, container):
    found = levels(save(sine(94, rate=rate), rate, subtype, format=container))
    steady = [found[name] for name in ("LAeq", "LCeq", "LZeq", "LASmax", "LASmin", "LAFmax", "LAFmin")]
    assert [*steady, found["bands"]["1000"], found["LCpeak"] - 3.01] == pytest.approx([94] * 9, abs=0.03)
    assert (found["seconds"], found["overload"], found["warnings"]) == (1, False, "")
    assert list(found["bands"]) == ["63", "125", "250", "500", "1000", "2000", "4000", "8000"]
    assert max(level or 0 for band, level in found["bands"].items() if band != "1000") < 94 - 16.6


@pytest.mark.parametrize("rate", [44_100, 96_000])
@pytest.mark.parametrize(("exponent", "a", "c"), WEIGHTINGS)
def test_the_weightings_follow_the_table(save, rate, exponent, a, c):
    leq = analyze(save(sine(90, 1000 * 10 ** (exponent / 10), rate=rate), rate), FULL_SCALE).leq
    assert [leq["A"], leq["C"], leq["Z"]] == pytest.approx([90 + a, 90 + c, 90], abs=0.1)


@pytest.mark.parametrize(("milliseconds", "fast", "slow"), [(200, -1.0, -7.4), (2, -18.0, -27.0)])
def test_a_toneburst_reaches_the_standards_maxima(save, levels, milliseconds, fast, slow):
    quiet = np.zeros(24_000)
    found = levels(save(np.concatenate([quiet, sine(99, 4000, milliseconds / 1000), quiet])))
    assert [found["LAFmax"], found["LASmax"]] == pytest.approx([100 + fast, 100 + slow], abs=0.1)


@pytest.mark.parametrize("engine", ["float", "meter"])
@pytest.mark.parametrize(("delay", "seconds"), [(0, 0.05), (0.02, 0.05), (0.01, 0.5), (0, 1.5)])
def test_an_event_at_the_start_is_heard_once(save, levels, engine, delay, seconds):
    """From silence a time weighting τ reaches 1 - exp(-t/τ) of a burst. A hum must not hide it."""
    samples = sine(100, 25, 2.4)
    burst = sine(90, seconds=seconds)
    samples[round(delay * 48_000) :][: len(burst)] += burst
    found = levels(save(samples), "--engine", engine)
    slow, fast = (90 + 10 * np.log10(1 - np.exp(-seconds / tau)) for tau in (1, 0.125))
    assert [found["bands_Smax"]["1000"], found["LAFmax"]] == pytest.approx([slow, fast], abs=0.1)


@pytest.mark.parametrize("engine", ["float", "meter"])
def test_the_percentiles_are_the_levels_exceeded_for_that_part_of_the_time(save, levels, engine):
    """The level climbs evenly from 70 to 76 dB in 6 s. F lags by 0.125 s of that."""
    found = levels(save(sine(70, seconds=6) * np.logspace(0, 0.3, 6 * 48_000)), "--engine", engine)
    assert [found[name] + 0.125 for name in ("L10", "L50", "L90")] == pytest.approx([75.4, 73, 70.6], abs=0.1)


def test_a_percentile_in_digital_silence_is_none(save, levels):
    found = levels(save(np.append(np.zeros(12_000), sine(70))))
    assert (found["L10"], found["L90"]) == (pytest.approx(70, abs=0.05), None)


@pytest.mark.parametrize(("bands", "count"), [("octave", 8), ("third", 24)])
def test_pink_noise_is_level_in_every_band(save, levels, bands, count):
    hertz = np.fft.rfftfreq(4 * 44_100, 1 / 44_100)[1:]
    mean_squares = 10 ** ((80 - FULL_SCALE) / 10) * hertz[0] / (hertz * np.log(10**0.3))  # 80 dB an octave
    phases = np.exp(2j * np.pi * np.random.default_rng(1).random(len(hertz)))
    period = np.fft.irfft(np.append(0, np.sqrt(mean_squares / 2) * phases), norm="forward")
    found = levels(save(np.tile(period, 2), 44_100), "--bands", bands)["bands"]
    assert list(found.values()) == pytest.approx([80 - 10 * np.log10(count / 8)] * count, abs=0.2)


def test_an_offset_is_not_sound(save, levels):
    found = levels(save(sine(40) - 0.05))
    assert [found["LAeq"], found["LZeq"]] == pytest.approx([40, 40], abs=0.05)


def test_the_levels_do_not_depend_on_how_the_file_is_cut_into_blocks(save, levels, monkeypatch):
    path = save(np.random.default_rng(2).normal(0, 0.01, 100_000))
    whole = levels(path, "--bands", "third")
    monkeypatch.setattr(wav, "_BLOCK_FRAMES", 14_411)
    assert levels(path, "--bands", "third") == whole


@pytest.mark.parametrize("rate", [44_100, 96_000])
def test_resampling_keeps_the_waveform_across_its_joins(save, rate):
    recording = wav.Recording.open(save(sine(110, 10_000, 3, rate), rate, "DOUBLE")).resampled(48_000)
    samples = np.concatenate(list(recording.blocks()))
    assert len(samples) == recording.frames == 3 * 48_000
    assert np.abs(samples - sine(110, 10_000, 3))[100:-100].max() < 1e-4


def test_memory_does_not_grow_with_the_length(save):
    def peak(seconds):
        path = save(sine(90, seconds=seconds), subtype="PCM_16")
        tracemalloc.start()
        try:
            analyze(path, FULL_SCALE)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    analyze(save(sine(90)), FULL_SCALE)  # the imports
    assert peak(20) < 1.1 * peak(5)


def test_a_channel_is_chosen_and_never_guessed(lwmeter, save, levels):
    path = save(np.stack([sine(70), sine(90), sine(90) * 0], axis=1))
    assert [levels(path, "--channel", n)["LAeq"] for n in (1, 2, 3)] == [70, 90, None]
    assert "no signal" in levels(path, "--channel", 3)["warnings"]
    for options, complaint in (((), "3 channels"), (("--channel", 4), "no channel 4")):
        outcome = lwmeter("analyze", path, "--full-scale", 120, *options)
        assert (outcome.status, complaint in outcome.err) == (2, True)


@pytest.mark.parametrize(("level", "overload"), [(116.9, False), (117.1, True)])
def test_clipping_is_an_overload(save, levels, level, overload):
    found = levels(save(np.clip(sine(level), -1, 1), subtype="PCM_16"))
    assert (found["overload"], "overload" in found["warnings"]) == (overload, overload)


def test_a_file_that_was_cut_short_gives_what_it_holds_with_a_warning(save, levels):
    path = save(sine(94, seconds=2))
    path.write_bytes(path.read_bytes()[: -3 * 48_000])
    found = levels(path)
    assert (found["seconds"], found["LAeq"]) == (1, 94)
    assert "cut short" in found["warnings"]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "is empty"),
        (b"kind,position,A\n", "not a WAV file"),
        ((sine(94), 22_050), "22050 Hz"),
        ((sine(94), 48_000, "ULAW"), "cannot give true levels"),
        ((sine(94, seconds=0.01),), "at least 0.1 s"),
        ((np.append(sine(94), np.nan), 48_000, "FLOAT"), "damaged at 1.000 s"),
    ],
)
def test_a_file_that_cannot_give_levels_is_refused(lwmeter, save, tmp_path, content, complaint):
    if isinstance(content, bytes):
        (tmp_path / "take.wav").write_bytes(content)
    else:
        save(*content)
    outcome = lwmeter("analyze", tmp_path / "take.wav", "--full-scale", 120)
    assert (outcome.status, outcome.out) == (2, "")
    assert "take.wav" in outcome.err
    assert complaint in outcome.err


@pytest.mark.parametrize("full_scale", ["-26", "nan"])
def test_a_full_scale_that_is_no_level_is_refused(lwmeter, save, full_scale):
    outcome = lwmeter("analyze", save(sine(94)), "--full-scale", full_scale)
    assert (outcome.status, "from 0 to 200 dB" in outcome.err) == (2, True)


def test_the_table_shows_the_levels(lwmeter, save):
    rows = [line.split() for line in lwmeter("analyze", save(sine(94)), "--full-scale", 120).out.splitlines()]
    assert ["LAeq", "94.0", "dB"] in rows
    assert ["1000", "94.0", "94.0", "94.0"] in [row[:4] for row in rows]


@pytest.mark.parametrize("engine", ["float", "meter"])
def test_the_xl2_agrees(recordings, levels, request, engine):
    if engine == "meter":
        request.getfixturevalue("needs_micropython")
    names = ("LAeq", "LCeq", "LAFmax", "LASmax", "LCpeak")
    tone, pink = (
        levels(recordings / f"xl2-{name}.wav", "--engine", engine, full_scale=128.1)
        for name in ("tone", "pink-quiet")
    )
    assert [tone[name] for name in names] == pytest.approx([94.0, 94.0, 94.0, 94.0, 97.0], abs=0.1)
    assert [pink[name] for name in names] == pytest.approx([36.4, 38.1, 36.7, 36.5, 50.8], abs=0.2)
    # The XL2 gives the lower edge of a class of 0.1 dB: its steady 94.0 dB has percentiles of 93.9.
    for found, its in ((tone, [93.9] * 3), (pink, [36.4, 36.3, 36.2])):
        assert [found[name] - 0.05 for name in ("L10", "L50", "L90")] == pytest.approx(its, abs=0.15)
    octaves = [29.4, 29.2, 29.3, 29.1, 29.2, 29.3, 29.3, 29.6]
    assert list(pink["bands"].values()) == pytest.approx(octaves, abs=0.3)


@pytest.mark.parametrize(("bands", "rate"), [("octave", 48_000), ("third", 44_100)])
def test_the_meters_engine_gives_every_level_that_the_float_engine_does(
    needs_micropython, save, levels, bands, rate
):
    """Tones at three midbands that swell and fade. The two engines share no filter."""
    seconds = np.arange(4 * rate) / rate
    swell = 1 + 0.6 * np.sin(2 * np.pi * seconds / 2)
    tones = sum(0.05 * np.sin(2 * np.pi * hertz * seconds) for hertz in (125.9, 1000, 3981))
    path = save(swell * tones, rate)
    ours, floats = (levels(path, "--bands", bands, "--engine", engine) for engine in ("meter", "float"))
    for name in ("LAeq", "LCeq", "LZeq", "LASmax", "LASmin", "LAFmax", "LAFmin", "LCpeak"):
        assert ours[name] == pytest.approx(floats[name], abs=0.2), name
    for name in ("bands", "bands_Smax", "bands_Smin"):
        assert list(ours[name]) == list(floats[name])
        for band in ("125", "1000", "4000"):
            assert ours[name][band] == pytest.approx(floats[name][band], abs=0.1), (name, band)
