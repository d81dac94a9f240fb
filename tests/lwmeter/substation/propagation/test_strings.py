"""The ways over and round obstacles. Each expected detour is measured here along corners named by hand."""

import math
from itertools import pairwise

import numpy as np
import pytest

HERTZ = np.array([63, 125, 250, 500, 1000, 2000, 4000, 8000])
SOURCE = {"at": [0, 0, 1], "LW": [93] * 8}
RECEIVER = {"at": [40, 0, 1]}


def detour(*corners):
    """By corners in plan, or in the vertical plane over the line of sight."""
    return sum(math.dist(*pair) for pair in pairwise([(0, 0), *corners, (40, 0)])) - 40


def by_b9(*detours, cap=20):
    return np.minimum(-10 * np.log10(sum(1 / (3 + 40 * one * HERTZ / 340) for one in detours)), cap)


def wall(*line, height=4, **more):
    return {"line": line, "height": height, **more}


def rectangle(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


@pytest.fixture
def screening(levels):
    """How much quieter the entries make it, with reflections off."""

    def compute(site=None, **entries):
        tables = {"site": {"reflections": 0} | (site or {}), "source": SOURCE, "receiver": RECEIVER}
        return (levels(**tables) - levels(**tables, **entries))[0]

    return compute


@pytest.mark.parametrize("gap", [0, 0.05])
def test_a_raised_part_of_a_wall_has_the_whole_walls_ends(screening, gap):
    parts = [
        wall([10, -20], [10, -1 - gap]),
        wall([10, -1], [10, 1], height=4.1),
        wall([10, 1 + gap], [10, 30]),
    ]
    expected = by_b9(detour((10, 3.1)), detour((10, 20)), detour((10, 30)))
    assert screening(barrier=parts) == pytest.approx(expected, abs=0.01)


def test_three_buildings_in_a_row_all_count(screening):
    buildings = [
        {"outline": rectangle(8, -3, 12, 6), "height": 5},
        {"outline": rectangle(18, -9, 22, 2), "height": 7},
        {"outline": rectangle(28, -2, 32, 7), "height": 5},
    ]
    over = detour((8, 4), (18, 6), (22, 6), (32, 4))
    left, right = detour((8, 6), (28, 7), (32, 7)), detour((18, 9), (22, 9))
    assert screening(building=buildings) == pytest.approx(by_b9(over, left, right, cap=25), abs=0.01)


def test_what_stands_beside_the_line_of_sight_pushes_the_way_round_outwards(screening):
    walls = [wall([10, -5], [10, 5]), wall([20, 3], [20, 15])]
    expected = by_b9(detour((10, 3)), detour((20, 15)), detour((10, 5)))
    assert screening(barrier=walls) == pytest.approx(expected, abs=0.01)


def test_what_lies_under_the_way_round_does_not(screening):
    walls = [wall([10, -5], [10, 5]), wall([20, 3], [20, 15], height=0.9)]
    assert screening(barrier=walls) == pytest.approx(screening(barrier=walls[0]), abs=1e-6)


def test_the_way_out_of_a_bay_leads_backwards(screening):
    bay = wall([-6, 3], [10, 3], [10, -4], [-8, -4])
    expected = by_b9(detour((10, 3)), detour((-6, 3), (10, 3)), detour((-8, 4), (10, 4)))
    assert screening(barrier=bay) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("yard", [rectangle(-5, -5, 10, 5), rectangle(10, -5, 45, 5)])
def test_no_way_leads_round_the_wall_of_a_yard(screening, yard):
    assert screening(barrier=wall(*yard)) == pytest.approx(by_b9(detour((10, 3))), abs=0.01)


def test_a_wall_built_against_a_building_is_one_obstacle_with_it(screening):
    building = {"outline": rectangle(5, 5.05, 15, 12), "height": 6}
    expected = by_b9(detour((10, 3)), detour((5, 12), (15, 12)), detour((10, 5)))
    found = screening(barrier=wall([10, -5], [10, 5]), building=building)
    assert found == pytest.approx(expected, abs=0.01)


def test_an_open_gate_lets_the_sound_out_and_a_solid_one_does_not(levels):
    def at_the_house(**more):
        boundary = {"outline": rectangle(-10, -10, 10, 10), **more}
        return levels(site={"reflections": 0}, source=SOURCE, receiver=RECEIVER, boundary=boundary)[0]

    gate = {"at": [10, 0], "width": 4}
    assert at_the_house(wall=3, gate=[gate]) == pytest.approx(at_the_house())
    assert at_the_house(wall=[3, 0, 3, 3]) == pytest.approx(at_the_house())
    assert at_the_house() - at_the_house(wall=[2, 4, 2, 2]) == pytest.approx(by_b9(detour((10, 3))), abs=0.01)
    solid = at_the_house(wall=3, gate=[gate | {"height": 2}])
    assert at_the_house() - solid == pytest.approx(by_b9(detour((10, 1))), abs=0.01)


def test_a_berm_is_a_thick_barrier_without_ends(screening):
    berm = [{"line": rectangle(10, -12, 22, 12), "level": 0}, {"line": rectangle(15, -7, 17, 7), "level": 4}]
    assert screening(contour=berm) == pytest.approx(by_b9(detour((15, 3), (17, 3)), cap=25), abs=0.01)


def test_a_walls_height_is_measured_from_the_berm_under_it(screening):
    berm = [
        {"line": rectangle(10, -40, 22, 40), "level": 0},
        {"line": rectangle(15, -35, 17, 35), "level": 2},
    ]
    by_height, by_top = ({"line": [[16, -6], [16, 6]], **key} for key in ({"height": 3}, {"top": 5}))
    # The ways round would pass through the berm.
    assert screening(contour=berm, barrier=by_height) == pytest.approx(by_b9(detour((16, 4))), abs=0.01)
    assert screening(contour=berm, barrier=by_top) == pytest.approx(by_b9(detour((16, 4))), abs=0.01)


def test_a_platform_lifts_its_source_over_a_wall(levels):
    platform = [
        {"line": rectangle(-6, -6, 6, 6), "level": 50},
        {"line": rectangle(-5, -5, 5, 5), "level": 56},
    ]
    tables = {"site": {"reflections": 0}, "source": SOURCE, "receiver": RECEIVER, "contour": platform}
    (found,) = levels(**tables, barrier=wall([10, -50], [10, 50]))
    assert found[0] == pytest.approx(93 - 11 - 20 * math.log10(math.hypot(40, 6)) + 3, abs=0.02)


def test_behind_a_barrier_the_greater_of_abar_and_agr_holds(levels):
    tables = {"source": SOURCE, "receiver": {"at": [300, 0, 1]}}
    post = wall([10, -30], [10, 0.1], height=2)
    hard, screened = levels(**tables)[0], levels(**tables, barrier=post)[0]
    ground = 4.8 - 2 / 300 * 18
    assert (hard - screened).min() < ground < (hard - screened).max()
    (soft,) = levels(site={"ground": "soft"}, **tables, barrier=post)
    assert hard - soft == pytest.approx(np.maximum(hard - screened, ground), abs=0.01)


@pytest.mark.parametrize(("paved", "share"), [(0, 1), (40, 1), (50, 0.5), (60, 0), (100, 0)])
def test_formula_b8_holds_where_the_ground_is_mostly_soft(levels, paved, share):
    tables = {"source": SOURCE, "receiver": {"at": [100, 0, 1]}}
    patches = [
        {"outline": rectangle(-9, -9, 200, 9), "factor": "soft"},
        {"outline": rectangle(-20, -5, paved, 5), "factor": 0},
    ]
    assert (levels(**tables) - levels(**tables, ground=patches))[0] == pytest.approx(share * 4.4, abs=0.01)


class TestIso:
    SITE = {"model": "iso9613-2"}

    def test_an_edge_just_under_the_line_of_sight_screens_the_low_octaves(self, screening):
        expected = 10 * np.log10(np.maximum(3 - 20 * HERTZ / 340 * detour((10, 0.5)), 1))
        found = screening(self.SITE, barrier=wall([10, -50], [10, 50], height=0.5))
        assert found == pytest.approx(expected, abs=0.01)

    def test_an_object_narrower_than_the_wavelength_does_not_screen(self, screening):
        found = screening(self.SITE, barrier=[wall([10, -1], [10, 0.2]), wall([10, 0.2], [10.5, 1])])
        assert found[:2] == pytest.approx(0) and found[2:].min() > 1
