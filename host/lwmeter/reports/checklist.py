"""The standard's requirements, one by one, each with what became of it."""

from lwcore.judging.outcome import BROKEN, MET, NOT_SHOWN, TESTER, Outcome
from lwmeter.document import Block, Cell, Heading, Paragraph, Table, Text, Tone
from lwmeter.document.text import join
from lwmeter.reports.cells import head
from lwmeter.reports.front_page import clause, with_symbols
from lwmeter.reports.report import Report
from lwmeter.text import checklist
from lwmeter.text.rules import wording

_TONES: dict[str, Tone | None] = {MET: "good", BROKEN: "bad", NOT_SHOWN: "caution", TESTER: None}


def blocks(report: Report) -> list[Block]:
    words = report.words
    heading = [head(words(f"checklist.{name}")) for name in ("clause", "requirement", "state")]
    rows = [_row(report, outcome) for outcome in report.result.requirements]
    return [
        Heading(words.plain("page.checklist.heading"), 1, words.plain("page.checklist.tab")),
        Paragraph(words("checklist.introduction", standard=report.standard)),
        Table([22, 126, 28], [heading, *rows], header_rows=1, dense=True),
    ]


def _row(report: Report, outcome: Outcome) -> list[Cell]:
    words, language = report.words, report.words.language
    lines = [
        with_symbols(wording(outcome.terms.name, outcome.terms.limits, language)),
        with_symbols(checklist.evidence(outcome, language, keys=False)),
        _lacking(report, outcome),
    ]
    return [
        Cell(clause(report, outcome.terms.clause)),
        Cell(join(*lines, separator="\n")),
        Cell(words(f"checklist.{outcome.state}"), align="center", tone=_TONES[outcome.state]),
    ]


def _lacking(report: Report, outcome: Outcome) -> Text:
    """By the names that the forms have for them, where there are few enough to be worth naming."""
    words, keys = report.words, list(dict.fromkeys(outcome.lacking))
    if not keys:
        return ""
    if outcome.terms.name.endswith("_recorded") or any(f"field.{key}" not in words for key in keys):
        return words(
            "checklist.blanks" if outcome.terms.name.endswith("_recorded") else "checklist.unrecorded"
        )
    names = (words.plain(f"field.{key}").partition(" / ")[0] for key in keys)
    return words("checklist.lacking", names=join(*names, separator=words.plain("comma")))
