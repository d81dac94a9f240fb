import csv
import hashlib
import json
import re

import pytest
from fontTools.ttLib import TTFont

from lwcore import VERSION
from lwmeter.document import Banner, Figure, Table, font
from lwmeter.readers.job_keys import field_of
from lwmeter.readers.toml.schema import Number, Text
from lwmeter.records.measurement import load
from lwmeter.reports import compose, details_of
from lwmeter.text import catalogue, flattened
from tests.lwcore import support
from tests.lwcore.recorder import Recorder
from tests.lwmeter.reports.cases import CASES, Case
from tests.lwmeter.reports.reading import (
    all_text,
    beside,
    lettering,
    of_kind,
    page,
    page_one,
    row,
    rows,
    words,
)

TOPICS = ["reports", "report_gb4980", "report_gb9068", "report_gb21271", "report_gb16538", "report_iso"]


def report_of(case, folder, language="en", **more):
    return compose(load(case.write(folder, {k.replace("__", "."): v for k, v in more.items()})), language)[0]


def banners(document):
    return [(banner.tone, words(banner.headline)) for banner in of_kind(document.blocks, Banner)]


@pytest.fixture(scope="module")
def glyphs():
    return {chr(code) for code in TTFont(font.PATH, lazy=True).getBestCmap()} | {"\n"}


@pytest.mark.parametrize("name", CASES)
def test_every_case_is_reported_in_both_languages(measured, glyphs, name):
    (english, blanks), (chinese, same_blanks) = (
        compose(measured(name), language) for language in ("en", "zh")
    )
    assert blanks == same_blanks
    tone = {"valid": "good", "upper-bound": "caution", "invalid": "bad"}[CASES[name].verdict]
    for document in (english, chinese):
        assert banners(document)[0][0] == tone
        assert (document.stamp or ("good",))[0] == tone
        assert set(all_text(document.blocks)) <= glyphs
    assert not re.search("[一-鿿]", all_text(english.blocks))
    left_in_english = set(re.findall(r"\b[A-Za-z]{5,}\b", all_text(chinese.blocks)))
    assert left_in_english <= {
        "lwmeter",
        "readings",
        "Control",
        "panel",
        "Lroom",
        "Wroom",
        "Hroom",
        "bands",
        "LpWSA",
    }


@pytest.mark.parametrize("topic", TOPICS)
def test_the_chinese_catalogue_has_every_text_with_the_same_values(topic):
    common = dict(flattened(catalogue("en", "reports")))
    english, chinese = (dict(flattened(catalogue(language, topic))) for language in ("en", "zh"))
    for key in english.keys() ^ chinese.keys():  # a standard's own term for what all reports say
        assert topic != "reports"
        assert key in common or f"field.{key.rpartition('.')[2]}" in common, key
    for key in english.keys() & chinese.keys():
        assert set(re.findall(r"{\w+}", english[key])) == set(re.findall(r"{\w+}", chinese[key])), key


@pytest.mark.parametrize("name", ["compressor", "heat-pump", "reference-source", "vacuum-pump"])
def test_page_one_gives_the_independently_computed_result(examples, name):
    expected = json.loads((examples / name / "expected.json").read_text())
    document, _ = compose(load(examples / name / "job.toml"), "en")
    level = f"{expected['LWA']:.0f}" if name == "reference-source" else f"{expected['LWA']:.1f}"
    relation = "Upper bound: LWA ≤" if expected["verdict"] == "upper-bound" else "LWA ="
    assert banners(document)[0][1] == f"{relation} {level} dB"


@pytest.mark.parametrize(
    ("name", "uncertainty"),
    [("compressor", "4.0"), ("in-place", "10.0"), ("heat-pump", "3.0"), ("iso-survey", "7.2")],
)
def test_page_one_gives_the_uncertainty(measured, name, uncertainty):
    assert f"U = {uncertainty} dB" in all_text(page_one(compose(measured(name), "en")[0]))


