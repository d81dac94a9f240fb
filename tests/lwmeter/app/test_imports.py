"""Other meters' exports, dropped on a job, and tables pasted with their headings."""

import io

import pytest

import lwmeter as api
from tests.lwmeter.app.filling import send, text, tree
from tests.lwmeter.user_files import AREA_TERM, CUBE, as_csv, cube_rows, write_test


def export(levels):
    """An XL2's report of one measurement a minute, as an upload."""
    lines = [
        "XL2 Sound Level Meter Broadband Reporting:",
        "# Hardware Configuration",
        "\tDevice Info:\tXL2, SNo. A2A-00001-E0, FW4.71",
        "# Broadband Results",
        "\tStart\t\tStop",
        "\tDate\tTime\tDate\tTime\tLAeq",
        *(f"\t2026-03-04\t09:{n:02}:00\t2026-03-04\t09:{n:02}:30\t{level}" for n, level in enumerate(levels)),
    ]
    return io.BytesIO("\n".join([*lines, ""]).encode()), "Site_123_Report.txt"


def test_a_drop_is_shown_first_and_written_when_it_is_confirmed(visitor, folder):
    job = folder / "job.toml"
    job.write_text(CUBE)
    shown = visitor.post("/drop/job.toml", {"exports": export([94.0, 50.0, *[80.0] * 9])})
    assert shown.status_code == 422 and "Untick calibrations" in text(shown)
    shown = send(visitor, shown, {"use": [str(number) for number in range(2, 12)]})
    rows = [cell.text_content().strip() for cell in tree(shown).xpath("//tbody/tr/td[2]")]
    assert rows[:3] == ["–", "Background, position 1", "Machine running, position 1"]
    assert not (folder / "readings.csv").exists()

    assert "95.2" in text(send(visitor, shown, {"write": ""}))
    assert api.compute(job)["LWA"] == pytest.approx(80 + AREA_TERM, abs=0.01)
    assert "exports/Site_123_Report.txt" in text(visitor.get("/readings/job.toml"))


def test_what_is_no_export_leaves_nothing_behind(visitor, folder):
    write_test(folder)
    refused = visitor.post("/drop/job.toml", {"exports": (io.BytesIO(b"shopping list"), "notes.txt")})
    assert refused.status_code == 422 and "notes.txt" in text(refused)
    assert sorted(path.name for path in folder.iterdir()) == ["job.toml", "readings.csv"]


def test_a_pasted_table_takes_the_place_of_a_sheet_that_is_then_kept(visitor, folder):
    job = write_test(folder)
    earlier = (folder / "readings.csv").read_bytes()
    shown = visitor.post("/pasted/job.toml", {"cells": as_csv(cube_rows(source=70.0), "\t")})
    assert "take the place of the readings" in text(shown)
    assert "kept as readings-kept-1.csv" in text(send(visitor, shown, {"write": ""}))
    assert (folder / "readings-kept-1.csv").read_bytes() == earlier
    assert api.compute(job)["LWA"] == pytest.approx(70 + AREA_TERM, abs=0.01)
