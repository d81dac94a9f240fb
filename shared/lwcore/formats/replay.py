"""Reading a session back: its sound records, its job, and what the damage to its file means for the verdict.

A damaged session is never judged better than it might have been whole.
"""

import binascii
import json

from lwcore import NewerFormat
from lwcore.acoustics.reverberation.decays import Decays
from lwcore.findings import INFO, INVALID, WARNING, Findings
from lwcore.formats.records import FORMAT, FORMAT_VERSION
from lwcore.formats.session import Session
from lwcore.inputs.job import Job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from lwcore.formats.records import Record
    from lwcore.inputs.readings import Reading

VIRTUAL = "51a1a7ed"  # how the virtual meter's serial number begins
_HEADING = 2  # records: the start, which no verdict rests on, and the job, which the end repeats


def read_session(lines: "Iterable[bytes]", into: Session | None = None) -> Session:
    """Take every sound record and note the others. `lines` keep their line ends, as a file's do."""
    session = into or Session()
    for _ in replay(session, lines):
        pass
    return session


def replay(session: Session, lines: "Iterable[bytes]") -> "Iterator[Reading | None]":
    """Applies each sound record, and yields its reading if it is one. Raises NewerFormat."""
    unsound: list[int] = []
    start, last_unsound = 0, b""
    for number, line in enumerate(lines, 1):
        at, start = start, start + len(line)
        if line.isspace() or not line:
            continue
        expected, begun = session.next, bool(session.last or "before" in session.calibrations)
        try:
            record = _record_in(line, expected)
            reading = session.apply(record, at)
        except NewerFormat:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError):
            unsound.append(number)
            last_unsound, session.open_line = line, not line.endswith(b"\n")
            continue
        if record["n"] <= expected:  # nothing is missing, so the meter wrote that line again
            session.torn += unsound
        else:
            session.damaged += unsound or [number]
            if record["n"] > _HEADING:
                session.unvouched = True
                session.lost = session.lost or not begun  # it may have been the first calibration
        if record["type"] == "calibration" and session.checked:
            session.unvouched = False
        unsound, session.open_line = [], not line.endswith(b"\n")
        yield reading
    if unsound and session.open_line:
        session.torn.append(unsound.pop())
    session.damaged += unsound
    if len(unsound) > 1 or (unsound and (session.open_line or b'"job":' not in last_unsound)):
        session.unvouched = True  # it is not just the end


def job_of(session: Session) -> Job:
    """The stored job, with what was added on the meter: the calibration, omissions and the room."""
    job = Job(dict(session.setup))
    for name in ("measurement", "surface", "environment"):
        if name in job.data:
            job.data[name] = dict(job.data[name])
    job.set("measurement.guided", True)
    if session.started:
        job.set("measurement.started", session.started)
    job.data["calibration"] = session.calibration
    if session.omitted:
        numbers = set(job.get("surface.omit", []) + list(session.omitted))
        job.set("surface.omit", sorted(number for number in numbers if session.omitted.get(number, "job")))
        reasons = dict(job.get("surface.omit_reasons", {}))
        reasons.update({str(number): reason for number, reason in session.omitted.items() if reason})
        job.set("surface.omit_reasons", reasons)
    if session.has_decays and job.measures_room:
        decays = Decays()
        for record in session.decays():
            decays.add(record)
        bands = "third" if job.get("measurement.bands") == "third" else "octave"
        job.set("environment.reverberation_time", decays.times(bands))
        job.set("measurement.decays", decays.trusted("1000", bands)[1] or decays.count)
    return job


def doubts_about(session: Session) -> Findings:
    """A lost reading does no harm once it has been taken again, and the calibration checked after that.

    Nothing makes up for one that may as well have been a calibration, an omission or a decay.
    """
    doubts = Findings()
    if session.meter.startswith(VIRTUAL):
        doubts.add("session-virtual", INFO, "")
    if session.damaged:  # here `positions` are line numbers
        doubts.add("session-damaged", WARNING, "", positions=session.damaged)
        beyond_heading = session.next - session.records > _HEADING or max(session.damaged) > _HEADING
        if session.lost or session.unvouched or (beyond_heading and (session.omitted or session.has_decays)):
            doubts.add("session-record-lost", INVALID, "")
    if session.torn:
        doubts.add("session-torn", INFO if session.ended else WARNING, "", positions=session.torn)
    if not session.ended:  # the part that is cut off may hold a closing check that failed
        unchecked = "before" in session.calibrations and not session.checked
        doubts.add("session-unfinished", INVALID if unchecked else WARNING, "").bars_pass = True
    if session.repeats > session.repeats_seen:  # a reading that the technician rejected is standing in
        doubts.add("session-repeat-lost", INVALID, "")
    return doubts


def _record_in(line: bytes, expected: int) -> "Record":
    body = line[9 : line.rfind(b"}") + 1]
    if int(line[:8].decode(), 16) != binascii.crc32(body) or line[9 + len(body) :].strip():
        raise ValueError("checksum")
    record: Record = json.loads(body)
    if record.get("format") == FORMAT and record["version"] > FORMAT_VERSION:
        raise NewerFormat(
            f"{FORMAT} version {record['version']} is newer than this lwmeter, which reads {FORMAT_VERSION}"
        )
    if record["n"] < expected - 1:  # the same number twice is a write that was tried again
        raise ValueError("out of order")
    return record
