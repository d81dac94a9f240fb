"""Planners type whole metres, so paths run exactly through corners, along walls and over their tops."""

import cmath
import random

import numpy as np
import pytest
import shapely

from lwmeter.substation.propagation.attenuation import Propagation
from lwmeter.substation.reading import site_file
from tests.lwmeter.substation.propagation.random_sites import a_levels, moved

SOURCE = {"at": [0, 0, 1], "LW": [90] * 8}
MODELS = ("dlt1518", "iso9613-2")


def whole_metre_site(seed):
    """On a grid of 5 m. The seeds take each model with 0, 1 and 2 reflections, and a point and a box."""
    chance = random.Random(seed)

    def node(reach=4):
        return [5 * chance.randint(-reach, reach), 5 * chance.randint(-reach, reach)]

    def square():
        x, y = node()
        return [[x - 5, y - 5], [x + 5, y - 5], [x + 5, y + 5], [x - 5, y + 5]]

    walls = []
    for _ in range(5):
        start, run = node(), np.multiply(chance.choice([(5, 0), (0, 5), (5, 5)]), chance.randint(1, 4))
        line = [start, (start + run).tolist()]
        walls.append(
            {"line": line, "height": chance.choice([3, 4, 6]), "absorption": chance.choice([0, 0.5])}
        )
    buildings = [{"outline": square(), "height": chance.choice([4, 8])} for _ in range(2)]
    taken = shapely.union_all(
        [shapely.LineString(one["line"]) for one in walls]
        + [shapely.Polygon(one["outline"]) for one in buildings]
    )
    free = [at for at in (node(6) for _ in range(60)) if taken.distance(shapely.Point(at)) > 3]
    source = SOURCE | {"at": [*free[0], 1]} | ({"size": [4, 2, 2], "angle": 0} if seed // 6 % 2 else {})
    return {
        "site": {"model": MODELS[seed % 2], "reflections": seed // 2 % 3},
        "source": [source],
        "barrier": walls,
        "building": buildings,
        "ground": [{"outline": square(), "factor": 1}],
        "foliage": [{"outline": square(), "height": 8}],
        "receiver": [{"at": [*at, chance.choice([1, 2, 4])]} for at in free if at != free[0]],
    }


def turned(tables, degrees):
    turn = cmath.rect(1, np.radians(degrees))
    return moved(tables, lambda point: point * turn + complex(39_512_345.6, 4_401_234.5), degrees)


# In the later seeds a way round brushes a corner.
@pytest.mark.parametrize("seed", [*range(24), 145, 147, 149, 173, 177, 255])
def test_turning_a_site_of_whole_metres_changes_nothing(levels, seed):
    tables = whole_metre_site(seed)
    assert levels(**turned(tables, 40.1 + seed)) == pytest.approx(levels(**tables), abs=0.01)


def wall(start, end, height=6, **more):
    return {"line": [start, end], "height": height} | more


# The receiver, and walls that put it on an edge.
TIES = {
    "a wall ends on the left": ([20, 0, 2], [wall([10, 0], [10, 20])]),
    "a wall ends on the right": ([20, 0, 2], [wall([10, 0], [10, -20])]),
    "a joint": ([20, 0, 2], [wall([10, 0], [10, 20], 3), wall([10, 0], [15, -20])]),
    "a mirror ends": ([20, 0, 2], [wall([10, 5], [40, 5])]),
    "a lining ends": ([20, 0, 2], [wall([10, 5], [40, 5]), wall([-20, 5], [10, 5], absorption=0.7)]),
    "a wall stands against a mirror": ([20, 0, 2], [wall([-20, 5], [40, 5]), wall([10, 2], [10, 5])]),
    "the same on the right": ([20, 0, 2], [wall([-20, -5], [40, -5]), wall([10, -2], [10, -5])]),
    "a wall stands behind a mirror": ([20, 0, 2], [wall([-20, 5], [40, 5]), wall([10, 5], [10, 9])]),
    "two mirrors meet": ([5, 5, 2], [wall([-20, 10], [10, 10]), wall([10, 10], [10, -20])]),
    "the top of a wall": ([20, 0, 5], [wall([10, -20], [10, 20], 3)]),
    "the top of a mirror": ([20, 0, 5], [wall([-20, 5], [40, 5], 3)]),
    "two tops in a line": ([30, 0, 1], [wall([5, -90], [5, 90], 5), wall([10, -90], [10, 90], 9)]),
}


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("tie", TIES)
def test_on_an_edge_the_louder_side_holds(levels, tie, model):
    """And no more than that: nothing slips through a joint, or is reflected twice by a corner."""
    at, walls = TIES[tie]
    steps = [(0, 0, 0), (0, 0.004, 0), (0, -0.004, 0), (0, 0, -0.004), (0, 0, 0.004)]
    tables = {
        "site": {"model": model, "reflections": 2},
        "source": [SOURCE],
        "barrier": walls,
        "receiver": [{"at": np.add(at, step).tolist()} for step in steps],
    }
    raised = tables | {"source": [SOURCE | {"at": [0, 0, 1.004]}]}
    sides = [*a_levels(levels(**tables))[1:3], *(a_levels(levels(**raised))[3:] if "top" in tie else ())]
    for degrees in (0, 33, 90, 211):
        assert a_levels(levels(**turned(tables, degrees)))[0] == pytest.approx(max(sides), abs=0.05)


def test_the_listed_terms_are_those_of_the_louder_side(site):
    at, walls = TIES["a wall ends on the left"]
    walls = [*walls, wall([10, -5], [40, -5])]
    propagation = Propagation(site_file.read(site(source=SOURCE, barrier=walls, receiver={"at": at})))
    (arrival,), point = propagation.arrivals(np.array(at, float)), np.array([at], float).T
    loss = sum(-term if name == "Dc" else term for name, term in arrival.terms.items())
    assert -loss == pytest.approx(10 * np.log10(propagation.transfers(point)[0, :, 0]))
