"""The folder's substation sites and drawings.

The planning functions take a second to import, so the substation's views import them when first asked for.
"""

from datetime import datetime
from pathlib import Path

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwmeter.app import transfers
from lwmeter.app.desk import desk
from lwmeter.app.speech import t
from lwmeter.errors import UserError
from lwmeter.files import is_inside
from lwmeter.substation.reading import folder

blueprint = Blueprint("substation", __name__, url_prefix="/substation")

UPLOADS = (".toml", ".json", *folder.DRAWING_ENDINGS)
_DAY = 86_400  # seconds; Windows has no local time before 1970


@blueprint.get("")
def page() -> str:
    files = [
        (desk().name(path), folder.is_drawing(path), datetime.fromtimestamp(max(path.stat().st_mtime, _DAY)))
        for path in folder.find(desk().folder)
        if is_inside(path, desk().folder)
    ]
    return render_template(
        "substation.html", files=sorted(files, key=lambda one: one[2], reverse=True), uploads=UPLOADS
    )


@blueprint.post("/example")
def example() -> Response:
    from lwmeter.substation import planning

    return _open([transfers.store(desk().folder / "example-station.toml", planning.example())])


@blueprint.post("/upload")
def upload() -> Response:
    sent = transfers.uploads("files")
    if others := [name for name, _ in sent if not name.lower().endswith(UPLOADS)]:
        raise UserError(*(t("substation.other_file", name=name) for name in others))
    return _open([transfers.store(desk().folder / name, content) for name, content in sent])


def _open(paths: list[Path]) -> Response:
    """Drawings that come together make one site."""
    names = [desk().name(path) for path in paths]
    if site := next((name for name in names if name.lower().endswith(".toml")), None):
        return redirect(url_for("substation_site.show", name=site), 303)
    return redirect(url_for("substation_drawing.show", name=names) if names else url_for(".page"), 303)


@blueprint.get("/result")
def result() -> str:
    """What a page polls while its map is being computed."""
    from lwmeter.app import substation_results

    return render_template(
        "parts/substation_reply.html", **substation_results.state(request.args.get("key", ""))
    )
