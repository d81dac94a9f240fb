"""The keys of a job about its room and its weather."""

import math
from collections.abc import Callable
from typing import Any

from tools.compare.dice import Dice, Job
from tools.compare.setups import IN_A_ROOM
from tools.compare.spectra import OCTAVES, THIRDS

_MOST_K2 = {"gb4980": 2, "gb21271": 2, "gb21271-large": 2, "gb9068": 4, "iso3744": 4}


def aim_k2(dice: Dice, method: str) -> float:
    most = _MOST_K2.get(method, 7)
    return dice.near(most) if dice.chance(0.3) else dice.between(0.1, most + 3 * dice.slip(0.3))


def add_room(dice: Dice, job: Job, plan: dict[str, Any]) -> None:
    """`plan` is that of the same surface, so that the room can be made to just fit, or give a certain K2."""
    way = job["environment.correction"]
    if job["method"] in IN_A_ROOM:
        _test_room(dice, job)
    elif way in ("absorption", "reverberation", "measure-room") or dice.chance(0.3):
        _workshop(dice, job, plan)
    if dice.chance(0.4 if way == "free-field" else 0.05):
        _anechoic_room(dice, job)
    job["room_test.qualified"] = dice.maybe(0.5 if job["method"] in IN_A_ROOM else 0.1, True, True, False)
    if dice.chance(0.85 if way == "free-field" else 0.3):
        clear = _clear_distance(job["method"], plan["positions"]) if way == "free-field" else 0.5
        job["environment.nearest_wall"] = dice.metres(clear, clear, clear, 0.5)


def add_weather(dice: Dice, job: Job) -> None:
    share = dice.pick(0, 0.5, 0.9, 1)
    weather = {
        "temperature": dice.pick(20, dice.near(-20, 10, 40), dice.near(15, 30)),
        "pressure": dice.pick(None, 101.3, 82, dice.near(95.5)),
        "altitude": dice.pick(None, 40, 2200, dice.near(500)),
        "humidity": 55,
        "wind": dice.near(1, 3, 5, 6) if dice.slip(0.6) else dice.pick(0, 0.6, dice.near(1, 3)),
        "outdoors": dice.pick(True, False, None),
        "windscreen": dice.pick(True, True, False, None),
        "precipitation": dice.slip(0.15),
    }
    job |= {f"environment.{key}": value for key, value in weather.items() if dice.chance(share)}


def _anechoic_room(dice: Dice, job: Job) -> None:
    full = dice.chance(0.4)
    job["room_test.room"] = None if dice.slip(0.05) else "anechoic" if full else "hemi-anechoic"
    if dice.chance(0.8):
        job["room_test.deviation"] = table = _table(dice, lambda: 0.4)
        edges = [band for band in ("100", "125", "630", "800", "5000", "6300") if band in table]
        for band in dice.sample(edges + list(table)[::4], dice.pick(0, 1, 2, 2)):
            limits = (1.5, 1, 1.5) if full else (2.5, 2, 3)
            table[band] = dice.near(limits[(int(band) > 630) + (int(band) > 5000)]) * dice.pick(1, -1)


def _clear_distance(method: str, positions: list[dict[str, Any]]) -> float:
    """How far from a position the method wants the nearest wall of an open site."""
    if method in ("gb4980", "transformer") or positions[0]["z"] is None:
        return 10 if method == "gb4980" else 3
    floor = min(place["z"] for place in positions)
    counted = [place for place in positions if method == "gb9068" or place["z"] == floor]
    farthest = max(math.hypot(place["x"], place["y"], place["z"]) for place in counted)
    return farthest * (2 if method in ("gb4980-survey", "gb21271") else 9)


def _table(dice: Dice, value: Callable[[], float]) -> dict[str, float]:
    bands = dice.pick(OCTAVES, OCTAVES, THIRDS, THIRDS, OCTAVES[1:], THIRDS[3:])
    gap = dice.choice(bands) if dice.slip(0.15) else None
    return {band: value() for band in bands if band != gap}


def _by_band(dice: Dice, value: float, low: float, high: float) -> float | dict[str, float]:
    def varied(factor: float) -> float:
        return round(min(high, max(low, value * factor)), 4)

    if dice.chance(0.5):
        return varied(1)
    table = _table(dice, lambda: varied(dice.pick(1, 1, 1, 1, 1, 0.7, 1.3)))
    return table | ({"A": varied(1)} if dice.chance(0.3) else {})


