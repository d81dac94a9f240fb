"""Files as recorders really write them. Each holds a sine of 100 dB, built here byte by byte."""

import json
import random
import struct

import numpy as np
import pytest
import soundfile

from lwmeter.audio import analyze
from lwmeter.audio.wav import Recording
from lwmeter.errors import UserError
from lwmeter.records import measurement
from lwmeter.text.findings import message

RATE = 48_000
SINE = (
    np.sqrt(2) / 10 * np.sin(2 * np.pi * 1000 * np.arange(RATE // 2) / RATE + 0.3)
)  # at a full scale of 120
SHORTS = np.rint(SINE * 2**15).astype("<i2").tobytes()
COUNTS = np.rint(SINE * 2**23).astype("<i4")
PCM_GUID = bytes.fromhex("0100000000001000800000aa00389b71")


def chunk(name, body, size=None):
    return name + struct.pack("<I", len(body) if size is None else size) + body + b"\0" * (len(body) % 2)


def wave(samples=SHORTS, size=None, width=2, bits=16, before=b"", after=b"", magic=b"RIFF", extensible=False):
    form = struct.pack("<HIIH", 1, RATE, RATE * width, width)
    if extensible:
        form = b"\xfe\xff" + form + struct.pack("<HHHI", 8 * width, 22, bits, 4) + PCM_GUID
    else:
        form = b"\1\0" + form + struct.pack("<H", bits)
    return chunk(magic, b"WAVE" + before + chunk(b"fmt ", form) + chunk(b"data", samples, size) + after)


def large(magic, size):
    return wave(size=0xFFFFFFFF, magic=magic, before=chunk(b"ds64", struct.pack("<QQQI", 0, size, 0, 0)))


def described(text):
    return wave(before=chunk(b"bext", text.ljust(602, b"\0")))


TAGS = chunk(b"LIST", b"INFO" + chunk(b"ICMT", b"~" * 999))


@pytest.fixture
def save(tmp_path):
    def write(content, name="take.wav"):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return write


FILES = {
    "tags after the samples": (wave(after=TAGS), None),
    "an unknown chunk after them": (wave(after=chunk(b"zoom", b"\x7f" * 501)), None),
    "tags that were cut off": (wave(after=TAGS)[:-300], None),
    "an ID3 tag": (wave() + b"ID3\3\0\0" + b"\x7f" * 900, None),
    "padding": (wave() + bytes(30_000), None),
    "an odd chunk with no pad": (wave(before=b"note\3\0\0\0abc"), None),
    "RF64": (large(b"RF64", len(SHORTS)), None),
    "BW64": (large(b"BW64", len(SHORTS)), None),
    "24 bits in the top of 32": (wave((COUNTS << 8).tobytes(), width=4, bits=24), None),
    "the same, extensible": (wave((COUNTS << 8).tobytes(), width=4, bits=24, extensible=True), None),
    "24 bits in the bottom": (wave(COUNTS.tobytes(), width=4, bits=24), None),
    "the same, with no sign": (wave((COUNTS & 0xFFFFFF).tobytes(), width=4, bits=24, extensible=True), None),
    "size zero": (wave(size=0), "unfinished"),
    "size zero, and tags": (wave(size=0, after=TAGS), "unfinished"),
    "size zero, in reserved room": (wave(size=0) + bytes(300_000), "unfinished"),
    "a stale size": (wave(size=12_000), "unfinished"),
    "a stale size in RF64": (large(b"RF64", 0), "unfinished"),
    "written to a pipe": (wave(size=0xFFFFFFFF), "unfinished"),
    "too great a size": (wave(size=10**6), "cut-short"),
    "cut within a sample": (wave(SHORTS + b"\1\1", size=10**6)[:-1], "cut-short"),
}


@pytest.mark.parametrize("name", FILES)
def test_all_the_sound_is_read_and_nothing_else(save, name):
    content, remark = FILES[name]
    levels = analyze(save(content), 120)
    assert (levels.seconds, levels.overload) == (0.5, False)
    assert [levels.leq["A"], levels.c_peak] == pytest.approx([100, 103.01], abs=0.05)
    assert [each.code for each in levels.remarks] == ([f"recording-{remark}"] if remark else [])


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (wave(((COUNTS << 8) + 77).tobytes(), width=4, bits=24), "scale is unknown"),
        (wave() + wave(), "several WAV files"),
        (wave(width=1, bits=8), "cannot give true levels"),
        (wave(width=2, bits=24), "header is damaged"),
        (wave()[:30], "no data chunk"),
        (b"RIFG" + wave()[4:], "header is damaged"),
        (b"\xff\xfb\x90\x00" + bytes(999), "MP3"),
    ],
    ids=range(7),
)
def test_what_could_be_misread_is_refused(save, content, complaint):
    with pytest.raises(UserError, match=f"take.wav: .*{complaint}"):
        analyze(save(content), 120)


