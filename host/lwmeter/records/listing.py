"""The tests of a folder, each reduced to what one row of a list shows."""

import os
import signal
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from lwcore.findings import INFO
from lwcore.standards.gb12348.points import points_of
from lwmeter import files
from lwmeter.errors import UserError
from lwmeter.readers import dates
from lwmeter.records import measurement, spot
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
    inputs: tuple[Path, ...] = ()  # the files that it rests on, as far as they are known
    customer: str = ""
    is_least: bool = False  # the true level may be higher
    LAeq: float | None = None  # of a spot reading, whose `method` is "spot"

    @cached_property
    def moment(self) -> datetime | None:
        return dates.moment(self.date)

    @property
    def standing(self) -> str | None:
        return measurement.LEAST if self.is_least else self.verdict

    def as_json(self) -> dict[str, Any]:
        return {
            "file": str(self.path),
            "machine": self.machine or None,
            "method": self.method,
            "date": self.date,
            "LWA": hundredths(self.LWA),
            "LpA_emission": hundredths(self.LpA_emission),
            **({} if self.LAeq is None else {"LAeq": self.LAeq}),
            "verdict": self.verdict,
            "least_value": self.is_least,
            "remarks": self.remarks,
            "problems": self.problems,
        }


def entries(folder: Path, progress: Callable[[int, int], None] | None = None) -> list[Entry]:
    """Oldest first; then those without a date, by name. `progress` is told how many of how many are read."""
    paths, found = measurement.find(folder), []
    for each in read_all(paths):
        found.append(each)
        if progress:
            progress(len(found), len(paths))
    return sorted(found, key=lambda each: each.moment or datetime.max)


def read_all(paths: Sequence[Path]) -> Iterator[Entry]:
    """In the order of `paths`. Many are read on all cores."""
    if len(paths) <= _MANY:
        yield from map(entry, paths)
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    try:  # not forked: the caller has threads, for its progress bar or its pages
        workers = min(os.cpu_count() or 1, _MOST_WORKERS)
        pool = ProcessPoolExecutor(workers, get_context("spawn"), _start_worker, (files.reach.get(),))
        found = pool.map(entry, paths, chunksize=25)
    except (OSError, NotImplementedError):  # a sandbox that allows no further processes
        yield from map(entry, paths)
        return
    try:
        yield from found
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(reach: tuple[Path, ...] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent
    files.reach.set(reach)


def entry(path: Path) -> Entry:
    if spot.is_spot(path):
        return _spot_entry(path)
    try:
        test = measurement.load(path)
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
        tuple(point.passes for point in points_of(result)),
        result.verdict,
        tuple(remarks),
        inputs=tuple(file.path for file in test.inputs),
        is_least=test.standing == measurement.LEAST,
        customer=test.job.get("test.customer", ""),
    )


def _spot_entry(path: Path) -> Entry:
    try:
        reading = spot.load(path)
    except UserError as error:
        return Entry(path, method="spot", problems=error.problems)
    return Entry(
        path,
        method="spot",
        date=reading.stored.started,
        verdict=reading.verdict,
        remarks=tuple(
            each.code for each in reading.remarks() if each.severity != INFO or each.code == "tone"
        ),
        LAeq=reading.levels()["LAeq"],
    )


def _unusable(path: Path, error: UserError) -> Entry:
    """A job whose sheet is still to be filled in has a machine and a method all the same."""
    try:
        setup = measurement.read_setup(path)
    except UserError:
        return Entry(path, problems=error.problems)
    job, inputs = setup.job, (*(file.path for file in setup.inputs), *filter(None, [setup.sheet]))
    return Entry(
        path,
        measurement.machine_of(job),
        job.get("method"),
        job.get("test.date"),
        problems=error.problems,
        inputs=inputs,
    )