@pytest.mark.parametrize(
    ("name", "limit", "outcome"),
    [
        ("compressor", 100, ("good", "Pass")),
        ("compressor", 80, ("bad", "Fail")),
        ("pump-upper-bound", 100, ("good", "Pass")),
        ("pump-upper-bound", 80, ("caution", "Neither pass nor fail")),
        ("compressor-invalid", 100, ("caution", "Neither pass nor fail")),
    ],
)
def test_pass_or_fail(tmp_path, name, limit, outcome):
    assert banners(report_of(CASES[name], tmp_path, limit__LWA=limit))[1] == outcome


def test_one_failed_requirement_fails_the_machine(tmp_path):
    document = report_of(CASES["compressor"], tmp_path, limit__LWA=100, limit__LpA=60)
    assert banners(document)[1] == ("bad", "Fail")


def test_the_statement_lists_each_deviation_with_its_clause(measured):
    first = page_one(compose(measured("compressor-invalid"), "en")[0])
    assert "does not conform to GB/T 4980-2003" in all_text(first)
    for clause, cause in [
        ("4.1.1", "class"),
        ("4.1.2", "1.6 dB"),
        ("5.1.3", "position 4"),
        ("5.1.1", "background"),
    ]:
        assert cause in row(first, clause)[1]


def test_an_instrument_without_a_class_is_a_deviation_from_a_valid_test(tmp_path):
    case = Case("gb4980", k2=1)
    assert "Nothing that is recorded breaks" in all_text(page_one(report_of(case, tmp_path)))
    first = page_one(report_of(case, tmp_path, instrument__class=None))
    assert "except for these deviations" in all_text(first)
    assert row(first, "4.1.1")[2] == "Warning"


@pytest.mark.parametrize(
    ("name", "mark", "stamp"),
    [("compressor-invalid", "(", "INVALID"), ("pump-upper-bound", "≤", "UPPER BOUND")],
)
def test_a_result_that_is_not_valid_is_marked_wherever_it_stands(measured, name, mark, stamp):
    document, _ = compose(measured(name), "en")
    result = measured(name).result()
    figures = of_kind(document.blocks, Figure)
    assert len(figures) == 3
    assert all(stamp in lettering(figure) for figure in figures)
    texts = [text for cells in rows(document.blocks) for text in cells] + lettering(figures[-1])
    showing = [text for text in texts if re.fullmatch(rf"\W?{result.LWA:.1f}\b.*", text)]
    assert len(showing) >= 3
    assert all(text.startswith(mark) for text in showing)


def test_a_failed_band_is_marked_alone(measured):
    document, _ = compose(measured("compressor"), "en")
    bracketed = [text.startswith("(") for text in row(document.blocks, "Sound power level")[1:]]
    assert bracketed == [False, True] + [False] * 6
    assert document.stamp is None


@pytest.mark.parametrize("name", ["compressor-mobile", "chiller-48-by-24", "pump-two-surfaces", "heat-pump"])
def test_every_reading_is_printed(measured, name):
    printed = {"|".join(cells) for cells in rows(compose(measured(name), "en")[0].blocks)}
    printed = "\n".join(printed)
    with measured(name).path.with_name("readings.csv").open() as sheet:
        for _, position, _, _, *levels in list(csv.reader(sheet))[1:]:
            assert re.search(rf"\b{position}\|(35\|)?{re.escape('|'.join(levels[:8]))}", printed)
            assert "|".join(levels[-7:]) in printed


def test_no_column_is_too_narrow_for_its_level(measured):
    for table in of_kind(compose(measured("chiller-48-by-24"), "en")[0].blocks, Table):
        assert len(table.widths) <= 15


def test_missing_and_omitted_positions_are_named(measured):
    assert row(compose(measured("compressor-mobile"), "en")[0].blocks, "7") == [
        "7",
        "omitted: too near the exhaust",
    ]
    assert ["4", "not measured"] in rows(compose(measured("compressor-invalid"), "en")[0].blocks)


