import io
import random
import wave
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from lwcore import methods
from lwcore.inputs.flags import OVERLOAD
from lwcore.inputs.job import Job
from lwmeter.errors import UserError
from lwmeter.readers.sheets import sheet
from lwmeter.readers.tables import grid
from tests.lwcore import support
from tests.lwmeter.user_files import as_csv

CLEAN = "kind,position,seconds,A,500,1000\nbackground,1,30,55.2,52.2,49.9\nsource,1,30,78.4,75.5,73.9\nsource,2,30,79,76.1,74\n"  # noqa: E501
EXPECTED = {
    ("background", 1): (30, {"A": 55.2, "500": 52.2, "1000": 49.9}),
    ("source", 1): (30, {"A": 78.4, "500": 75.5, "1000": 73.9}),
    ("source", 2): (30, {"A": 79.0, "500": 76.1, "1000": 74.0}),
}
CHINESE = (
    CLEAN.replace("kind,position,seconds,A", "类型,测点,测量时间,A计权")
    .replace("background", "背景噪声")
    .replace("source", "声源")
)
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, job=None, name="r.csv"):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return sheet.read(Path(name), job or Job(), methods.plan(job) if job else None).readings

    return read


def levels(readings):
    return {
        (reading.kind, reading.position): (reading.seconds, {c: reading.level(c) for c in reading.channels})
        for reading in readings
    }


def refusal(read, *arguments, **named):
    with pytest.raises(UserError) as refused:
        read(*arguments, **named)
    return list(refused.value.problems)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        page = book.create_sheet(title)
        for line in text.splitlines():
            page.append([float(c) if c.replace(".", "").isdigit() else c or None for c in line.split(",")])
    return book


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gb18030"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, line_end):
    assert levels(read(CHINESE.replace("\n", line_end).encode(encoding))) == EXPECTED


FORMS = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces after commas": CLEAN.replace(",", " , "),
    "decimal commas with semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas with tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "decimal commas in quotes": CLEAN.replace("78.4", '"78,4"'),
    "Excel's sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "full-width throughout": CHINESE.translate(FULL_WIDTH),
    "full-width digits": CLEAN.replace("78.4", "７８．４").replace("75.5", "７５。５"),
    "titles": 'Noise test; compressor 7\n"Operator:","Li, Wei"\nPosition of machine,hall 2\n\n' + CLEAN,
    "blank rows": CLEAN.replace("\n", "\n\n,,,,,\n"),
    "a blank first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "a footer": CLEAN + "Checked by,Li\n",
    "a mean row": CLEAN + "source,Mean,,78.7,75.8,74\n",
    "a total row": CLEAN + "Total,4,90,212.6,203.8,197.8\n",
    "upper case": CLEAN.upper(),
    "units in cells": CLEAN.replace("78.4", "78.4 dB(A)").replace("75.5", "75.5dB").replace(",30,", ",30 s,"),
    "a row of units": CLEAN.replace("1000\n", "1000 Hz\n,,s,dB,Hz,Hz\n"),
    "durations on a clock": CLEAN.replace(",30,", ",00:00:30,"),
    "labelled positions": CLEAN.replace("source,1", "source,P1").replace("source,2", "source,测点2"),
    "a meter's other columns": "".join(
        f"{line},{more}\n"
        for line, more in zip(
            CLEAN.splitlines(),
            ["LCpeak,LAF90,L10,LAE,LAFmin,16000,Remark", *["99,70,80,93,69,30,fan on"] * 3],
            strict=True,
        )
    ),
    "an unused column": CLEAN.replace("1000\n", "1000,2000\n"),
    "a header on each page": CLEAN.replace("source,2", CLEAN.splitlines()[0] + "\nsource,2"),
    "subtitles for kinds": "Background\nposition,seconds,A,500,1000\n1,30,55.2,52.2,49.9\n\nMachine\n"
    "position,seconds,A,500,1000\n1,30,78.4,75.5,73.9\n2,30,79,76.1,74\n",
    "kinds side by side": "position,seconds,source,,,background,,\n,,A,500,1000,A,500,1000\n"
    "1,30,78.4,75.5,73.9,55.2,52.2,49.9\n2,30,79,76.1,74,,,\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_that_people_save(read, form):
    assert levels(read(FORMS[form])) == EXPECTED


@pytest.mark.parametrize(
    "band", ["1 000", "1k", "1 kHz", "1000Hz", "1.0K", "LZeq 1kHz", "１０００", "1000赫"]
)
def test_spellings_of_a_band(read, band):
    assert levels(read(CLEAN.replace("1000", band))) == EXPECTED


