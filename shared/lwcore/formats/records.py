"""The session format's records: checksummed lines of JSON, only ever appended. See docs/session-format.md."""

from array import array

from lwcore import VERSION
from lwcore.acoustics.levels import energy_sum
from lwcore.formats import vlq
from lwcore.inputs.readings import CHANNELS, KINDS, PERIODS, Reading
from lwcore.surfaces import MAX_POSITIONS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lwcore.inputs.job import Job

    Record = dict[str, Any]

FORMAT = "lwmeter-session"
FORMAT_VERSION = 2
_OPTIONAL = ("flags", "maximum", "peak", "time", "percentiles", "pauses", "erased")


def start_record(meter: str, time: str | None) -> "Record":
    """The first record. `meter` is the board's id; `time` is None while the clock is not set."""
    return {
        "type": "start", "format": FORMAT, "version": FORMAT_VERSION, "firmware": VERSION,
        "meter": meter, "time": time,
    }  # fmt: skip


def job_record(job: "Job") -> "Record":
    return {"type": "job", "job": job.data}


def calibration_record(stage: str, level: int, nominal: int, offset: int) -> "Record":
    """The calibrator as read "before" or "after", its nominal level, and the offset in use: hundredths."""
    return {"type": "calibration", "stage": stage, "level": level, "nominal": nominal, "offset": offset}


def reading_record(reading: Reading) -> "Record":
    assert reading.seconds is not None and reading.high is not None and reading.low is not None
    record: Record = {
        "type": reading.kind,
        "position": reading.position,
        "ms": round(reading.seconds * 1000),
        "leq": list(reading.leq),
        # As packed distances from Leq: that keeps a third-octave session a block or two of flash smaller.
        "above": vlq.encode(high - leq for high, leq in zip(reading.high, reading.leq)),
        "below": vlq.encode(leq - low for low, leq in zip(reading.low, reading.leq)),
    }
    for name in ("placement", "period") + _OPTIONAL:
        if getattr(reading, name):
            record[name] = getattr(reading, name)
    return record


def omission_record(position: int, reason: str | None) -> "Record":
    """With no reason, the position is taken back in."""
    return {"type": "omission", "position": position, "reason": reason}


def end_record(setup: "dict[str, Any]", time: str | None) -> "Record":
    """It repeats the job, the one record without which no other is of use."""
    return {"type": "end", "time": time, "job": setup}


def reading_in(record: "Record", whole: bool = True) -> Reading:
    """Unless it is to be `whole`, it has the slow extremes of A alone, which is all that is judged."""
    leq, position, period = record["leq"], int(record["position"]), record.get("period", "")
    channels = CHANNELS["third" if len(leq) > len(CHANNELS["octave"]) else "octave"]
    if len(channels) != len(leq) or not 0 < position <= MAX_POSITIONS or (period and period not in PERIODS):
        raise ValueError("reading")
    kind = KINDS[KINDS.index(record["type"])]  # the shared string, not one more copy
    reading = Reading(kind, position, channels, leq, int(record.get("placement", 0)), period)
    reading.seconds = record["ms"] / 1000
    above, below = (vlq.decode(record[key] if whole else record[key][:4]) for key in ("above", "below"))
    reading.high = array("h", [level + distance for level, distance in zip(leq, above)])
    reading.low = array("h", [level - distance for level, distance in zip(leq, below)])
    for name in _OPTIONAL:
        if name in record:
            setattr(reading, name, record[name])
    return reading


def in_octaves(reading: Reading) -> Reading:
    """The same reading, with any third-octaves summed. Only A, C and Z keep their slow extremes."""
    if reading.channels == CHANNELS["third"]:
        thirds, reading.channels = reading.leq, CHANNELS["octave"]
        sums = [energy_sum(level / 100 for level in thirds[at : at + 3]) for at in range(3, len(thirds), 3)]
        reading.leq = thirds[:3] + array("h", [round(100 * level) for level in sums])
        reading.high, reading.low = reading.high and reading.high[:3], reading.low and reading.low[:3]
    return reading
