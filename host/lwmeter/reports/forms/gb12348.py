"""A survey of a boundary (GB 12348) and of sensitive buildings (GB 3096), for DL/T 1518 10.3."""

from itertools import groupby

from lwcore.findings import INVALID, VALID
from lwcore.inputs.readings import PERIODS
from lwcore.standards.gb12348.points import Point, points_of
from lwmeter.document import Banner, Block, Cell, Heading, Paragraph, Table, Text, Tone
from lwmeter.document.text import join
from lwmeter.reports import checklist, details, evidence, front_page, readings
from lwmeter.reports.cells import NOTHING, centred, exact, head, level_cell
from lwmeter.reports.forms import Form
from lwmeter.reports.report import SKETCH, Report

_IDENTITY = ("source.name", "test.place", "test.customer", "test.laboratory", "test.date")
_CONDITIONS = (
    "environment.weather", "environment.wind", "environment.temperature", "environment.humidity",
    "source.description", "operating.description", "environment.description", "test.remarks",
)  # fmt: skip
_COLUMNS = {
    "point": 38, "zone": 11, "period": 13, "measured": 17, "background": 20, "correction": 18, "level": 13,
    "limit": 11, "maximum": 19, "verdict": 18,
}  # fmt: skip
_OUTCOMES: dict[bool | None, tuple[str, Tone]] = {
    False: ("fail", "bad"),
    None: ("undecided", "caution"),
    True: ("pass", "good"),
}


def blocks(report: Report) -> list[Block]:
    report.leave_blank(SKETCH)
    return [
        _answer(report),
        *details.fields(report, _IDENTITY),
        *_points(report),
        *front_page.conformity(report),
        *front_page.signatures(report),
        evidence.page(report, "setup"),
        Heading(report.words.plain("conditions")),
        *details.fields(report, _CONDITIONS, [(report.words("details.seconds"), details.durations(report))]),
        Table([38, 138], [[report.label("details.sketch"), Cell(lines=18)]]),
        *details.instruments(report, more=["instrument.windscreen"]),
        evidence.page(report, "readings"),
        *readings.tables(report),
        *_percentiles(report),
        *checklist.blocks(report),
        *evidence.provenance(report),
    ]


def _answer(report: Report) -> Banner:
    words, points = report.words, points_of(report.result)
    if report.result.verdict == INVALID:
        return Banner("bad", words("answer.invalid.headline"), words("survey.invalid"))
    sentences = []
    for passes in (False, None):
        named = [
            words("survey.point", name=_name(report, point), period=words(f"during.{point.period}"))
            for point in points
            if point.passes is passes
        ]
        if named:
            listed = join(*named, separator=words.plain("comma"))
            sentences.append(words(f"survey.{_OUTCOMES[passes][0]}.detail", points=listed))
    periods = {point.period for point in points}
    sentences += [words(f"survey.no_{period}") for period in PERIODS if period not in periods]
    worst = next(passes for passes in _OUTCOMES if any(point.passes is passes for point in points))
    name, tone = _OUTCOMES[worst]
    return Banner(tone, words(f"survey.{name}.headline"), join(*sentences, separator="\n"))


def _name(report: Report, point: Point) -> Text:
    return point.position.name or report.words("survey.unnamed", number=str(point.position.number))


def _points(report: Report) -> list[Block]:
    words = report.words
    points = sorted(points_of(report.result), key=lambda point: (point.position.number, point.period))
    rows = [[head(words(f"survey.column.{name}")) for name in _COLUMNS]]
    for number, group in groupby(points, lambda point: point.position.number):
        same = list(group)
        first, *others = (_cells(report, point) for point in same)
        title = join(str(number), same[0].position.name, separator="  ")
        name = Cell(join(title, words(f"survey.{same[0].kind}"), separator="\n"), "label", rows=len(same))
        rows += [[name, centred(same[0].zone, rows=len(same)), *first], *others]
    table = Table(list(_COLUMNS.values()), rows, header_rows=1, dense=True)
    return [Heading(words.plain("survey.heading")), table, Paragraph(words("survey.rules"), note=True)]


def _percentiles(report: Report) -> list[Block]:
    """Of the readings whose meter gave them."""
    words, names = report.words, report.plan.surface.names
    rows = [
        [
            Cell(join(str(reading.position), names[reading.position - 1], separator="  "), "label"),
            centred(words(f"period.{reading.period}")),
            *(level_cell(level / 100) for level in reading.percentiles),
        ]
        for reading in report.result.readings
        if reading.kind == "source" and reading.percentiles
    ]
    if not rows:
        return []
    heading = [head(words(f"survey.column.{name}")) for name in ("point", "period")]
    heading += [head(words.formula(f"$L_{percent}$ / dB")) for percent in (10, 50, 90)]
    return [
        Heading(words.plain("survey.percentiles")),
        Table([3, 1, 1, 1, 1], [heading, *rows], header_rows=1),
    ]


def _cells(report: Report, point: Point) -> list[Cell]:
    invalid = report.result.verdict == INVALID
    name, tone = _OUTCOMES[point.passes]
    maximum = level_cell(point.maximum).text
    if point.maximum_limit is not None:
        maximum = join(maximum, exact(point.maximum_limit), separator=" / ")
    return [
        centred(report.words(f"period.{point.period}")),
        level_cell(point.measured),
        level_cell(point.background),
        level_cell(None if point.correction is None else -point.correction, digits=0),
        level_cell(point.rounded, INVALID if invalid else VALID, digits=0),
        centred(exact(point.limit)),
        centred(maximum),
        centred(NOTHING) if invalid else Cell(report.words(f"outcome.{name}"), align="center", tone=tone),
    ]


FORM = Form(blocks)
