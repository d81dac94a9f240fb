"""What surrounds every page: the font, the choice of language, and the meter's state."""

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for
from werkzeug.wrappers import Response

from lwmeter.app import speech
from lwmeter.app.desk import desk
from lwmeter.document import font
from lwmeter.text import LANGUAGES

blueprint = Blueprint("frame", __name__)

_YEAR = 365 * 24 * 3600


@blueprint.get("/font.otf")
def typeface() -> Response:
    """The reports' own, so that drawings and Chinese look the same on every computer."""
    return send_file(font.PATH, "font/otf", max_age=_YEAR)


@blueprint.get("/font.css")
def font_face() -> Response:
    rule = f'@font-face {{ font-family: "{font.FAMILY}"; src: url("{url_for(".typeface")}"); }}'
    return Response(rule, mimetype="text/css")


@blueprint.post("/language/<name>")
def choose_language(name: str) -> Response:
    if name not in LANGUAGES:
        abort(404)
    came_from = request.referrer or ""
    response = redirect(came_from if came_from.startswith(request.host_url) else url_for("tests.page"), 303)
    response.set_cookie(speech.COOKIE, name, max_age=_YEAR, samesite="Lax")
    return response


@blueprint.route("/meter", methods=["GET", "POST"])
def meter() -> str:
    if request.method == "POST":
        desk().cable.look()
        desk().cable.sync()
    return render_template("parts/meter.html")
