"""What a session's records add up to. See docs/session-format.md."""

import binascii
import json

from lwcore.formats.records import in_octaves, reading_in
from lwcore.formats.stored_series import StoredSeries
from lwcore.inputs.readings import KINDS, Reading, Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from lwcore.formats.records import Record


class Session:
    """To write one: store `encode(record)`, then `apply(record)`."""

    meter = firmware = ""
    started: str | None = None
    ended = False
    last: "tuple[str, int, str, int] | None" = None  # the key of the latest reading
    checked = False  # whether the calibration was checked after that reading
    records = 0  # sound ones
    revision = 0  # counts the records that change the job: the job itself, omissions and decays
    next = 0  # the next record's number
    open_line = False  # the file ends in the middle of a line
    repeats = 0  # readings that replaced another, as the writer counted them
    repeats_seen = 0
    lost = False  # a record is gone that might have changed the verdict
    unvouched = False  # a record is gone, and no closing check has come since

    def __init__(self, fetch: "Callable[[int], bytes] | None" = None) -> None:
        """With `fetch`, which gives the line at a place in the file, readings and decays stay there."""
        self.setup: dict[str, Any] = {}  # the job as it was stored
        self.calibrations: dict[str, Record] = {}  # by stage
        self.omitted: dict[int, str | None] = {}
        self.damaged: list[int] = []  # numbers of the lines that are damaged, or follow lost ones
        self.torn: list[int] = []  # numbers of the lines whose writing was cut off: never confirmed
        self._decays: list[Any] = []  # the records, or their places
        self._fetch = fetch
        stored = self._stored_reading
        self.readings = Readings((), lambda: StoredSeries(stored)) if fetch else Readings()

    def encode(self, record: "Record") -> bytes:
        """The bytes to append. They start a new line if the file ends in a torn one."""
        record["n"] = self.next
        if self.repeats:
            record["repeats"] = self.repeats
        body = json.dumps(record, separators=(",", ":")).encode()
        start = "\n" if self.open_line else ""
        self.open_line = True  # until `apply` says that the write went through
        return f"{start}{binascii.crc32(body):08x} ".encode() + body + b"\n"

    def apply(self, record: "Record", at: int = 0) -> "Reading | None":
        """`at` is where its line starts in the file. Returns the reading, if it is one."""
        kind, reading = record["type"], None
        self.repeats = max(self.repeats, record.get("repeats", 0))
        if kind in KINDS:
            reading = self._reading(record)
            reading.stored_at, self.last, self.checked = at, reading.key, False
            if self.readings.add(reading) and record["n"] >= self.next:  # not just written twice
                self.repeats += 1
                self.repeats_seen += 1
        elif kind == "start":
            self.meter, self.firmware, self.started = record["meter"], record["firmware"], record["time"]
        elif kind in ("job", "end"):
            self._take_job(dict(record["job"]))
            self.ended = kind == "end"
        elif kind == "calibration":
            self.calibrations[record["stage"]] = {
                key: int(record[key]) for key in ("level", "nominal", "offset")
            }
            self.checked = record["stage"] == "after"
        elif kind == "omission":
            self.omitted[int(record["position"])] = record["reason"] and str(record["reason"])
            self.revision += 1
        elif kind == "decay":
            if record["n"] >= self.next:
                self._decays.append(at if self._fetch else record)
                self.revision += 1
        else:
            raise ValueError(kind)
        self.next = record["n"] + 1
        self.open_line = False
        self.records += 1
        return reading

    def decays(self) -> "Iterator[Record]":
        for decay in self._decays:
            yield self._stored(decay) if self._fetch else decay

    @property
    def has_decays(self) -> bool:
        return bool(self._decays)

    @property
    def calibration(self) -> "dict[str, Any]":
        """As a job's table has it."""
        table: dict[str, Any] = {stage: taken["level"] / 100 for stage, taken in self.calibrations.items()}
        if "after" in table and not self.checked:
            table["stale"] = True
        return table

    def _take_job(self, setup: "dict[str, Any]") -> None:
        if setup != self.setup:
            self.setup = setup
            self.revision += 1
            if not self._fetch and not self._in_thirds:  # the walk may have gone on in octaves
                self.readings = Readings(map(in_octaves, self.readings))

    @property
    def _in_thirds(self) -> bool:
        return bool(self.setup.get("measurement", {}).get("bands") == "third")

    def _reading(self, record: "Record") -> "Reading":
        reading = reading_in(record, whole=not self._fetch)
        return reading if self._in_thirds or not self.setup else in_octaves(reading)

    def _stored(self, at: int) -> "Record":
        assert self._fetch
        record: Record = json.loads(self._fetch(at)[9:])
        return record

    def _stored_reading(self, at: int) -> "Reading":
        return self._reading(self._stored(at))
