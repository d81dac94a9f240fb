"""What must hold on any site, tried on seeded random ones."""

import cmath
import copy
import random
from itertools import pairwise

import numpy as np
import pytest
import shapely

SEEDS = range(12)
RECEIVERS = 25
A_WEIGHTING = np.array([-26.2, -16.1, -8.6, -3.2, 0, 1.2, 1.0, -1.1])


def xy(point):
    return [point.real, point.imag]


def place(chance, reach=50):
    return complex(chance.uniform(-reach, reach), chance.uniform(-reach, reach))


def random_wall(chance):
    corners = [place(chance)]
    for _ in range(chance.randint(1, 3)):
        corners.append(corners[-1] + cmath.rect(chance.uniform(5, 30), chance.uniform(0, cmath.tau)))
    return {"line": list(map(xy, corners)), "height": chance.uniform(1, 9)}


def random_building(chance):
    middle, turn = place(chance), cmath.rect(1, chance.uniform(0, cmath.tau))
    a, b = chance.uniform(3, 12), chance.uniform(3, 12)
    shape = [(-1, -1), (1, -1), *chance.choice([[(1, 1)], [(1, 0), (0, 0), (0, 1)]]), (-1, 1)]
    return {
        "outline": [xy(middle + turn * complex(a * u, b * v)) for u, v in shape],
        "height": chance.uniform(3, 14),
    }


def random_site(seed, reflections, boxes=True):
    """Half are by each model, and a third lie on a hill."""
    chance = random.Random(seed)
    walls, buildings = [random_wall(chance) for _ in range(5)], [random_building(chance) for _ in range(3)]
    taken = [shapely.LineString(one["line"]) for one in walls] + [
        shapely.Polygon(one["outline"]) for one in buildings
    ]

    def free(clearance, reach):
        while True:
            point = shapely.Point(xy(place(chance, reach)))
            if shapely.distance(taken, point).min() > clearance:
                return [point.x, point.y]

    source = {"at": [*free(4, 40), chance.uniform(0.5, 4)], "LW": [90] * 8}
    if boxes and seed % 4 > 1:
        source |= {"size": [5, 3, 3], "angle": chance.uniform(0, 90)}
    taken.append(shapely.Point(source["at"][:2]).buffer(4))
    tables = {
        "site": {
            "model": ("dlt1518", "iso9613-2")[seed % 2],
            "ground": chance.random(),
            "reflections": reflections,
        },
        "source": [source],
        "barrier": walls,
        "building": buildings,
        "ground": [{"outline": random_building(chance)["outline"], "factor": chance.random()}],
        "foliage": [{"outline": random_building(chance)["outline"], "height": 8}],
        "receiver": [{"at": [*free(0.5, 90), chance.uniform(1.2, 10)]} for _ in range(RECEIVERS)],
    }
    if seed % 3 == 0:
        summit = place(chance)
        rings = [
            [
                xy(summit + cmath.rect(radius * chance.uniform(0.8, 1), step * cmath.tau / 7))
                for step in range(7)
            ]
            for radius in (70, 35, 10)
        ]
        tables["contour"] = [{"line": [*ring, ring[0]], "level": 2 * step} for step, ring in enumerate(rings)]
    return tables


def moved(tables, move, turn=0):
    """With `move` applied to every place, as a complex number."""
    tables = copy.deepcopy(tables)
    for entry in (entry for entries in tables.values() if isinstance(entries, list) for entry in entries):
        for key in {"line", "outline"} & set(entry):
            entry[key] = [xy(move(complex(*corner))) for corner in entry[key]]
        if "at" in entry:
            entry["at"][:2] = xy(move(complex(*entry["at"][:2])))
        if "angle" in entry:
            entry["angle"] += turn
    return tables


def a_levels(levels):
    return 10 * np.log10(np.sum(10 ** ((levels + A_WEIGHTING) / 10), axis=-1))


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