def test_the_declaration_is_in_whole_decibels_and_never_from_an_invalid_test(tmp_path):
    declared = page(report_of(CASES["pump"], tmp_path), "Table D.1")
    assert re.fullmatch(r"\d\d", row(declared, "A-weighted sound power level")[1])
    assert row(declared, "Uncertainty KWA")[1] == "3"  # 1.5 sqrt(1.5² + 1²) = 2.7
    text = all_text(report_of(CASES["pump"], tmp_path, instrument__class=2).blocks)
    assert "No declaration" in text
    assert "Declared dual-number" not in text


def test_forms_take_their_own_units(tmp_path):
    document = report_of(
        CASES["heat-pump"], tmp_path, "zh", environment__pressure=100.8, source__base_height=0.15
    )
    assert beside(document.blocks, "大气压 / Pa") == "100800"
    assert beside(document.blocks, "基座高度 / mm") == "150"


@pytest.mark.parametrize(
    ("name", "required"),
    [
        (
            "compressor",
            "source.serial driver.power rated.flow operating.speed environment.humidity test.place",
        ),
        (
            "heat-pump",
            "source.made source.auxiliary source.mounting environment.pressure instrument.windscreen",
        ),
        ("pump", "rated.ultimate_pressure operating.load environment.altitude calibrator.calibrated_on"),
        ("in-place", "source.mounting reference_source.serial calibrator.calibrated_by test.impression"),
    ],
)
def test_what_the_record_clauses_require_is_a_blank_until_it_is_given(measured, name, required):
    _, blanks = compose(measured(name), "en")
    assert set(required.split()) <= set(blanks)
    assert "test.remarks" not in blanks


@pytest.mark.parametrize("name", ["compressor", "heat-pump", "pump", "in-place", "iso-corner"])
def test_every_detail_that_is_given_is_printed(measured, tmp_path, name):
    job = measured(name).job
    fields = {key: field_of(key) for key in details_of(job) if job.get(key) is None}
    texts = {key: f"<{key}>" for key, field in fields.items() if isinstance(field, Text)}
    numbers = {key: field.example or 1 for key, field in fields.items() if isinstance(field, Number)}
    texts |= {
        f"{device}.maker": f"<{device}>"
        for device in ("microphone", "analyser")
        if f"{device}.model" in texts
    }
    site = {"environment.room": [24, 15, 9], "environment.source_at": [8, 6]}
    document, blanks = compose(load(CASES[name].write(tmp_path, site | texts | numbers)), "en")
    assert blanks == []
    printed = all_text(document.blocks) + document.subtitle
    assert [text for text in texts.values() if text not in printed] == []


def test_it_names_the_program_and_the_hashes_of_its_input(measured):
    document, _ = compose(measured("compressor"), "en")
    folder = measured("compressor").path.parent
    hashes = [
        hashlib.sha256((folder / name).read_bytes()).hexdigest() for name in ("job.toml", "readings.csv")
    ]
    assert [beside(document.blocks, name) for name in ("job.toml", "readings.csv")] == hashes
    assert (
        document.footer == f"lwmeter {VERSION} · input {hashlib.sha256(''.join(hashes).encode()).hexdigest()}"
    )


def test_a_session_fills_in_what_the_meter_knows_and_shows_what_a_job_overrides(tmp_path):
    walked = Recorder(support.job("gb4980", environment__correction="free-field")).finish()
    (tmp_path / "walk.lws").write_bytes(b"".join(walked.lines))
    (tmp_path / "job.toml").write_text('readings = "walk.lws"\nsource.height = 1.2\nsource.name = "K-1"\n')
    document, blanks = compose(load(tmp_path / "job.toml"), "en")
    assert beside(document.blocks, "Date of test") == "2026-03-01 10:00"
    assert not {"test.date", "instrument.serial", "calibration.before"} & set(blanks)
    assert rows(page(document, "overrides"))[1:] == [["source.height", "1", "1.2"]]
    assert "source.height" in all_text(page_one(document))
