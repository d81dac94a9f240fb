"""Sites from DXF drawings, drawn here as draughtsmen draw them."""

import math
import random
from itertools import pairwise

import ezdxf
import pytest
import shapely

EAST, NORTH = 39_512_000, 4_321_000  # a Gauss-Krüger grid with its zone's number


def rectangle(x, y, width, depth):
    return [(x, y), (x + width, y), (x + width, y + depth), (x, y + depth)]


def drawing(units=6, version="R2010"):
    document = ezdxf.new(version, units=units)
    return document, document.modelspace()


def on(layer, **more):
    return {"layer": layer, **more}


def station(version="R2010"):
    """In millimetres on the national grid: a turned transformer, a wall with a gate, and a block of flats."""

    def grid(points):
        return [((EAST + x) * 1000, (NORTH + y) * 1000) for x, y in points]

    document, space = drawing(4, version)
    block = document.blocks.new("SZ11")
    block.add_lwpolyline(rectangle(-4000, -2500, 8000, 5000), close=True, dxfattribs=on("设备线"))
    block.add_circle((0, 0), 500)
    insert = space.add_blockref("SZ11", grid([(30, 20)])[0], on("主变", rotation=30))
    insert.add_attrib("NAME", "1号主变 110kV")
    for inset in (0, 0.24):
        near, far = inset, 60 - inset
        face = [(36, near), (far, near), (far, 40 - inset), (near, 40 - inset), (near, near), (30, near)]
        space.add_lwpolyline(grid(face), dxfattribs=on("围墙"))
    space.add_lwpolyline(grid(rectangle(20, 70, 30, 12)), close=True, dxfattribs=on("敏感建筑"))
    space.add_text("幸福小区 6F", dxfattribs=on("注记", insert=grid([(25, 75)])[0]))
    space.add_line(*grid([(0, -10), (60, -10)]), on("道路"))
    return document


def test_a_plan_in_millimetres_on_a_national_grid(imported, substation):
    site = imported(station())
    (source,) = site.source
    assert source["name"] == "1号主变 110kV" and source["equipment"] == "transformer-110"
    assert (source["at"], source["size"][:2], source["angle"]) == ([EAST + 30, NORTH + 20], [8, 5], 30)
    (wall,) = site.barrier
    assert shapely.LineString(wall["line"]).length == pytest.approx(200 - 6)
    assert shapely.Polygon(site.boundary["outline"]).area == pytest.approx(60 * 40)
    (flats,), (receiver,) = site.building, site.receiver
    assert (flats["name"], flats["height"]) == ("幸福小区", 18)
    assert (receiver["at"], receiver["floors"]) == ([EAST + 30, NORTH + 69, 1.2], 6)
    assert site.drawing == {"file": "plan.dxf", "units": "mm", "assumed": True}
    assert "道路" in site.text.partition("Passed over")[2] and not site.said["problems"]
    assert "assumed" in [note["code"] for note in substation("predict", site.path)["notes"]]


@pytest.mark.parametrize(
    ("version", "page", "encoding"),
    [
        ("R2000", "ANSI_936", "gbk"),
        ("R2000", "ANSI_1252", "gbk"),  # a converter that names no Chinese page
        ("R2004", "ANSI_936", "utf-8"),  # one that leaves the old page
        ("R2010", "ANSI_936", "gbk"),
        ("R2010", "ANSI_936", "utf-8-sig"),
        ("R2000", "ANSI_1252", "escaped"),
    ],
)
def test_chinese_layers_in_any_encoding(imported, tmp_path, version, page, encoding):
    station(version).saveas(path := tmp_path / "plan.dxf")
    if encoding != "escaped":
        text = ezdxf.decode_dxf_unicode(path.read_text("utf-8")).replace("ANSI_1252", page)
        path.write_bytes(text.replace("\n", " \r\n").encode(encoding))
    site = imported(path)
    assert [one["name"] for one in (*site.source, *site.building)] == ["1号主变 110kV", "幸福小区"]


def test_binary_dxf(imported, tmp_path):
    station("R2000").saveas(path := tmp_path / "binary.dxf", fmt="bin")
    assert imported(path).source == imported(station()).source


@pytest.mark.parametrize(
    ("declared", "scale", "units", "doubted"),
    [(4, 1000, "mm", False), (6, 1, "m", False), (5, 100, "cm", False), (4, 1, "m", True),
     (6, 1000, "mm", True), (0, 1000, "mm", True), (0, 1, "m", True), (2, 1 / 0.3048, "ft", True)],
)  # fmt: skip
def test_units_that_are_declared_wrongly_or_not_at_all(imported, declared, scale, units, doubted):
    document, space = drawing(declared)
    space.add_lwpolyline(rectangle(0, 0, 40 * scale, 20 * scale), close=True, dxfattribs=on("Buildings"))
    site = imported(document)
    assert shapely.Polygon(site.building[0]["outline"]).area == pytest.approx(800)
    assert site.drawing["units"] == units
    assert (f'units = "{units}"  # CHECK' in site.text) == doubted


