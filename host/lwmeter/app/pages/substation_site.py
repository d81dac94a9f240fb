"""A site file as its map and receivers, with its walls to raise or line, and its report."""

import secrets
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwmeter.app import transfers
from lwmeter.app.desk import desk
from lwmeter.app.speech import language, t
from lwmeter.app.substation_work import workshop
from lwmeter.errors import UserError
from lwmeter.readers.text import read_bytes
from lwmeter.readers.toml.document import MAX_BYTES
from lwmeter.records import editing

if TYPE_CHECKING:
    from lwmeter.app.substation_forms import WallsForm

blueprint = Blueprint("substation_site", __name__, url_prefix="/substation/site")

FORMATS = ("pdf", "docx", "xlsx", "html", "dxf", "geojson")


@blueprint.get("")
def show() -> str:
    from lwmeter.app import substation_results
    from lwmeter.substation.reading import site_file

    path, lane = _path(), secrets.token_hex(6)
    seen = editing.version(path)
    form = _walls(path, seen, {})
    site = site_file.parse(form.content, path)
    return render_template(
        "substation_site.html",
        name=desk().name(path),
        title=site.details.get("name", path.stem),
        form=form,
        seen=seen,
        lane=lane,
        formats=FORMATS,
        **substation_results.of_site(site, lane),
    )


@blueprint.post("/<any(redraw, save):action>")
def change(action: str) -> str | Response:
    from lwmeter.app import substation_results
    from lwmeter.substation.reading import site_file

    path, seen = _path(), request.form.get("seen", "")
    values: dict[str, Any] = {}
    try:
        form = values["form"] = _walls(path, seen, request.form)
        if form.errors:
            raise UserError(t("substation.mend"))
        site = site_file.parse(form.content, path)
        if action == "save":
            editing.replace(path, seen, form.content)
            period = substation_results.period()
            return redirect(url_for(".show", name=desk().name(path), period=period, done="saved"), 303)
        values |= substation_results.of_site(site, request.form.get("lane", ""))
    except UserError as error:
        values["problems"] = error.problems
    return render_template("parts/substation_reply.html", name=desk().name(path), **values)


@blueprint.post("/prepare")
def prepare() -> str:
    from lwmeter.app import substation_results
    from lwmeter.substation.reading import site_file

    path, file_format = _path(), request.form.get("format", "")
    if file_format not in FORMATS:
        abort(400)
    form, saved = _walls(path, request.form.get("seen", ""), request.form), site_file.read(path)
    if form.errors:
        raise UserError(t("substation.mend"))
    # A name and a checksum of its own keep a report of unsaved changes from passing for one of the file.
    site = site_file.parse(form.content, path.with_stem(f"{path.stem}-changed")) if form.changed else saved
    choices = (file_format, substation_results.period(), language())
    key = workshop().start(
        f"{request.form.get('lane')} download",
        (site.inputs, saved.inputs, choices),
        lambda progress: substation_results.download(
            site, saved if form.changed else None, *choices, progress
        ),
    )
    return preparation(key)


@blueprint.get("/preparation/<key>")
def preparation(key: str) -> str:
    task = workshop().task(key)
    return render_template(
        "parts/substation_download.html", task=task, running=task.running, key=key, once=secrets.token_hex(4)
    )


@blueprint.get("/download/<key>")
def download(key: str) -> Response:
    from lwmeter.app.substation_results import Download

    made = workshop().task(key).outcome
    return transfers.download(made.content, made.name) if isinstance(made, Download) else abort(404)


def _path() -> Path:
    return desk().file(request.args.get("name", ""))


def _walls(path: Path, seen: str, typed: Mapping[str, str]) -> "WallsForm":
    from lwmeter.app import substation_forms

    content = read_bytes(path, MAX_BYTES)
    if editing.version(path) != seen:  # the form's rows may no longer be the file's walls
        raise editing.ChangedElsewhere(t("substation.changed"))
    return substation_forms.walls(content, path, typed)
