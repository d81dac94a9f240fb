"""The tests of a folder, each reduced to what one row of a list shows."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lwmeter.errors import UserError
from lwmeter.records import measurement
from lwmeter.records.as_json import hundredths

_MANY = 300  # tests; fewer are read before other processes have started
_MOST_WORKERS = 4

# Findings that leave the verdict alone, but that whoever looks through an archive must see.
_REMARKS = {
    "session-damaged": "damaged",
    "session-unfinished": "unfinished",
    "example-value": "example values",
}


@dataclass
class Entry:
    """A test that cannot be computed has `problems`, and no verdict."""

    path: Path
    machine: str = ""
    method: str | None = None
    date: str | None = None
    LWA: float | None = None
    LpA_emission: float | None = None
    decimals: int = 1
    points: tuple[bool | None, ...] = ()  # whether each reading of a boundary survey passes
    verdict: str | None = None
    remarks: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()

    def as_json(self) -> dict[str, Any]:
        return {
            "file": str(self.path),
            "machine": self.machine or None,
            "method": self.method,
            "date": self.date,
            "LWA": hundredths(self.LWA),
            "LpA_emission": hundredths(self.LpA_emission),
            "verdict": self.verdict,
            "remarks": self.remarks,
            "problems": self.problems,
        }


def entries(folder: Path) -> list[Entry]:
    """Oldest first; then those without a date, by name."""
    paths = measurement.find(folder)
    found = _in_parallel(paths) if len(paths) > _MANY else map(_entry, paths)
    return sorted(found, key=lambda entry: (entry.date is None, entry.date or ""))


def _in_parallel(paths: list[Path]) -> list[Entry]:
    from concurrent.futures import ProcessPoolExecutor

    try:
        with ProcessPoolExecutor(min(os.cpu_count() or 1, _MOST_WORKERS)) as pool:
            return list(pool.map(_entry, paths, chunksize=50))
    except (OSError, NotImplementedError):  # a sandbox that allows no further processes
        return [_entry(path) for path in paths]


def _entry(path: Path) -> Entry:
    try:
        test = measurement.load(path, brief=True)
    except UserError as error:
        return _unusable(path, error)
    result = test.result()
    remarks = [_REMARKS[finding.code] for finding in result.findings if finding.code in _REMARKS]
    if any(check.passes is False for check in result.comparisons):
        remarks.append("over its limit")
    return Entry(
        path,
        test.machine,
        test.method,
        test.date,
        result.LWA,
        result.LpA_emission,
        result.decimals,
        tuple(point.passes for point in result.points),
        result.verdict,
        tuple(remarks),
    )


def _unusable(path: Path, error: UserError) -> Entry:
    """A job whose sheet is still to be filled in has a machine and a method all the same."""
    try:
        job = measurement.read_setup(path).job
    except UserError:
        return Entry(path, problems=error.problems)
    return Entry(path, measurement.machine_of(job), job.get("method"), problems=error.problems)