def test_a_damaged_header_gives_a_clear_error_or_finite_samples(save):
    dice, refused = random.Random(1), 0
    for content, _ in [*FILES.values()] * 15:
        damaged = bytearray(content)
        for _ in range(dice.randint(1, 3)):
            damaged[dice.randrange(4, 80)] = dice.choice((0, 1, 3, 255, dice.randrange(256)))
        try:
            assert all(np.isfinite(block).all() for block in Recording.open(save(damaged), 1).blocks())
        except UserError as error:
            assert "take.wav: " in str(error)
            refused += 1
    assert 50 < refused < 290


@pytest.mark.parametrize("container", ["FLAC", "AIFF", "W64"])
def test_other_containers_open(tmp_path, container):
    soundfile.write(tmp_path / "take", SINE, RATE, "PCM_24", format=container)
    levels = analyze(tmp_path / "take", 120)
    assert (round(levels.leq["A"], 1), levels.remarks) == (100, ())


@pytest.mark.parametrize("engine", ["float", "meter"])
def test_pascals_pass_one_with_no_overload_unless_they_were_clipped(tmp_path, engine):
    pascals = SINE * 20  # 2 Pa
    for samples, overload in ((np.clip(pascals, -2.5, 2.5), True), (pascals, False)):
        soundfile.write(tmp_path / "take.wav", samples, RATE, "FLOAT")
        levels = analyze(tmp_path / "take.wav", 93.98, engine=engine)
        assert levels.overload == overload
    assert levels.leq["A"] == pytest.approx(100, abs=0.05)


def test_floats_that_count_integers_are_refused(tmp_path):
    soundfile.write(tmp_path / "take.wav", SINE * 2**19, RATE, "FLOAT")
    with pytest.raises(UserError, match=r"is 217 dB.*pascals"):
        analyze(tmp_path / "take.wav", 120)


@pytest.mark.parametrize("engine", ["float", "meter"])
def test_32_khz_holds_the_highest_band(tmp_path, engine):
    soundfile.write(tmp_path / "take.wav", 0.1414 * np.sin(2 * np.pi * np.arange(16_000) / 3.2), 32_000)
    leq = analyze(tmp_path / "take.wav", 120, "third", engine=engine).leq
    assert [leq["10000"], leq["A"], leq["C"]] == pytest.approx([100, 97.5, 95.6], abs=0.1)


@pytest.mark.parametrize(
    ("content", "name"),
    [(described(b"0dBFS = 117.0 dBSPL\r\nTime Zone"), "take.wav"), (wave(), "A_FS117.0dB(PK)_00.wav")],
    ids=["inside", "name"],
)
def test_a_stated_full_scale_is_used_unless_another_is_given_and_then_that_is_told(
    lwmeter, save, content, name
):
    for options, level, told in (
        ((), 97, 0),
        (("--full-scale", 117), 97, 0),
        (("--full-scale", 120), 100, 1),
    ):
        outcome = lwmeter("analyze", save(content, name), "--json", *options)
        assert json.loads(outcome.out)["LAeq"] == pytest.approx(level, abs=0.02)
        assert outcome.err.count("states a full scale of 117 dB, but 120") == told


def test_a_full_scale_is_never_guessed(lwmeter, save):
    for path in (save(wave()), save(described(b"0dBFS = 117.0 dBSPL"), "FS120.0dB(PK).wav")):
        outcome = lwmeter("analyze", path)
        assert (outcome.status, "with --full-scale" in outcome.err) == (2, True)


def test_a_recordings_warnings_are_findings_of_the_job(save):
    save(wave(size=0), "flat.wav")
    save(wave(size=10**6), "cut.wav")
    save(described(b"0dBFS = 117.0 dBSPL"), "xl2.wav")
    save(b"kind,position,file\nsource,1,flat.wav\nsource,2,cut.wav\nsource,3,xl2.wav\n", "r.csv")
    job = 'method = "iso3746"\nreadings = "r.csv"\n[source]\nlength = 1\nwidth = 1\nheight = 1\n'
    result = measurement.load(save((job + "[measurement]\nfull_scale = 120\n").encode(), "job.toml")).result()
    found = [each for each in result.findings if each.code.startswith("recording-")]
    assert [(each.code, each.severity, each.subject, each.positions) for each in found] == [
        ("recording-unfinished", "warning", "flat.wav", (1,)),
        ("recording-cut-short", "warning", "cut.wav", (2,)),
        ("recording-full-scale", "warning", "xl2.wav", (3,)),
    ]
    assert all(each.subject in message(each, language) for each in found for language in ("en", "zh"))
