"""What the entries of a site come to mean."""

import math
from pathlib import Path

import numpy as np
import pytest

from lwmeter.substation.reading import site_file

SAMPLES = Path(__file__).parents[3] / "samples"
SOURCE = {"at": [40, 30, 1], "LWA": 90}
HOUSE = {"name": "House", "at": [40, 120, 4.5]}
OUTLINE = [[0, 0], [80, 0], [80, 60], [0, 60]]


def square(half, level):
    return {
        "line": [[-half, -half], [half, -half], [half, half], [-half, half], [-half, -half]],
        "level": level,
    }


class TestMeasuredLevel:
    TANK = {"equipment": "transformer-220-onaf", "at": [0, 0], "LpA": 67.9, "distance": 1}

    def test_it_belongs_to_the_tank_also_when_that_is_a_point(self, predict):
        box, point = (
            predict(source=self.TANK | {"as_point": flag}, receiver=HOUSE)[0] for flag in (False, True)
        )
        assert point["sources"][0]["LW"] == box["sources"][0]["LW"]
        assert point["LA"] == pytest.approx(box["LA"], abs=0.05)

    @pytest.mark.parametrize(
        "general", [{}, {"ground": "soft"}, {"model": "iso9613-2"}, {"model": "iso9613-2", "ground": 0.7}]
    )
    @pytest.mark.parametrize(
        ("shape", "distance", "x"),
        [
            ({"at": [0, 0, 2]}, 5, 5),
            ({"at": [0, 0, 2]}, 60, 60),
            ({"at": [0, 0], "size": [6, 4, 4]}, 2, 5),
            ({"from": [0, -3], "to": [0, 3], "bottom": 1, "top": 3}, 1, 1),
        ],
    )
    def test_it_comes_back_where_the_source_faces(self, predict, general, shape, distance, x):
        source = shape | {
            "LpA": 70,
            "distance": distance,
            "directivity": {"0": 6, "180": -6},
            "facing": [1, 0],
        }
        (front,) = predict(site=general, source=source, receiver={"at": [x, 0, 2]})
        assert front["LA"] == pytest.approx(70, abs=0.2)


class TestRoomInABuilding:
    LOUVRE = {"name": "louvre", "side": "+y", "at": [0, 1.5], "size": [6, 2], "insulation": 3}
    HALL = {
        "name": "Hall",
        "at": [0, -7],
        "size": [14, 14, 9],
        "absorption": 0.1,
        "walls": 60,
        "opening": [LOUVRE],
    }

    @pytest.mark.parametrize("depth", [0, 0.05, 0.24, 0.9, 6])
    def test_its_louvre_sounds_from_the_buildings_outside(self, site, substation, depth):
        tables = {"source": {"at": [0, -7, 1], "LWA": 95, "room": "Hall"}, "room": self.HALL}
        alone = substation("predict", site(**tables, receiver={"at": [0, 20, 1.5]}))
        building = {"outline": [[-25, -20], [25, -20], [25, depth], [-25, depth]], "height": 12}
        path = site(**tables, building=building, receiver={"at": [0, 20 + depth, 1.5]})
        within = substation("predict", path)
        assert within["receivers"][0]["LA"] == pytest.approx(alone["receivers"][0]["LA"], abs=0.05)
        assert ("opening-indoors" in [note.code for note in site_file.read(path).notes]) == (depth > 1)


class TestBoundaryMicrophones:
    @pytest.fixture
    def heights(self, site):
        def by_side(boundary=None, receiver=HOUSE, **more):
            path = site(
                source=SOURCE, receiver=receiver, boundary={"outline": OUTLINE} | (boundary or {}), **more
            )
            return [sorted(set(side.points[2])) for side in site_file.read(path).sides]

        return by_side

    def test_they_stand_over_a_wall_however_it_was_entered(self, heights):
        ring = {"line": [*OUTLINE, OUTLINE[0]], "height": 2.5}
        assert heights(barrier=ring) == heights({"wall": 2.5}) == [[3]] * 4
        assert heights({"wall": [2, 0, 4, "planned"]}) == [[2.5], [1.2], [4.5], [1.2]]

    @pytest.mark.parametrize(("inside", "expected"), [(0, [2.5, 5.5]), (2, [2.5, 5.5]), (10, [2.5])])
    def test_a_screen_along_a_part_of_a_side_lifts_those_beside_it(self, heights, inside, expected):
        screen = {"line": [[20, 60 - inside], [50, 60 - inside]], "height": 5}
        assert heights({"wall": 2}, barrier=screen) == [[2.5], [2.5], expected, [2.5]]

    def test_without_a_sensitive_building_they_stay_low(self, heights):
        assert heights({"wall": 2.5}, receiver=[]) == [[1.2]] * 4

    def test_a_given_height_behind_the_wall_is_noted(self, site):
        path = site(
            source=SOURCE, receiver=HOUSE, boundary={"outline": OUTLINE, "wall": [0, 0, 3, 0], "height": 1.5}
        )
        noted = [note.name for note in site_file.read(path).notes if note.code == "low-microphone"]
        assert noted == ["Boundary 3"]