def test_the_users_word_settles_the_units_and_every_assumption(imported):
    document, space = drawing(4)
    space.add_lwpolyline(rectangle(0, 0, 4000, 2000), close=True, dxfattribs=on("A"))
    space.add_point((9000, 0), on("B"))
    options = ["--units", "cm", "--zone", "1", "--layer", "a=building:7", "--layer", "B=receiver:4"]
    site = imported(document, options=options)
    assert site.building[0]["height"] == 7 and site.receiver[0]["at"] == [90, 0, 4]
    assert "assumed" not in site.drawing and site.said["checks"] == 0


def test_arcs_become_chords_within_a_few_centimetres(imported):
    document, space = drawing()
    space.add_arc((0, 0), 20, 0, 90, dxfattribs=on("Barrier 4m"))
    space.add_lwpolyline([(50, 0, 1), (70, 0, 0)], "xyb", close=True, dxfattribs=on("Buildings"))
    space.add_arc((100, 0), 20, 0, 90, dxfattribs=on("声屏障5米", extrusion=(0, 0, -1)))  # mirrored
    site = imported(document)
    arc, mirrored = site.barrier
    middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise(arc["line"])]
    assert all(19.9 < math.hypot(*point) < 20.02 for point in arc["line"] + middles)
    assert (arc["height"], mirrored["height"]) == (4, 5)
    assert shapely.LineString(mirrored["line"]).bounds == (-120, 0, -100, 20)
    half_disc = shapely.Polygon(site.building[0]["outline"])
    assert half_disc.area == pytest.approx(math.pi * 50, rel=0.01) and half_disc.bounds[1] == pytest.approx(
        -10, abs=0.06
    )


def test_blocks_in_blocks_mirrored_stretched_and_in_rows(imported):
    document, space = drawing()
    document.blocks.new("house", base_point=(1, 1)).add_lwpolyline(rectangle(1, 1, 5, 4), close=True)
    document.blocks.new("street").add_blockref("house", (10, 0), {"xscale": -2})
    row = space.add_blockref("street", (100, 100), on("Buildings"))
    row.grid(size=(1, 3), spacing=(0, 20))
    bounds = sorted(shapely.Polygon(one["outline"]).bounds for one in imported(document).building)
    assert bounds == [(x, 100, x + 10, 104) for x in (100, 120, 140)]


def test_a_plan_that_is_one_block_still_has_each_transformer(imported):
    document, space = drawing()
    document.blocks.new("T").add_lwpolyline(rectangle(0, 0, 8, 5), close=True)
    plan = document.blocks.new("plan")
    for x in (0, 40):
        plan.add_blockref("T", (x, 0))
    space.add_blockref("plan", (0, 0), on("Transformers"))
    assert [one["at"] for one in imported(document).source] == [[4, 2.5], [44, 2.5]]


def test_a_house_of_loose_lines_with_a_roof_a_hatch_and_a_slip(imported):
    document, space = drawing()
    for ends in [*pairwise([*rectangle(0, 0, 20, 10), (0, 0.04)]), ((0, 5), (20, 5)), ((40, 0), (50, 0))]:
        space.add_line(*ends, on("建筑物"))
    space.add_hatch(dxfattribs=on("建筑物")).paths.add_polyline_path(rectangle(0.2, 0.2, 19.6, 9.6))
    space.add_mtext("主控楼\\PH=9.5m", on("文字", insert=(5, 7)))
    site = imported(document)
    (house,) = site.building
    assert (house["name"], house["height"], len(house["outline"])) == ("主控楼", 9.5, 4)
    assert site.passed == {
        ("建筑物", "line that encloses nothing"): 1,
        ("建筑物", "outline inside another"): 1,
    }


@pytest.mark.parametrize("seed", range(12))
def test_a_wall_drawn_with_both_faces_is_one_line_without_cracks(imported, seed):
    chance, corners, heading = random.Random(seed), [(0, 0)], 0
    for _ in range(5):
        heading = max(-1.5, min(1.5, heading + chance.choice((-1.5, -0.6, 0.3, 1.5))))
        length = chance.uniform(4, 30)
        corners.append(
            (corners[-1][0] + length * math.cos(heading), corners[-1][1] + length * math.sin(heading))
        )
    middle = shapely.LineString(corners)
    body = middle.buffer(chance.choice((0.06, 0.12, 0.185)), cap_style="flat", join_style="mitre")
    document, space = drawing()
    space.add_lwpolyline(body.exterior.coords, dxfattribs=on("防火墙", thickness=7))
    (wall,) = imported(document).barrier
    line = shapely.LineString(wall["line"])
    assert wall["height"] == 7 and line.hausdorff_distance(middle) < 0.5
    assert line.length == pytest.approx(middle.length, abs=2)


