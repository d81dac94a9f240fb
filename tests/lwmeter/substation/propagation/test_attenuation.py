"""Annex B, term by term. Expected values are the standards' tables, or its formulas worked here."""

import math

import numpy as np
import pytest

from lwmeter.substation.model.equipment import EQUIPMENT
from lwmeter.substation.propagation import air

HERTZ = np.array([63, 125, 250, 500, 1000, 2000, 4000, 8000])
A_WEIGHTING = np.array([-26.2, -16.1, -8.6, -3.2, 0, 1.2, 1.0, -1.1])  # Table B.6
FLAT = [93] * 8
POINT = {"at": [0, 0, 1], "LW": FLAT}


def total(levels):
    return 10 * math.log10(sum(10 ** (level / 10) for level in levels))


def term(receiver, name):
    return list(receiver["sources"][0][name].values())


def by_detours(*detours):
    """Formula B.9."""
    return -10 * np.log10(sum(1 / (3 + 20 * 2 * detour * HERTZ / 340) for detour in detours))


def test_case_t05_of_iso_tr_17534_3(predict):
    (house,) = predict(
        site={"ground": "soft", "temperature": 20, "humidity": 70},
        source={"at": [10, 10, 1], "LW": FLAT},
        receiver={"at": [200, 50, 4]},
    )
    expected = [34.90, 34.86, 34.71, 34.38, 33.95, 33.17, 30.48, 20.05]
    assert list(house["bands"].values()) == pytest.approx(expected, abs=0.1)
    assert house["LA"] == pytest.approx(39.30, abs=0.1)


def test_table_b1s_twelve_spectra_give_its_a_levels(substation):
    pressures = [63.7, 65.2, 67.9, 69.7, 72.4, 74.4, 75.2, 80.4, 64.0, 68.7, 72.0, 74.0]
    powers = [82.9, 88.5, 91.2, 93.3, 95.5, 97.5, 98.6, 108.3, 82.0, 88.3, 93.4, 99.3]
    rows = list(EQUIPMENT.values())[:12]
    assert [total(row.spectrum + A_WEIGHTING) for row in rows] == pytest.approx(pressures, abs=0.06)
    entries = substation("catalogue", "equipment")["entries"][:12]
    found = [total(list(entry["LW"].values()) + A_WEIGHTING) for entry in entries]
    assert found == pytest.approx(powers, abs=0.07)


@pytest.mark.parametrize(
    ("celsius", "humidity", "printed"),
    [
        (10, 70, [0.1, 0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 117.0]),
        (20, 70, [0.1, 0.3, 1.1, 2.8, 5.0, 9.0, 22.9, 76.6]),
        (30, 70, [0.1, 0.3, 1.0, 3.1, 7.4, 12.7, 23.1, 59.3]),
        (15, 20, [0.3, 0.6, 1.2, 2.7, 8.2, 28.2, 88.8, 202.0]),  # 88.8 is misprinted as 28.8
        (15, 50, [0.1, 0.5, 1.2, 2.2, 4.2, 10.8, 36.2, 129.0]),
        (15, 80, [0.1, 0.3, 1.1, 2.4, 4.1, 8.3, 23.7, 82.8]),
    ],
)
def test_table_b3_follows_from_the_formula(celsius, humidity, printed):
    # The table has three figures at most, and was rounded twice: 4.151 stands there as 4.1.
    assert air.absorption(celsius, humidity) == pytest.approx(printed, abs=0.055, rel=0.004)


def test_a_faces_level_falls_as_b212_says(predict):
    """With a = 6 m and b = 120 m the curve bends at a/π = 1.9 m and at b/π = 38 m."""
    face = {"from": [0, -60], "to": [0, 60], "bottom": 400, "top": 406, "LW": FLAT}
    distances = (0.25, 0.5, 8, 16, 240, 480)
    receivers = predict(source=face, receiver=[{"at": [x, 0, 403]} for x in distances])
    near, near2, middle, middle2, far, far2 = (term(receiver, "Adiv")[0] for receiver in receivers)
    assert near2 - near < 1.5
    assert middle2 - middle == pytest.approx(3, abs=0.5)
    assert far2 - far == pytest.approx(6, abs=0.1)


