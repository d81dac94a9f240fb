"""The tables and cells that the prediction report's parts share."""

from collections.abc import Iterable
from itertools import groupby

from lwcore.acoustics.bands import OCTAVES
from lwmeter.document import Cell, Heading, Table, Text
from lwmeter.reports.cells import centred, exact, head, level_cell
from lwmeter.reports.words import Words
from lwmeter.substation.assessment.receiver_levels import Verdict
from lwmeter.substation.output import wording


def page(words: Words, key: str) -> Heading:
    return Heading(words.plain(f"page.{key}.heading"), 1, words.plain(f"page.{key}.tab"))


def outcome_cell(passes: bool, words: Words) -> Cell:
    return Cell(
        words("outcome.pass" if passes else "outcome.fail"), align="center", tone="good" if passes else "bad"
    )


def octave_head(words: Words) -> list[Cell]:
    return [head(words("column.octave")), *map(head, OCTAVES)]


def octave_row(label: Text, levels: Iterable[float | None]) -> list[Cell]:
    return [Cell(label, "label"), *map(level_cell, levels)]


def verdict_table(verdicts: list[Verdict], words: Words) -> Table:
    names = (
        "receiver",
        "zone",
        "period",
        "contribution",
        "background",
        "level",
        "increase",
        "limit",
        "margin",
        "verdict",
    )
    rows = [[head(words(f"column.{name}")) for name in names]]
    for (receiver, name), group in groupby(
        verdicts, lambda one: (one.receiver, wording.point(one, words.language))
    ):
        periods = [_verdict_cells(verdict, words) for verdict in group]
        periods[0][:0] = [Cell(name, "label", rows=len(periods)), centred(receiver.zone, rows=len(periods))]
        rows += periods
    return Table([36, 12, 14, 16, 22, 14, 17, 13, 16, 16], rows, header_rows=1)


def _verdict_cells(verdict: Verdict, words: Words) -> list[Cell]:
    return [
        centred(words(f"period.{verdict.period}")),
        *map(level_cell, (verdict.contribution, verdict.background, verdict.level, verdict.increase)),
        centred(exact(verdict.limit)),
        level_cell(verdict.shown_margin),
        outcome_cell(verdict.passes, words),
    ]
