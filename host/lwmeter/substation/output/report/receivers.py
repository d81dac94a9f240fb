"""The report's working for each receiver: its floors, its sources in rank, and every attenuation term."""

from lwcore.acoustics.bands import OCTAVES
from lwmeter.document import Block, Cell, Heading, Number, Paragraph, Table
from lwmeter.reports.cells import centred, head, level_cell
from lwmeter.reports.words import Words
from lwmeter.substation.assessment.receiver_levels import Outcome, Prediction
from lwmeter.substation.model import spectra
from lwmeter.substation.model.site import HOURS
from lwmeter.substation.output import reflections, wording
from lwmeter.substation.output.report.cells import octave_head, octave_row, page, verdict_table
from lwmeter.substation.propagation.attenuation import TERMS


def blocks(prediction: Prediction, words: Words) -> list[Block]:
    parts: list[Block] = [page(words, "receivers"), Paragraph(words("working.introduction"))]
    for outcome in prediction.outcomes:
        verdict = outcome.decisive
        where = words(
            "working.at", point=wording.point(verdict, words.language), place=wording.place(verdict)
        )
        parts.append(Heading(wording.receiver(outcome.receiver, words.language)))
        if outcome.receiver.floors > 1:
            parts.append(verdict_table(outcome.by_floor(), words))
        parts += [
            Paragraph(where),
            _ranking(prediction, outcome, words),
            *_reflections(prediction, outcome, words),
            _octaves(prediction, outcome, words),
        ]
    return parts


def _ranking(prediction: Prediction, outcome: Outcome, words: Words) -> Table:
    verdict = outcome.decisive
    symbols = [words(f"term.{name}") for name in ("LWA", *TERMS, "LA")]
    periods = [words(f"period.{period}") for period in HOURS]
    rows = [[*map(head, [words("column.source"), *symbols, *periods]), head("%")]]
    for share in outcome.ranking(verdict):
        terms = prediction.weighted_terms(share, verdict)
        levels = map(spectra.a_level, (share.bands, *map(share.average, HOURS)))
        rows.append(
            [
                Cell(wording.source(share.source, words.language), "label"),
                *map(level_cell, (spectra.a_level(share.source.power), *terms.values(), *levels)),
                centred(Number(share.percent_of(verdict), 0)),
            ]
        )
    return Table([44, *[12] * (len(rows[0]) - 1)], rows, header_rows=1, dense=True)


def _reflections(prediction: Prediction, outcome: Outcome, words: Words) -> list[Table]:
    rows = [
        [
            Cell(line.source, "label"),
            Cell(line.surfaces),
            level_cell(line.level),
            centred(Number(line.percent, 0)),
        ]
        for line in reflections.strongest(prediction, outcome, words.language)
    ]
    heading = [*(head(words(key)) for key in ("column.source", "column.reflected", "term.LA")), head("%")]
    return [Table([44, 108, 12, 12], [heading, *rows], header_rows=1, dense=True)] if rows else []


def _octaves(prediction: Prediction, outcome: Outcome, words: Words) -> Table:
    """The loudest source term by term, and then all sources together."""
    verdict = outcome.decisive
    loudest = outcome.ranking(verdict)[0]
    terms = prediction.terms(loudest, verdict)
    rows = [octave_row(words("term.LW"), map(spectra.level, loudest.source.power))]
    rows += [octave_row(words(f"term.{name}"), terms[name]) for name in TERMS]
    rows.append(octave_row(words("term.Lp"), map(spectra.level, loudest.bands)))
    rows[0].insert(0, Cell(wording.source(loudest.source, words.language), "label", rows=len(rows)))
    total = map(spectra.level, outcome.bands(verdict.point))
    rows.append([Cell(words("working.all"), "label"), *octave_row(words("term.Lp"), total)])
    heading = [head(words("column.source")), *octave_head(words)]
    return Table([44, 24, *[13.5] * len(OCTAVES)], [heading, *rows], header_rows=1, dense=True)
