"""The files that a user types: a job in TOML, and a sheet in CSV."""

import json
from typing import Any

from tools.compare.dice import Dice, Job
from tools.compare.readings import Reading
from tools.compare.spectra import a_level


def tables(job: Job) -> dict[str, Any]:
    """The job as it is stored: nested, and without the keys that are left out."""
    nested: dict[str, Any] = {}
    for key, value in _given(job).items():
        table, _, name = key.rpartition(".")
        (nested.setdefault(table, {}) if table else nested)[name] = value
    return nested


def toml(job: Job) -> str:
    lines = []
    for name, value in sorted(tables(job).items(), key=lambda item: isinstance(item[1], dict)):
        lines += [f"\n[{name}]", *_pairs(value)] if isinstance(value, dict) else _pairs({name: value})
    return "\n".join(lines) + "\n"


def sheet(dice: Dice, job: Job, readings: list[Reading]) -> str:
    bands = list(readings[0].bands)
    if dice.chance(0.35):
        octave = len(bands) // 8
        bands = bands[octave * dice.pick(1, 1, 1, 2) : len(bands) - octave * dice.pick(0, 0, 0, 1, 2)]
    channels = dice.pick(["A", *bands], ["A", *bands], bands)
    if dice.chance({"none": 0.7, None: 0.3}.get(job["measurement.bands"], 0.03)):
        channels = ["A"]
    decimals, timed = dice.pick(1, 2, 2), not dice.slip(0.08)
    beside = dice.pick(0.4, 0.5, 0.6, 3, -2) if dice.slip(0.12) else 0  # sound that the bands do not hold
    swings = any(reading.swing > 0.5 for reading in readings)
    rows = []
    for reading in readings * (2 if dice.chance(0.02) else 1):
        level = a_level(reading.bands) + beside
        levels = reading.bands | {"A": level}
        row = {
            "kind": reading.kind,
            "position": reading.position,
            "placement": reading.placement or "",
            "period": reading.period,
            "seconds": reading.seconds if timed else "",
            **{channel: round(max(-19, levels[channel]), decimals) for channel in channels},
            "LAmax": "" if reading.maximum is None else round(reading.maximum, 2),
            "LASmax": round(level + reading.swing, 2) if swings else "",
            "LASmin": round(level - reading.swing, 2) if swings else "",
            "overload": "yes" if reading.flags & 1 else "",
            "underrange": "yes" if reading.flags & 2 else "",
        }
        rows.append(row)
    columns = [name for name in rows[0] if any(row[name] != "" for row in rows)]
    lines = [columns, *([str(row[name]) for name in columns] for row in rows)]
    return "".join(",".join(line) + "\n" for line in lines)


def _given(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _given(item) for key, item in value.items() if item is not None}
    return [_given(item) for item in value] if isinstance(value, list) else value


def _pairs(table: dict[str, Any]) -> list[str]:
    return [f"{key} = {_inline(value)}" for key, value in table.items()]


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_pairs(value)) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return json.dumps(value, ensure_ascii=False)
