import hashlib
import json
import math
import shutil
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest

from lwmeter import load
from lwmeter.errors import UserError
from lwmeter.records import importing
from tests.lwmeter.readers.exports import made
from tests.lwmeter.readers.exports.made import LAEQ
from tests.lwmeter.readers.sheets.laboratory import energy_sum
from tests.lwmeter.user_files import AREA_TERM, CUBE, as_csv, cube_rows, words

QUIET = -25
SOURCES = [0, 1, -1, 0.5, 2, 0, 1.5, -0.5, 1]
LWA = LAEQ + energy_sum(SOURCES) - 10 * math.log10(9) + AREA_TERM
JOB = Path("test/job.toml")
SHEET = Path("test/readings.csv")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    JOB.parent.mkdir()
    JOB.write_text(CUBE)


def card(shifts, name="card/a.txt", **more):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(made.xl2_appended(shifts, **more))
    return Path(name)


def rows(proposal):
    return " ".join(f"{slot.kind[0]}{slot.position}" for slot, _ in proposal.rows)


def numbered(*letters, count=9):
    return " ".join(f"{letter}{n}" for n in range(1, count + 1) for letter in letters)


ORDERS = {
    "background first": ([QUIET, *SOURCES], "b1 " + numbered("s")),
    "background last": ([*SOURCES, QUIET], numbered("s") + " b1"),
    "all backgrounds first": ([QUIET] * 9 + SOURCES, numbered("b") + " " + numbered("s")),
    "alternating": ([x for level in SOURCES for x in (QUIET, level)], numbered("b", "s")),
    "alternating, the machine first": ([x for level in SOURCES for x in (level, QUIET)], numbered("s", "b")),
}


@pytest.mark.parametrize("order", ORDERS)
def test_the_levels_tell_the_order_and_the_result_follows(order):
    shifts, expected = ORDERS[order]
    proposal = importing.from_exports(JOB, [card(shifts)])
    assert rows(proposal) == expected
    assert list(JOB.parent.iterdir()) == [JOB]
    importing.write(proposal)
    shutil.rmtree("card")
    result = load(JOB).result()
    assert (result.verdict, result.LWA) == ("valid", pytest.approx(LWA, abs=0.06))


def test_five_pairs_are_not_taken_for_the_ten_rows_of_the_plan(lwmeter):
    proposal = importing.from_exports(JOB, [card([QUIET, 0, QUIET + 1, 1] * 2 + [QUIET + 9, 0])])
    assert rows(proposal) == numbered("b", "s", count=5)
    assert [slot.position for slot in proposal.unfilled] == [6, 7, 8, 9]
    importing.write(proposal)
    assert load(JOB).result().verdict == "invalid"


def test_time_and_not_the_files_names_gives_the_order():
    files = [card(SOURCES, "card/a.txt"), card([QUIET], "card/b.txt", start=datetime(2026, 3, 4, 8))]
    assert rows(importing.from_exports(JOB, files)) == "b1 " + numbered("s")


def test_additional_positions():
    assert rows(importing.from_exports(JOB, [card([QUIET] + [0] * 17)])) == "b1 " + numbered("s", count=17)


def test_what_the_levels_do_not_show_must_be_said():
    with pytest.raises(UserError, match="do not show which are the background"):
        importing.from_exports(JOB, [card([0] * 9)])
    importing.write(importing.from_exports(JOB, [card(SOURCES)], kind="source"))
    later = card([QUIET], "other/a.txt", start=datetime(2026, 3, 4, 11))
    importing.write(importing.from_exports(JOB, [later], kind="background"))
    assert load(JOB).result().LWA == pytest.approx(LWA, abs=0.06)
    assert sorted(path.parent.name for path in JOB.parent.rglob("a.txt")) == ["exports", "exports-2"]
    loud = [card([0] * 10)]
    assert rows(importing.from_exports(JOB, loud, order="background-last")) == numbered("s") + " b1"