@pytest.mark.parametrize("name", ["a", "dB(A)", "LAeq", "LAeq,T [dB]", "Leq dB(A)", "A声级/dB", "ｄＢ（Ａ）"])
def test_spellings_of_the_a_level(read, name):
    assert levels(read(CLEAN.replace(",A,", f',"{name}",'))) == EXPECTED


@pytest.mark.parametrize("seed", range(5))
def test_any_order_of_rows_and_columns(read, seed):
    chance = random.Random(seed)
    header, *rows = (line.split(",") for line in CLEAN.splitlines())
    order = chance.sample(range(len(header)), len(header))
    chance.shuffle(rows)
    assert levels(read(as_csv([[row[n] for n in order] for row in (header, *rows)]))) == EXPECTED


def test_a_workbook_among_other_sheets_whatever_its_name(read):
    book = workbook(Cover="Test of,compressor 7", Data="Title\n\n" + CHINESE, Old=CLEAN.replace("78.4", "70"))
    book["Old"].sheet_state = "hidden"
    assert levels(read(saved(book), name="r.xlsx")) == levels(read(saved(book), name="r.csv")) == EXPECTED


def test_merged_cells_hold_for_each_row(read):
    book = workbook(Data=CLEAN)
    book["Data"].merge_cells("A3:A4")
    assert levels(read(saved(book))) == EXPECTED


def test_a_worksheet_for_each_kind(read):
    header = "position,seconds,A,500,1000\n"
    machine, background = header + "1,30,78.4,75.5,73.9\n2,30,79,76.1,74", header + "1,30,55.2,52.2,49.9"
    assert levels(read(saved(workbook(Machine=machine, 背景噪声=background)))) == EXPECTED
    assert "several sheets" in refusal(read, saved(workbook(Monday=machine, Tuesday=machine)))[0]
    fewer = workbook(Machine=machine, Background="position,A\n1,55.2")
    assert "same columns of levels" in refusal(read, saved(fewer))[0]


def test_a_formula_that_was_never_calculated_is_no_zero(read):
    [problem] = refusal(read, saved(workbook(Data=CLEAN.replace("78.4", "=70+8.4"))), name="r.xlsx")
    assert problem.startswith('r.xlsx, sheet "Data", row 3, column D (A): "a formula without a saved value"')


