"""Drawings as a map, with what each layer holds to choose, until they are saved as a site file."""

import secrets
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwmeter.app.desk import desk
from lwmeter.app.speech import language, t
from lwmeter.app.substation_work import workshop
from lwmeter.app.task import Task
from lwmeter.errors import UserError
from lwmeter.files import free_name, write_atomically

if TYPE_CHECKING:
    from lwmeter.substation.reading.drawings.features import Drawing

blueprint = Blueprint("substation_drawing", __name__, url_prefix="/substation/drawing")


@blueprint.get("")
def show() -> str:
    from lwmeter.app import substation_forms, substation_results
    from lwmeter.substation.reading.drawings import importing

    task, lane = _reading(), secrets.token_hex(6)
    if task.running:
        return render_template("substation_drawing.html", names=_names(), **_waiting(task))
    drawings = _drawings()
    return render_template(
        "substation_drawing.html",
        names=_names(),
        lane=lane,
        layers=importing.layers_of(drawings),
        options=substation_forms.layer_options(),
        reach=importing.REACH,
        **substation_results.of_drawings(drawings, importing.Choices(), _site_path(), lane),
    )


@blueprint.get("/reading")
def reading() -> str | Response:
    task = _reading()
    if task.running:
        return render_template("parts/substation_reply.html", **_waiting(task))
    return redirect(url_for(".show", name=_names()))


@blueprint.post("/<any(redraw, save):action>")
def change(action: str) -> str | Response:
    from lwmeter.app import substation_forms, substation_results
    from lwmeter.substation.reading.drawings import importing

    drawings, path = _drawings(), _site_path()
    layers = importing.layers_of(drawings)
    choices, errors = substation_forms.choices([one.name for one in layers], request.form)
    if errors:
        values: dict[str, Any] = {"problems": [t("substation.mend")]}
    elif action == "redraw":
        values = substation_results.of_drawings(drawings, choices, path, request.form.get("lane", ""))
    else:
        imported = importing.make_site(drawings, choices, path, language())
        if not imported.entries:
            raise UserError(t("substation.nothing"))
        write_atomically(path, imported.text.encode())
        if not imported.problems:
            return redirect(url_for("substation_site.show", name=desk().name(path)), 303)
        values = {"problems": imported.problems, "written": desk().name(path)}
    return render_template("parts/substation_reply.html", errors=errors, **values)


def _names() -> list[str]:
    return request.args.getlist("name") or abort(404)


def _site_path() -> Path:
    return free_name(desk().file(_names()[0]).with_suffix(".toml"))


def _reading() -> "Task[list[Drawing]]":
    from lwmeter.substation.reading.drawings import importing

    paths = [desk().file(name) for name in _names()]
    stamps = [(path, path.stat().st_mtime_ns, path.stat().st_size) for path in paths]
    return workshop().task(
        workshop().start(f"read {paths}", stamps, lambda progress: importing.load_all(paths, progress))
    )


def _waiting(task: "Task[list[Drawing]]") -> dict[str, Any]:
    return {"task": task, "poll": url_for(".reading", name=_names()), "doing": "reading"}


def _drawings() -> "list[Drawing]":
    task = _reading()
    task.wait()
    if task.outcome is None:
        raise UserError(*task.problems)
    return task.outcome
