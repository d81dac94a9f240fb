"""GB/T 4980: the report of Table D.2 and the record of Table D.1, for clauses 6 and 7."""

from dataclasses import replace

from lwcore.acoustics.levels import decibels
from lwcore.surfaces import box as boxes
from lwmeter.document import Block, Cell, Number, Table
from lwmeter.reports import details, evidence, front_page, readings
from lwmeter.reports.acoustic_data import of_machine
from lwmeter.reports.bands import (
    Row,
    band_tables,
    form_channels,
    key_to_marks,
    label_column,
    level_row,
    power_row,
)
from lwmeter.reports.cells import NOTHING, centred, exact, head, level_cell
from lwmeter.reports.forms import Form
from lwmeter.reports.report import Report

_DUTY = ("speed", "suction_pressure", "discharge_pressure", "flow")
_LAST_BASIC = 9
_CLAUSES = {
    "S": "4.4.2 (1)", "corrected": "5.2.1 (2)", "LW": "5.2.2 (3)", "reference": "5.3.2.3", "LWb": "5.3.2.3",
    "free_field": "4.2.1", "K2": "5.3.2.3 (4)", "Se": "B.2 (B.2)", "LpA": "B.2 (B.1)",
}  # fmt: skip
_ANNEX_E = {"A": "E.3 (E.1)", "K2": "E.4 (E.2)"}


def blocks(report: Report) -> list[Block]:
    indoors = report.job.get("environment.room") or report.job.get("environment.wind") is None
    surroundings = ["environment.room" if indoors else "environment.wind"]
    clauses = _CLAUSES | (_ANNEX_E if report.plan.correction == "absorption" else {})
    return [
        *front_page.page_one(report),
        evidence.page(report, "report"),
        *_test_report(report),
        evidence.page(report, "record"),
        *_record(report),
        evidence.page(report, "levels"),
        *_levels(report),
        evidence.page(report, "setup"),
        *details.instruments(report, required=("model", "maker", "serial")),
        *details.environment(report, surroundings),
        *evidence.positions(report, drawn=True),
        *evidence.closing(report, clauses, elsewhere=("source", "background")),
    ]


def _test_report(report: Report) -> list[Block]:
    """Table D.2."""
    result, pair, label = report.result, report.pair, report.label
    statement = report.words(
        f"statement.{result.verdict}", standard=report.standard, method=report.words("method")
    )
    machine = [
        [Cell(statement, columns=5, lines=2)],
        [label("compressor", rows=2), *pair("source.name"), *pair("source.maker")],
        [*pair("source.model"), *pair("source.serial")],
        [label("driver"), *pair("driver.name"), *pair("driver.model")],
    ]
    duty = [[head(report.words(name)) for name in ("item", "rated", "operating")]]
    duty += [[*pair(f"rated.{name}"), report.entry(f"operating.{name}")] for name in _DUTY]
    power = [power_row(report, [label("power")])]
    people = [
        [*pair(who), replace(label("date"), lines=2), report.entry(when)]
        for who, when in (("test.operator", "test.date"), ("test.reviewer", "test.reviewed_on"))
    ]
    return [
        Table([24, 24, 50, 28, 50], machine),
        Table([48, 64, 64], duty),
        Table(
            [112, 64],
            [[label("LWA"), report.answer(result.LWA)], [label("LpA"), report.answer(result.LpA_emission)]],
        ),
        *band_tables(report, label_column(report), power, form_channels(report, "125")),
        *key_to_marks(report),
        Table([24, 74, 28, 50], people),
    ]