def test_every_bad_cell_is_named_at_once(read):
    rows = [
        "kind,position,seconds,A,500",
        "source,1,30,784,70",
        "source,2,30,,70",
        "source,3,30,78,NaN",
        "source,1,30,78,70",
        "sorce,4,30,78,70",
        "source,0,-30,78,70 Pa",
        "source,5,30,,",
    ]
    assert refusal(read, "\n".join(rows)) == [
        "r.csv, row 2, column D (A): 784 dB is outside -20 to 160 dB. Is it 78.4?",
        "r.csv, row 3, column D (A): is empty.",
        'r.csv, row 4, column E (500): "NaN" is not a number.',
        'r.csv, row 6, column A (kind): "sorce" is not known. Did you mean "source"?',
        'r.csv, row 7, column B (position): "0" is not a whole number from 1 to 500.',
        'r.csv, row 7, column E (500): "70 Pa" is not an unweighted band level in dB.',
        'r.csv, row 7, column C (seconds): "-30" is not a duration. Write seconds, from 0.1 to 86400.',
        "r.csv, row 8, column D (A): is empty, and the row has no levels. Fill the row in, or delete it.",
        "r.csv, row 5, column B (position): source position 1 stands twice, also in row 2.",
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (CLEAN.replace("78.4", "78,4"), "row 3, column G: holds a number, but has no heading"),
        (CLEAN.replace("78.4", "inf"), '"inf" is not a number'),
        (CLEAN.replace("78.4", "1e999"), "is outside -20 to 160"),
        (CLEAN.replace("78.4", "<78.4"), "is not a number"),
        (CLEAN.replace("78.4", "78.4²"), "is not a number"),
        (CLEAN.replace(",30,", ",1.200,"), "may be thousands or decimals"),
        (CLEAN.replace("500", "1k"), 'column F: "1000" stands twice, also in column E'),
        (CLEAN.replace("500", "5000"), "third-octaves have a gap"),
        (CLEAN.replace("500", "550"), '"550" is not a known heading'),
        (CLEAN.replace("500", "LAeq 500 Hz"), "is an A-weighted band"),
        (CLEAN.replace(",A,", ",Leq,"), "does not tell its weighting"),
        (CLEAN.replace("position", "positoin"), 'Did you mean "position"?'),
        (CLEAN.replace("source,2", '"source,2'), "quote that is not closed"),
        ("kind,position,A\nsource,1,\n", "has no levels yet"),
        ("78.4,75.5\n79,76.1\n", "has no header"),
        ("Hz,background\n", "has no header"),
        (b"", "is empty"),
        (b"kind,position,A\n\0\0\0\0\0\0\0\0", "not a text file"),
        (CHINESE.encode() + b"\xe9\n", "line 5: is not text in UTF-8"),
        (CLEAN.replace("kind", "Prüfung\nkind").encode() + b"\xe9\n", "line 6: is not text in UTF-8"),
        (b"\xd0\xcf\x11\xe0" + bytes(500), "is damaged"),
        (saved(workbook(Data=CLEAN))[:-300], "is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_is_ambiguous_or_impossible_is_refused(read, content, cause):
    problems = refusal(read, content)
    assert any(cause in problem for problem in problems), problems
    assert all(problem.startswith("r.csv") for problem in problems)


def test_limits(read):
    notes = "remark\n" * (grid.MAX_ROWS - 4)
    assert levels(read(CLEAN + notes)) == EXPECTED
    assert "more than the limit of 10000 rows" in refusal(read, CLEAN + notes + "remark\n")[0]
    assert "more than the limit of 1024 columns" in refusal(read, CLEAN + "," * 1024 + "x")[0]
    texts = "".join(f"a{n},b{n},c{n}\n" for n in range(9000))
    assert "limit of 25000 different texts" in refusal(read, CLEAN + texts)[0]
    assert "larger than the limit of 10 MB" in refusal(read, CLEAN.ljust(sheet.MAX_BYTES + 1))[0]
    (many,) = refusal(read, CLEAN + "source,3,30,784,1,1\n" * 500)[:1]
    assert many.endswith("Is it 78.4? Likewise D6, D7, D8, D9, D10, D11, D12, D13 and 491 more.")


def test_a_survey_by_the_names_of_its_points(read):
    job = support.job("gb12348", None, site__zone="2", point=[{"name": "North gate"}, {"name": "东厂界"}])
    readings = read("测点,时段,LAeq,LAmax\n东厂界,夜间,48.2,55\nnorth gate,Day,57,\n", job)
    assert [(r.position, r.period, r.level("A"), r.maximum) for r in readings] == [
        (2, "night", 48.2, 5500),
        (1, "day", 57, None),
    ]
    assert 'no column "period"' in refusal(read, "position,A\n1,57\n", job)[0]
    job.set("site.periods", ["night"])
    assert [reading.period for reading in read("position,A\n1,57\n", job)] == ["night"]


def write_tone(name, amplitude):
    tone = np.clip(amplitude * np.sin(2 * np.pi * 1000 * np.arange(48_000) / 48_000), -1, 1)
    with wave.open(name, "wb") as file:
        file.setparams((1, 2, 48_000, 0, "NONE", ""))
        file.writeframes((tone * 32767).astype("<i2").tobytes())


def test_a_row_may_name_a_recording(read):
    write_tone("one.wav", 0.1)
    write_tone("loud.WAV", 2)
    job = support.job("gb4980", measurement__full_scale=120)
    quiet, typed, loud = read("position,A,1000,wav\n1,,,one.wav\n2,70,69,\n3,loud.WAV,,\n", job)
    # A sine's level is 3.01 dB under its peak, which here is 20 dB under full scale.
    assert (quiet.level("A"), quiet.level("1000")) == pytest.approx((96.99, 96.99), abs=0.1)
    assert (quiet.seconds, quiet.flags, loud.flags, typed.level("A")) == (1, 0, OVERLOAD, 70)
    [own] = read("position,wav,full scale\n1,one.wav,110\n", job)
    assert own.level("A") == pytest.approx(86.99, abs=0.1)


def test_recordings_that_cannot_be_used(read):
    write_tone("one.wav", 0.1)
    first, second, third = refusal(
        read, "position,A,wav,full_scale\n1,,one.wav,\n2,,no.wav,120\n3,70,one.wav,120\n"
    )
    assert first.startswith("r.csv, row 2, column C (wav): ")
    assert "full scale" in first
    assert second.startswith("r.csv, row 3, column C (wav): no.wav")
    assert "names a file and gives levels too" in third
