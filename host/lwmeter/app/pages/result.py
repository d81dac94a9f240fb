"""A test's first page: its result, or while it has no readings, its plan. Also its report, and sending it."""

from typing import Any

from flask import Blueprint, Response, abort, render_template, request

from lwmeter.app.desk import desk
from lwmeter.app.opened import open_test
from lwmeter.app.outlook import outlook
from lwmeter.app.speech import language
from lwmeter.app.transfers import download
from lwmeter.records import as_json, measurement
from lwmeter.records.measurement import Measurement

blueprint = Blueprint("result", __name__)


@blueprint.get("/result/<path:name>")
def page(name: str) -> str:
    test = open_test(name)
    if test.measured:
        return render_template("result.html", test=test, **_facts(test.measured))
    return render_template("unmeasured.html", test=test, outlook=test.plan and outlook(test.plan))


@blueprint.get("/report/<path:name>")
def report(name: str) -> Response:
    from lwmeter import document, reports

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
    from lwmeter import reports
    from lwmeter.reports import evidence

    filled, result = reports.fill(test, language()), test.result()
    has_box = result.plan.box is not None
    return {
        "result": result,
        "data": as_json.of_result(result),
        "requirements": [],
        "blanks": len(filled.blanks),
        "drawing": evidence.drawing(filled) if has_box else None,
        "spectra": evidence.spectrum(filled) if has_box else [],
    }
