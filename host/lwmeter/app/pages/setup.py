"""A job's set-up as a form, new or to change, with its plan beside it."""

import copy
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwcore import methods
from lwcore.inputs.job import Job, JobError
from lwcore.plans.plan import Plan
from lwmeter import reports
from lwmeter.app import forms
from lwmeter.app.desk import desk
from lwmeter.app.forms import Form
from lwmeter.app.opened import Opened, open_test
from lwmeter.app.outlook import outlook
from lwmeter.app.saving import Saving
from lwmeter.app.speech import t
from lwmeter.errors import UserError
from lwmeter.files import free_name, safe_name
from lwmeter.readers import job as job_file
from lwmeter.readers.job_keys import field_of
from lwmeter.readers.toml.place import Keys
from lwmeter.records import laboratory, measurement, starters
from lwmeter.records.draft import Draft
from lwmeter.records.starters import example
from lwmeter.records.starters.job import added_afterwards
from lwmeter.records.starters.sheet import is_outdated

blueprint = Blueprint("setup", __name__)

_SHEET = "readings.csv"
_SOURCE = "reference_source"
_MACHINE = ("source.name", "source.model", "source.serial")
_ROOM = ("environment.room", "environment.absorption")  # from which K2 is predicted


@dataclass
class _Asked:
    """The inputs that a method has, given the answers so far."""

    form: Form
    method: str
    main: list[str] = field(default_factory=list)
    more: list[str] = field(default_factory=list)
    sources: list[tuple[str, str]] = field(default_factory=list)  # stored reference sources, as options
    source: str = ""
    changes: dict[Keys, Any] = field(default_factory=dict)

    @property
    def groups(self) -> dict[str, list[str]]:
        tables: dict[str, list[str]] = {}
        for key in (*_MACHINE, *self.main):
            tables.setdefault(key.partition(".")[0], []).append(key)
        return tables

    @property
    def shape(self) -> str:
        """When this changes, the inputs must be drawn anew."""
        return " ".join([self.method, self.source, *self.form.inputs])


@blueprint.route("/new", methods=["GET", "POST"], defaults={"name": None})
@blueprint.route("/setup/<path:name>", methods=["GET", "POST"])
def page(name: str | None) -> Response | str | tuple[str, int]:
    test = open_test(name) if name else None
    if test and not (test.sheet and test.job.get("method")):
        raise UserError(*test.problems) if test.problems else abort(404)
    asked, saving = _ask(test), Saving()
    base = Draft.of(test.path, reports.details_of) if test else None
    draft = base.changed(asked.changes) if base else _new_draft(asked)
    is_live = "X-Swap" in request.headers
    if asked.form.is_sent and not is_live:
        with saving.attempt():
            saving.expect(draft.version)
            saving.check(draft, asked.form)
            saved = _save(draft) if test else _create(draft)
            return redirect(url_for("result.page", name=desk().name(saved), done="saved"), 303)
    plan, made_up, problems = _preview(draft, asked.form)
    html = render_template(
        "parts/setup_live.html" if is_live else "setup.html",
        test=test,
        asked=asked,
        form=asked.form,
        saving=saving,
        file_version=draft.version,
        names=methods.NAMES,
        outlook=plan and outlook(plan),
        made_up=made_up,
        problems=problems,
    )
    return html if is_live else saving.page(html)


