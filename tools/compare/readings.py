"""The readings of a job, with margins, spreads, corrections and durations at the standards' limits."""

from dataclasses import dataclass, replace
from typing import Any

from tools.compare.dice import Dice, Job
from tools.compare.rooms import aim_k2
from tools.compare.setups import IN_A_ROOM
from tools.compare.spectra import OCTAVES, THIRDS, Levels, a_level, decibels, quiet_room, raised

_ZONES = {"0": 50, "1": 55, "2": 60, "3": 65}  # by day; the others have 70 dB


@dataclass
class Reading:
    kind: str
    position: int
    bands: Levels
    placement: int = 0
    period: str = ""
    seconds: float = 60
    flags: int = 0  # as a session has them
    swing: float = 0.4  # of the slow level, to either side
    maximum: float | None = None


def take_readings(dice: Dice, job: Job, plan: dict[str, Any]) -> list[Reading]:
    """For `plan`'s positions. The reference source's certificate goes into `job`."""
    bands = THIRDS if job["measurement.bands"] == "third" else OCTAVES
    numbers = [place["number"] for place in plan["positions"]] or [1]
    if job["method"] == "gb12348":
        readings = _survey(dice, job, numbers, bands)
    else:
        readings = _sound_power(dice, job, plan, numbers, bands)
    return _spoil(dice, readings, plan["seconds"])


def _spectrum(dice: Dice, bands: tuple[str, ...], level: float) -> Levels:
    slope, ripple = dice.pick(0, -1, -3, -6, -9, 2) * len(OCTAVES) / len(bands), dice.pick(0, 1)
    levels = {band: slope * n + ripple * dice.between(-1, 1, 1) for n, band in enumerate(bands)}
    if dice.chance(0.3):  # a tone
        n = dice.randrange(1, len(bands) - 1)
        step = 15 if int(bands[n]) <= 125 else 8 if int(bands[n]) <= 400 else 5
        levels[bands[n]] = max(levels[bands[n - 1]], levels[bands[n + 1]]) + dice.near(step, step, 20)
    return raised(levels, level - a_level(levels))


def _bent(dice: Dice, levels: Levels, *limits: float) -> Levels:
    """With a few bands raised by about one of the `limits`."""
    by = dice.near(*limits)
    return levels | {band: levels[band] + by for band in dice.sample(list(levels), dice.pick(1, 1, 2, 5))}


def _field(dice: Dice, job: Job, count: int) -> list[float]:
    """How far each of the basic positions lies above the machine's level."""
    if dice.chance(0.55) or count < 2:
        scatter = dice.pick(0, 0, 0.5, 1.5)
        return [dice.between(-scatter, scatter, 1) for _ in range(count)]
    method = job["method"]
    if method in IN_A_ROOM:
        peak = dice.near(1.5) * count**0.5  # that standard deviation
    elif method == "iso3744" and count > 4 and dice.chance(0.5):
        index = 10 ** (dice.near(5) / 10)
        peak = decibels(index * (count - 1) / (count - index))  # that directivity
    else:
        limits = {
            "gb9068": (10, count),
            "iso3744": (count,),
            "iso3746": (2 * count,),
            "gb16538": (1.5 * count,),
        }
        peak = min(35, dice.near(*limits.get(method, (9, 9, 4))) + dice.pick(0, 0, 0, 12))
    return dice.sample([peak] + [0.0] * (count - 1), count)


def _sound_power(
    dice: Dice, job: Job, plan: dict[str, Any], numbers: list[int], bands: tuple[str, ...]
) -> list[Reading]:
    field = dict(zip(numbers, _field(dice, job, len(numbers)), strict=True))
    if dice.chance(0.85 if max(field.values()) > 4 else 0.08):
        field |= {place["number"]: dice.pick(0, 1) for place in plan["additional_positions"]}
    machine = _spectrum(dice, bands, dice.between(62, 84, 1))
    margin = dice.near(3, 4, 5, 6, 6, 8, 9, 10, 15) if dice.chance(0.35) else dice.pick(12, 25, 25)
    noise = raised(machine, -(dice.pick(-1, 0, 2) if dice.slip(0.04) else margin))
    if dice.slip(0.3):
        noise = _bent(dice, noise, margin - 3, margin - 6, margin - 1)
    if job["method"].startswith(("gb9068", "iso3744")) and dice.chance(0.12):
        noise = raised(quiet_room(bands), dice.pick(-1, dice.near(0)))
        machine = _bent(dice, raised(noise, dice.pick(5, 12)), -4, -7)
        field = dict.fromkeys(field, 0)

    def series(kind: str, levels: Levels, placement: int = 0, even: bool = False) -> list[Reading]:
        return [Reading(kind, n, raised(levels, 0 if even else by), placement) for n, by in field.items()]

    readings = series("source", machine)
    if dice.chance(0.4 if job["method"] == "gb16538" else 0.1):
        readings[0].bands = _bent(dice, readings[0].bands, 1.5 * len(field), 3)
    backgrounds = series("background", noise, even=dice.chance(0.5))
    one_does = job["method"].startswith(("gb4980", "transformer"))
    readings += backgrounds[: dice.pick(1, 1, 10)] if dice.chance(0.4 if one_does else 0.03) else backgrounds
    k2 = dice.near(0, -2, -2) if dice.chance(0.15) else aim_k2(dice, job["method"])
    if plan["reference_positions"] or dice.slip(0.02):
        source = raised(machine, dice.pick(0, 6, 6, 10, 10, -8 * dice.slip(0.5)))
        source = _bent(dice, source, 5, -5, 9) if dice.chance(0.4) else source
        count = dice.pick(1, 1, 2, 5) if dice.slip(0.2) else len(plan["reference_positions"]) or 1
        step = dice.pick(0, 0, 0.7)
        for n in range(count):
            readings += series("reference", raised(source, n * step), n + 1, even=True)
        _certificate(dice, job, raised(source, decibels(plan["area"] or 20) - k2))
    if plan["outer_positions"]:
        free = _fall(plan)
        ratio = 4 / (10 ** (max(k2, 0.01) / 10) - 1)  # A/S
        fall = decibels((ratio + 4) / (ratio / 10 ** (free / 10) + 4))
        if job["environment.correction"] == "free-field":
            fall = free + dice.pick(0, dice.near(0.5, -0.5))
        outer = raised(machine, -(dice.near(0, free + 1) if dice.slip(0.25) else fall))
        readings += series("outer", _bent(dice, outer, fall, 1) if dice.slip(0.2) else outer)
        readings += series("outer-background", raised(noise, -dice.pick(0, fall)))
    for station in plan["work_stations"]:
        ear = raised(machine, dice.pick(-3, 0, 4))
        readings.append(Reading("station", station["number"], ear))
        if dice.chance(0.8):
            readings.append(Reading("station-background", station["number"], raised(ear, -dice.near(6, 15))))
    return readings


