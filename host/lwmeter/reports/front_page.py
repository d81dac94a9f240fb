"""Page one: the result, the verdict, pass or fail, and the statement of conformity."""

import re

from lwcore.findings import INFO, INVALID, UPPER_BOUND, VALID, WARNING, Finding
from lwcore.judging.outcome import MET, NOT_SHOWN, TESTER
from lwcore.judging.result import Comparison
from lwcore.standards.gb9068.work_stations import stations_of
from lwmeter.document import Banner, Block, Cell, Heading, Number, Paragraph, Table, Text, Tone, markup
from lwmeter.document.text import join
from lwmeter.reports import details
from lwmeter.reports.bands import Row, band_tables, key_to_marks, label_column, level_row, power_row
from lwmeter.reports.cells import NOTHING, TONES, exact, head, level_cell, marked
from lwmeter.reports.report import Report
from lwmeter.text.findings import message

_IDENTITY = (
    "source.name", "source.model", "source.maker", "source.serial",
    "test.customer", "test.laboratory", "test.place", "test.date",
)  # fmt: skip
_COUNTED = {"met": MET, "unshown": NOT_SHOWN, "unanswered": TESTER}
_SYMBOLS_IN_MESSAGES = {"LWA": "$L_WA$", "K1": "$K_1$", "K2": "$K_2$"}
_OUTCOMES: dict[bool | None, tuple[str, Tone]] = {
    False: ("fail", "bad"),
    None: ("undecided", "caution"),
    True: ("pass", "good"),
}  # the worst first


def page_one(report: Report) -> list[Block]:
    return [
        _answer(report),
        *_against_limits(report),
        *details.fields(report, _IDENTITY),
        *_results(report),
        *_declaration(report),
        *conformity(report),
        *signatures(report),
    ]


def conformity(report: Report) -> list[Block]:
    """The statement, every deviation with its clause, and then what is merely worth knowing."""
    words, findings = report.words, list(report.result.findings)
    deviations = _deviations(report)
    states = [outcome.state for outcome in report.result.requirements]
    case = report.result.verdict
    if case == VALID and not deviations:
        case = "full" if set(states) == {MET} else "so_far"
    elif case == VALID and (NOT_SHOWN in states or TESTER in states):
        case = "valid_so_far"
    statement = words(f"conformity.{case}", standard=report.standard, method=words("method"))
    blocks: list[Block] = [Heading(words.plain("conformity.heading")), Paragraph(statement)]
    if deviations:
        heading = [head(words(f"conformity.{name}")) for name in ("clause", "deviation", "effect")]
        rows = [_deviation(report, finding) for finding in deviations if finding.code != "value-overridden"]
        if overrides := report.measurement.overrides:  # in one line, however many they are
            keys = join(*(override.key for override in overrides), separator=words.plain("comma"))
            rows.append(
                [Cell(NOTHING), Cell(words("overrides.deviation", keys=keys)), Cell(words("effect.warning"))]
            )
        blocks.append(Table([24, 124, 28], [heading, *rows], header_rows=1))
    if NOT_SHOWN in states or TESTER in states:
        counts = {name: exact(states.count(state)) for name, state in _COUNTED.items()}
        blocks.append(Paragraph(words("conformity.open", total=exact(len(states)), **counts)))
    for finding in findings:
        if finding.severity == INFO:
            key = "conformity.note_on" if finding.clause else "conformity.note"
            note = words(key, clause=clause(report, finding.clause), note=_in_words(report, finding))
            blocks.append(Paragraph(note, note=True))
    return blocks


def signatures(report: Report) -> list[Block]:
    def line(who: str, date: Cell) -> list[Cell]:
        return [*report.pair(who), report.label("signature"), Cell(lines=2), report.label("date"), date]

    rows = [line("test.operator", Cell()), line("test.reviewer", report.entry("test.reviewed_on"))]
    return [Table([24, 44, 20, 44, 14, 30], rows)]


def _deviations(report: Report) -> list[Finding]:
    return [finding for finding in report.result.findings if finding.severity != INFO]


def _deviation(report: Report, finding: Finding) -> list[Cell]:
    effect = "part-" if finding.channels and finding.severity not in (WARNING, report.result.verdict) else ""
    if effect and not finding.bands:
        effect = "weighted-"
    return [
        Cell(clause(report, finding.clause) or NOTHING),
        Cell(_in_words(report, finding)),
        Cell(report.words(f"effect.{effect}{finding.severity}"), tone=TONES.get(finding.severity)),
    ]


def clause(report: Report, number: str) -> str:
    return number.replace("Annex", report.words.plain("annex"))


def with_symbols(sentence: str) -> Text:
    parts = re.split(rf"\b({'|'.join(_SYMBOLS_IN_MESSAGES)})\b", sentence)
    return join(*(markup(_SYMBOLS_IN_MESSAGES[p]) if p in _SYMBOLS_IN_MESSAGES else p for p in parts))


def _in_words(report: Report, finding: Finding) -> Text:
    """With no advice: that is for the technician, and the report is for the customer."""
    return with_symbols(message(finding, report.words.language, advice=False))