@pytest.mark.parametrize("distance", [0.2, 1, 5, 50])
def test_a_face_is_split_finely_enough_close_by(predict, distance):
    face = {"from": [0, -5], "to": [0, 5], "bottom": 0, "top": 4, "LW": FLAT}
    (receiver,) = predict(source=face, receiver={"at": [distance, 1.3, 1.7]})
    y, z = np.meshgrid(np.arange(-4.995, 5, 0.01), np.arange(0.005, 4, 0.01))
    mean = np.mean(1 / (distance**2 + (y - 1.3) ** 2 + (z - 1.7) ** 2))
    assert term(receiver, "Adiv")[0] == pytest.approx(11 - 10 * math.log10(mean), abs=0.15)


def test_from_afar_a_box_is_a_point(predict):
    far = {"at": [900, 300, 2]}
    (box,) = predict(source={"at": [0, 0], "size": [10, 8, 4], "LW": FLAT}, receiver=far)
    (point,) = predict(source={"at": [0, 0, 2], "LW": FLAT}, receiver=far)
    assert box["LA"] == pytest.approx(point["LA"], abs=0.05)


def test_a_level_at_a_distance_falls_6_db_a_doubling_with_no_11(predict):
    source = {"at": [0, 0, 1.5], "Lp": [70] * 8, "distance": 2}
    at_2, at_8 = predict(source=source, receiver=[{"at": [x, 0, 1.5]} for x in (2, 8)])
    assert list(at_2["bands"].values()) == pytest.approx([70] * 8, abs=0.01)
    assert at_8["bands"]["63"] == pytest.approx(70 - 20 * math.log10(4), abs=0.01)


def test_an_a_weighted_power_travels_as_500_hz_does(predict):
    (receiver,) = predict(source={"at": [0, 0, 0], "LWA": 100}, receiver={"at": [501, 0, 0.01]})
    assert receiver["LA"] == pytest.approx(100 + 3.01 - 20 * math.log10(501) - 11 - 2.8 / 2, abs=0.02)


def test_directivity_adds_to_the_level(predict):
    source = POINT | {"directivity": {"0": 6, "180": -10}, "facing": [1, 0]}
    ahead, beside, behind = predict(
        source=source, receiver=[{"at": at} for at in ([50, 0, 1], [0, 50, 1], [-50, 0, 1])]
    )
    assert ahead["LA"] - behind["LA"] == pytest.approx(16, abs=0.02)
    assert ahead["LA"] - beside["LA"] == pytest.approx(8, abs=0.02)


@pytest.mark.parametrize(
    ("ground", "x", "expected"), [("soft", 100, 4.8 - 0.02 * 20), ("soft", 10, 0), ("hard", 100, 0)]
)
def test_the_ground(predict, ground, x, expected):
    (receiver,) = predict(site={"ground": ground}, source=POINT, receiver={"at": [x, 0, 1]})
    assert term(receiver, "Agr") == pytest.approx([expected] * 8, abs=0.01)


