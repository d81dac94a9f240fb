"""A meter's session, written by docs/session-format.md: whole, unfinished or damaged."""

import json
import string
import zlib
from typing import Any

from tools.compare.dice import Dice, Job
from tools.compare.paperwork import DAY
from tools.compare.readings import Reading
from tools.compare.spectra import a_level, total
from tools.compare.typed import tables

Record = dict[str, Any]

_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"
_TIMES = {"day": ("10:00", "06:00", "21:59", "22:00", "05:59"), "night": ("23:00", "22:00", "05:59", "06:00")}


def session(dice: Dice, job: Job, readings: list[Reading]) -> bytes:
    stored = {key: value for key, value in job.items() if not key.startswith("calibration.")}
    time = dice.maybe(0.8, f"{DAY}T09:30:00")
    omissions = []
    if job.get("surface.omit") and dice.chance(0.6):
        reasons = stored.pop("surface.omit_reasons", None) or {}
        omissions = [(number, reasons.get(str(number), "no-access")) for number in stored.pop("surface.omit")]
        omissions += [(omissions[0][0], None)] * dice.chance(0.2)
    meter = dice.pick("e6614103e7452d2f", "e6614103e7452d2f", "51a1a7ed00000001")
    start = {"format": "lwmeter-session", "version": 2, "firmware": "0.1.0", "meter": meter, "time": time}
    records: list[Record] = [{"type": "start", **start}, {"type": "job", "job": tables(stored)}]
    records += _calibration(job, "before")
    records += [{"type": "omission", "position": number, "reason": why} for number, why in omissions]
    if job["environment.correction"] == "measure-room":
        seconds = dice.between(0.3, 3)
        records += [_decay(dice, len(readings[0].bands), seconds) for _ in range(dice.pick(0, 1, 2, 3, 3, 4))]
    records += [_reading(dice, reading, time is not None) for reading in readings]
    records += [records[-1] | {"ms": 61_000}] * dice.chance(0.3)  # a repeat
    stale = dice.slip(0.06)
    records[len(records) - stale : len(records) - stale] = _calibration(job, "after")
    records.append({"type": "end", "time": time, "job": tables(stored)})
    return b"".join(_damaged(dice, _lines(records)))


def _calibration(job: Job, stage: str) -> list[Record]:
    level = job[f"calibration.{stage}"]
    record = {"type": "calibration", "stage": stage, "nominal": 9400, "offset": 12000}
    return [record | {"level": round(100 * level)}] if level else []


def _decay(dice: Dice, count: int, seconds: float) -> Record:
    times = [round(1000 * seconds * dice.uniform(0.9, 1.1)) for _ in range(count)]
    return {
        "type": "decay", "bands": "octave" if count == 8 else "third", "source": "impulse", "time": None,
        "t20": times, "t30": times, "steps": [time // 28 for time in times],
        "curves": ["A" + "J" * 27] * count,
        "doubts": "".join(dice.choice("qobsn") if dice.slip(0.1) else "." for _ in times),
    }  # fmt: skip


def _reading(dice: Dice, reading: Reading, clock: bool) -> Record:
    level, bands = a_level(reading.bands), list(reading.bands.values())
    leq = [round(100 * value) for value in (level, total(bands), total(bands), *bands)]
    swings = _packed(round(100 * reading.swing)) * len(leq)
    times = _TIMES[reading.period or "day"]
    optional = {
        "placement": reading.placement,
        "period": reading.period,
        "flags": reading.flags,
        "maximum": round(100 * (reading.maximum or level + 2)),
        "peak": leq[1] + 1200,
        "percentiles": reading.period and [leq[0] + 100, leq[0] - 20, leq[0] - 150],
        "pauses": int(dice.chance(0.01)),
        "erased": 5 * dice.chance(0.01),
        "time": clock and f"{DAY}T{dice.choice(times) if dice.chance(0.3) else times[0]}:00",
    }
    record = {"type": reading.kind, "position": reading.position, "ms": round(1000 * reading.seconds)}
    given = {key: value for key, value in optional.items() if value}
    return record | {"leq": leq, "above": swings, "below": swings} | given


def _packed(number: int) -> str:
    """Base64 VLQ, of a number that is not negative."""
    rest, text = 2 * number, ""
    while rest >= 32:
        rest, text = rest // 32, text + _DIGITS[32 + rest % 32]
    return text + _DIGITS[rest]


def _lines(records: list[Record]) -> list[bytes]:
    lines, taken, repeats = [], set(), 0
    for n, record in enumerate(records):
        body = json.dumps(
            record | {"n": n} | ({"repeats": repeats} if repeats else {}), separators=(",", ":")
        )
        lines.append(f"{zlib.crc32(body.encode()):08x} {body}\n".encode())
        if "leq" in record:
            key = tuple(record.get(name) for name in ("type", "position", "placement", "period"))
            repeats += key in taken
            taken.add(key)
    return lines


def _damaged(dice: Dice, lines: list[bytes]) -> list[bytes]:
    if dice.chance(0.2):  # unfinished
        lines = lines[: dice.pick(-1, -1, -2, dice.randrange(2, len(lines)))]
    if dice.slip(0.25):
        at = dice.pick(dice.randrange(len(lines)), 1, max(0, len(lines) - 3))
        line = lines[at]
        lines[at : at + 1] = dice.pick([], [line[:20] + line[21:]], [line[:40] + b"\n", line], [line, line])
    if dice.slip(0.05):
        lines[-1] = lines[-1][:30]
    return lines
