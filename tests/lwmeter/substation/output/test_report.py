"""The noise map and the prediction's report."""

import csv
import math
import zipfile

import openpyxl
import pytest

NAME = "<script>=1+1 #panic()"
TABLES = {
    "source": {"name": "=" + NAME, "at": [0, 0, 1.5], "Lp": {"63": 106.2}, "distance": 1},  # 80 dBA
    "barrier": {"name": NAME, "from": [-10, -5], "to": [-10, 5], "height": 3},
    "receiver": {"name": NAME, "at": [20, 20, 1.5], "floors": 3},
}


def test_the_maps_levels_fall_with_the_distance_and_behind_the_barrier(lwmeter, site, tmp_path):
    assert (
        lwmeter("substation", "map", site(**TABLES), "-o", tmp_path / "map.csv", "--points", 30).status == 0
    )
    with (tmp_path / "map.csv").open(encoding="utf-8-sig") as file:
        rows = [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]
    losses = {(x, y): 80 - 20 * math.log10(math.hypot(x, y)) - row[-1] for row in rows for x, y in [row[:2]]}
    in_the_open = [loss for (x, y), loss in losses.items() if x > 3]
    screened = [loss for (x, y), loss in losses.items() if x < -11 and abs(y) < 2]
    assert len(in_the_open) > 100 and in_the_open == pytest.approx([0] * len(in_the_open), abs=0.1)
    assert screened and min(screened) > 1


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<"), ("pdf", b"%PDF")])
def test_the_map_as_a_picture(lwmeter, site, tmp_path, ending, start):
    out = tmp_path / f"map.{ending}"
    assert lwmeter("substation", "map", site(**TABLES), "-o", out, "--points", 20).status == 0
    assert out.read_bytes().startswith(start) and b"<script>" not in out.read_bytes()


@pytest.mark.parametrize(("language", "verdict"), [("en", "exceeded"), ("zh", "超")])
def test_the_report_in_every_format_keeps_names_as_text(lwmeter, site, tmp_path, language, verdict):
    path = site(**TABLES)
    for ending in ("html", "pdf", "docx", "xlsx"):
        outcome = lwmeter("substation", "report", path, "-o", tmp_path / f"r.{ending}", "--lang", language)
        assert outcome.status == 0, outcome.err
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "&lt;script&gt;" in page and "<script>" not in page and verdict in page
    assert f"{80 - 20 * math.log10(math.hypot(20, 20)):.1f}" in page
    assert "&lt;script&gt;" in zipfile.ZipFile(tmp_path / "r.docx").read("word/document.xml").decode()
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet for cell in row]
    assert "=" + NAME in [cell.value for cell in cells] and all(cell.data_type != "f" for cell in cells)
