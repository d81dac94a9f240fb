"""One test, read from a session or from a job file and the readings that it names."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from lwcore import SESSION_SUFFIX, methods
from lwcore.findings import VALID, WARNING, Finding, Findings
from lwcore.formats.replay import job_of
from lwcore.formats.session import Session
from lwcore.formats.spot import SUFFIX as SPOT_SUFFIX
from lwcore.inputs.job import Job
from lwcore.inputs.readings import Reading
from lwcore.judging.result import Result
from lwcore.plans.plan import Plan
from lwcore.walk.from_session import compute_session
from lwmeter.errors import UserError
from lwmeter.files import refuse_out_of_reach
from lwmeter.readers import job as job_file
from lwmeter.readers import session as session_file
from lwmeter.readers.job import Override
from lwmeter.readers.problems import Problems
from lwmeter.readers.text import InputFile
from lwmeter.readers.toml.document import Document
from lwmeter.records.spot import is_spot

T = TypeVar("T")

LEAST = "least"


@dataclass(frozen=True, eq=False, repr=False)
class Measurement:
    """A test that has been read and checked."""

    path: Path
    job: Job  # a session's own, with the job file laid over it
    readings: list[Reading]
    session: Session | None
    overrides: list[Override]
    inputs: list[InputFile]
    _result: Result

    def __repr__(self) -> str:
        return f"<Measurement {self.method} {str(self.path)!r}>"

    @property
    def method(self) -> str:
        return self.job.method

    @property
    def machine(self) -> str:
        return machine_of(self.job)

    @property
    def date(self) -> str | None:
        """The job's date, or else the meter's as YYYY-MM-DDTHH:MM:SS if its clock was set."""
        return self.job.get("test.date") or (self.session.started if self.session else None)

    @property
    def standing(self) -> str:
        """The verdict, or LEAST for a valid sum of bands that leave a part of the spectrum out."""
        return LEAST if self._result.least and self._result.verdict == VALID else self._result.verdict

    def result(self) -> Result:
        return self._result


@dataclass
class Setup:
    """A test as far as it is known without its sheet."""

    path: Path
    job: Job = field(default_factory=Job)
    document: Document | None = None
    session: Session | None = None
    sheet: Path | None = None
    overrides: list[Override] = field(default_factory=list)
    inputs: list[InputFile] = field(default_factory=list)
    problems: Problems = field(default_factory=Problems)

    def apply(self, work: Callable[[Job], T]) -> T | None:
        """What `work` makes of the job; None, with the problems noted, if it finds fault with it."""
        outcome, faults = job_file.faults(self.job, work)
        for fault in faults:
            if self.document:
                self.document.place(*fault.key.split(".")).refuse(f"{fault.reason}.")
            elif self.session and not self.session.setup:
                self.problems.add(
                    f"{self.path}: the record of its job is lost{_damage(self.session)}. To use its "
                    "readings, write a job file with the method and the reference box that names this file."
                )
            else:
                self.problems.add(
                    f"{self.path}, {fault.key}: {fault.reason}. If the meter's firmware is newer than this "
                    "lwmeter, upgrade; otherwise put it right in a job file that names this session."
                )
        return outcome

    def plan(self) -> Plan | None:
        """The positions that are known before measuring; None if there are problems."""
        if self.problems:
            self._note_missing_keys()
            return None
        plan = self.apply(methods.plan)
        if (
            plan
            and self.document
            and Job(self.document.values).get("surface.radius")
            and not plan.surface.radius
        ):
            self.document.place("surface", "radius").refuse(
                f'belongs to shape = "hemisphere", but this surface is a {plan.surface.shape}.'
            )
        return plan

    def _note_missing_keys(self) -> None:
        if self.document and self.job.get("method") and not self.session:
            for fault in job_file.faults(job_file.mended(self.job), methods.plan)[1]:
                if fault.reason == job_file.MISSING:
                    self.document.place(*fault.key.split(".")).refuse(f"{fault.reason}.")

    def checked_plan(self) -> Plan:
        """Raises `UserError` with all that is wrong with the job."""
        plan = self.plan()
        self.problems.refuse_if_any()
        assert plan is not None
        self.note_examples(plan.findings)
        return plan

    def checked_for_a_result(self) -> Plan:
        """As `checked_plan`, and the job also has what only the computing needs."""
        plan = self.checked_plan()
        self.apply(lambda job: methods.compute(job, []))
        self.problems.refuse_if_any()
        return plan

    def note_examples(self, findings: Findings) -> None:
        if self.document and (keys := job_file.examples(self.document)):
            findings.add("example-value", WARNING, "", subject=", ".join(keys))


def machine_of(job: Job) -> str:
    """Name, model and serial number, as far as the job gives them."""
    return " ".join(filter(None, (job.get(f"source.{key}") for key in ("name", "model", "serial"))))


def load(path: Path) -> Measurement:
    """Read a job file or a session. Raises `UserError` with all that is wrong with the files."""
    setup = read_setup(path)
    session, readings = setup.session, []
    noted: list[Finding] = []
    if session:
        readings = list(session.readings)
    elif setup.sheet:
        from lwmeter.readers.sheets import sheet

        plan = setup.plan()
        with setup.problems.gathering():
            found = sheet.read(setup.sheet, setup.job, plan)
            readings, noted = found.readings, found.findings
            setup.inputs += found.files
            for key, value in found.instrument.items():
                setup.job.set(key, setup.job.get(key) or value)
    elif setup.document and "readings" not in setup.document.values:
        setup.plan()
        setup.document.place("readings").refuse("is missing. Name the sheet or the session.")
    setup.problems.refuse_if_any()

    if session:
        result = setup.apply(lambda job: compute_session(session, job))
    else:
        result = setup.apply(lambda job: methods.compute(job, readings))
    setup.problems.refuse_if_any()
    assert result is not None
    for each in noted:
        facts = each.code, each.severity, each.clause, each.value, each.limit
        result.findings.add(*facts, subject=each.subject, positions=each.positions)
    for override in setup.overrides:
        result.findings.add("value-overridden", WARNING, "", subject=override.key)
    setup.note_examples(result.findings)
    return Measurement(path, setup.job, readings, session, setup.overrides, setup.inputs, result)


def load_plan(path: Path) -> Plan:
    """The plan of a job file or a session, with the checked job as its `job`. No sheet is read."""
    return read_setup(path).checked_plan()


def read_setup(path: Path) -> Setup:
    """Raises only if the file itself cannot be read. Other problems are noted, for the caller to raise."""
    refuse_out_of_reach(path)
    if is_spot(path):
        raise UserError(f"{path}: is a spot reading, not a test. `lwmeter compute` and `report` take it.")
    if session_file.is_session(path):
        session, file = session_file.read(path)
        return Setup(path, job_of(session), session=session, inputs=[file])
    if path.suffix.lower() in (".csv", ".xlsx", ".xls", ".ods"):
        raise UserError(f"{path}: is a sheet. Give the job file that names it; `lwmeter new` writes one.")
    return setup_of(job_file.read(path))


def setup_of(document: Document) -> Setup:
    path = document.path
    values = {key: value for key, value in document.values.items() if key != "readings"}
    setup = Setup(path, Job(values), document, inputs=[document.file], problems=document.problems)
    if name := document.values.get("readings"):
        refuse_out_of_reach(path.parent / name)
        if is_spot(path.parent / name):
            document.place("readings").refuse("names a spot reading. A test needs a sheet or a session.")
        elif session_file.is_session(path.parent / name):
            with setup.problems.gathering():
                setup.session, file = session_file.read(path.parent / name)
                setup.inputs.append(file)
            if setup.session and not setup.problems:
                setup.job, setup.overrides = job_file.laid_over(setup.session, values)
        else:
            setup.sheet = path.parent / name
    return setup


def find(folder: Path) -> list[Path]:
    """The tests in a folder and below it: job files, the sessions that none names, and spot readings."""
    if not folder.is_dir():
        raise UserError(f"{folder}: there is no such folder.")
    sessions: dict[Path, Path] = {}  # by absolute path
    jobs, named = [], set()
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        absolute = Path(parent).resolve()
        for name in (name for name in names if not name.startswith(".")):
            if name.lower().endswith((SESSION_SUFFIX, SPOT_SUFFIX)):
                sessions[absolute / name] = Path(parent, name)
            elif (
                name.lower().endswith(".toml")
                and (readings := job_file.readings_of(Path(parent, name))) is not None
            ):
                jobs.append(Path(parent, name))
                named.add(Path(os.path.normpath(absolute / readings)))
    return sorted(jobs + [path for absolute, path in sessions.items() if absolute not in named])


def _damage(session: Session) -> str:
    lines = ", ".join(map(str, sorted(session.damaged + session.torn)[:20]))
    return f" (damaged lines: {lines})" if lines else ""
