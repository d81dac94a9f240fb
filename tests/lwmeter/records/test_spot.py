"""Spot readings on the laptop. The sample was saved by the virtual meter, from sounds of known levels:

pink noise of 50 dBA with a tone of 58 dB at 400 Hz, which makes 54.9 dBA, and from 20 to 30 s pink noise of
60 dBA. At 40 s it was paused, and 8 s with a noise of 85 dBA in them were erased.
"""

import binascii
import csv
import io
import json
import math
import shutil
import subprocess
from pathlib import Path

import pytest

from lwcore.inputs import flags
from lwmeter.document import Figure
from lwmeter.errors import UserError
from lwmeter.records import spot
from lwmeter.reports import spot as report
from lwmeter.text import catalogue, flattened
from tests.lwmeter.reports import reading as read

SAMPLE = Path(__file__).parents[2] / "samples" / "spot-v1.lwr"
HUM = 10 * math.log10(10**5.0 + 10 ** ((58 - 4.8) / 10))
LAEQ = 10 * math.log10((59 * 10 ** (HUM / 10) + 10 * 10**6) / 69)
WORST = {"flags": 0xFF, "calibrated": False, "calibrated_at": None, "started": None, "microphone": "fitted"}


def changed(folder, name="changed.lwr", **values):
    body = json.dumps(json.loads(SAMPLE.read_bytes()[9:]) | values).encode()
    (folder / name).write_bytes(b"%08x %s\n" % (binascii.crc32(body), body))
    return folder / name


def test_version_1_gives_the_levels_that_were_played():
    found = spot.as_json(spot.load(SAMPLE))
    levels = [found[name] for name in ("LAeq", "L10", "L50", "L90", "LASmax")]
    assert levels == pytest.approx([LAEQ, 60, HUM, HUM, 60], abs=0.15)
    assert found["history"]["LAeq"][:19] + found["history"]["LAeq"][20:29] == pytest.approx(
        [HUM] * 19 + [60] * 9, abs=0.1
    )
    assert (found["start"], found["pauses"], found["erased"]) == ("2026-03-04T10:20:08", [40], 8)
    assert [tone["band"] for tone in found["tones"]] == ["400"] and found["verdict"] == "measured"
    assert [remark["code"] for remark in found["remarks"]] == ["paused", "erased", "tone"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_notepad_has_saved_opens(tmp_path, encoding):
    (tmp_path / "a.lwr").write_bytes(SAMPLE.read_text("ascii").replace("\n", "\r\n").encode(encoding))
    assert spot.load(tmp_path / "a.lwr").levels() == spot.load(SAMPLE).levels()


def test_no_changed_or_missing_byte_goes_unnoticed(tmp_path):
    content, path = SAMPLE.read_bytes(), tmp_path / "a.lwr"
    for at in range(0, len(content) - 1, 37):
        for damaged in (content[:at], content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]):
            path.write_bytes(damaged)
            with pytest.raises(UserError, match=r"a\.lwr"):
                spot.load(path)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"version": 2}, "Upgrade lwmeter"),
        ({"format": "lwmeter-session"}, "not a spot reading"),
        ({"leq": [5000] * 12}, "'leq'"),
        ({"high": [5000] * 11}, "'high'"),
        ({"peak": 1e400}, "'peak'"),
        ({"ms": 0}, "'ms'"),
        ({"ms": 70_500}, "'history'"),
        ({"history": [5000] * 71}, "'history'"),
        ({"pauses": [70_000]}, "'pauses'"),
        ({"percentiles": None}, "'percentiles'"),
        ({"started": "yesterday"}, "'started'"),
        ({"meter": 7}, "'meter'"),
    ],
)
def test_a_sound_line_with_an_impossible_value_is_refused_by_its_name(tmp_path, values, cause):
    with pytest.raises(UserError, match=cause):
        spot.load(changed(tmp_path, **values))


@pytest.mark.parametrize(
    ("flag", "invalid"),
    [
        (flags.OVERLOAD, True),
        (flags.GAP, True),
        (1 << 9, True),
        (flags.UNDER_RANGE, False),
        (flags.CLOCK, False),
    ],
)
def test_a_flag_is_told_in_the_banner_and_a_grave_one_marks_every_level(tmp_path, flag, invalid):
    loaded = spot.load(changed(tmp_path, flags=flag))
    pages = report.compose(loaded, "en")
    assert (pages.blocks[0].tone, bool(pages.stamp)) == ("bad" if invalid else "caution", invalid)
    assert loaded.remarks()[0].message() in read.words(pages.blocks[0].detail)
    assert all(text.startswith("(") == invalid for text in read.row(pages.blocks, "Leq")[1:])
    assert all(("INVALID" in read.lettering(plot)) == invalid for plot in read.of_kind(pages.blocks, Figure))


@pytest.mark.parametrize(
    ("language", "said"),
    [
        ("en", ("Pauses in the reading: 1", "erased 8.0 s", "at 400 Hz")),
        ("zh", ("暂停 1 次", "8.0 s", "400 Hz 处")),
    ],
)
def test_the_report_tells_of_the_pause_the_erasure_and_the_tone(language, said):
    text = read.all_text(report.compose(spot.load(SAMPLE), language).blocks)
    assert all(words in text for words in (*said, "LAeq = 56.2 dB", "2026-03-04 10:20"))


def test_octaves_say_nothing_of_tones(tmp_path):
    levels = [6000] * 3 + [3000, 3000, 3000, 6000, 3000, 3000, 3000, 3000]
    pages = report.compose(spot.load(changed(tmp_path, leq=levels, high=levels, low=levels)), "en")
    assert "cannot be judged" in read.all_text(pages.blocks)
    assert read.row(pages.blocks, "Band")[1:] == ["63", "125", "250", "500", "1000", "2000", "4000", "8000"]


@pytest.mark.skipif(not shutil.which("pdfinfo"), reason="poppler-utils is not installed")
@pytest.mark.parametrize("language", ["en", "zh"])
def test_even_with_every_remark_it_is_one_page(tmp_path, language):
    report.write(spot.load(changed(tmp_path, **WORST)), tmp_path / "a.pdf", language)
    told = subprocess.run(["pdfinfo", tmp_path / "a.pdf"], capture_output=True, text=True, check=True).stdout
    assert told.split("Pages:")[1].split()[0] == "1"


def test_the_csv_holds_the_same_numbers_and_no_formula(tmp_path):
    loaded = spot.load(changed(tmp_path, meter="=1+1"))
    rows = list(csv.DictReader(io.StringIO(spot.as_csv(loaded).decode())))
    values = {(row["part"], row["quantity"], row["band_hz"]): row["value"] for row in rows}
    assert values["about", "meter", ""] == "'=1+1" and values["spectrum", "LZeq", "400"] == "57.51"
    history = [
        [float(row[n]) for n in ("from_s", "to_s", "value")] for row in rows if row["part"] == "history"
    ]
    energy = sum((end - start) * 10 ** (level / 10) for start, end, level in history) / history[-1][1]
    assert 10 * math.log10(energy) == pytest.approx(float(values["overall", "LAeq", ""]), abs=0.01)


def test_both_languages_have_the_same_words():
    assert dict(flattened(catalogue("en", "spot"))).keys() == dict(flattened(catalogue("zh", "spot"))).keys()
