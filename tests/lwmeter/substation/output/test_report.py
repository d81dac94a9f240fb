"""The noise map and the prediction's report."""

import csv
import math
import re
import zipfile

import openpyxl
import pytest

from lwmeter.substation.output import report

NAME = "<script>=1+1 #panic()"
TABLES = {
    "source": {"name": "=" + NAME, "at": [0, 0, 1.5], "Lp": {"63": 106.2}, "distance": 1},  # 80 dBA
    "barrier": {"name": NAME, "from": [-10, -5], "to": [-10, 5], "height": 3},
    "receiver": {"name": NAME, "at": [20, 20, 1.5], "floors": 3},
}


@pytest.fixture(autouse=True)
def coarse_maps(monkeypatch):
    monkeypatch.setattr(report, "_PAGE_POINTS", 40)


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


HILLSIDE = """
[site]
zone = "2"
ground = 0.7
background = { day = 50, night = 40 }
MODEL
[boundary]
outline = [[-20, -20], [20, -20], [20, 20], [-20, 20]]
wall = [2, 2, 3.5, 2]
gate = [{ name = "Main gate", at = [0, -20], width = 6 }]
[[source]]
at = [0, 0, 1.5]
LW = [70, 70, 70, 70, 70, 70, 70, 70]
[[barrier]]
name = "Fire wall"
line = [[-5, -5], [-5, 5]]
top = 106
absorption = "D5-1"
[[ground]]
name = "Yard"
outline = [[-15, -15], [15, -15], [15, 15], [-15, 15]]
factor = 0.1
[[contour]]
line = [[-30, -30], [30, -30], [30, 25], [-30, 25], [-30, -30]]
level = 100
[[contour]]
line = [[-30, 33], [30, 33]]
level = 103.5
"""


@pytest.mark.parametrize(
    ("model", "named", "added"),
    [
        ("", "DL/T 1518-2016 Annex B", True),
        ('model = "iso9613-2"', "ISO 9613-2:1996 (ground by 7.3.1)", False),
    ],
)
def test_the_model_terrain_ground_gates_and_linings_are_drawn_and_listed(
    lwmeter, tmp_path, model, named, added
):
    (tmp_path / "site.toml").write_text(HILLSIDE.replace("MODEL", model))
    assert lwmeter("substation", "report", tmp_path / "site.toml", "-o", tmp_path / "r.html").status == 0
    page = (tmp_path / "r.html").read_text("utf-8").replace("\N{NO-BREAK SPACE}", " ")
    night, _ = re.findall(r"<svg.*?</svg>", page, re.DOTALL)
    text = re.sub(r"<svg.*?</svg>", "", page, flags=re.DOTALL)
    assert float(re.search(r'height="([\d.]+)mm"', night)[1]) > 0.85 * (297 - 2 * 17)
    assert {"Main gate", "G = 0.1", "103.5 m", "Lined wall", "Terrain"} <= set(
        re.findall(">([^<]*)</text", night)
    )
    listed = ("Open gate", "Yard", "D5-1", "top at 106", "100, 103.5 m", "Boundary wall, side 3")
    assert all(words in text for words in (f"{named}, with first-order reflections", *listed))
    assert ("Reflections from walls" in text) == added  # ISO 9613-2 has them itself


def test_the_increase_over_the_background(substation, lwmeter, site, tmp_path):
    """At 100 m the source gives 40 dB, which doubles a background of 40 dB."""
    path = site(source=TABLES["source"], receiver={"at": [100, 0, 1.5], "background": {"night": 40}})
    (house,) = substation("predict", path)["receivers"]
    assert house["night"]["increase"] == pytest.approx(3, abs=0.02) and house["day"]["increase"] is None
    assert lwmeter("substation", "report", path, "-o", tmp_path / "r.xlsx").status == 0
    rows = [
        [cell.value for cell in row if cell.value is not None]
        for row in openpyxl.load_workbook(tmp_path / "r.xlsx").active
    ]
    assert ["night", 40, 40, 43, 3, 50, 7, "Pass"] in rows


def test_a_pass_on_assumed_values_says_so_on_every_page(lwmeter, site, tmp_path):
    path = site(source=TABLES["source"], receiver={"at": [100, 0, 1.5]})
    path.write_text(path.read_text() + "[drawing]\nassumed = true")
    assert lwmeter("substation", "report", path, "-o", tmp_path / "r.html").status == 0
    page = (tmp_path / "r.html").read_text("utf-8")
    assert 'class="stamp caution">Rests on assumed values' in page and "banner good" not in page
    assert "passes, on assumed values" in lwmeter("substation", "predict", path).out


def test_the_wall_that_reflects_is_named_and_names_stay_text_in_the_terminal(lwmeter, substation, site):
    """The image source is 34 m away against 30 m, with 0.8 of the power: 38 % of all that arrives."""
    path = site(
        source={"name": "T\x1b[2J", "at": [0, 0, 1.5], "LW": {"1000": 95}},
        barrier={"name": "Wall\x1b[31m", "from": [-2, -20], "to": [-2, 20], "height": 12},
        receiver={"name": "House", "at": [30, 0, 1.5]},
    )
    (source,) = substation("predict", path)["receivers"][0]["sources"]
    (way,) = source["reflected"]
    assert way["surfaces"] == ["Wall\x1b[31m"] and way["LA"] - source["LA"] == pytest.approx(-4.2, abs=0.1)
    shown = lwmeter("substation", "predict", path, "--receiver", "House").out
    assert re.search(r"Wall\S+ +[\d.]+ +38\n", shown)
    assert "\x1b" not in shown + lwmeter("substation", "needs", path).out
