"""The folder's tests as rows, kept in memory for as long as their files stay the same."""

import math
import threading
import time
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from lwmeter.app.task import Task
from lwmeter.records import listing, measurement
from lwmeter.records.listing import Entry

_PATIENCE = 0.4  # seconds that a page waits for new files to be read
_FIRST = 15  # tests that it waits for: a screenful
_DAY = 86_400  # seconds; Windows has no local time before 1970

Stamp = tuple[int, int] | None  # a file's time of change and its size


@dataclass(frozen=True)
class Rows:
    entries: list[Entry]  # newest first
    unread: int  # tests that are still being read
    edition: str  # changes whenever the rows do


class Index:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._known: dict[Path, tuple[Entry, dict[Path, Stamp]]] = {}
        self._reading: Task[None] | None = None
        self._readings = 0
        self._lock = threading.Lock()
        self._closed = False

    def rows(self) -> Rows:
        """What is known by now. New and changed files are read meanwhile, the latest first."""
        with self._lock:
            paths = measurement.find(self._folder)
            stale = [path for path in paths if not self._is_fresh(path)]
            if stale and not (self._reading and self._reading.running):
                stale.sort(key=lambda path: _stamp(path) or (0, 0), reverse=True)
                self._read(stale[:_FIRST], until=time.monotonic() + _PATIENCE)
                rest = [path for path in stale if not self._is_fresh(path)]
                self._reading = Task(lambda _: self._read(rest)) if rest else None
            edition = f"{self._readings}-{len(paths)}"
            unread = {path for path in stale if not self._is_fresh(path)}
            entries = [self._known[path][0] for path in paths if path not in unread]
        entries.sort(key=lambda entry: (entry.moment or self._written(entry), entry.path), reverse=True)
        return Rows(entries, len(unread), edition)

    def close(self) -> None:
        self._closed = True
        if self._reading:
            self._reading.wait(5)

    def _written(self, entry: Entry) -> datetime:
        """For a test without a date, such as a job that is yet to be measured."""
        nanoseconds, _ = self._known[entry.path][1][entry.path] or (0, 0)
        return datetime.fromtimestamp(max(nanoseconds / 1e9, _DAY))

    def _is_fresh(self, path: Path) -> bool:
        known = self._known.get(path)
        return known is not None and all(_stamp(file) == stamp for file, stamp in known[1].items())

    def _read(self, paths: list[Path], until: float = math.inf) -> None:
        before = {path: _stamp(path) for path in paths}  # so that a change during the reading shows
        for entry in listing.read_all(paths):
            stamps = {file: _stamp(file) for file in entry.inputs} | {entry.path: before[entry.path]}
            self._known[entry.path] = entry, stamps
            self._readings += 1
            if self._closed or time.monotonic() > until:
                return


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
