"""Other meters' exports, and pasted tables with headings: what they would do to the sheet, and doing it."""

import shutil
from collections.abc import Callable
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwmeter.app.desk import desk
from lwmeter.app.opened import Opened, open_test, series_name
from lwmeter.app.saving import Saving
from lwmeter.app.transfers import store, uploads
from lwmeter.errors import UserError
from lwmeter.files import free_name
from lwmeter.records import editing, importing
from lwmeter.records.importing import Proposal
from lwmeter.records.importing.exported import FOLDER

blueprint = Blueprint("imports", __name__)


@blueprint.post("/drop/<path:name>")
def drop(name: str) -> Response:
    """Each drop has a folder of its own: some meters' files belong together by their names."""
    test, dropped = open_test(name), uploads("exports")
    if not (dropped and test.sheet):
        abort(400)
    folder = free_name(test.path.with_name(FOLDER))
    try:
        importing.measurements([store(folder / file, content) for file, content in dropped])
    except UserError:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    return redirect(url_for(".exports", name=test.name, folder=folder.name), 303)


@blueprint.route("/exports/<path:name>", methods=["GET", "POST"])
def exports(name: str) -> Response | tuple[str, int]:
    test = open_test(name)
    folder = desk().path(f"{desk().name(test.path.parent)}/{request.args.get('folder', FOLDER)}")
    files = sorted(path for path in folder.glob("*") if path.is_file()) or abort(404)
    found = importing.measurements(files)
    numbers = range(1, len(found.records) + 1)
    used = request.form.getlist("use", int) if request.method == "POST" else list(numbers)
    order, kind = (request.form.get(key) or None for key in ("order", "kind"))
    skip = [number for number in numbers if number not in used]
    return _proposed(
        test,
        "exports.html",
        lambda: importing.from_exports(test.path, files, order=order, kind=kind, skip=skip),
        found=found,
        used=used,
        orders=importing.ORDERS,
        kinds=list(dict.fromkeys(series.kind for series in test.planned().in_order())),
        here=url_for(".exports", name=test.name, folder=folder.name),
        slot_of=_slot_of,
    )


@blueprint.post("/pasted/<path:name>")
def pasted(name: str) -> Response | tuple[str, int]:
    test = open_test(name)
    return _proposed(test, "pasted.html", lambda: importing.from_paste(test.path, request.form["cells"]))


def _proposed(
    test: Opened, template: str, propose: Callable[[], Proposal], **more: Any
) -> Response | tuple[str, int]:
    saving, version, proposal = Saving(), editing.version(test.sheet or abort(404)), None
    with saving.attempt():
        proposal = propose()
        if "write" in request.form:
            saving.expect(version)
            kept = importing.write(proposal)
            said: dict[str, Any] = {"done": "kept", "file": kept.now.name} if kept else {"done": "saved"}
            return redirect(url_for("result.page", name=test.name, **said), 303)
    facts = {"saving": saving, "file_version": version, "proposal": proposal, "series_name": series_name}
    return saving.page(render_template(template, test=test, tab="readings", **facts, **more))


def _slot_of(proposal: Proposal, used: list[int]) -> dict[int, importing.Slot]:
    """By the number of each measurement. Both lists are in order of time."""
    return {number: slot for number, (slot, _) in zip(sorted(used), proposal.rows, strict=False)}
