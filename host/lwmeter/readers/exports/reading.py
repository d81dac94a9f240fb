"""Telling whose export a file is, and putting together measurements that span several files."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from types import ModuleType

from lwmeter.errors import UserError
from lwmeter.readers.exports import aihua, bruel_kjaer, cirrus, larson_davis, norsonic, nti, rion, svantek
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.problems import Problems
from lwmeter.readers.text import MEGABYTE, InputFile, read_bytes

MAX_BYTES = 10 * MEGABYTE
MAKERS = (nti, larson_davis, cirrus, aihua, rion, svantek, bruel_kjaer, norsonic)
KNOWN = (
    "NTi XL2, Larson Davis 831 and 821SE, Norsonic Nor145, Cirrus, Aihua AWA6228+, Rion NL-52, Svantek "
    "and Brüel & Kjær 2250"
)


@dataclass
class Found:
    records: list[Record] = field(default_factory=list)  # in order of time
    empty: list[Path] = field(default_factory=list)  # exports with no levels in them


def maker_of(source: Source) -> ModuleType | None:
    return next((maker for maker in MAKERS if maker.recognises(source)), None)


class Exports:
    """Reads each file once, however many rows of a sheet name it."""

    def __init__(self) -> None:
        self._read: dict[Path, list[Record] | UserError] = {}

    def measurements(self, paths: Iterable[Path]) -> Found:
        """Those in the files. An XL2's other files of the same measurements are read with them."""
        named = list({path.resolve(): path for path in paths}.values())
        found, problems, parts = Found(), Problems(), []
        for path in named:
            with problems.gathering():
                parts += self._records(path)
                found.empty += [] if self._records(path) else [path]
        problems.refuse_if_any()
        wanted = {record.start for record in parts}
        known = {path.resolve() for path in named}
        beside = {other.resolve(): other for path in named for other in nti.companions(path)}
        for other in (other for resolved, other in beside.items() if resolved not in known):
            parts += [record for record in self._companion(other) if record.start in wanted]
        found.records = _joined(parts, named)
        return found

    def _companion(self, path: Path) -> list[Record]:
        """A log may be beyond the limits, and is not needed. A report may hold the overload flag."""
        try:
            return self._records(path)
        except UserError:
            if path.stem.lower().endswith("log"):
                return []
            raise

    def _records(self, path: Path) -> list[Record]:
        if path not in self._read:
            try:
                self._read[path] = _read(path)
            except UserError as error:
                self._read[path] = error
        if isinstance(outcome := self._read[path], UserError):
            raise outcome
        return outcome


def _read(path: Path) -> list[Record]:
    content = read_bytes(path, MAX_BYTES)
    source = Source(path, content)
    if (maker := maker_of(source)) is None:
        raise UserError(f"{path}: is not an export that lwmeter knows. It reads those of {KNOWN}.")
    file = InputFile.of(path, content)
    records: list[Record] = maker.read(source)
    for number, record in enumerate(records, 1):
        record.places = [(file, number)]
    return [record for record in records if not record.is_empty]


def _joined(parts: list[Record], named: list[Path]) -> list[Record]:
    """A meter's own totals go before the mean of its log, and a record with a time before one without."""
    by_start: dict[datetime | None, list[Record]] = {}
    records: list[Record] = []
    for part in sorted(parts, key=lambda part: (part.start is None, part.from_log, -part.number)):
        candidates = by_start.setdefault(part.start, []) if part.start else records
        others = (r for r in candidates if all(file != part.places[0][0] for file, _ in r.places))
        twins = (r for r in candidates if (part.places[0][0].sha256, part.number) in _hashes(r))
        if same := next(twins, None) or next((record for record in others if record.is_also(part)), None):
            same.absorb(part)
        else:
            records.append(deepcopy(part))
            candidates += records[-1:] if part.start else []
    order = {path: index for index, path in enumerate(named)}
    for record in records:  # it goes by the name of a file that the user gave
        record.places.sort(key=lambda place: place[0].path not in order)
    records = [record for record in records if record.file in order]
    return sorted(records, key=lambda r: (r.start or datetime.max, order[r.file], r.number))


def _hashes(record: Record) -> list[tuple[str, int]]:
    return [(file.sha256, number) for file, number in record.places]
