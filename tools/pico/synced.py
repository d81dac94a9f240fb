"""Holds what a sync has copied against what the meter showed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import lwmeter
from lwmeter.link.syncing import SyncReport
from tools.pico.probe import Facts

_DECIBELS = 0.05  # between the meter's 32-bit floats and the laptop's doubles


@dataclass
class Expected:
    """A session."""

    method: str
    start: bytes = b""
    """What its file held in the morning."""
    result: Facts | None = None
    """The facts of its result's screen, once it is finished."""


@dataclass
class Stored:
    """What should be on the meter, by name."""

    sessions: dict[str, Expected] = field(default_factory=dict)
    spots: list[str] = field(default_factory=list)


def problems(report: SyncReport, stored: Stored) -> Iterator[str]:
    yield from report.problems
    if report.fault_log:
        yield "the fault log says: " + report.fault_log.path.read_text("utf-8", "replace")
    yield from (f"{copy.name} is {copy.damage}" for copy in report.copies.values() if copy.damage)
    spots = [Path(copy.name).stem.removeprefix("spot-") for copy in report.spots]
    if spots != stored.spots:
        yield f"the spot readings are {spots}, not {stored.spots}"
    copies = {Path(copy.name).stem: copy for copy in report.sessions}
    yield from (f"nobody began session {name}" for name in copies if name not in stored.sessions)
    for name, expected in stored.sessions.items():
        if name not in copies:
            yield f"session {name} is missing"
        elif copies[name].unfinished != (expected.result is None):
            yield f"session {name} is {'un' * copies[name].unfinished}finished"
        elif wrong := _wrong_with(copies[name].path, expected):
            yield f"session {name} {wrong}"


def _wrong_with(file: Path, expected: Expected) -> str | None:
    if not file.read_bytes().startswith(expected.start):
        return "has lost records"
    if expected.result is None:
        return None
    try:
        result = lwmeter.compute(file)
    except lwmeter.UserError as error:
        return f"cannot be computed: {error}"
    shown = expected.result
    found = result["method"], result["verdict"], result["LWA"], result["LpA_emission"]
    wanted = expected.method, shown["verdict"], shown["LWA"], shown["LpA"]
    return None if all(map(_agree, found, wanted)) else f"gives {found}, but the meter showed {wanted}"


def _agree(found: str | float | None, wanted: str | float | None) -> bool:
    if isinstance(found, int | float) and isinstance(wanted, int | float):
        return abs(found - wanted) <= _DECIBELS
    return found == wanted