class TestTerrain:
    @pytest.fixture
    def terrain(self, site):
        return lambda *contours: site_file.read(site(source=SOURCE, contour=list(contours))).terrain

    def test_it_slopes_evenly_between_contours_and_is_level_beyond(self, terrain):
        found = terrain(square(30, 100), square(10, 104)).level([0, 15, 25, 30, 500], 2)
        assert found == pytest.approx([104, 103, 101, 100, 100])

    def test_a_long_contour_is_kept_between_close_neighbours(self, terrain):
        ridge = {"line": [[-100, 0], [100, 0]], "level": 5}
        feet = [{"line": [[x, y] for x in range(-100, 101, 10)], "level": 0} for y in (-4, 4)]
        assert terrain(ridge, *feet).level(np.arange(-90, 90, 7), 2) == pytest.approx(2.5)

    def test_no_dam_crosses_a_valley_at_the_maps_edge(self, terrain):
        lines = [
            {"line": [[x, -50 + short], [x, 50]], "level": abs(x) / 10}
            for x, short in ((-80, 0), (0, 0.3), (80, 0))
        ]
        assert terrain(*lines).level(0, [-49.9, -70]) == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (
            {"contour": [square(9, 0), {"name": "Road", "line": [[0, 0], [20, 0]], "level": 1}]},
            ["Road", "touches"],
        ),
        ({"contour": [{"line": [[x, 0], [x + 1, 0]], "level": x} for x in (0, 5)]}, ["one straight line"]),
        ({"contour": {"line": [[0, 0], [1e6, 0]], "level": 0}}, ["km from the rest"]),
        ({"barrier": {"line": OUTLINE}}, ["height", "top"]),
        ({"barrier": {"line": OUTLINE, "top": [5, 6]}}, ["2 elevations", "4 corners"]),
        ({"barrier": {"line": OUTLINE, "top": 5, "height": 5}}, ["one or the other"]),
        ({"barrier": {"line": OUTLINE, "top": 5}, "contour": square(99, 40)}, ["elevation of 5", "40.0"]),
        (
            {"building": {"at": [0, 0], "size": [5, 5], "height": 5, "absorption": 20}},
            ["absorption", "0 to 1"],
        ),
        ({"boundary": {"outline": OUTLINE, "wall": [2, 2, 2]}}, ["3 heights", "4 sides"]),
        ({"boundary": {"outline": OUTLINE, "gate": [{"at": [9, 0], "width": 4}]}}, ["gate", "Give wall"]),
        ({"boundary": {"outline": OUTLINE, "wall": 2, "gate": [{"at": [9, 9], "width": 4}]}}, ["9.0 m from"]),
        (
            {
                "boundary": {
                    "outline": OUTLINE,
                    "wall": 2,
                    "gate": [{"at": [x, 0], "width": 4} for x in (9, 11)],
                }
            },
            ["overlaps"],
        ),
        ({"site": {"reflections": 4}}, ["reflections", "0 to 3"]),
        ({"site": {"ground": 2}}, ["ground", "0 to 1"]),
    ],
)
def test_a_faulty_entry_is_refused_with_its_cause(lwmeter, site, change, said):
    outcome = lwmeter("substation", "predict", site(source=SOURCE, receiver=HOUSE, **change))
    assert (outcome.status, outcome.out) == (2, "")
    assert all(words in outcome.err for words in ["site.toml", *said]), outcome.err


def test_the_frozen_site_file_with_terrain_opens_whole():
    station = site_file.read(SAMPLES / "site-v2.toml")
    assert (station.method.model, station.method.reflections, station.ground) == ("iso9613-2", 2, 0.5)
    assert [(one.name, one.height) for one in station.barriers if not one.name.startswith("boundary")] == [
        ("Fire wall", 8),
        ("Wicket", 2),
    ]
    walls = [one.footprint.length for one in station.barriers if one.name.startswith("boundary")]
    assert math.fsum(walls) == pytest.approx(80 + 60 + 80 - 6 - 1.5)
    assert (station.sources[0].ground, station.buildings[0].height) == pytest.approx((52, 9))
    assert (station.softness(40, 90), station.drawing["north"]) == (1, 12)