def test_contours_keep_their_levels_and_end_at_the_reach(imported):
    document, space = drawing()
    space.add_point((0, 0), on("声源"))
    for y, level in ((20, 101), (50, 102.5), (900, 110)):
        space.add_lwpolyline([(-1000, y), (1000, y)], dxfattribs=on("DGX", elevation=level))
    space.add_polyline3d([(0, 60, 1), (10, 60, 2)], dxfattribs=on("DGX"))
    site = imported(document, options=["--within", 100])
    assert [one["level"] for one in site.contour] == [101, 102.5]
    assert shapely.LineString(site.contour[1]["line"]).length == pytest.approx(
        200 * math.cos(math.pi / 6), abs=1
    )
    assert site.passed == {
        ("DGX", "shape over 100 m from the station"): 1,
        ("DGX", "contour without one elevation"): 1,
    }


def test_a_far_receiver_keeps_what_stands_on_the_way_to_it(imported):
    document, space = drawing()
    space.add_point((0, 0), on("声源"))
    space.add_point((900, 0), on("敏感点"))
    for y in (0, 400):
        space.add_lwpolyline(rectangle(700, y, 20, 10), close=True, dxfattribs=on("建筑"))
    site = imported(document)
    assert len(site.receiver) == 1 and [one["outline"][0] for one in site.building] == [[700, 0]]


def test_what_cannot_be_read_is_named(imported, tmp_path):
    document, space = drawing()
    space.add_lwpolyline(rectangle(0, 0, 40, 20), close=True, dxfattribs=on("Buildings"))
    space.add_ray((0, 0), (1, 0), on("Buildings"))
    document.add_xref_def("survey.dwg", "survey")
    space.add_blockref("survey", (0, 0))
    document.layout("Layout1").add_line((0, 0), (1, 1))
    document.layers.add("Old buildings").off()
    space.add_lwpolyline(rectangle(50, 0, 40, 20), close=True, dxfattribs=on("Old buildings"))
    document.saveas(path := tmp_path / "add-on.dxf")
    path.write_bytes(path.read_bytes().replace(b"\nRAY", b"\nTCH_WALL"))  # an entity of a CAD add-on
    site = imported(path)
    reasons = " ".join(reason for _, reason in site.passed)
    assert len(site.building) == 1
    assert all(word in reasons and word in site.text for word in ("TCH_WALL", "survey.dwg", "Layout1"))
    assert len(imported(document, options=["--layer", "Old*=building"]).building) == 2


def test_names_stay_text(imported, lwmeter, tmp_path):
    document, space = drawing()
    space.add_lwpolyline(rectangle(0, 0, 40, 20), close=True, dxfattribs=on("house\x1b[31m"))
    space.add_text('a" #\\', dxfattribs={"insert": (5, 5)})
    assert imported(document).building[0]["name"] == 'a" #\\'
    assert "\x1b" not in lwmeter("substation", "import", tmp_path / "plan.dxf").out


def test_a_block_that_holds_itself_or_multiplies_without_end(lwmeter, imported, tmp_path):
    document, space = drawing()
    loop = document.blocks.new("loop")
    loop.add_lwpolyline(rectangle(0, 0, 40, 20), close=True)
    loop.add_blockref("loop", (50, 0))
    insert = space.add_blockref("loop", (0, 0), on("Buildings"))
    assert len(imported(document).building) == 1
    insert.grid(size=(30000, 30000), spacing=(50, 50))
    document.saveas(tmp_path / "plan.dxf")
    outcome = lwmeter("substation", "import", tmp_path / "plan.dxf")
    assert outcome.status == 2 and "has over 300,000 shapes" in outcome.err


@pytest.mark.parametrize(
    ("spoil", "options", "cause"),
    [
        (lambda dxf: dxf[: dxf.index(b"ENTITIES") + 900], [], "ends too early"),
        (lambda dxf: dxf.replace(b" 10\n", b"ten\n"), [], "damaged DXF"),
        (lambda dxf: b"AC1032\0\0\0", [], "is a DWG file"),
        (lambda dxf: b"%PDF-1.7", [], "neither DXF nor GeoJSON"),
        (bytes, ["--layer", "围墙x=wall"], 'Did you mean "围墙"'),
        (bytes, ["--layer", "围墙=wal"], 'Did you mean "wall"'),
        (bytes, ["--layer", "围墙=wall:230"], "from 0.1 to 50"),
        (bytes, ["--layer", "*=none"], "Say what the layers hold"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(lwmeter, tmp_path, spoil, options, cause):
    station().saveas(path := tmp_path / "plan.dxf")
    path.write_bytes(spoil(path.read_bytes()))
    outcome = lwmeter("substation", "import", path, "-o", tmp_path / "site.toml", *options)
    assert outcome.status == 2 and cause in outcome.err and not (tmp_path / "site.toml").exists()


def test_a_site_file_is_never_replaced_and_its_comments_can_be_chinese(lwmeter, imported, tmp_path):
    site = imported(station(), options=["--lang", "zh"])
    assert "高度为假定值" in site.text
    assert lwmeter("substation", "import", tmp_path / "plan.dxf", "-o", site.path).status == 2
    assert site.path.read_text("utf-8") == site.text
