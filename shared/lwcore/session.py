"""The session format: checksummed lines of JSON, only ever appended. See docs/session-format.md."""

import binascii
import json
from array import array

from lwcore import VERSION, methods, vlq
from lwcore.findings import INFO, INVALID, WARNING
from lwcore.job import Job
from lwcore.packed import PackedSeries
from lwcore.readings import CHANNELS, KINDS, Reading, Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from lwcore.result import Result

    Record = dict[str, Any]

FORMAT = "lwmeter-session"
FORMAT_VERSION = 1
_OPTIONAL = ("flags", "maximum", "peak", "time", "percentiles", "pauses", "erased")


class NewerFormat(ValueError):
    def __init__(self, version: object) -> None:
        super().__init__(
            f"{FORMAT} version {version} is newer than this lwmeter, which reads {FORMAT_VERSION}"
        )


def start_record(meter: str, time: str | None) -> "Record":
    """The first record. `meter` is the board's id; `time` is None while the clock is not set."""
    return {
        "type": "start", "format": FORMAT, "version": FORMAT_VERSION, "firmware": VERSION,
        "meter": meter, "time": time,
    }  # fmt: skip


def job_record(job: Job) -> "Record":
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


def end_record(session: "Session", time: str | None) -> "Record":
    """It repeats the job, the one record without which no other is of use."""
    return {"type": "end", "time": time, "job": session.setup}


class Session:
    """What a session's records add up to. To write one: store `encode(record)`, then `apply(record)`."""

    def __init__(self, lean: bool = False) -> None:
        """A `lean` session, for the meter's small heap, keeps of a reading only what verdicts rest on."""
        self.lean = lean
        self.meter = ""
        self.firmware = ""
        self.started: str | None = None
        self.ended = False
        self.setup: dict[str, Any] = {}  # the job as it was stored
        self.calibrations: dict[str, Record] = {}  # by stage
        self.omitted: dict[int, str | None] = {}
        self.readings = Readings(packing=PackedSeries if lean else None)
        self.last: Reading | None = None  # the latest reading
        self.checked = False  # whether the calibration was checked after that reading
        self.records = 0  # sound ones
        self.damaged: list[int] = []  # numbers of the lines that are damaged, or follow lost ones
        self.torn: list[int] = []  # numbers of the lines whose writing was cut off: never confirmed
        self._next = 0
        self._open_line = False
        self._repeats = 0  # readings that replaced another, as the writer counted them
        self._repeats_seen = 0

    @classmethod
    def read(cls, lines: "Iterable[bytes]", lean: bool = False) -> "Session":
        """Take every sound record and note the others. `lines` keep their line ends, as a file's do."""
        session = cls(lean)
        unsound: list[int] = []
        for number, line in enumerate(lines, 1):
            session._open_line = not line.endswith(b"\n")
            if not line.strip():
                continue
            expected = session._next
            if not session._take(line):
                unsound.append(number)
            elif session._next <= expected + 1:  # nothing is missing, so the meter wrote that line again
                session.torn += unsound
                unsound = []
            else:
                session.damaged += unsound or [number]
                unsound = []
        if unsound and session._open_line:
            session.torn.append(unsound.pop())
        session.damaged += unsound
        return session

    def _take(self, line: bytes) -> bool:
        body = line[9:].rstrip()
        try:
            if int(line[:8].decode(), 16) != binascii.crc32(body):
                return False
            record = json.loads(body)
            if record.get("format") == FORMAT and record["version"] > FORMAT_VERSION:
                raise NewerFormat(record["version"])
            if record["n"] < self._next - 1:  # the same number twice is a write that was tried again
                return False
            self.apply(record)
        except NewerFormat:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
            return False
        return True

    def encode(self, record: "Record") -> bytes:
        """The bytes to append. They start a new line if the file ends in a torn one."""
        record["n"] = self._next
        if self._repeats:
            record["repeats"] = self._repeats
        body = json.dumps(record, separators=(",", ":")).encode()
        start = "\n" if self._open_line else ""
        self._open_line = True  # until `apply` says that the write went through
        return f"{start}{binascii.crc32(body):08x} ".encode() + body + b"\n"

    def apply(self, record: "Record") -> None:
        kind = record["type"]
        self._repeats = max(self._repeats, record.get("repeats", 0))
        if kind in KINDS:
            self.last = _reading(record, self.lean)
            self.checked = False
            if self.readings.add(self.last) and record["n"] >= self._next:  # not just written twice
                self._repeats += 1
                self._repeats_seen += 1
        elif kind == "start":
            self.meter, self.firmware, self.started = record["meter"], record["firmware"], record["time"]
        elif kind in ("job", "end"):
            self.setup = dict(record["job"])
            self.ended = kind == "end"
        elif kind == "calibration":
            self.calibrations[record["stage"]] = {
                key: int(record[key]) for key in ("level", "nominal", "offset")
            }
            self.checked = record["stage"] == "after"
        elif kind == "omission":
            self.omitted[record["position"]] = record["reason"]
        else:
            raise ValueError(kind)
        self._next = record["n"] + 1
        self._open_line = False
        self.records += 1

    @property
    def job(self) -> Job:
        """The stored job, with the calibration and the omissions that were made on the meter."""
        job = Job(json.loads(json.dumps(self.setup)))
        job.set("measurement.guided", True)
        job.data["calibration"] = {stage: taken["level"] / 100 for stage, taken in self.calibrations.items()}
        if self.omitted:
            numbers = set(job.get("surface.omit", []) + list(self.omitted))
            job.set("surface.omit", sorted(number for number in numbers if self.omitted.get(number, "job")))
            reasons = job.get("surface.omit_reasons", {})
            reasons.update({str(number): reason for number, reason in self.omitted.items() if reason})
            job.set("surface.omit_reasons", reasons)
        return job

    def result(self, job: Job | None = None) -> "Result":
        """The result, with what damage means for it. `job` stands in for the session's own."""
        result = methods.compute(job or self.job, self.readings)
        findings = result.findings
        if self.damaged:  # here `positions` are line numbers
            findings.add("session-damaged", WARNING, "", positions=self.damaged)
        if self.torn:
            findings.add("session-torn", INFO if self.ended else WARNING, "", positions=self.torn)
        if "after" in self.calibrations and not self.checked:  # it vouches only for the readings before it
            findings.add("calibration-missing", WARNING, "")
        if not self.ended:
            findings.add("session-unfinished", WARNING, "")
        if self._repeats > self._repeats_seen:  # a reading that the technician rejected is standing in
            findings.add("session-repeat-lost", INVALID, "")
            result.void()
        return result


def _reading(record: "Record", lean: bool) -> Reading:
    leq = record["leq"]
    channels = CHANNELS["third" if len(leq) > len(CHANNELS["octave"]) else "octave"]
    if not len(channels) == len(leq):
        raise ValueError("channels")
    kind = KINDS[KINDS.index(record["type"])]  # the shared string, not one more copy
    reading = Reading(
        kind,
        int(record["position"]),
        channels,
        leq,
        int(record.get("placement", 0)),
        record.get("period", ""),
    )
    reading.seconds = record["ms"] / 1000
    if not lean:
        reading.high = array("h", [level + x for level, x in zip(leq, vlq.decode(record["above"]))])
        reading.low = array("h", [level - x for level, x in zip(leq, vlq.decode(record["below"]))])
    for name in _OPTIONAL:
        if name in record:
            setattr(reading, name, record[name])
    return reading
