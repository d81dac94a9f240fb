"""Seeded random sites, as the tables of a site file."""

import cmath
import copy
import random

import numpy as np
import shapely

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
