"""GB/T 21271: the report of Table C.1, or of C.2 for a large pump, and the declaration of Table D.1."""

from lwcore.acoustics.levels import a_weighted, tenths
from lwcore.findings import INFO
from lwmeter.document import Block, Cell, Heading, Number, Paragraph, Table, Text
from lwmeter.document.text import join
from lwmeter.reports import details, evidence, front_page, readings
from lwmeter.reports.cells import centred, head, level_cell
from lwmeter.reports.forms import Form
from lwmeter.reports.report import Report

_CLAUSES = {
    "measured_source": "B.2.1 (B.4)", "background": "B.2.1 (B.5)", "margin": "B.2.2", "K1": "B.2.2 (B.6)",
    "reference": "A.3.2", "LWb": "A.3.1", "K2": "A.4.1 (A.2)", "A": "A.4.2 (A.3)", "A_by_time": "A.4.3 (A.4)",
    "A_by_surfaces": "A.4.4 (A.5)", "free_field": "A.1", "capped": "B.2.3", "pressure": "B.2.4 (B.7)",
    "LW": "B.2.5 (B.8)", "C1": "5.1 d", "C2": "5.1 d", "Se": "9.2", "LpA": "9.2 (2)", "K": "GB/T 14574",
}  # fmt: skip
_AREA_CLAUSES = {"box": "B.1.2 (B.1)", "full-box": "B.1.3 (B.2)", "cylinder": "B.1.4 (B.3)"}
_LAYOUT = ("source.exhaust", "environment.nearby")


def blocks(report: Report) -> list[Block]:
    return [
        *front_page.page_one(report),
        evidence.page(report, "report"),
        *_pump(report, "numbered"),
        _heading(report, "numbered.environment"),
        Table([1] * 12, [_weather(report), report.pair("environment.floor", 4, 8), _weather_remarks(report)]),
        _heading(report, "numbered.instruments"),
        _instruments(report),
        _heading(report, "numbered.layout"),
        evidence.drawing(report),
        *details.fields(report, _LAYOUT),
        evidence.page(report, "data"),
        _heading(report, "numbered.data"),
        _levels(report),
        *_results(report),
        *_declaration(report),
        evidence.page(report, "setup"),
        *details.fields(report, ["operating.description", "source.mounting"]),
        *details.instruments(report, required=()),
        *details.environment(report, ["environment.altitude", "environment.description"], sketch=False),
        *evidence.positions(report, drawn=True),
        *evidence.closing(report, _clauses(report)),
    ]


def _is_large(report: Report) -> bool:
    return report.plan.surface.shape == "contour"


def _clauses(report: Report) -> dict[str, str]:
    if _is_large(report):
        return _CLAUSES | {"LpA": "8.3.3, 9.3"}
    by_reference = {"K2": "A.3.1 (A.1)"} if report.plan.correction == "reference-source" else {}
    return _CLAUSES | {"S": _AREA_CLAUSES[report.plan.surface.shape]} | by_reference


def _heading(report: Report, key: str) -> Heading:
    return Heading(report.words.plain(key))


def _pump(report: Report, headings: str) -> list[Block]:
    """The pump and how it ran, which the report and the declaration both begin with."""
    pair = report.pair
    rows = [
        [cell for key in keys for cell in pair(key)]
        for keys in (
            ("source.model", "source.maker"),
            ("source.serial", "source.made"),
            ("rated.ultimate_pressure", "rated.pumping_speed"),
            ("rated.power", "rated.speed"),
        )
    ]
    running = [
        [*pair("operating.speed"), *pair("operating.working_pressure")],
        pair("operating.load", 1, 3),
    ]
    return [
        _heading(report, f"{headings}.pump"),
        Table([38, 50, 38, 50], rows),
        _heading(report, f"{headings}.running"),
        Table([38, 50, 38, 50], running),
    ]


def _weather(report: Report) -> list[Cell]:
    return [
        *report.pair("environment.pressure", 2, 2, factor=1000),
        *report.pair("environment.temperature", 2, 2),
        *report.pair("environment.humidity", 3, 1),
    ]


def _weather_remarks(report: Report) -> list[Cell]:
    return report.pair("environment.weather", 4, 8)


def _instruments(report: Report) -> Table:
    keys = ("model", "calibrated_by", "calibrated_on")
    heading = [head(report.words("instrument_name")), *(head(report.words.field(key)) for key in keys)]
    rows = [
        [report.label(f"device.{device}"), *(report.entry(f"{device}.{key}") for key in keys), Cell()]
        for device in details.devices(report)
    ]
    return Table([1] * 5, [[*heading, head(report.words.field("test.remarks"))], *rows], header_rows=1)


