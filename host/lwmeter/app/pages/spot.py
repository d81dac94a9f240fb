"""A spot reading's page, and its report or CSV."""

from flask import Blueprint, Response, abort, render_template, request

from lwmeter.app.desk import desk
from lwmeter.app.speech import language
from lwmeter.app.transfers import download
from lwmeter.records import spot
from lwmeter.reports import spot as reports
from lwmeter.reports.cells import marked
from lwmeter.reports.figures import spot as plots

blueprint = Blueprint("spot", __name__)


@blueprint.get("/spot/<path:name>")
def page(name: str) -> str:
    reading, said = spot.load(desk().file(name)), reports.words_in(language())
    return render_template(
        "spot.html",
        name=name,
        reading=reading,
        said=said,
        length=reports.length(reading),
        levels={key: marked(level, reading.marks) for key, level in reading.levels().items()},
        figures=(plots.history(reading, said), plots.spectrum(reading, said)),
        formats=reports.FORMATS,
    )


@blueprint.get("/spot-report/<path:name>")
def report(name: str) -> Response:
    path, file_format = desk().file(name), request.args.get("format", "")
    if file_format not in reports.FORMATS:
        abort(404)
    chosen = request.args.get("language", language())
    ending = ".csv" if file_format == "csv" else f" {chosen}.{file_format}"
    return download(reports.render(spot.load(path), file_format, chosen), path.stem + ending)
