"""A test as its pages have it open: whatever can be known of it, even while it has faults or no readings."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lwcore.formats.session import Session
from lwcore.inputs.job import Job
from lwcore.plans.plan import Plan
from lwmeter.app import forms
from lwmeter.app.desk import desk
from lwmeter.app.speech import t, words
from lwmeter.errors import UserError
from lwmeter.records import measurement
from lwmeter.records.draft import job_of
from lwmeter.records.measurement import Measurement, Setup
from lwmeter.records.starters.sheet import unfilled_rows
from lwmeter.reports.report import Report

_SET_UP = ("measurement.", "environment.correction")


@dataclass
class Opened:
    path: Path
    name: str  # in addresses
    setup: Setup | None = None
    plan: Plan | None = None  # None if the job itself has faults
    measured: Measurement | None = None
    problems: tuple[str, ...] = ()

    @property
    def job(self) -> Job:
        return self.measured.job if self.measured else self.setup.job if self.setup else Job()

    @property
    def machine(self) -> str:
        return measurement.machine_of(self.job)

    @property
    def sheet(self) -> Path | None:
        return self.setup.sheet if self.setup else None

    @property
    def session(self) -> Session | None:
        return self.setup.session if self.setup else None

    def planned(self) -> Plan:
        """For a page that cannot do without."""
        if self.plan is None:
            raise UserError(*self.problems)
        return self.plan


def open_test(name: str) -> Opened:
    path = job_of(desk().file(name))
    test = Opened(path, desk().name(path))
    with suppress(UserError):  # loading says it again
        test.setup = measurement.read_setup(path)
        test.plan = test.setup.checked_for_a_result()
    try:
        test.measured = measurement.load(path)
        test.plan = test.measured.result().plan
    except UserError as error:
        is_waiting = test.plan and test.sheet and unfilled_rows(test.sheet) is not None
        test.problems = () if is_waiting else error.problems
    return test


def series_name(kind: str, placement: object = "", period: str = "") -> str:
    """Such as "Background · night". A sheet's own spelling stays as it is."""
    names = [
        t(f"{table}.{name}", placement=placement or 1) if f"{table}.{name}" in words() else name
        for table, name in (("series", kind), ("period", period))
    ]
    return " · ".join(filter(None, names))


def wanted(test: Measurement, report: Report) -> list[str]:
    """The report's blanks, and the job keys that would show a requirement and can be given afterwards."""
    lacking = [key for outcome in test.result().requirements for key in outcome.lacking]
    if not test.session and test.job.get("instrument.class") is None:
        lacking.append("instrument.class")
    keys = [key for key in lacking if forms.takes(key) and not key.startswith(_SET_UP)]
    return list(dict.fromkeys([*report.blanks, *(key for key in keys if report.value(key) is None)]))