def _declaration(report: Report) -> list[Block]:
    """ISO 4871's two numbers. GB/T 21271 has a form of its own for them."""
    declared = report.result.declaration
    if not declared or report.job.method.startswith("gb21271"):
        return []
    pairs = [
        report.words(
            "declared.pair",
            symbol=report.words.symbols[name],
            relation="≤" if report.result.verdict == UPPER_BOUND else "=",
            level=exact(declared[name]),
            uncertainty=exact(declared["K" + name[1:]]),
        )
        for name in ("LWA", "LpA")
        if name in declared
    ]
    return [Table([76, 100], [[report.label("declared.label"), Cell(join(*pairs, separator="\n"))]])]


def _answer(report: Report) -> Banner:
    result, words = report.result, report.words
    name, value = ("LWA", result.LWA)
    if result.LWA is None and result.LpA_emission is not None:
        name, value = "LpA", result.LpA_emission
    if value is None:
        return Banner("bad", words("answer.invalid.headline"), words("answer.nothing"))
    values: dict[str, Text] = {"symbol": words.symbols[name], "level": marked(value, digits=result.decimals)}
    sentences = [words(f"answer.{report.standing}.detail", quantity=words(f"answer.{name}"), **values)]
    if result.least and result.verdict == UPPER_BOUND:
        sentences.append(words("answer.bands_only"))
    if report.standing == VALID:
        sentences.append(
            words("answer.with_deviations" if _deviations(report) else "answer.without_deviations")
        )
    lines: list[Text] = [join(*sentences, separator=words.plain("space"))]
    if result.verdict != INVALID:
        lines.append(_uncertainty(report))
    headline = words(f"answer.{report.standing}.headline", **values)
    return Banner(TONES[report.standing], headline, join(*lines, separator="\n"))


def _uncertainty(report: Report) -> Text:
    result = report.result
    if result.sigma is None or result.uncertainty is None:
        return report.words("answer.no_uncertainty")
    key = "answer.uncertainty_of_bound" if result.verdict == UPPER_BOUND else "answer.uncertainty"
    return report.words(key, expanded=Number(result.uncertainty), deviation=Number(result.sigma))


def _against_limits(report: Report) -> list[Block]:
    comparisons = report.result.comparisons
    if not comparisons:
        return []
    outcome, tone = next(_OUTCOMES[p] for p in _OUTCOMES if any(c.passes is p for c in comparisons))
    lines = [_compared(report, comparison) for comparison in comparisons]
    return [Banner(tone, report.words(f"outcome.{outcome}"), join(*lines, separator="\n"))]


def _compared(report: Report, comparison: Comparison) -> Text:
    words, result = report.words, report.result
    kind, name = comparison.name.split(".")
    limit = words(f"compared.{kind}", value=exact(comparison.limit))
    if comparison.level is None or result.verdict == INVALID:
        return words("compared.impossible", symbol=words.symbols[name], limit=limit)
    partial = comparison.passes is None and result.earned(under=True) is None
    return words(
        "compared.partial" if partial else f"compared.{_OUTCOMES[comparison.passes][0]}",
        symbol=words.symbols[name],
        relation="≤" if result.verdict == UPPER_BOUND else "≥" if result.least else "=",
        level=Number(comparison.level, result.decimals),
        limit=limit,
    )


def _results(report: Report) -> list[Block]:
    result, words = report.result, report.words
    blocks: list[Block] = []
    if report.plan.bands:
        blocks += band_tables(report, label_column(report), _band_rows(report), ["A", *report.plan.bands])
    rows = []
    if result.LWA is not None and result.LpA_emission is not None:
        surface = report.plan.emission_surface
        distance = exact(surface.distance or 0) if surface else ""
        rows.append([report.label("results.emission", distance=distance), report.answer(result.LpA_emission)])
    for station in report.plan.stations:
        mean = stations_of(result).get(station.number)
        label = report.label("results.station", number=str(station.number), name=station.name)
        verdict = VALID
        if mean and mean.margin is not None and result.rule.too_close(mean.margin):
            verdict = UPPER_BOUND
        if result.verdict == INVALID:
            verdict = INVALID
        rows.append([label, level_cell(mean.corrected if mean else None, verdict)])
    if rows:
        blocks.append(Table([136, 40], rows))
    return [Heading(words.plain("results.heading")), *blocks, *key_to_marks(report)] if blocks else []


def _band_rows(report: Report) -> list[Row]:
    result = report.result
    if any(level.power is not None for level in result.each_level()) or result.LpA_emission is None:
        rows = [power_row(report, [report.label("results.power")])]
    else:
        rows = [
            level_row(report, [report.label("results.pressure")], lambda level: level.pressure, judged=True)
        ]
    sigmas = {level.channel: level.sigma for level in result.each_level()} | {"A": result.sigma}
    if any(sigmas[band] for band in report.plan.bands):
        rows.append(Row([report.label("results.sigma")], lambda channel: level_cell(sigmas[channel])))
    return rows