def _ask(test: Opened | None) -> _Asked:
    stored = Job(copy.deepcopy(test.setup.job.data)) if test and test.setup else Job()
    earlier = _questions(stored) if test else []
    for key in job_file.examples(test.setup.document) if test and test.setup and test.setup.document else ():
        stored.data[key.partition(".")[0]].pop(key.partition(".")[2], None)  # to be typed, not just confirmed
    method = stored.get("method") or request.form.get("method", methods.NAMES[0])
    if method not in methods.NAMES:
        abort(400)
    asked, answers = _Asked(Form(stored), method), Job({"method": method})
    for key in _MACHINE:
        asked.form.add(key)
    for question in methods.questions(answers):
        answers.set(question.key, _answer(asked, question, is_new=test is None))
    offered = [key for key in example.offered(method) if key not in asked.form.inputs and forms.takes(key)]
    if answers.get("environment.correction") in ("reference-source", "two-surface"):
        asked.main += [asked.form.add(key).key for key in _ROOM if key in offered]
    later = added_afterwards(method)
    for key in offered:
        is_asked = any(other.startswith(key) for other in asked.form.inputs)
        if not is_asked and (
            key not in later or key.startswith(("limit.", "room_test.", "environment.source"))
        ):
            asked.more.append(asked.form.add(key).key)
    dropped = [key for key in earlier if key not in asked.form.inputs and not key.startswith(_SOURCE)]
    asked.changes = {tuple(key.split(".")): None for key in dropped} | asked.form.changes
    if device := laboratory.load().chosen(_SOURCE, asked.source):
        asked.changes |= laboratory.copied(_SOURCE, device, stored)
    return asked


def _questions(job: Job) -> list[str]:
    """The keys that the job's own answers led to. One that other answers no longer lead to is removed."""
    return [_whole(question.key) for question in methods.questions(job)]


def _whole(key: str) -> str:
    """The meter asks for a room's three sides one by one."""
    return key[:-2] if key[-2:] in (".0", ".1", ".2") else key


def _answer(asked: _Asked, question: Any, is_new: bool) -> Any:
    """Add the question's input. Returns the answer, or the meter's default to lead on to the next."""
    key = _whole(question.key)
    if key.startswith(_SOURCE) and not question.choices:
        if not asked.sources and (stored := laboratory.load().options(_SOURCE)):
            asked.sources = [("", t("details_page.typed")), *stored]
            asked.source = request.form.get("source", stored[0][0] if is_new and len(stored) == 1 else "")
            asked.main.append(_SOURCE)
        if asked.source:
            return question.default
    if key not in asked.form.inputs:
        offered = question.default if question.choices else None
        box = asked.form.add(key, choices=question.choices, offered=offered)
        box.placeholder = t("setup.usual") if key in ("surface.distance", "surface.radius") else ""
        asked.main.append(key)
    value = asked.form.inputs[key].value
    if value is None or isinstance(value, dict):
        return question.default
    return value if key == question.key else value[int(question.key[-1])]


def _new_draft(asked: _Asked) -> Draft:
    job = Job({"method": asked.method})
    for keys, value in asked.changes.items():
        if value is not None:
            job.set(".".join(map(str, keys)), value)
    folder = safe_name(f"{date.today()} {measurement.machine_of(job) or asked.method}".replace(".", "-"))
    return Draft.new(free_name(desk().folder / folder) / starters.JOB_NAME, job, _SHEET)


def _preview(draft: Draft, form: Form) -> tuple[Plan | None, list[forms.Input], tuple[str, ...]]:
    """The plan, the inputs for which it had to take examples, and the problems that belong to no input."""
    setup = draft.setup()
    try:
        return setup.checked_plan(), [], ()
    except UserError as error:
        assert setup.document is not None
        if not form.take_errors(setup.document, lambda cause: not forms.is_missing(cause)):
            return None, [], error.problems
    job, made_up = job_file.mended(setup.job), []
    for fault in job_file.faults(job, methods.plan)[1]:
        if fault.reason == job_file.MISSING and fault.key in form.inputs and (known := field_of(fault.key)):
            job.set(fault.key, known.example)
            made_up.append(form.inputs[fault.key])
    try:
        return methods.plan(job), made_up, ()
    except JobError:
        return None, [], ()


def _create(draft: Draft) -> Path:
    plan = draft.setup().checked_plan()
    job = Job({key: value for key, value in plan.job.data.items() if value != {}})
    commented = Draft.new(draft.path, job, _SHEET, reports.details_of(job))
    laboratory.fill_in(commented, ()).save()
    starters.renew_sheet(plan, draft.path.with_name(_SHEET))
    return draft.path


def _save(draft: Draft) -> Path:
    draft.save()
    setup = measurement.read_setup(draft.path)
    if setup.sheet and is_outdated(plan := setup.checked_plan(), setup.sheet):
        starters.renew_sheet(plan, setup.sheet)
    return draft.path
