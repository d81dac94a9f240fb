"""The prediction report: the verdict, the maps, each receiver's working, and what went in."""

from collections.abc import Callable
from functools import partial

from lwcore import VERSION
from lwmeter.document import Banner, Block, Cell, Document, Heading, Paragraph, Table, Text
from lwmeter.document.text import join
from lwmeter.reports.cells import exact, marked
from lwmeter.reports.words import Words
from lwmeter.substation.assessment import noise_map
from lwmeter.substation.assessment.receiver_levels import Prediction
from lwmeter.substation.model.site import HOURS, ISO
from lwmeter.substation.output import wording
from lwmeter.substation.output.maps import extent, figure, sheet
from lwmeter.substation.output.report import comparison, inputs, receivers, treatment
from lwmeter.substation.output.report.cells import page, verdict_table
from lwmeter.substation.reading.site_keys import DETAILS

_PAGE_POINTS, _HALF_PAGE_POINTS = 150, 130  # along a map's longer side


def build(
    prediction: Prediction,
    before: Prediction | None,
    map_height: float,
    language: str,
    progress: Callable[[float], None] = lambda _: None,
) -> Document:
    words, site = Words(language, "substation"), prediction.site

    def advance(number: int, done: float) -> None:
        """The maps take nearly all the time."""
        progress((number + done) / (3 if before else 1))

    whole = sheet.PAGE.filled_by(extent.of(site))
    levels = noise_map.compute(site, map_height, _PAGE_POINTS, whole, partial(advance, 0))
    blocks = _first_page(prediction, words)
    for period in reversed(HOURS):
        picture = figure.draw(site, levels[period], prediction.outcomes, language, sheet.PAGE)
        blocks += [page(words, f"map_{period}"), picture, Paragraph(words("map.note"), note=True)]
    if before:
        blocks += [*comparison.blocks(before, prediction, words), page(words, "both_maps")]
        period, shared = before.decisive.decisive.period, extent.of(site, before.site)
        for number, (key, one) in enumerate((("before", before), ("after", prediction)), 1):
            levels = noise_map.compute(
                one.site,
                map_height,
                _HALF_PAGE_POINTS,
                sheet.HALF_PAGE.filled_by(shared),
                partial(advance, number),
            )
            lead = words.plain(f"comparison.{key}")
            blocks.append(
                figure.draw(one.site, levels[period], one.outcomes, language, sheet.HALF_PAGE, lead)
            )
    blocks += [
        *treatment.blocks(prediction, words),
        *receivers.blocks(prediction, words),
        *inputs.blocks(site, words, before.site.inputs if before else []),
    ]
    standards = ["DL/T 1518-2016", "ISO 9613-2:1996" * (site.method.model == ISO)]
    subtitle = " · ".join(filter(None, [*standards, site.details.get("name")]))
    footer = words.plain("footer", version=VERSION, digest=site.inputs[0].sha256)
    stamp = words.plain("assumed") if site.drawing.get("assumed") else None
    return Document(
        words.plain("title"), language, blocks, subtitle, footer, ("caution", stamp) if stamp else None
    )


def _first_page(prediction: Prediction, words: Words) -> list[Block]:
    site = prediction.site
    pairs = [[Cell(words(f"site.{key}"), "label"), Cell(site.details.get(key, ""))] for key in DETAILS]
    additions = words.plain("semicolon").join(words.plain(f"addition.{one}.name") for one in site.additions)
    rows = [
        [pairs[0][0], Cell(pairs[0][1].text, columns=3)],
        pairs[1] + pairs[2],
        pairs[3] + pairs[4],
        [Cell(words("site.model"), "label"), Cell(wording.model(site, words.language), columns=3)],
        [Cell(words("site.additions"), "label"), Cell(additions or words("site.no_additions"), columns=3)],
    ]
    notes = [wording.note(note, words.language) for note in prediction.notes()]
    return [
        banner(prediction, words),
        Table([28, 60, 28, 60], rows),
        Heading(words.plain("verdicts.heading")),
        verdict_table([verdict for one in prediction.outcomes for verdict in one.worst.values()], words),
        Paragraph(words("verdicts.note"), note=True),
        *([Heading(words.plain("notes"))] if notes else []),
        *map(Paragraph, notes),
    ]


def banner(prediction: Prediction, words: Words) -> Banner:
    """A pass that rests on assumed values is not shown in green."""
    outcome = prediction.decisive
    verdict, case = outcome.decisive, "passes" if prediction.passes else "fails"
    sentences: list[Text] = []
    if verdict.judged is not None and verdict.shown_margin is not None:
        values: dict[str, Text] = {
            "point": wording.point(verdict, words.language),
            "period": words(f"during.{verdict.period}"),
            "level": marked(verdict.judged),
            "limit": exact(verdict.limit),
            "margin": marked(abs(verdict.shown_margin)),
        }
        sentences.append(words(f"answer.{case}.detail", **values))
    if verdict.energy:
        loudest = outcome.ranking(verdict)[0]
        name, percent = wording.source(loudest.source, words.language), f"{loudest.percent_of(verdict):.0f}"
        sentences.append(words("answer.loudest", name=name, percent=percent))
    detail = join(*sentences, separator=words.plain("space"))
    if prediction.passes and prediction.site.drawing.get("assumed"):
        return Banner("caution", words("answer.assumed"), detail)
    return Banner("good" if prediction.passes else "bad", words(f"answer.{case}.headline"), detail)