def _sizes(room: list[float]) -> tuple[float, float]:
    length, width, height = room
    return length * width * height, 2 * (length * width + length * height + width * height)


def _workshop(dice: Dice, job: Job, plan: dict[str, Any]) -> None:
    way, height = job["environment.correction"], dice.between(4, 10, 1)
    room = [round(height * dice.uniform(1, 2.8), 1), round(height * dice.uniform(1, 2), 1), height]
    places = [place for place in plan["outer_positions"] or plan["positions"] if place["z"]]
    if dice.chance(0.25):
        room[dice.randrange(2)] = dice.metres(3 * height)
    elif places and dice.slip(0.2):
        axis = dice.randrange(3)
        reach = max(abs(place["xyz"[axis]]) for place in places) * (1 if axis == 2 else 2)
        room[axis] = max(0.5, dice.metres(reach))
    job["environment.room"] = room
    volume, boundary = _sizes(room)
    k2 = dice.near(0.5) if way == "free-field" and dice.chance(0.5) else aim_k2(dice, job["method"])
    area = plan["area"] or _area_at_a_metre(job)
    for key, own in (("absorption", "absorption"), ("reverberation_time", "reverberation")):
        if way == own or dice.chance(0.3):
            aim = k2 if way == own or dice.chance(0.5) else k2 + dice.near(1)
            absorption = 4 * area / (10 ** (aim / 10) - 1)
            if key == "absorption":
                job["environment.absorption"] = _by_band(dice, absorption / boundary, 0.01, 1)
            else:
                job["environment.reverberation_time"] = _by_band(dice, 0.16 * volume / absorption, 0.05, 30)


def _area_at_a_metre(job: Job) -> float:
    length, width, height = (job.get(f"source.{side}", 1) for side in ("length", "width", "height"))
    return float((length + 2) * (width + 2) + 2 * (length + width + 4) * (height + 1))


def _test_room(dice: Dice, job: Job) -> None:
    hard = job["method"] == "gb9068-hard-walled"
    volume = dice.near(*((40, 100, 100, 180) if hard else (70, 100, 150, 200, 200, 250, 300, 300)))
    length, width = (5, 4) if volume < 90 else dice.pick((8, 5), (6.25, 6.4))
    room = [length, width, round(volume / length / width, 5)]
    job["environment.room"] = room = [3, 2.6, 2.2] if dice.slip(0.06) else room
    volume, boundary = _sizes(room)
    if dice.chance(0.5):
        narrow = min(job.get("source.length", 1), job.get("source.width", 1))
        job["environment.source_at"] = [dice.pick(room[0] / 2, dice.metres(1 + narrow / 2)), room[1] / 2]
    if dice.chance(0.4):
        job["surface.points"] = _points(dice, job, room)
    if hard and dice.chance(0.7):
        job["environment.absorption"] = _by_band(dice, dice.near(0.08, 0.08, 0.2, step=0.01), 0.01, 1)
    if hard and dice.chance(0.7):
        job["room_test.spread"] = _table(dice, lambda: dice.near(1.5, 2, 2.5, 3) if dice.slip(0.15) else 1)
    if dice.chance(0.3) if hard else job["environment.correction"] != "measure-room":
        time = dice.metres(volume / boundary) if dice.slip(0.3) else dice.between(1.5, 6)
        job["environment.reverberation_time"] = _by_band(dice, time, 0.05, 30)


def _points(dice: Dice, job: Job, room: list[float]) -> list[list[float]]:
    """In the room's corners, at or near the least distance from the walls."""
    at = job.get("environment.source_at") or [room[0] / 2, room[1] / 2]
    gap = dice.metres(0.5) if dice.slip(0.5) else 0.6
    xs, ys = ((gap - at[axis], room[axis] - at[axis] - gap) for axis in (0, 1))
    corners = [[round(x, 4), round(y, 4), round(z, 4)] for z in (room[2] - gap, 0.7) for x in xs for y in ys]
    points = corners[: dice.pick(2, 3, 4, 5, 5, 6)]
    if dice.slip(0.3):
        x, y, z = points[0]
        points[-1] = dice.pick([dice.between(0.3, 1.5), 0, 1], [round(x + dice.between(0.5, 1.8), 4), y, z])
    return points
