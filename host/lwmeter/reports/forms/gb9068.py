"""GB/T 9068 (draft): the record of Table C.1, and the rest of what clause 9 asks for."""

from lwmeter.document import Block, Cell, Heading, Table
from lwmeter.reports import acoustic_data, details, evidence, front_page, readings
from lwmeter.reports.bands import form_channels
from lwmeter.reports.cells import head
from lwmeter.reports.forms import Form
from lwmeter.reports.report import Report

_UNIT = ("source.made", "source.description", "source.auxiliary", "operating.description")
_INSTALLATION = ("source.mounting", "source.location")
_CLAUSES = {
    "gb9068": {
        "a": "7.1.2 (2)", "b": "7.1.2 (3)", "c": "7.1.2 (4)", "measured_source": "8.1.1 (5)",
        "margin": "8.1.2 (7)", "K1": "8.1.2 (6)", "reference": "A.2.2", "K2": "A.3.1 (A.3)",
        "A": "A.3.2 (A.4)", "free_field": "A.1", "pressure": "8.1.1 (5)", "LW": "8.1.4 (8)",
    },
    "gb9068-hard-walled": {
        "measured_source": "8.2.1 (9)", "measured_reference": "8.2.1 (10)", "background": "8.2.1 (11)",
        "margin": "8.1.2 (7)", "K1": "8.1.2 (6)", "LW": "8.2.3 (12)",
    },
    "gb9068-reverberation": {"A": "ISO 3741", "waterhouse": "ISO 3741", "LW": "ISO 3741"},
}  # fmt: skip
_ANNEX_B = {"Ck": "B.2", "LWA": "B.1 (B.1)", "check": "B.1 (B.1)"}


def blocks(report: Report) -> list[Block]:
    clauses = _CLAUSES[report.job.method] | _ANNEX_B
    if report.plan.correction == "reference-source":
        clauses["K2"] = "A.2.1 (A.1)"
    return [
        *front_page.page_one(report),
        evidence.page(report, "record"),
        _record(report),
        *_levels(report),
        evidence.page(report, "setup"),
        Heading(report.words.plain("details.source")),
        *details.fields(report, _UNIT + _INSTALLATION),
        *details.environment(report, ["environment.description", "environment.floor"]),
        *details.instruments(report, more=["instrument.windscreen"]),
        evidence.page(report, "positions"),
        *evidence.positions(report),
        *acoustic_data.table(report),
        *evidence.closing(report, clauses, elsewhere=("source", "background")),
    ]


def _record(report: Report) -> Table:
    """Table C.1, on a grid of 12 columns."""
    result, pair, label = report.result, report.pair, report.label
    rows = [
        pair("test.number", 3, 9),
        [*pair("source.name", 3, 3), *pair("source.model", 3, 3)],
        pair("source.maker", 3, 9),
        [*pair("source.overall_size", 3, 3), *pair("source.base_height", 3, 3, factor=1000)],
        pair("test.remarks", 3, 9),
        [head(report.words("conditions"), 12)],
        [*pair("environment.pressure", 3, 3, factor=1000), *pair("environment.temperature", 3, 3)],
        [*pair("environment.humidity", 3, 3), *pair("operating.voltage", 3, 3)],
        [label("before", 9), report.entry("calibration.before", 3)],
        [label("after", 9), report.entry("calibration.after", 3)],
        pair("test.place", 3, 9),
        [label("noise", 3, 2), label("LpA", 6), report.answer(result.surface_LpA, 3)],
        [label("LWA", 6), report.answer(result.LWA, 3)],
        [
            label("vibration", 3, 2),
            label("vibration_item", 2),
            Cell(report.words("vibration_kinds"), columns=7),
        ],
        pair("test.vibration", 2, 7),
    ]
    return Table([1] * 12, rows)


def _levels(report: Report) -> list[Block]:
    """Table C.1, continued."""
    see = Cell(report.words("see_drawing"))
    channels = form_channels(report, "63")
    return [
        Heading(report.words.plain("continued")),
        Table([1] * 4, [[report.label("height"), see, report.label("distance"), see]]),
        *readings.levels(report, ("background", 0, ""), channels),
        *readings.levels(report, ("source", 0, ""), channels),
        *readings.corrections(report, ("source", 0, "")),
        *readings.notes(report),
    ]


FORM = Form(blocks, {"LWr": "$L_W(RSS)$", "reference": "$~L_p(RSS)$", "placement": "$~L_p(RSS),j$"})
