"""Jobs of about 10, 100 and 360 readings, the plant that they are walked in, and sessions half done."""

import math
import random
from array import array
from functools import cache
from typing import Any

from lwcore import methods
from lwcore.acoustics.bands import OCTAVES, THIRDS
from lwcore.formats.records import calibration_record, job_record, reading_record, start_record
from lwcore.formats.session import Session
from lwcore.inputs.job import Job
from lwcore.inputs.readings import CHANNELS, Reading
from lwmeter.virtual import sound
from tools.pico.probe import Facts

_MACHINES = {
    10: ("gb4980", (1.6, 0.9, 1.1), "free-field"),
    100: ("gb9068", (6, 2.2, 2.5), "free-field"),
    360: ("gb9068", (6, 4.5, 2.5), "reference-source"),
}
SIZES = tuple(_MACHINES)
_LOUD, _QUIET = 80.0, 50.0  # dBA of pink noise: the machine and the reference source, and the background
_A_OVER_THIRD = 11.7  # dB by which that noise's A-level exceeds each of its third-octaves
_OFFSET = 12301


def job(size: int, bands: str) -> dict[str, Any]:
    return _job(*_MACHINES[size], bands)


def job_by(method: str, bands: str) -> dict[str, Any]:
    """A machine of middling size, with a reference source, whose K2 takes the most working out."""
    correction = "free-field" if method == "transformer" else "reference-source"
    return _job(method, (1.6, 0.9, 1.1), correction, bands)


def _job(method: str, sides: tuple[float, ...], correction: str, bands: str) -> dict[str, Any]:
    data: dict[str, Any] = {
        "method": method,
        "source": {"name": "螺杆式冷水机组", **dict(zip(("length", "width", "height"), sides, strict=True))},
        "measurement": {"bands": bands},
        "environment": {"correction": correction},
    }
    if method in ("gb9068-hard-walled", "gb9068-reverberation"):
        data["environment"] |= {"room": [9, 7, 5], "reverberation_time": 3}
    if method == "gb12348":
        data["site"] = {"zone": "2", "boundary_points": 8}
    elif correction == "reference-source":
        data["reference_source"] = {"A": 100}
        area = methods.plan(Job(data)).surface.area or 10
        power = _LOUD + 10 * math.log10(area) - 1  # so that K2 is 1 dB
        names = ("A", *(THIRDS if bands == "third" else OCTAVES))
        data["reference_source"] = {name: round(_level(power, name, bands), 1) for name in names}
    return data


def plant(screen: str, facts: Facts) -> sound.Sound | None:
    if screen == "calibrating" and facts["state"] == "waiting":
        return sound.tone(facts["level"])
    if screen == "position":
        return _noise(facts["kind"])
    return None


def readings_in(data: dict[str, Any]) -> int:
    return methods.plan(Job(data)).reading_count


def prepared(data: dict[str, Any], count: int) -> bytes:
    """The session file after the calibration and the first `count` readings."""
    plan, scatter = methods.plan(Job(data)), random.Random(0)
    records = [
        start_record("e6614103e7", "2027-03-04T09:00:00"),
        job_record(Job(data)),
        calibration_record("before", 9400, 9400, _OFFSET),
    ]
    channels = CHANNELS[plan.filters]
    steps = [(series, position) for series in plan.in_order() for position in series.positions]
    for series, position in steps[:count]:
        level = _a_level(series.kind) + scatter.uniform(-1, 1)
        leq = [round(100 * _level(level, name, plan.filters)) + scatter.randint(-30, 30) for name in channels]
        reading = Reading(series.kind, position.number, channels, leq, series.placement, series.period)
        reading.high = array("h", [each + scatter.randint(10, 90) for each in leq])
        reading.low = array("h", [each - scatter.randint(10, 90) for each in leq])
        reading.maximum, reading.peak = leq[0] + 150, leq[1] + 1200
        reading.seconds, reading.time = plan.seconds, "2027-03-04T10:00:00"
        records.append(reading_record(reading))
    written, lines = Session(), []
    for record in records:
        lines.append(written.encode(record))
        written.apply(record)
    return b"".join(lines)


def _a_level(kind: str) -> float:
    return _QUIET if "background" in kind else _LOUD


@cache
def _noise(kind: str) -> sound.Sound:
    return sound.noise(_a_level(kind))


def _level(a_level: float, channel: str, bands: str) -> float:
    if channel in ("A", "C", "Z"):
        return a_level + 2 * (channel != "A")
    return a_level - _A_OVER_THIRD + 10 * math.log10(3) * (bands != "third")
