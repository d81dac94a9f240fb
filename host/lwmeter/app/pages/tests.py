"""The list of the folder's tests."""

import unicodedata

from flask import Blueprint, render_template, request, url_for
from markupsafe import Markup

from lwcore.findings import INVALID, VALID
from lwmeter.app.desk import desk
from lwmeter.app.speech import html, t
from lwmeter.document import markup
from lwmeter.records.listing import Entry
from lwmeter.reports.cells import marked

blueprint = Blueprint("tests", __name__)

PAGE = 50  # rows


@blueprint.get("/")
def page() -> str | tuple[str, int]:
    rows, search = desk().index.rows(), request.args.get("search", "")
    if request.args.get("edition") == rows.edition:
        return "", 204
    terms = _folded(search).split()
    found = [entry for entry in rows.entries if not terms or _matches(entry, terms)]
    pages = max(1, -(-len(found) // PAGE))
    number = min(max(request.args.get("page", 1, int), 1), pages)
    return render_template(
        "parts/rows.html" if "X-Swap" in request.headers else "tests.html",
        rows=rows,
        shown=found[(number - 1) * PAGE : number * PAGE],
        found=len(found),
        search=search,
        number=number,
        pages=pages,
        address_of=_address_of,
        result_of=_result_of,
    )


def _address_of(entry: Entry) -> str:
    return url_for("spot.page" if entry.method == "spot" else "result.page", name=desk().name(entry.path))


def _result_of(entry: Entry) -> Markup | str:
    for index, level in (("WA", entry.LWA), ("pA", entry.LpA_emission), ("Aeq", entry.LAeq)):
        if level is not None:
            figure = marked(
                level, VALID if entry.verdict == "measured" else entry.standing or INVALID, entry.decimals
            )
            return Markup("{} <b>{}</b> dB").format(html(markup(f"$L_{index}$")), figure)
    if entry.points and entry.verdict != INVALID:
        return t("list.points", passing=entry.points.count(True), total=len(entry.points))
    return ""


def _matches(entry: Entry, terms: list[str]) -> bool:
    day = entry.moment.date().isoformat() if entry.moment else None
    facts = [entry.machine, desk().name(entry.path), entry.method, entry.date, day, entry.customer]
    text = _folded(" ".join(filter(None, [*facts, entry.method and t(f"methods.{entry.method}")])))
    verdict = _folded(t(f"verdicts.{entry.standing or 'none'}")).split()  # whole, or valid would find invalid
    return all(term in text or term in verdict for term in terms)


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()
