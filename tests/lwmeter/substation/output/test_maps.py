"""The map as a figure, and as DXF and GeoJSON to lay over a drawing."""

import json
import math
import random
import re
import xml.etree.ElementTree as ET
from itertools import combinations

import ezdxf
import pytest
import shapely
from fontTools.ttLib import TTFont

from lwmeter.document import font

EAST, NORTH = 39_512_000, 4_321_000
SOURCE = {"at": [EAST, NORTH, 1.5], "Lp": {"63": 106.2}, "distance": 1}  # 80 dBA, so 50 dBA at 31.6 m
HOUSE = {"name": "住宅 %%d ^J", "at": [EAST + 40, NORTH + 30, 1.5], "background": {"night": 46}}


@pytest.fixture
def drawn(lwmeter, site, tmp_path):
    def draw(ending, table="", **tables):
        path = site(**tables)
        path.write_text(path.read_text("utf-8") + table, "utf-8")
        outcome = lwmeter("substation", "map", path, "-o", tmp_path / f"map.{ending}", "--points", 50)
        assert outcome.status == 0, outcome.err
        return tmp_path / f"map.{ending}"

    return draw


def test_dxf_lies_on_a_drawing_in_millimetres(drawn):
    document = ezdxf.readfile(drawn("dxf", '[drawing]\nunits = "mm"', source=SOURCE, receiver=HOUSE))
    space = document.modelspace()
    assert document.units == ezdxf.units.MM and not document.audit().has_errors
    corners = [point for line in space.query('LWPOLYLINE[layer=="LW-NOISE-60"]') for point in line.vertices()]
    radii = [math.dist(point, (EAST * 1000, NORTH * 1000)) for point in corners]
    assert len(radii) > 20 and radii == pytest.approx([10_000] * len(radii), rel=0.02)
    (point,), (label,) = (space.query(f'{kind}[layer=="LW-RECEIVERS-PASS"]') for kind in ("POINT", "TEXT"))
    assert point.dxf.location == ((EAST + 40) * 1000, (NORTH + 30) * 1000, 0)
    assert label.plain_text() == "住宅 ％%d ^J  49.0 / 50 dB(A)"  # 46 dB from the station, on 46 dB


def test_geojson_has_the_grid_the_contours_and_each_receivers_figures(drawn):
    path = drawn("geojson", '[drawing]\ncrs = "EPSG:4527"', source=SOURCE, receiver=HOUSE)
    written = json.loads(path.read_text("utf-8"))
    assert written["crs"]["properties"]["name"] == "EPSG:4527"
    *lines, house = written["features"]
    for line in (one for one in lines if one["properties"]["LA"] <= 60):
        radius = 10 ** ((80 - line["properties"]["LA"]) / 20)
        radii = [math.dist(point, (EAST, NORTH)) for point in line["geometry"]["coordinates"]]
        assert radii == pytest.approx([radius] * len(radii), rel=0.02)
    assert {50, 55, 60} <= {one["properties"]["LA"] for one in lines}
    figures = [house["properties"][key] for key in ("contribution", "level", "increase", "limit", "passes")]
    assert figures == pytest.approx([46, 49, 3, 50, True], abs=0.05)


def test_contours_end_at_a_buildings_wall(drawn):
    hall = {"at": [EAST + 20, NORTH], "size": [12, 20], "height": 9}
    written = json.loads(drawn("geojson", source=SOURCE, building=hall).read_text("utf-8"))
    lines = shapely.MultiLineString([one["geometry"]["coordinates"] for one in written["features"]])
    walls = shapely.box(EAST + 14, NORTH - 10, EAST + 26, NORTH + 10)
    assert lines.distance(walls) < 0.01 and not lines.intersects(walls.buffer(-0.01))


def test_a_map_does_not_take_the_place_of_the_sites_drawing(lwmeter, site, tmp_path):
    path, plan = site(source=SOURCE), tmp_path / "plan.dxf"
    path.write_text(path.read_text() + '[drawing]\nfile = "plan.dxf"')
    plan.write_text("the planner's")
    assert lwmeter("substation", "map", path, "-o", plan).status == 2 and plan.read_text() == "the planner's"


def elements(path, name):
    return list(ET.parse(path).iter(f"{{http://www.w3.org/2000/svg}}{name}"))


def points_of(element):
    return [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]


@pytest.mark.parametrize("seed", range(3))
def test_labels_cover_no_symbol_and_no_other_label(drawn, seed):
    spots = random.Random(seed).sample([(x, y) for x in range(0, 140, 14) for y in range(0, 98, 14)], 28)
    path = drawn(
        "svg",
        source=[{"name": f"主变 {n}", "at": [*at, 2], "LWA": 70} for n, at in enumerate(spots[:6])],
        receiver=[{"name": f"Window {n}", "at": [*at, 2]} for n, at in enumerate(spots[6:16])],
        building=[
            {"name": f"Hall {n}", "at": at, "size": [9, 6], "height": 1} for n, at in enumerate(spots[16:22])
        ],
        barrier=[
            {"name": f"Wall {n}", "from": [x - 4, y - 4], "to": [x + 4, y + 4], "height": 1}
            for n, (x, y) in enumerate(spots[22:])
        ],
    )
    face = TTFont(font.PATH, lazy=True)
    glyphs, boxes = face.getBestCmap(), {}
    for text in (one for one in elements(path, "text") if one.get("paint-order")):
        x, y, size = (float(text.get(key)) for key in ("x", "y", "font-size"))
        half = sum(face["hmtx"][glyphs[ord(letter)]][0] for letter in text.text) / 2000 * size
        boxes[text.text, x, y] = shapely.box(x - half, y - 0.85 * size, x + half, y + 0.15 * size)
    symbols = [
        shapely.Point(float(one.get("cx")), float(one.get("cy"))).buffer(1)
        for one in elements(path, "circle")
    ]
    symbols += [
        shapely.LineString(points_of(one))
        for one in elements(path, "polyline")
        if one.get("stroke-width") in ("0.7", "0.25")
    ]
    assert len(symbols) >= 22
    assert sum(bool(re.match("主变|Window|Hall|Wall", text)) for text, _, _ in boxes) == 28
    assert not any(one.intersects(other) for one, other in combinations(boxes.values(), 2))
    assert not any(box.intersects(symbol) for box in boxes.values() for symbol in symbols)


@pytest.mark.parametrize(("north", "direction"), [(0, (0, -1)), (90, (-1, 0))])
def test_the_north_arrow_points_north(drawn, north, direction):
    path = drawn("svg", f"[drawing]\nnorth = {north}", source=SOURCE)
    (half,) = (
        one for one in elements(path, "polygon") if len(points_of(one)) == 3 and one.get("fill") == "#ffffff"
    )
    tip, _, notch = points_of(half)
    assert [(a - b) / math.dist(tip, notch) for a, b in zip(tip, notch, strict=True)] == pytest.approx(
        direction
    )
    assert "N" in [one.text for one in elements(path, "text")]
