"""The Flask application: the guard, what every template can use, the pages, and the page for an error."""

from flask import Flask, render_template, request
from werkzeug.exceptions import HTTPException

from lwcore import VERSION
from lwmeter import files
from lwmeter.app import guard, pages, speech
from lwmeter.app.desk import Desk
from lwmeter.errors import UserError
from lwmeter.reports.cells import marked
from lwmeter.text import findings


def create(desk: Desk, token: str) -> Flask:
    app = Flask("lwmeter.app")
    app.extensions["desk"] = desk
    guard.protect(app, token)
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(
        t=speech.t,
        rich=speech.rich,
        words=speech.words,
        language=speech.language,
        desk=desk,
        findings=findings,
        marked=marked,
        menu=pages.register(app),
        token=token,
        version=VERSION,
        upload_limit=guard.MAX_UPLOAD,
    )
    app.jinja_env.filters.update(html=speech.html, drawn=speech.drawn, when=speech.when, shorter=desk.shorter)

    @app.before_request
    def stay_in_the_folder() -> None:
        files.reach.set(desk.reach)

    @app.errorhandler(UserError)
    def explain(error: UserError) -> tuple[str, int]:
        return _error_page("input", error.problems), 422

    @app.errorhandler(HTTPException)
    def apologise(error: HTTPException) -> tuple[str, int]:
        cause = {404: "missing", 413: "large", 500: "fault"}.get(error.code or 0, "request")
        return _error_page(cause, ()), error.code or 500

    return app


def _error_page(cause: str, problems: tuple[str, ...]) -> str:
    template = "parts/trouble.html" if "X-Swap" in request.headers else "error.html"
    return render_template(template, cause=cause, problems=problems)
