"""What every part of a report draws on: the test, the words, and the list of blanks."""

import hashlib
from dataclasses import replace
from typing import Any

from lwcore import methods
from lwcore.findings import VALID
from lwmeter.document import Cell, Text
from lwmeter.document.text import join
from lwmeter.records.measurement import Measurement
from lwmeter.reports.cells import LEAST, dimensions, exact, level_cell, marked
from lwmeter.reports.words import Words

SKETCH = "sketch"  # the one blank that is no job key: where the machine stood, drawn by hand

# A form has room for these, but no standard requires them.
_OPTIONAL = frozenset(
    {
        "test.number", "test.customer", "test.remarks", "test.vibration", "test.reviewed_on",
        "instrument.other", "environment.weather", "source.base_height",
    }
)  # fmt: skip


class Report:
    def __init__(self, measurement: Measurement, words: Words) -> None:
        self.measurement = measurement
        self.words = words
        self.job = measurement.job
        self.result = measurement.result()
        self.plan = self.result.plan
        self.standard = methods.load(measurement.method).standard
        # How the test's own figures are marked.
        self.standing = LEAST if self.result.least and self.result.verdict == VALID else self.result.verdict
        self.details: dict[str, None] = {}  # the job keys that have a place in the report, in order
        self.blanks: list[str] = []  # those of them that are required and missing
        self._known = _known_to_the_meter(measurement, words)

    @property
    def digest(self) -> str:
        """Names the input on every page: its file's SHA-256, or that of its files' hashes in a row."""
        hashes = [file.sha256 for file in self.measurement.inputs]
        return hashes[0] if len(hashes) == 1 else hashlib.sha256("".join(hashes).encode()).hexdigest()

    def value(self, key: str) -> Any:
        value = self.job.get(key)
        return self._known.get(key) if value in (None, "") else value

    def entry(self, key: str, columns: int = 1, *, optional: bool = False, factor: int = 1) -> Cell:
        """The job's value, or a blank. `factor` turns the job's unit into the form's."""
        self.details[key] = None
        value = self.value(key)
        if value is None:
            if not (optional or key in _OPTIONAL):
                self.leave_blank(key)
            return Cell(columns=columns)
        if key == "environment.room":
            return Cell(dimensions(*value), columns=columns)
        if isinstance(value, float) and key.startswith("calibration."):
            return Cell(marked(value, digits=max(1, exact(value).digits)), columns=columns)
        return Cell(self.shown(value if factor == 1 else value * factor), columns=columns)

    def leave_blank(self, key: str) -> None:
        if key not in self.blanks:
            self.blanks.append(key)

    def shown(self, value: Any) -> Text:
        """Any value of a job."""
        if isinstance(value, bool):
            return self.words("yes" if value else "no")
        if isinstance(value, int | float):
            return exact(value)
        if isinstance(value, list):
            return join("[", join(*map(self.shown, value), separator=", "), "]")
        if isinstance(value, dict):
            return join(
                *(join(f"{name}: ", self.shown(each)) for name, each in value.items()), separator="; "
            )
        return str(value)

    def label(self, key: str, columns: int = 1, rows: int = 1, **values: Text) -> Cell:
        return Cell(self.words(key, **values), "label", columns, rows)

    def pair(
        self, key: str, label: int = 1, value: int = 1, *, optional: bool = False, factor: int = 1
    ) -> list[Cell]:
        """A job key's label and its entry, over so many columns each."""
        entry = self.entry(key, value, optional=optional, factor=factor)
        return [Cell(self.words.field(key), "label", label), entry]

    def level(self, value: float | None, verdict: str = VALID, columns: int = 1) -> Cell:
        """A sound power or emission level, rounded as the standard says."""
        return level_cell(value, verdict, self.result.decimals, columns)

    def answer(self, value: float | None, columns: int = 1, rows: int = 1) -> Cell:
        """A level that the test's verdict bears on. Unless it is valid, it says in words what it is."""
        verdict = self.standing
        cell = replace(self.level(value, verdict, columns), role="total", rows=rows)
        if value is None or verdict == VALID:
            return cell
        return replace(cell, text=join(cell.text, self.words(f"verdict.{verdict}"), separator=" "))


def _known_to_the_meter(measurement: Measurement, words: Words) -> dict[str, str]:
    """What a session tells, for where the job is silent."""
    session = measurement.session
    if session is None:
        return {}
    known = {"test.date": (session.started or "")[:16].replace("T", " ")}
    if not measurement.job.get("instrument.name") and not measurement.job.get("instrument.model"):
        known["instrument.model"] = f"lwmeter {session.firmware}".strip()
        known["instrument.serial"] = session.meter
    if "before" in session.calibrations:
        nominal = exact(session.calibrations["before"]["nominal"] / 100)
        known["calibration.method"] = words.plain("calibration.on_meter", nominal=nominal)
    return {key: value for key, value in known.items() if value}
