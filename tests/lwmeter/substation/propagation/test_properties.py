"""What must hold on any site, tried on seeded random ones."""

import cmath
import random
from itertools import pairwise

import numpy as np
import pytest

from tests.lwmeter.substation.propagation.random_sites import a_levels, moved, random_site, xy

SEEDS = range(12)


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_walls_changes_nothing(levels, seed):
    tables, chance, parts = random_site(seed, 2), random.Random(seed), []
    for wall in tables["barrier"]:
        for start, end in pairwise(complex(*corner) for corner in wall["line"]):
            cuts = [
                start,
                *(start + (end - start) * chance.uniform(low, low + 0.3) for low in (0.1, 0.6)),
                end,
            ]
            parts += [wall | {"line": list(map(xy, chance.sample(ends, 2)))} for ends in pairwise(cuts)]
    chance.shuffle(parts)
    assert levels(**tables | {"barrier": parts}) == pytest.approx(levels(**tables), abs=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_and_turning_the_site_changes_nothing(levels, seed):
    tables, degrees = random_site(seed, 2), random.Random(seed).uniform(-180, 180)
    turn = cmath.rect(1, np.radians(degrees))
    elsewhere = moved(tables, lambda point: point * turn + complex(39_512_345.6, 4_401_234.5), degrees)
    for contour in elsewhere.get("contour", ()):
        contour["level"] += 1234
    assert levels(**elsewhere) == pytest.approx(levels(**tables), abs=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_source_and_receiver_may_change_places(levels, seed):
    tables = random_site(seed, 1, boxes=False)
    (source,), forwards = tables["source"], levels(**tables)
    for receiver, expected in zip(tables["receiver"][:4], forwards, strict=False):
        (backwards,) = levels(**tables | {"source": source | receiver, "receiver": {"at": source["at"]}})
        assert backwards == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_higher_or_a_further_obstacle_is_not_louder(levels, seed):
    """But for the models' own steps.

    A hill has no ways round it, and ISO/TR 17534-3 neglects those far longer than the way over. So one way
    may become three, which is 4.8 dB. And where one edge takes over from two, the cap is 20 dB for 25.
    """
    tables = random_site(seed, 0, boxes=False)
    wall, building = tables["barrier"][-1], tables["building"][-1]
    fewer = {kind: tables[kind][:-1] for kind in ("barrier", "building")}
    lower = {
        kind: [*fewer[kind], last | {"height": 0.7 * last["height"]}]
        for kind, last in (("barrier", wall), ("building", building))
    }
    found = levels(**tables)
    in_the_open = levels(**tables | {"barrier": [], "building": []})
    plain = tables["site"]["model"] == "dlt1518" and "contour" not in tables
    for less in (fewer, lower):
        louder = found - levels(**tables | less)
        at_the_cap = in_the_open - found > 20 - 4.8
        assert np.all(louder <= np.where(at_the_cap, 5, 0 if plain else 4.8) + 0.01)
        assert np.mean(louder > 0.01) < 0.1
    if "contour" not in tables:
        assert np.all(found <= in_the_open + 1e-6)


def test_by_iso_a_higher_wall_is_louder_only_where_its_ways_round_begin_to_count(levels):
    """The same walls without ends have no ways round, and then raising them is never louder."""
    rises = {False: [], True: []}
    for seed in (11, 19, 35, 49, 59, 61, 65, 71):
        tables = random_site(seed, 0, boxes=False) | {"building": []}
        for long, found in rises.items():
            high = [wall | {"long": long} for wall in tables["barrier"]]
            low = high[:-2] + [wall | {"height": 0.7 * wall["height"]} for wall in high[-2:]]
            found.append(levels(**tables | {"barrier": high}) - levels(**tables | {"barrier": low}))
    assert np.max(rises[True]) < 0.001
    assert 2 < np.max(rises[False]) <= 10 * np.log10(3)


@pytest.mark.parametrize(("height", "ways_round"), [(1.99, 0), (2.2, 0), (2.4, 2), (4, 2)])
def test_by_iso_the_ways_round_count_from_an_eighth_of_their_reach(levels, height, ways_round):
    """A wall reaches 3 m to each side of a line of sight 2 m high. Equations 14 and 18, at 63 Hz."""
    tables = {
        "site": {"model": "iso9613-2", "reflections": 0, "ground": 0},
        "source": {"at": [0, 0, 2], "LW": [90] * 8},
        "receiver": {"at": [40, 0, 2]},
    }
    over, around = (2 * np.hypot(20, aside) - 40 for aside in (height - 2, 3))
    downwind = np.exp(-np.hypot(20, height - 2) * np.sqrt(40 / (2 * over)) / 2000)
    passing = 1 / (3 + 20 * 62.5 / 340 * over * downwind) + ways_round / (3 + 20 * 62.5 / 340 * around)
    gain = levels(**tables, barrier={"line": [[20, -3], [20, 3]], "height": height}) - levels(**tables)
    assert gain[0, 0] == pytest.approx(10 * np.log10(passing), abs=0.01)


@pytest.mark.parametrize("height", [1.99, 5])
def test_by_iso_a_post_does_not_undo_a_wall_just_under_the_line_of_sight(levels, height):
    """Half a metre screens nothing up to 500 Hz."""
    tables = {
        "site": {"model": "iso9613-2", "reflections": 0},
        "source": {"at": [0, 0, 2], "LW": [90] * 8},
        "receiver": {"at": [40, 0, 2]},
    }
    wall, post = (
        {"line": [[20, -30], [20, 30]], "height": 1.9},
        {"line": [[10, -0.25], [10, 0.25]], "height": height},
    )
    alone = levels(**tables, barrier=wall)[0, :4]
    assert levels(**tables)[0, 0] - alone[0] > 4.5
    assert levels(**tables, barrier=[wall, post])[0, :4] == pytest.approx(alone)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_centimetre_changes_little_but_at_the_edge_of_a_shadow(levels, seed):
    """An edge shows as a step: the centimetres before and after it change little again."""
    tables = random_site(seed, seed // 4 % 2)

    def after(centimetres):
        shifted = moved(tables, lambda point: point + cmath.rect(centimetres / 100, hash(point) % 1000))
        for solid in shifted["barrier"] + shifted["building"]:
            solid["height"] += centimetres / 100
        return a_levels(levels(**shifted))

    steps = np.abs(np.diff([after(centimetres) for centimetres in (-1, 0, 1, 2)], axis=0))
    assert np.median(steps, axis=0).max() < 0.5
    assert np.mean(steps > 0.5) < 0.05 and np.median(steps) < 0.05
