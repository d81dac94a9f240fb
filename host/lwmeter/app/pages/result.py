"""A test's first page: its result, or while it has no readings, its plan. Also its report, and sending it."""

from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwcore.judging.outcome import TESTER
from lwmeter import document, reports
from lwmeter.app.desk import desk
from lwmeter.app.forms import Form
from lwmeter.app.opened import open_test, wanted
from lwmeter.app.outlook import outlook
from lwmeter.app.saving import Saving
from lwmeter.app.speech import language
from lwmeter.app.transfers import download
from lwmeter.readers.session import is_session
from lwmeter.records import as_json, editing, measurement
from lwmeter.records.draft import Draft
from lwmeter.records.measurement import Measurement
from lwmeter.reports import evidence
from lwmeter.text import checklist

blueprint = Blueprint("result", __name__)


@blueprint.route("/result/<path:name>", methods=["GET", "POST"])
def page(name: str) -> Response | tuple[str, int]:
    """Its form has the tester's answers."""
    test = open_test(name)
    if not test.measured:
        return render_template("unmeasured.html", test=test, outlook=test.plan and outlook(test.plan)), 200
    form, saving = Form(test.job), Saving()
    for outcome in test.measured.result().requirements:
        if outcome.answered or outcome.state == TESTER:
            form.add(f"answers.{outcome.terms.name}")
    version = "" if is_session(test.path) else editing.version(test.path)
    if form.is_sent:
        with saving.attempt():
            saving.expect(version)
            Draft.of(test.path, reports.details_of).changed(form.changes).save()
            return redirect(url_for(".page", name=test.name, done="saved"), 303)
    state = {"form": form, "saving": saving, "file_version": version}
    return saving.page(render_template("result.html", test=test, **state, **_facts(test.measured)))


@blueprint.get("/report/<path:name>")
def report(name: str) -> Response:
    path, file_format = desk().file(name), request.args.get("format")
    if file_format not in document.FORMATS:
        abort(404)
    test, chosen = measurement.load(path), request.args.get("language", language())
    content = document.render(reports.compose(test, chosen)[0], file_format)
    return download(content, f"{test.machine or path.stem} {chosen}.{file_format}")


@blueprint.post("/send/<path:name>")
def send(name: str) -> str:
    from lwmeter.link import push

    path, cable = desk().file(name), desk().cable
    cable.look()
    with cable.held() as port:
        return render_template("parts/sent.html", sent=push(port, path) if port else None)


def _facts(test: Measurement) -> dict[str, Any]:
    filled, result = reports.fill(test, language()), test.result()
    has_box = result.plan.box is not None
    return {
        "result": result,
        "data": as_json.of_result(result),
        "standing": filled.standing,
        "checklist": checklist,
        "askable": wanted(test, filled),
        "blanks": len(wanted(test, filled)),
        "drawing": evidence.drawing(filled) if has_box else None,
        "spectra": evidence.spectrum(filled) if has_box else [],
    }