@pytest.mark.parametrize("shifts", [[17, QUIET, *SOURCES], [QUIET, *SOURCES, QUIET], [QUIET, *SOURCES, 17]])
def test_a_measurement_too_many_is_refused_until_it_is_skipped(shifts):
    with pytest.raises(UserError, match="--skip"):
        importing.from_exports(JOB, [card(shifts)])
    skip = [1 if shifts[0] > 0 else 11]
    assert rows(importing.from_exports(JOB, [card(shifts)], skip=skip)) == "b1 " + numbered("s")


def test_typed_rows_stay_and_the_old_sheet_is_kept():
    typed = as_csv([*cube_rows()[:2], *(["source", n] for n in range(1, 10))])
    SHEET.write_text(typed)
    kept = importing.write(importing.from_exports(JOB, [card(SOURCES)]))
    assert kept.now.read_text() == typed
    assert [reading.level("A") for reading in load(JOB).readings][:2] == pytest.approx([50, LAEQ], abs=0.05)


def test_a_full_sheet_gives_way_and_a_second_import_changes_nothing():
    SHEET.write_text(as_csv(cube_rows()))
    files = [card([QUIET, *SOURCES])]
    proposal = importing.from_exports(JOB, files)
    assert proposal.replaces
    assert importing.write(proposal).now.read_text() == as_csv(cube_rows())
    assert importing.write(importing.from_exports(JOB, files)) is None


def test_a_boundary_survey_goes_by_the_hour():
    JOB.write_text(
        'method = "gb12348"\nreadings = "readings.xlsx"\n[site]\nzone = "2"\nboundary_points = 2\n'
    )
    files = [card([-20, -21]), card([-30, -31], "card/b.txt", start=datetime(2026, 3, 4, 23))]
    importing.write(importing.from_exports(JOB, files, kind="source"))
    found = [(r.period, r.position, round(r.level("A") - LAEQ)) for r in load(JOB).readings]
    assert found == [("day", 1, -20), ("day", 2, -21), ("night", 1, -30), ("night", 2, -31)]


def test_from_an_export_to_a_report(lwmeter):
    file = card([QUIET, *SOURCES])
    listed = json.loads(lwmeter("import", file.parent, "--json").out)["records"]
    assert {key: listed[1][key] for key in ("record", "meter", "start", "seconds", "overload")} == {
        "record": 2, "meter": "NTi XL2", "start": "2026-03-04T09:31:00", "seconds": 32, "overload": False,
    }  # fmt: skip
    assert listed[1]["bands"] == made.SPECTRUM
    shown = lwmeter("import", file, "--into", JOB, "--dry-run")
    assert "source 9 2026-03-04 09:39:00 32 78.4" in words(shown.out)
    assert not SHEET.exists()
    assert lwmeter("import", file, "--into", JOB).status == 0
    assert lwmeter("report", JOB, "-o", "r.html").status == 0
    report = Path("r.html").read_text("utf-8")
    for fact in ("NTi XL2", "A2A-00001-E0", hashlib.sha256(file.read_bytes()).hexdigest(), "taken off"):
        assert fact in report
    assert "Not every export says whether the meter was overloaded" in report
    assert load(JOB).date == "2026-03-04"


def test_the_real_sound_power_test(lwmeter, exports):
    if not (files := list(exports.rglob("2023-24_SLM_000_RTA_3rd_Report.txt"))):
        pytest.skip("the XL2's sound power test is not among the real exports")
    JOB.unlink()
    lwmeter("new", "--method", "iso3746", "--box", 0.5, 0.5, 0.5, "--correction", "free-field", JOB.parent)
    lwmeter("import", *files, "--into", JOB)
    assert lwmeter("report", JOB, "-o", "r.html").status == 0
    mean = energy_sum([73.7, 76.8, 78.8, 74.9, 74.9]) - 10 * math.log10(5)
    result = load(JOB).result()
    assert result.LWA == pytest.approx(mean + 10 * math.log10(2.5 * 2.5 + 4 * 2.5 * 1.5), abs=0.05)


