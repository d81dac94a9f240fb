"""Sites from GeoJSON: in degrees, on a grid, and together with a DXF plan."""

import json
import math

import ezdxf
import pytest
import shapely

# On the WGS 84 ellipsoid at 30° north, a degree of longitude is 96,486 m and one of latitude 110,852 m.
EAST, NORTH = 96_486, 110_852
RADIUS = 6_378_137


def degrees(x, y):
    return [117 + x / EAST, 30 + y / NORTH]


def web_mercator(x, y):
    longitude, latitude = map(math.radians, degrees(x, y))
    return [RADIUS * longitude, RADIUS * math.log(math.tan(math.pi / 4 + latitude / 2))]


def feature(kind, coordinates, **properties):
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def house(place, x, y, **properties):
    corners = [(x, y), (x + 20, y), (x + 20, y + 10), (x, y + 10), (x, y)]
    return feature("Polygon", [[place(*corner) for corner in corners]], **properties)


def collection(*features, crs=None):
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return {"type": "FeatureCollection", "features": features, **named}


@pytest.mark.parametrize(
    ("place", "crs"), [(degrees, None), (degrees, "EPSG:4490"), (web_mercator, "EPSG:3857")]
)
def test_distances_are_true_and_the_map_returns_to_the_same_coordinates(
    imported, lwmeter, tmp_path, place, crs
):
    site = imported(
        {
            "sources": collection(feature("Point", place(0, 0), LWA=90, height=2), crs=crs),
            "receivers": collection(feature("Point", place(60, 80), name="School", height="4 m"), crs=crs),
        }
    )
    (source,), (receiver,) = site.source, site.receiver
    assert [b - a for a, b in zip(source["at"], receiver["at"], strict=True)] == pytest.approx(
        [60, 80, 2], abs=0.02
    )
    assert lwmeter("substation", "map", site.path, "-o", tmp_path / "map.geojson", "--points", 20).status == 0
    written = json.loads((tmp_path / "map.geojson").read_text("utf-8"))
    (school,) = (one for one in written["features"] if one["properties"].get("name") == "School")
    centimetre = math.dist(place(0, 0), place(0.01, 0))
    assert school["geometry"]["coordinates"] == pytest.approx(place(60, 80), abs=2 * centimetre)
    assert ("crs" in written) == bool(crs)


def test_openstreetmaps_tags_are_layers_and_heights(imported):
    site = imported(
        {
            "export": collection(
                feature("Point", degrees(0, 0), power="transformer", ref="T1"),
                house(degrees, 30, 0, building="yes", layer="1", **{"building:levels": "4"}),
                house(degrees, 30, 20, building="house", height="7,5", name="Lodge"),
                feature("LineString", [degrees(10, -9), degrees(10, 9)], barrier="wall", height=2),
                feature("LineString", [degrees(12, -9), degrees(12, 9)], barrier="fence"),
                {"type": "Feature", "geometry": None, "properties": {"building": "yes"}},
            )
        }
    )
    assert [(one["name"], one["height"]) for one in site.building] == [("building 1", 12), ("Lodge", 7.5)]
    assert [one["height"] for one in site.barrier] == [2] and site.source[0]["name"] == "T1"
    assert site.passed == {("building", "damaged shape, repaired or left out"): 1}


def test_a_receiver_in_a_house_moves_before_the_facade_that_faces_the_source(imported):
    def grid(x, y):
        return [500_000 + x, 3_320_000 + y]

    site = imported(
        {
            "site": collection(
                feature("Point", grid(0, 5), layer="声源"),
                house(grid, 50, 0, layer="建筑", 层数=3),
                feature("Point", grid(60, 5), layer="敏感点"),
                crs="urn:ogc:def:crs:EPSG::4548",
            )
        }
    )
    assert (site.receiver[0]["at"][:2], site.receiver[0]["floors"]) == (grid(49, 5), 3)
    assert not site.said["problems"]


def test_a_map_in_degrees_joins_a_plan_on_a_named_grid(imported, lwmeter, tmp_path):
    plan = ezdxf.new(units=6)
    plan.modelspace().add_point((500_000, 3_320_000), {"layer": "主变"})
    neighbours = {"buildings": collection(house(degrees, 0, 0))}
    # EPSG:4548 has 117° east at x = 500 km, and the meridian is 3,320,113.4 m long up to 30° north.
    site = imported(plan, neighbours, options=["--crs", "EPSG:4548"])
    bounds = shapely.Polygon(site.building[0]["outline"]).bounds
    assert bounds == pytest.approx((500_000, 3_320_113.4, 500_020, 3_320_123.4), abs=0.05)
    outcome = lwmeter("substation", "import", tmp_path / "plan.dxf", tmp_path / "buildings.geojson")
    assert outcome.status == 2 and "--crs" in outcome.err


def test_small_numbers_in_metres_are_not_taken_for_degrees(imported):
    site = imported({"buildings": collection(house(lambda x, y: [x, y], 5, 5))})
    assert shapely.Polygon(site.building[0]["outline"]).bounds == (5, 5, 25, 15)
    assert "longitude" not in site.drawing and site.said["problems"]  # it has no source yet


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"type": "FeatureCollection",\n "features": [}', "line 2"),
        ('{"rows": []}', "not GeoJSON"),
        ("[" * 100_000, "deeply nested"),
        (json.dumps(collection(house(lambda x, y: degrees(x, y)[::-1], 0, 0))), "latitude before longitude"),
        (json.dumps(collection(house(degrees, 0, 0), crs="EPSG:1")), '"EPSG:1" is not known'),
        (json.dumps(collection(house(web_mercator, 0, 0), crs="EPSG:4326")), "do not fit"),
    ],
    ids=["syntax", "other", "nested", "swapped", "unknown", "misnamed"],
)
def test_bad_input_is_refused(lwmeter, tmp_path, content, cause):
    (tmp_path / "buildings.geojson").write_text(content)
    outcome = lwmeter("substation", "import", tmp_path / "buildings.geojson")
    assert outcome.status == 2 and "buildings.geojson" in outcome.err and cause in outcome.err
