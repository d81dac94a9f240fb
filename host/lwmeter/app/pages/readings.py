"""A job's readings as a grid, to type or paste into."""

import json

from flask import Blueprint, abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from lwmeter.app import forms
from lwmeter.app.opened import open_test, series_name
from lwmeter.app.saving import Saving
from lwmeter.app.speech import t
from lwmeter.errors import UserError
from lwmeter.readers.sheets import cells
from lwmeter.records import typed_sheet
from lwmeter.records.typed_sheet import TypedSheet

blueprint = Blueprint("readings", __name__)


@blueprint.route("/readings/<path:name>", methods=["GET", "POST"])
def page(name: str) -> Response | tuple[str, int]:
    test, saving = open_test(name), Saving()
    plan = test.planned()
    sheet = typed_sheet.read(test.sheet or abort(404), plan)
    shown, errors = _cells(sheet) if sheet else {}, {}
    if sheet and request.method == "POST":
        errors = _take_typed(sheet)
        with saving.attempt():
            saving.expect(sheet.version)
            if errors:
                raise UserError
            sheet.save(sheet.version)
            return redirect(url_for(".page", name=test.name, done="saved"), 303)
    return saving.page(
        render_template(
            "readings.html",
            test=test,
            sheet=sheet,
            saving=saving,
            shown=json.dumps(shown),
            errors=errors,
            columns=[column for column in sheet.columns if column not in typed_sheet.KEYS] if sheet else [],
            takes_numbers=typed_sheet.takes_numbers,
            series_name=series_name,
        )
    )


def _cells(sheet: TypedSheet) -> dict[str, str]:
    rows = sheet.rows.items()
    return {f"{name}/{column}": text.strip() for name, row in rows for column, text in row.items() if text}


def _take_typed(sheet: TypedSheet) -> dict[str, str]:
    """Put the cells that the user changed into the sheet. Returns what is wrong with them, by cell."""
    before, errors = forms.shown_before(), {}
    for name, row in sheet.rows.items():
        for column in filter(typed_sheet.takes_numbers, sheet.columns):
            cell = f"{name}/{column}"
            typed = request.form.get(cell)
            if typed is None or typed.strip() == before.get(cell, ""):
                continue
            try:
                row[column] = typed_sheet.cleaned(column, typed.strip())
            except cells.BadCell:
                row[column], errors[cell] = typed, _wanted(column)
    return errors


def _wanted(column: str) -> str:
    if column == "seconds":
        return t("form.number", low=cells.SHORTEST, high=cells.LONGEST, unit="s")
    return t("form.number", low=cells.LOWEST_LEVEL, high=cells.HIGHEST_LEVEL, unit="dB")