class TestScreening:
    RECEIVER = {"at": [30, 0, 1]}
    WALL = {"from": [10, -6], "to": [10, 9], "height": 4}
    OVER = math.hypot(10, 3) + math.hypot(20, 3) - 30

    def test_a_long_barrier_up_to_its_cap_and_without_the_ground(self, predict):
        (receiver,) = predict(
            site={"ground": "soft"}, source=POINT, barrier=self.WALL | {"long": True}, receiver=self.RECEIVER
        )
        assert term(receiver, "Abar") == pytest.approx(np.minimum(by_detours(self.OVER), 20), abs=0.01)
        assert term(receiver, "Abar")[-1] == 20
        assert term(receiver, "Agr") == [0] * 8

    def test_a_finite_barrier_has_three_paths(self, predict):
        (receiver,) = predict(source=POINT, barrier=self.WALL, receiver=self.RECEIVER)
        left, right = (math.hypot(10, end) + math.hypot(20, end) - 30 for end in (6, 9))
        expected = np.minimum(by_detours(self.OVER, left, right), 20)
        assert term(receiver, "Abar") == pytest.approx(expected, abs=0.01)

    def test_an_oblique_path_is_all_but_as_short_as_b11_has_it(self, predict):
        wall = {"from": [10, -500], "to": [10, 500], "height": 4, "long": True}
        (receiver,) = predict(source=POINT, barrier=wall, receiver={"at": [30, 40, 2]})
        ways = [
            math.dist((0, 0, 1), (10, y, 4)) + math.dist((10, y, 4), (30, 40, 2))
            for y in np.arange(0, 40, 0.01)
        ]
        detour = min(ways) - math.dist((0, 0, 1), (30, 40, 2))
        assert term(receiver, "Abar") == pytest.approx(np.minimum(by_detours(detour), 20), abs=0.05)

    @pytest.mark.parametrize(("height", "screens"), [(0.99, False), (1.01, True)])
    def test_only_a_barrier_that_cuts_the_line_of_sight_counts(self, predict, height, screens):
        wall = self.WALL | {"height": height, "long": True}
        (receiver,) = predict(source=POINT, barrier=wall, receiver=self.RECEIVER)
        assert term(receiver, "Abar")[0] == pytest.approx(10 * math.log10(3) if screens else 0, abs=0.01)

    def test_two_barriers_by_b11_up_to_their_cap(self, predict):
        walls = [{"from": [x, -50], "to": [x, 50], "height": 5, "long": True} for x in (10, 18)]
        (receiver,) = predict(source=POINT, barrier=walls, receiver=self.RECEIVER)
        detour = math.hypot(10, 4) + 8 + math.hypot(12, 4) - 30
        assert term(receiver, "Abar") == pytest.approx(np.minimum(by_detours(detour), 25), abs=0.01)
        assert term(receiver, "Abar")[-1] == 25

    def test_a_building_is_a_thick_barrier(self, predict):
        building = {"at": [14, 0], "size": [8, 500], "height": 5}
        (receiver,) = predict(source=POINT, building=building, receiver=self.RECEIVER)
        over = math.hypot(10, 4) + 8 + math.hypot(12, 4) - 30
        side = math.hypot(10, 250) + 8 + math.hypot(12, 250) - 30
        assert term(receiver, "Abar") == pytest.approx(np.minimum(by_detours(over, side, side), 25), abs=0.02)

    def test_no_sound_slips_through_a_barriers_corner(self, predict):
        line = {"line": [[12, -40], [10, 0], [12, 40]], "height": 4}
        on, beside = predict(source=POINT, barrier=line, receiver=[self.RECEIVER, {"at": [30, 0.01, 1]}])
        assert term(on, "Abar") == pytest.approx(term(beside, "Abar"), abs=0.05)
        assert term(on, "Abar")[3] > 15


@pytest.mark.parametrize(
    ("kind", "depth", "expected"),
    [
        ("foliage", 9.9, [0] * 8),
        ("foliage", 10, [0, 0, 1, 1, 1, 1, 2, 3]),
        ("foliage", 20, 20 * np.array([0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.09, 0.12])),
        ("foliage", 300, 200 * np.array([0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.09, 0.12])),
        ("plant", 100, [0, 1.5, 2.5, 2.5, 2, 2, 1.5, 1.5]),
        ("plant", 480, [0, 7.2, 10, 10, 9.6, 9.6, 7.2, 7.2]),
    ],
)
def test_tables_b4_and_b5(predict, kind, depth, expected):
    area = {"at": [250, 0], "size": [depth, 50], "height": 30}
    (receiver,) = predict(source=POINT, receiver={"at": [500, 0, 1]}, **{kind: area})
    assert term(receiver, "Amisc") == pytest.approx(expected, abs=0.01)


def test_a_curved_ray_passes_over_low_trees(predict):
    """Halfway along 500 m, a ray of 5 km radius is 6.25 m above the straight one."""
    belts = [{"at": [250, 0], "size": [30, 50], "height": height} for height in (7, 7.5)]
    over, through = (predict(source=POINT, receiver={"at": [500, 0, 1]}, foliage=belt)[0] for belt in belts)
    assert (term(over, "Amisc")[-1], term(through, "Amisc")[-1]) == (0, 3.6)


def test_a_rooms_door_by_b13_to_b16(predict):
    door = {"name": "door", "side": "+x", "at": [0, 1], "size": [2, 2], "insulation": 15}
    hall = {
        "name": "Hall",
        "at": [0, 0],
        "size": [10, 8, 5],
        "absorption": 0.2,
        "walls": 50,
        "opening": [door],
    }
    (receiver,) = predict(source=POINT | {"room": "Hall"}, room=hall, receiver={"at": [60, 0, 1]})
    constant = 2 * (80 + 50 + 40) * 0.2 / 0.8
    inside = 93 + 10 * math.log10(2 / (4 * math.pi * 5**2) + 4 / constant)
    assert receiver["sources"][0]["name"] == "Hall: door"
    assert term(receiver, "LW") == pytest.approx([inside - (15 + 6) + 10 * math.log10(4)] * 8, abs=0.02)