def _levels(report: Report) -> Table:
    """The A-weighted readings, with a column for each placement of the reference source."""
    result, words = report.result, report.words
    placements = result.readings.placements() or [0] * (not _is_large(report))
    heading = [head(words("readings.position")), head(words("column.pump")), head(words("column.background"))]
    heading += [
        head(words("column.placement" if number else "column.reference", number=str(number)))
        for number in placements
    ]
    series = [result.readings.series("source"), result.readings.series("background")]
    series += [result.readings.series("reference", number) for number in placements]
    rows = []
    for number, row in readings.position_rows(report, "source").items():
        if callable(row.cells):
            cells = [level_cell(taken[number].level("A") if number in taken else None) for taken in series]
        else:
            cells = [centred(row.cells, len(series))]
        rows.append([*row.leading, *cells])
    # Where no A-levels were read, they are summed from the bands.
    machine = result.mean("A")
    means: list[float | None] = [machine.measured, machine.background] if machine else [None, None]
    for number in placements:
        mean = result.mean("A", "reference", number)
        means.append(mean.measured if mean else None)
    rows.append([Cell(words("mean"), "label", align="center"), *map(level_cell, means)])
    return Table([1] * len(heading), [heading, *rows], header_rows=1)


def _results(report: Report) -> list[Block]:
    result, label, area = report.result, report.label, report.plan.surface.area
    k1, k2a = _corrections(report)
    rows = [[label("K1A"), level_cell(k1)]]
    if area is None:
        if report.plan.predicted_k2 is None:
            report.leave_blank("environment.room")
            report.leave_blank("environment.absorption")
        k2 = Cell() if report.plan.predicted_k2 is None else level_cell(report.plan.predicted_k2)
        rows.append([label("K2A"), k2])
    else:
        rows.insert(0, [label("area"), centred(Number(area, 2))])
        rows.append([label("K2A"), level_cell(k2a)])
        rows.append([label("surface_level"), level_cell(result.surface_LpA)])
    weather = report.words.formula(" + {C1} + {C2}" if result.weather else "")
    if result.weather:
        rows.append([label("normalised"), level_cell(result.weather.total)])
    if area is not None:
        rows.append(
            [
                label("LWA_from_bands" if result.from_bands else "LWA", weather=weather),
                report.answer(result.LWA),
            ]
        )
    rows.append([label("LpA", weather=weather), report.answer(result.LpA_emission)])
    return [
        Table([132, 44], rows),
        *details.fields(report, ["test.remarks"]),
        *front_page.signatures(report),
        Paragraph(
            join(report.words("notes"), _basis(report), separator=report.words.plain("space")), note=True
        ),
    ]


def _corrections(report: Report) -> tuple[float | None, float | None]:
    """K1A and K2A. Of a sum of bands, they are what the bands' own corrections take off it."""
    result = report.result
    means = {
        level.channel: level.source for level in result.each_level() if level.source and level.channel != "A"
    }
    if not result.from_bands or result.surface_LpA is None:
        return result.K1A, result.K2A
    corrected = a_weighted({band: mean.corrected for band, mean in means.items()})
    return a_weighted(
        {band: mean.measured for band, mean in means.items()}
    ) - corrected, corrected - result.surface_LpA


def _basis(report: Report) -> Text:
    """Clauses 10 and 11 want the basic standard named. GB/T 17248.2 needs a nearly free field."""
    k2 = report.plan.predicted_k2 if _is_large(report) else _corrections(report)[1]
    free = report.job.get("environment.correction") == "free-field" if k2 is None else tenths(k2) <= 5
    return report.words("basic_standard", standard="GB/T 17248.2" if free else "GB/T 17248.3")


def _declaration(report: Report) -> list[Block]:
    """Table D.1. Clause 11 wants the levels and their uncertainties in the same type."""
    result, words = report.result, report.words
    declaration = result.declaration
    if not declaration:
        return [Paragraph(words("declaration.none"))]
    rows = [
        [report.label(f"declaration.{name}"), level_cell(declaration[name], verdict, digits=0)]
        for level, uncertainty in (("LWA", "KWA"), ("LpA", "KpA"))
        if level in declaration
        for name, verdict in ((level, result.verdict), (uncertainty, "valid"))
    ]
    deviates = any(finding.severity != INFO for finding in result.findings)
    return [
        evidence.page(report, "declaration"),
        *_pump(report, "plain"),
        Table([1] * 12, [_weather(report), _weather_remarks(report)]),
        _heading(report, "declaration.heading"),
        Table([132, 44], rows),
        Paragraph(words("declaration.basis", standard=report.standard, method=words("method"))),
        Paragraph(_basis(report)),
        *(front_page.conformity(report) if deviates else []),
        Paragraph(words("declaration.note"), note=True),
    ]


FORM = Form(blocks, {"S": "$S_m$", "Se": "$S_WS$", "LpA": "$L_pWSA$"})