def _fall(plan: dict[str, Any]) -> float:
    """From the first surface to the second in a free field: exact for hemispheres, and near it for boxes."""

    def size(places: list[dict[str, float]]) -> float:
        return sum(place[axis] ** 2 for place in places for axis in "xyz") / len(places)

    return decibels(size(plan["outer_positions"]) / size(plan["positions"]))


def _certificate(dice: Dice, job: Job, powers: Levels) -> None:
    powers = _bent(dice, powers, -1, -3, -6) if dice.slip(0.25) else powers
    known = dict(powers) if not dice.slip(0.08) else dice.pick({}, {band: powers[band] for band in OCTAVES})
    known |= {"A": a_level(powers)} if dice.chance(0.7) else {}
    if known and dice.slip(0.12):
        del known[dice.choice(list(known))]
    job |= {f"reference_source.{band}": round(min(160, max(20, level)), 2) for band, level in known.items()}


def _survey(dice: Dice, job: Job, numbers: list[int], bands: tuple[str, ...]) -> list[Reading]:
    readings, with_maxima = [], dice.pick(0, 1, 1, 0.7)
    for period in job["site.periods"] or dice.pick(["day"], ["night"], ["day", "night"]):
        for number in numbers:
            points = job.get("point") or []
            zone = (points[number - 1]["zone"] if number <= len(points) else None) or job["site.zone"]
            limit = _ZONES.get(zone, 70) - (0 if period == "day" else 15 if zone in ("4", "4a") else 10)
            level = dice.near(35) if dice.chance(0.1) else limit + dice.near(-9.5, -3, 0, 0.5, 1.5, 3, 4.5, 9)
            source = Reading("source", number, _spectrum(dice, bands, level), period=period)
            if dice.chance(with_maxima):
                source.maximum = max(level, limit + dice.near(5, 10, 15))
            readings.append(source)
            if dice.chance(0.75):
                noise = raised(source.bands, -dice.near(1, 2.5, 3, 3.5, 5.5, 10.5, 14))
                readings.append(Reading("background", number, noise, period=period))
    return readings


def _spoil(dice: Dice, readings: list[Reading], seconds: float) -> list[Reading]:
    """Durations, and what goes wrong on the day."""
    seconds = dice.near(10, 30, min(60, seconds)) if dice.slip(0.15) else max(seconds, dice.pick(0, 31))
    for reading in readings:
        reading.seconds = seconds
    for _ in range(2):
        one = dice.choice(readings)
        if dice.slip(0.1):
            one.seconds = round(dice.near(10, 30, 0.9 * seconds, seconds / 0.9), 2)
        if dice.slip(0.1):
            dice.choice(readings).flags = dice.pick(1, 2, 4, 4, 8, 16, 10)
        if dice.chance(0.15):
            readings[dice.randrange(min(5, len(readings)))].swing = dice.near(1, 3)
        if dice.slip(0.04):
            readings = [reading for reading in readings if reading is not one] or readings
        elif dice.slip(0.03):
            readings = [reading for reading in readings if reading.kind != one.kind] or readings
    if dice.slip(0.06):
        highest = max(reading.position for reading in readings)
        readings.append(replace(dice.choice(readings), position=highest + dice.pick(1, 1, 30)))
    if dice.slip(0.03):
        readings.append(replace(readings[0], kind=dice.pick("outer", "station"), placement=0))
    if dice.slip(0.02):
        readings[-1].period = "" if readings[-1].period else "day"
    return readings
