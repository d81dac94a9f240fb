"""The laboratory's name, logo, people and instruments."""

from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwcore.acoustics.bands import THIRDS
from lwcore.inputs.job import Job
from lwmeter.app.forms import Form
from lwmeter.app.saving import Saving
from lwmeter.app.speech import t
from lwmeter.app.transfers import thumbnail, uploads
from lwmeter.errors import UserError
from lwmeter.readers import picture
from lwmeter.readers.laboratory_keys import DEVICES
from lwmeter.readers.toml.place import Keys
from lwmeter.readers.toml.schema import Table
from lwmeter.records import laboratory

blueprint = Blueprint("laboratory", __name__)


@blueprint.route("/laboratory", methods=["GET", "POST"])
def page() -> Response | tuple[str, int]:
    stored, saving = laboratory.load(), Saving()
    name = request.form.get("name", stored.name).strip()
    people = request.form.get("people", "\n".join(stored.people))
    if request.method == "POST":
        with saving.attempt():
            saving.expect(stored.version)
            listed = list(dict.fromkeys(filter(None, map(str.strip, people.splitlines()))))
            changes: dict[Keys, Any] = {("name",): name, ("people",): listed}
            for upload in uploads("logo")[:1]:
                changes["logo",] = stored.add_logo(*upload)
            stored.change(changes | ({("logo",): None} if "remove" in request.form else {}))
            return redirect(url_for(".page", done="saved"), 303)
    return saving.page(
        render_template(
            "laboratory.html",
            laboratory=stored,
            saving=saving,
            name=name,
            people=people,
            kinds=DEVICES,
            logo=thumbnail(stored.logo) if stored.logo else None,
            endings=",".join(picture.ENDINGS),
        )
    )


@blueprint.route("/laboratory/<kind>/<int:number>", methods=["GET", "POST"])
def instrument(kind: str, number: int) -> Response | tuple[str, int]:
    """The number after the last one adds an instrument."""
    stored, saving = laboratory.load(), Saving()
    if kind not in DEVICES or number > len(stored.devices(kind)):
        abort(404)
    is_new = number == len(stored.devices(kind))
    form = Form(Job({kind: {} if is_new else stored.devices(kind)[number]}), Table({kind: DEVICES[kind]}))
    for key in [*DEVICES[kind].fields, *(THIRDS if DEVICES[kind].by_band else ())]:
        form.add(f"{kind}.{key}")
    if form.is_sent:
        with saving.attempt():
            saving.expect(stored.version)
            stored.change(
                {(kind, number): None} if "remove" in request.form else _changes(form, kind, number, is_new)
            )
            return redirect(url_for(".page", done="saved"), 303)
    html = render_template(
        "instrument.html", laboratory=stored, saving=saving, form=form, kind=kind, is_new=is_new
    )
    return saving.page(html)


def _changes(form: Form, kind: str, number: int, is_new: bool) -> dict[Keys, Any]:
    if not any(form.inputs[f"{kind}.{key}"].text for key in ("name", "model", "serial")):
        form.inputs[f"{kind}.model"].error = t("form.missing")
    if form.has_errors:
        raise UserError
    if is_new:
        return {(kind, number): {key: value for (_, key), value in form.changes.items() if value is not None}}
    return {(kind, number, key): value for (_, key), value in form.changes.items()}
