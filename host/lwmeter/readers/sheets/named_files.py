"""The files that a sheet's rows name in place of levels: recordings, and other meters' exports."""

from array import array
from pathlib import Path
from typing import TYPE_CHECKING

from lwcore.findings import INFO, WARNING, Findings
from lwcore.inputs.flags import OVERLOAD, UNDER_RANGE
from lwcore.inputs.job import Job
from lwmeter.errors import UserError
from lwmeter.files import refuse_out_of_reach
from lwmeter.readers import spelling
from lwmeter.readers.sheets.entries import Entry
from lwmeter.readers.sheets.recordings import Recordings
from lwmeter.readers.text import InputFile

if TYPE_CHECKING:
    from lwmeter.readers.exports.reading import Exports
    from lwmeter.readers.exports.record import Record

BETWEEN_FILES = "|"  # of one measurement, in one cell. Windows allows it in no name


class NamedFiles:
    def __init__(self, folder: Path, job: Job, thirds: bool, findings: Findings) -> None:
        self.job = job
        self._folder = folder
        self._findings = findings
        self._recordings = Recordings(
            folder, "third" if thirds else "octave", job.get("measurement.full_scale")
        )
        self._exports: Exports | None = None
        self._measurements: dict[str, list[Record]] = {}
        self._used: list[Record] = []

    @property
    def files(self) -> list[InputFile]:
        exported = {file for record in self._used for file, _ in record.places}
        return [*self._recordings.files, *sorted(exported, key=lambda file: file.path)]

    def take(
        self, entry: Entry, name: str, *, record: int | None, full_scale: float | None, channel: int | None
    ) -> None:
        entry.typed = False
        if self._is_recording(name):
            self._recordings.measure(entry.reading, name, full_scale, channel)
            entry.levels = {name: entry.reading.level(name) for name in entry.reading.channels}
        else:
            self._take_export(entry, self.record(name, record))

    def record(self, names: str, number: int | None) -> "Record":
        """The measurement that a row names by its columns `file` and `record`."""
        from lwmeter.readers.exports.reading import Exports

        paths = [self._path(name) for name in names.split(BETWEEN_FILES)]
        if names not in self._measurements:
            self._exports = self._exports or Exports()
            self._measurements[names] = self._exports.measurements(paths).records
        records = {n: r for r in self._measurements[names] for file, n in r.places if file.path == paths[0]}
        if not records:
            raise UserError(f"{paths[0]}: holds no levels.")
        if number is None and len(records) > 1:
            raise UserError(f'{paths[0]}: holds {len(records)} measurements. Pick one in a column "record".')
        if number is not None and number not in records:
            raise UserError(f"{paths[0]}: has no record {number}. `lwmeter import` lists those that it has.")
        return records[number or min(records)]

    def finish(self) -> dict[str, str]:
        """Adds the last findings. Returns what the exports tell of the meter and the day, as a job's keys."""
        for f in getattr(self._recordings, "findings", ()):
            self._findings.add(
                f.code, f.severity, f.clause, f.value, f.limit, subject=f.subject, positions=f.positions
            )
        meters = list(dict.fromkeys((record.maker, record.model, record.serial) for record in self._used))
        if not meters:
            return {}
        names = "; ".join(" ".join(filter(None, meter)) for meter in meters)
        stated = spelling.word(str(self.job.get("instrument.serial", ""))).lstrip("0")
        if stated and any(spelling.word(serial).lstrip("0") not in stated for *_, serial in meters):
            self._findings.add("meter-differs", WARNING, "", subject=names)
            return {}
        if len(meters) > 1:
            self._findings.add("meters-several", WARNING, "", subject=names)
        known = {
            "instrument.maker": [maker for maker, _, _ in meters],
            "instrument.model": [f"{maker} {model}".strip() for maker, model, _ in meters],
            "instrument.serial": [serial for _, _, serial in meters],
        }
        days = sorted(record.start.date().isoformat() for record in self._used if record.start)
        known["test.date"] = days[:1]
        return {
            key: "; ".join(dict.fromkeys(filter(None, parts))) for key, parts in known.items() if any(parts)
        }

    def _path(self, name: str) -> Path:
        return self._folder / name.strip().replace("\\", "/")

    def _is_recording(self, name: str) -> bool:
        if name.lower().endswith((".wav", ".bwf", ".rf64", ".w64", ".flac")):
            return True
        try:
            refuse_out_of_reach(self._path(name))
            if not self._path(name).is_file():
                return False
            with self._path(name).open("rb") as file:
                return file.read(4) in (b"RIFF", b"RIFX", b"RF64", b"BW64")
        except (OSError, ValueError):
            return False

    def _take_export(self, entry: Entry, record: "Record") -> None:
        reading = entry.reading
        entry.levels = {"A": record.LAeq} | record.bands
        entry.spectra = (record.octaves, record.thirds)
        reading.seconds = record.seconds
        reading.flags = OVERLOAD * record.overload | UNDER_RANGE * record.under_range
        reading.time = record.start.isoformat(timespec="seconds") if record.start else None
        hundredths = {name: round(100 * level) for name, level in record.levels.items()}
        reading.maximum = hundredths.get("LAFmax")
        if "LASmax" in hundredths and "LASmin" in hundredths:
            reading.high, reading.low = array("h", [hundredths["LASmax"]]), array("h", [hundredths["LASmin"]])
        if record.weighting != "Z":
            self._findings.add("weighting-removed", INFO, "", subject=record.weighting)
        if not (record.has_overload_flag or record.overload):
            self._findings.add("overload-unknown", INFO, "")
        if record.second_hand:
            self._findings.add("export-second-hand", INFO, "", subject=record.meter)
        if "background" not in reading.kind and any(record.places[0] in used.places for used in self._used):
            self._findings.add(
                "measurement-reused", WARNING, "", subject=reading.kind, positions=[reading.position]
            )
        self._used.append(record)