def _record(report: Report) -> list[Block]:
    """Table D.1, on a grid of 24 columns."""
    pair, label = report.pair, report.label
    rows = [
        [label("compressor", 3, 8), *pair("source.maker", 5, 16)],
        [*pair("source.name", 5, 6), *pair("source.model", 4, 6)],
        [*pair("source.overall_size", 5, 6), *pair("source.serial", 4, 6)],
        [label("item", 7), label("rated", 7), label("operating", 7)],
        *([*pair(f"rated.{name}", 7, 7), report.entry(f"operating.{name}", 7)] for name in _DUTY),
        [label("driver", 3, 2), *pair("driver.name", 5, 6), *pair("driver.model", 4, 6)],
        [*pair("driver.speed", 5, 6), *pair("driver.power", 4, 6)],
        *_sizes(report),
        [
            label("weather", 3),
            *pair("environment.pressure", 5, 2),
            *pair("environment.temperature", 4, 2),
            *pair("environment.humidity", 6, 2),
        ],
        *_instruments(report),
        [label("reflections", 3, 3), *pair("environment.floor", 7, 14)],
        pair("environment.nearest_wall", 7, 14),
        pair("environment.description", 7, 14),
    ]
    closing = [
        [label("other", 3), report.entry("test.remarks", 21)],
        [*pair("test.operator", 3, 5), *pair("test.date", 3, 5), *pair("test.place", 3, 5)],
    ]
    return [Table([1] * 24, rows, dense=True), evidence.drawing(report), Table([1] * 24, closing, dense=True)]


def _sizes(report: Report) -> list[list[Cell]]:
    box, surface = report.plan.box, report.plan.surface
    assert box is not None and surface.area is not None

    def symbols(*templates: str) -> list[Cell]:
        return [Cell(report.words.formula(each), "label", 2, align="center") for each in templates]

    lengths = (box.length, box.width, box.height, *boxes.sides(surface))
    return [
        [
            report.label("box", 3, 2),
            *symbols("{l1}", "{l2}", "{l3}"),
            report.label("surface", 4, 2),
            *symbols("2{a}", "2{b}", "{c}"),
            Cell(report.words("area"), "label", 5, align="center"),
        ],
        [*(centred(exact(length, 3), 2) for length in lengths), centred(Number(surface.area, 2), 5)],
    ]


def _instruments(report: Report) -> list[list[Cell]]:
    rows = []
    for device in ("microphone", "instrument", "analyser", "calibrator"):
        optional = device in ("microphone", "analyser")  # they may be parts of the sound level meter
        model = report.entry(f"{device}.model", 6, optional=optional)
        rows.append(
            [
                report.label(f"model.{device}", 5),
                model,
                *report.pair(f"{device}.serial", 4, 6, optional=optional),
            ]
        )
    rows.append(report.pair("instrument.other", 5, 16))
    rows.append([report.label("calibrated", 5), details.calibration(report, 16)])
    rows[0].insert(0, report.label("instruments", 3, len(rows)))
    return rows


def _levels(report: Report) -> list[Block]:
    """Table D.1, continued."""
    result, label = report.result, report.label
    background, measured = (readings.position_rows(report, kind) for kind in ("background", "source"))
    basic = {number: row for number, row in measured.items() if number <= _LAST_BASIC}
    additional = {number: row for number, row in measured.items() if number > _LAST_BASIC}
    rows = _grouped(report, "background", background)
    rows += _grouped(report, "basic", basic)
    rows += _grouped(report, "additional", additional, "not_needed")
    rows += [
        level_row(report, [label("K", 2)], lambda level: level.k2),
        level_row(report, [label("mean", 2)], of_machine(lambda mean: mean.corrected)),
        Row([label("area_term", 2)], Number(decibels(report.plan.surface.area or 1))),
        power_row(report, [label("power", 2)]),
        Row(
            [label("emission", 2)],
            lambda channel: (
                report.level(result.LpA_emission, report.standing) if channel == "A" else level_cell(None)
            ),
        ),
    ]
    leading = [(report.words("item"), 32.0), (report.words("readings.position"), 14.0)]
    return [
        *band_tables(report, leading, rows, form_channels(report, "125")),
        *key_to_marks(report),
        *readings.corrections(report, ("source", 0, "")),
        *readings.notes(report),
    ]


def _grouped(
    report: Report, label: str, rows: dict[int, Row], otherwise: str = "readings.missing"
) -> list[Row]:
    """Rows under one label, which stands beside them. `otherwise` is said if there are none."""
    first, *others = list(rows.values()) or [Row([centred(NOTHING)], report.words(otherwise))]
    return [Row([report.label(label, rows=1 + len(others)), *first.leading], first.cells), *others]


FORM = Form(
    blocks, {"K2": "$K$", "corrected": "$~L_p$", "pressure": "$~L_pf$", "LWb": "$L_Wb$", "Se": "$S_b$"}
)
