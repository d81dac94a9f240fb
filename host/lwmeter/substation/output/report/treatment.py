"""The report's page on what each failing receiver needs, and what would give it."""

from lwcore.acoustics.bands import OCTAVES
from lwmeter.document import Block, Cell, Heading, Paragraph, Table, Text
from lwmeter.reports.cells import NOTHING, head, marked
from lwmeter.reports.words import Words
from lwmeter.substation.assessment.receiver_levels import Prediction
from lwmeter.substation.output import wording
from lwmeter.substation.output.report.cells import octave_head, octave_row, page
from lwmeter.substation.treatment.needs import Measure, Need

_SUGGESTED = 2  # entries for each measure


def blocks(prediction: Prediction, words: Words) -> list[Block]:
    needs = [Need(prediction, outcome) for outcome in prediction.outcomes if not outcome.passes]
    if not needs:
        return []
    parts: list[Block] = [page(words, "needs"), Paragraph(words("needs.introduction"))]
    for need in needs:
        verdict = need.verdict
        point, period = wording.point(verdict, words.language), words(f"period.{verdict.period}")
        rows = [octave_row(words(f"needs.{name}"), values) for name, values in need.rows().items()]
        parts += [
            Heading(words.plain("needs.heading", point=point, period=period)),
            Paragraph(
                words("needs.hopeless")
                if need.weighted is None
                else words("needs.weighted", reduction=marked(need.weighted))
            ),
            Table([56, *[15] * len(OCTAVES)], [octave_head(words), *rows], header_rows=1),
            *_treatments(need, words),
        ]
    return parts


def _treatments(need: Need, words: Words) -> list[Block]:
    rows = [[head(words(f"needs.{name}")) for name in ("source", "measure", "entries")]]
    for treatment in need.treatments:
        names = "\n".join(
            f"{wording.source(share.source, words.language)}, {share.percent_of(need.verdict):.0f} %"
            for share in treatment.shares
        )
        cells = [
            [Cell(wording.measure(one, words.language)), Cell(_entries(one, words))]
            for one in treatment.measures
        ]
        cells[0].insert(0, Cell(names, "label", rows=len(cells)))
        rows += cells
    return [Table([38, 56, 82], rows, header_rows=1, dense=True)] if len(rows) > 1 else []


def _entries(measure: Measure, words: Words) -> Text:
    if not measure.family:
        return NOTHING
    names = "\n".join(f"{one.id}  {one.name(words.language)}" for one in measure.entries[:_SUGGESTED])
    return names or words("needs.no_entry")