def named(*cells, job=CUBE):
    JOB.write_text(job)
    SHEET.write_text(
        "kind,position,file,record\n" + "".join(f"source,{n},{cell}\n" for n, cell in enumerate(cells, 1))
    )
    return load(JOB)


def test_rows_that_name_exports():
    card([0, 1], "test/a.txt")
    Path("test/b.xlsx").write_bytes(made.larson_davis_831(overload=1))
    test = named("a.txt,2", "b.xlsx,", "a.txt,2")
    assert [round(reading.level("125")) for reading in test.readings] == [85, 84, 85]
    assert {"overload", "meters-several", "measurement-reused"} <= {f.code for f in test.result().findings}
    other_serial = named("a.txt,1", job=CUBE + 'serial = "A2A-99999-E0"\n')
    assert "meter-differs" in {finding.code for finding in other_serial.result().findings}
    for cell, cause in (
        ("a.txt,", "holds 2 measurements"),
        ("a.txt,3", "has no record 3"),
        ("c.txt,1", "no such file"),
    ):
        with pytest.raises(UserError, match=cause):
            named(cell)


def test_third_octaves_become_octaves_beside_a_meter_that_has_only_those():
    thirds = b"".join(b'"%dHz","60.0 dB"\r\n' % band for band in (400, 500, 630, 800, 1000, 1250))
    Path("test/thirds.csv").write_bytes(b'"Band","Value"\r\n' + thirds)
    Path("test/octaves.csv").write_bytes(made.cirrus())
    job = CUBE + '[measurement]\nbands = "third"\n'
    assert named("thirds.csv,", job=job).readings[0].level("500") == 60
    assert named("thirds.csv,", "octaves.csv,", job=job).readings[0].level("500") == 64.77


def test_an_export_without_bands_among_others_is_pointed_out():
    Path("test/a.txt").write_bytes(made.xl2_broadband())
    Path("test/b.txt").write_bytes(made.xl2_spectrum())
    assert "bands-uneven" in {finding.code for finding in named("a.txt,", "b.txt,").result().findings}


def test_an_export_is_no_sheet():
    SHEET.write_bytes(made.xl2_appended([0]))
    with pytest.raises(UserError, match="lwmeter import FILE --into JOB"):
        load(JOB)


@pytest.mark.parametrize("sheet", ["readings.csv", "readings.xlsx"])
@pytest.mark.parametrize(
    "text",
    [
        "50\n" + "80,0\n" * 9,
        "测点\t" + "\t".join(map(str, range(1, 10))) + "\t背景\r\ndB(A)" + "\t80" * 9 + "\t50\r\n=1+1",
    ],
    ids=["bare numbers", "a form"],
)
def test_pasted_cells(text, sheet):
    JOB.write_text(CUBE.replace("readings.csv", sheet))
    proposal = importing.from_paste(JOB, text)
    assert (len(proposal.readings), proposal.unfilled, proposal.replaces) == (10, [], False)
    importing.write(proposal)
    assert load(JOB).result().LWA == pytest.approx(80 + AREA_TERM, abs=0.05)
    if sheet.endswith("xlsx"):
        assert all(
            cell.data_type != "f" for row in openpyxl.load_workbook(proposal.sheet).active for cell in row
        )
    else:
        assert b"\n=" not in proposal.content


def test_pasted_cells_that_do_not_fit():
    with pytest.raises(UserError, match="are 2 rows of 1 numbers, but the plan has 10 rows"):
        importing.from_paste(JOB, "80\n80\n")
    with pytest.raises(UserError, match=r"^pasted cells, row 2, column B"):
        importing.from_paste(JOB, "position\tA\n1\t8o\n")
