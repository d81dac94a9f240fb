import math

from lwcore import methods
from lwcore.inputs.readings import Reading
from tests.lwcore.support import BANDS, Dice, job, measured, near

ENVELOPING = ("gb4980", "gb4980-survey", "gb9068", "gb21271", "iso3744", "iso3746", "transformer")


def any_size(dice):
    return [dice.between(0.2, 3) for _ in range(3)]


def any_test(dice, method):
    """In a free field, with margins over the background on both sides of every limit."""
    setup = job(method, any_size(dice), environment__correction="free-field")
    channels = ("A",) + BANDS[:2]

    def levels(low, high):
        return lambda _: {channel: dice.between(low, high) for channel in channels}

    quietest = dice.between(55, 70)
    return setup, measured(setup, levels(72, 72 + dice.below(14)), levels(quietest, quietest + 4), channels)


def same(one, other, shift=0):
    assert one.verdict == other.verdict
    assert sorted(f.key for f in one.findings) == sorted(f.key for f in other.findings)
    for channel in one.channels:
        near(other.levels[channel].power, one.levels[channel].power + shift, 0.001)


def test_adding_x_db_to_every_reading_adds_x_to_a_free_field_result():
    dice = Dice(1)
    for method in ENVELOPING * 4:
        setup, readings = any_test(dice, method)
        x = dice.below(4000) - 1500
        louder = [Reading(r.kind, r.position, r.channels, [level + x for level in r.leq]) for r in readings]
        for reading in louder:
            reading.seconds = 60
        same(methods.compute(setup, readings), methods.compute(setup, louder), x / 100)


def test_the_order_of_rows_does_not_matter():
    dice = Dice(2)
    for method in ENVELOPING * 4:
        setup, readings = any_test(dice, method)
        same(methods.compute(setup, readings), methods.compute(setup, dice.shuffled(readings)))


def all_positions(setup):
    return [position for tier in methods.plan(setup).surface.tiers for position in tier]


def test_positions_lie_on_their_box():
    dice = Dice(3)
    for method in ("gb4980", "gb9068", "gb21271", "gb16538", "iso3744", "iso3746") * 8:
        length, width, height = size = any_size(dice)
        distance = 1 if method == "gb4980" else dice.pick(0.5, 1, 2)
        walls = dice.pick([], ["-x"], ["+x", "-y"]) if method in ("gb16538", "iso3744", "iso3746") else []
        positions = all_positions(job(method, size, surface={"distance": distance, "reflecting": walls}))
        for p in positions:
            beyond = {"+x": p.x - length / 2, "-x": -p.x - length / 2, "top": p.z - height}
            beyond.update({"+y": p.y - width / 2, "-y": -p.y - width / 2})
            near(max(beyond.values()), distance, 0.001)
            assert p.z > 0.1 and all(beyond[wall] < -0.01 for wall in walls)
        assert len({(round(p.x, 3), round(p.y, 3), round(p.z, 3)) for p in positions}) == len(positions)


def test_positions_lie_on_their_hemisphere():  # the tables have two digits
    dice = Dice(4)
    for method in ("gb9068", "iso3744", "iso3746") * 3:
        radius = dice.between(1, 16)
        for p in all_positions(job(method, surface={"shape": "hemisphere", "radius": radius})):
            near(math.sqrt(p.x**2 + p.y**2 + p.z**2) / radius, 1, 0.011)


def test_positions_lie_on_their_cylinder():
    dice = Dice(5)
    for _ in range(10):
        radius, height, _ = any_size(dice)
        setup = job("gb21271", None, source={"radius": radius, "height": height}, surface__shape="cylinder")
        for p in all_positions(setup):
            near(max(math.sqrt(p.x**2 + p.y**2) - radius, p.z - height), 1, 0.001)


def test_positions_lie_on_their_contour():
    dice = Dice(6)
    for method, distance in (("gb21271-large", 1), ("transformer", 0.3), ("transformer", 2)) * 5:
        length, width, _ = size = [3 * side for side in any_size(dice)]
        for p in all_positions(job(method, size, surface__distance=distance)):
            beyond = max(0, abs(p.x) - length / 2), max(0, abs(p.y) - width / 2)
            near(math.sqrt(beyond[0] ** 2 + beyond[1] ** 2), distance, 0.001)
