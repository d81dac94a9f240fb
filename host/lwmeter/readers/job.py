"""A job file: its keys checked one by one and against each other, and laid over a session's own job."""

import copy
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import time
from pathlib import Path
from typing import Any, TypeVar

from lwcore import methods
from lwcore.acoustics.levels import millimetres
from lwcore.formats.replay import job_of
from lwcore.formats.session import Session
from lwcore.inputs.job import Job, JobError
from lwmeter.errors import UserError
from lwmeter.readers.dates import moment
from lwmeter.readers.job_keys import JOB, field_of
from lwmeter.readers.text import decode, read_bytes
from lwmeter.readers.toml import document as toml
from lwmeter.readers.toml.document import Document

MISSING = "is missing"  # lwcore's reason for a key that it needs
EXAMPLE = "EXAMPLE"  # in the comment on a value that `lwmeter new` had to make up, with that value

_GEOMETRY = ("surface.", "source.radius", "point")
_UNCHANGED = re.compile(rf"[\w.]+ = (\S(?:.{{0,60}}\S)?) +# {EXAMPLE} \1:.*")
_READINGS = re.compile(r"""^[ \t]*readings\s*[=＝]\s*["'“”](.*?)["'“”][ \t]*(?:#.*)?$""", re.MULTILINE)

T = TypeVar("T")


@dataclass(frozen=True)
class Override:
    """A value of the job file that stands in for the meter's. `meter` is None if that was the default."""

    key: str
    meter: Any
    job: Any


def read(path: Path, content: bytes | None = None) -> Document:
    """The file's problems are noted in the document, for the caller to add to and raise.

    `content` stands in for the file, to check a change before it is written.
    """
    document = toml.read(path, JOB) if content is None else Document(path, content, JOB)
    job = Job(document.values)
    if job.get("source.radius") and (job.get("source.length") or job.get("source.width")):
        document.place("source", "radius").refuse(
            "stands beside length or width. Keep the cylinder or the box."
        )
    if job.get("measurement.lowest", 0) > job.get("measurement.highest", math.inf):
        document.place("measurement", "lowest").refuse("is above measurement.highest.")
    return document


def readings_of(path: Path) -> str | None:
    """What a job file names as its readings, found without parsing it. None for any other TOML file."""
    try:
        named = _READINGS.search(decode(read_bytes(path, toml.MAX_BYTES), path))
    except UserError:
        return None
    return re.sub(r"\\+", "/", named[1].strip()) if named else None


def examples(document: Document) -> list[str]:
    """The keys that still hold what `lwmeter new` made up for them."""
    if EXAMPLE not in document.text:
        return []
    lines = document.text.split("\n")
    unchanged = [keys for keys, number in document.lines.items() if _UNCHANGED.fullmatch(lines[number - 1])]
    return list(dict.fromkeys(".".join(map(str, keys[:2])) for keys in unchanged))


def laid_over(session: Session, values: dict[str, Any]) -> tuple[Job, list[Override]]:
    """The meter's job with a job file's values in it, and those of them that change what the meter held."""
    merged = job_of(session)
    changes = list(_merge(merged.data, values, ""))
    overrides = [change for change in changes if change.meter is not None]
    # The meter led the technician to its own positions, so to move them overrides even a default.
    unsaid = [change for change in changes if change.meter is None and change.key.startswith(_GEOMETRY)]
    if unsaid and session.setup and _positions(job_of(session)) != _positions(merged):
        overrides += unsaid
    date = merged.get("test.date")
    if date and session.started and _differ(date, session.started):
        overrides.append(Override("test.date", session.started, date))
    return merged, overrides


def _differ(typed: str, started: str) -> bool:
    """However the date is spelt. A time counts only if one was typed."""
    one, other = moment(typed), moment(started)
    if not (one and other) or one.date() != other.date():
        return True
    return one.time() != time() and one.replace(second=0) != other.replace(second=0)


def _merge(table: dict[str, Any], values: dict[str, Any], prefix: str) -> Iterator[Override]:
    for name, value in values.items():
        key, held = prefix + name, table.get(name)
        if isinstance(value, dict) and isinstance(held, dict | None):
            if value:
                yield from _merge(table.setdefault(name, {}), value, f"{key}.")
        elif not _same(held, value):
            table[name] = value
            yield Override(key, held, value)


def _positions(job: Job) -> list[list[int]] | None:
    try:
        plan = methods.plan(job)
    except JobError:
        return None
    return [[millimetres(at) for at in (place.x, place.y, place.z)] for place in plan.positions]


def _same(held: Any, value: Any) -> bool:
    if isinstance(held, list) and isinstance(value, list):
        return len(held) == len(value) and all(map(_same, held, value))
    if isinstance(held, int | float) and isinstance(value, int | float):
        return math.isclose(held, value, rel_tol=1e-6)  # the meter's floats have 32 bits
    return bool(held == value)


def mended(job: Job) -> Job:
    """The job with an example in the place of each value that was refused, to look for further faults."""
    return Job(_mended(job.data, ""))


def _mended(table: dict[str, Any], prefix: str) -> dict[str, Any]:
    sound = {}
    for name, value in table.items():
        field = field_of(prefix + name)
        if isinstance(value, dict) and not prefix:
            sound[name] = _mended(value, f"{name}.")
        elif not _holds_refused(value):
            sound[name] = value
        elif field and field.example is not None:
            sound[name] = field.example
    return sound


def _holds_refused(value: Any) -> bool:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return value is None or any(map(_holds_refused, inner))


def faults(job: Job, work: Callable[[Job], T]) -> tuple[T | None, list[JobError]]:
    """What `work` gives, or else every fault that it finds in the job.

    lwcore stops at the first missing key. To reach the next, the key's example stands in for it.
    """
    found: list[JobError] = []
    while True:
        try:
            outcome = work(job)
        except JobError as error:
            if not found or error.reason == MISSING:  # any other may be the fault of an example
                found.append(error)
            field = field_of(error.key)
            if error.reason != MISSING or field is None or field.example is None or job.get(error.key):
                return None, found
            job = Job(copy.deepcopy(job.data))
            job.set(error.key, field.example)
        else:
            return (None if found else outcome), found
