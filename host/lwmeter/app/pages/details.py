"""What a test's report still lacks: details, instruments, the sketch and photographs."""

from pathlib import Path
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwmeter import document, reports
from lwmeter.app import forms
from lwmeter.app.desk import desk
from lwmeter.app.forms import Form
from lwmeter.app.opened import Opened, open_test, wanted
from lwmeter.app.saving import Saving
from lwmeter.app.speech import language, t
from lwmeter.app.transfers import thumbnail, uploads
from lwmeter.errors import UserError
from lwmeter.readers import picture
from lwmeter.readers.laboratory_keys import DEVICES
from lwmeter.readers.picture_keys import MAX_PHOTOS
from lwmeter.readers.toml.place import Keys
from lwmeter.records import laboratory
from lwmeter.records.draft import Draft
from lwmeter.records.laboratory import Laboratory
from lwmeter.records.starters.job import added_afterwards
from lwmeter.reports.report import SKETCH, Report

blueprint = Blueprint("details", __name__)

_PEOPLE = ("test.operator", "test.reviewer")
_FIRST = ("source", "test")  # the tables that open the form


@blueprint.route("/details/<path:name>", methods=["GET", "POST"])
def page(name: str) -> Response | tuple[str, int]:
    test, stored = open_test(name), laboratory.load()
    measured = test.measured or reports.unmeasured(test.planned().job)
    report = reports.fill(measured, language())
    blanks = wanted(measured, report)
    form, draft, saving = (
        _form(test, report, blanks, stored),
        Draft.of(test.path, reports.details_of),
        Saving(),
    )
    if form.is_sent:
        with saving.attempt():
            saving.expect(draft.version)
            draft = draft.changed(form.changes | _instruments(test, stored))
            saving.check(draft, form)
            draft = draft.changed(_pictures(test, draft))
            draft = draft.changed(
                stored.letterhead(draft, draft.setup().job) if "letterhead" in request.form else {}
            )
            draft.save()
    if form.is_sent and not saving.failure:
        if "remember" in request.form:
            stored.learn(draft.setup().job)
        asked: dict[str, Any] = {key: request.form.get(key) for key in ("download", "language")}
        return redirect(url_for(".page", name=desk().name(draft.path), done="saved", **asked), 303)
    lacking = [key for key in blanks if key in form.inputs]
    return saving.page(
        render_template(
            "details.html",
            test=test,
            form=form,
            saving=saving,
            file_version=draft.version,
            lacking=_by_table(form, lacking),
            others=_by_table(form, [key for key in form.inputs if key not in lacking]),
            blanks=len(blanks),
            lacks_sketch=SKETCH in blanks,
            laboratory=stored,
            offers=_offers(test, stored, lacking),
            formats=document.FORMATS,
            thumbnail=lambda file: thumbnail(test.path.parent / file),
            endings=",".join(picture.ENDINGS),
        )
    )


def _form(test: Opened, report: Report, blanks: list[str], stored: Laboratory) -> Form:
    form = Form(test.job)
    for key in filter(
        forms.takes, dict.fromkeys([*report.details, *blanks, *added_afterwards(test.job.method)])
    ):
        box = form.add(key, offered=stored.name or None if key == "test.laboratory" else None)
        box.suggestions = stored.people if key in _PEOPLE else ()
        if isinstance(known := report.value(key), str) and not box.text:
            box.placeholder = known
    return form


def _by_table(form: Form, keys: list[str]) -> dict[str, list[forms.Input]]:
    tables: dict[str, list[forms.Input]] = {table: [] for table in _FIRST}
    for key in sorted(keys, key=lambda key: form.inputs[key].is_prose):
        tables.setdefault(key.partition(".")[0], []).append(form.inputs[key])
    return {table: boxes for table, boxes in tables.items() if boxes}


def _offers(
    test: Opened, stored: Laboratory, lacking: list[str]
) -> dict[str, tuple[list[tuple[str, str]], str]]:
    """By kind: the stored instruments as options, and the one that is chosen.

    The only one of a kind is chosen for a job that names none; but never a meter, whose class would then
    be claimed for readings that it may not have taken.
    """
    offers = {}
    for kind in DEVICES:
        if not (options := stored.options(kind, test.session)):
            continue
        is_unnamed = not any(test.job.get(f"{kind}.{key}") for key in ("name", "model", "serial"))
        is_obvious = len(options) == 1 and kind != "instrument" and is_unnamed and f"{kind}.model" in lacking
        chosen = request.form.get(f"use.{kind}", options[0][0] if is_obvious else "")
        offers[kind] = [("", t("details_page.typed")), *options], chosen
    return offers


def _instruments(test: Opened, stored: Laboratory) -> dict[Keys, Any]:
    changes: dict[Keys, Any] = {}
    for kind in DEVICES:
        if device := stored.chosen(kind, request.form.get(f"use.{kind}", "")):
            changes |= laboratory.copied(kind, device, test.job, test.session)
    return changes


def _pictures(test: Opened, draft: Draft) -> dict[Keys, Any]:
    """Captions, new pictures, and the one to take out of the report. Its file stays."""
    photos, added, sketches = test.job.get("photo", []), uploads("photos"), uploads("sketch")
    changes: dict[Keys, Any] = {}
    if len(photos) + len(added) > MAX_PHOTOS:
        raise UserError(t("details_page.too_many", limit=MAX_PHOTOS))
    for name, content in added + sketches:
        picture.decode(content, Path(name))  # all are checked before any is stored
    for number, photo in enumerate(photos):
        caption = request.form.get(f"caption-{photo['file']}", photo.get("caption", "")).strip()
        if caption != photo.get("caption", ""):
            changes["photo", number, "caption"] = caption
    files = [photo["file"] for photo in photos]
    for file in (draft.add_picture(*upload) for upload in added):
        if file not in files:
            changes["photo", len(files)] = {"file": file}
            files.append(file)
    for upload in sketches[:1]:
        changes["test", "sketch"] = draft.add_picture(*upload)
    removed = request.form.get("remove", "")
    if removed in ("sketch", "logo"):
        changes["test", removed] = None
    elif removed.removeprefix("photo ") in files:
        changes["photo", files.index(removed.removeprefix("photo "))] = None
    return changes
