"""The files that a user starts from: a commented job, and a sheet with a row for each reading.

Nothing that a person may have typed is ever overwritten.
"""

import os
from collections.abc import Callable
from pathlib import Path

from lwcore import methods
from lwcore.inputs.job import Job, JobError
from lwcore.plans.plan import Plan
from lwmeter.errors import UserError
from lwmeter.files import write_atomically
from lwmeter.records import measurement
from lwmeter.records.starters import job, sheet
from lwmeter.records.starters.example import Example

JOB_NAME = "job.toml"

DetailsOf = Callable[[Job], list[str]]  # the keys that a job's report has a place for


def start_test(made: Example, sheet_path: Path, details_of: DetailsOf) -> Plan:
    """Write the job beside its sheet."""
    job_path = sheet_path.with_name(JOB_NAME)
    _refuse_existing(job_path, sheet_path)
    try:
        plan = methods.plan(made.job)
    except JobError as error:
        raise UserError(f"This job cannot be planned. {error}.") from error
    write_atomically(job_path, job.for_method(made, sheet_path.name, details_of(made.job)).encode())
    write_atomically(sheet_path, sheet.content(plan, sheet_path))
    return plan


def start_details(session: Path, details_of: DetailsOf) -> Path:
    """Write the job file that adds a report's details, beside the session and named like it."""
    recorded = measurement.load_plan(session).job
    path = session.with_suffix(".toml")
    _refuse_existing(path)
    write_atomically(path, job.for_session(recorded, session.name, details_of(recorded)).encode())
    return path


def renew_sheet(plan: Plan, path: Path) -> None:
    if os.path.lexists(path) and sheet.unfilled_rows(path) is None:
        raise UserError(f"{path}: has been filled in or changed, so it is kept. Rename it to get a new one.")
    write_atomically(path, sheet.content(plan, path))


def _refuse_existing(*paths: Path) -> None:
    if existing := [path for path in paths if os.path.lexists(path)]:
        raise UserError(*(f"{path}: exists already, and is kept as it is." for path in existing))
