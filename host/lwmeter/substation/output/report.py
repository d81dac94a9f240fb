"""The prediction report: the verdict, the maps, each receiver's working, and what went in."""

from lwcore import VERSION
from lwcore.levels import OCTAVES
from lwmeter.document import Banner, Block, Cell, Document, Heading, Paragraph, Table, Text
from lwmeter.document.text import join
from lwmeter.reports.cells import centred, exact, head, level_cell, marked
from lwmeter.reports.words import Words
from lwmeter.substation.assessment import noise_map
from lwmeter.substation.assessment.receiver_levels import Prediction, changes
from lwmeter.substation.model.site import HOURS, Site
from lwmeter.substation.output import drawing, report_inputs, report_receivers, wording
from lwmeter.substation.output.report_cells import octave_head, octave_row, outcome_cell, page, verdict_table
from lwmeter.substation.reading.site_keys import DETAILS
from lwmeter.substation.treatment.needs import Need

_MAP_POINTS = 140
_MAP_MM = 82  # so that two fit on a page
_SUGGESTED = 3  # entries of each family


def build(prediction: Prediction, before: Prediction | None, map_height: float, language: str) -> Document:
    words, site = Words(language, "substation"), prediction.site
    maps = _Maps(words, map_height, noise_map.extent_of(site, *([before.site] if before else [])))
    blocks = [
        *_first_page(prediction, words),
        page(words, "maps"),
        *(maps.figure(site, period) for period in reversed(HOURS)),
        Paragraph(words("map.note"), note=True),
        *(_before_and_after(before, prediction, maps, words) if before else ()),
        *_treatment(prediction, words),
        *report_receivers.blocks(prediction, words),
        *report_inputs.blocks(site, words, before.site.inputs if before else []),
    ]
    subtitle = " · ".join(filter(None, ["DL/T 1518-2016", site.details.get("name")]))
    footer = words.plain("footer", version=VERSION, digest=site.inputs[0].sha256)
    return Document(words.plain("title"), language, blocks, subtitle, footer)


class _Maps:
    """All of one extent and height. A map is the slow part of a report, so none is computed twice."""

    def __init__(self, words: Words, height: float, extent: noise_map.Extent) -> None:
        self._language, self._height, self._extent = words.language, height, extent
        self._made: dict[Site, dict[str, noise_map.NoiseMap]] = {}

    def figure(self, site: Site, period: str) -> Block:
        if site not in self._made:
            self._made[site] = noise_map.compute(site, self._height, _MAP_POINTS, self._extent)
        return drawing.figure(site, self._made[site][period], self._language, _MAP_MM)


def _first_page(prediction: Prediction, words: Words) -> list[Block]:
    details = prediction.site.details
    pairs = [[Cell(words(f"site.{key}"), "label"), Cell(details.get(key, ""))] for key in DETAILS]
    rows = [[pairs[0][0], Cell(pairs[0][1].text, columns=3)], pairs[1] + pairs[2], pairs[3] + pairs[4]]
    notes = [wording.note(note, words.language) for note in prediction.notes()]
    return [
        _banner(prediction, words),
        Table([28, 60, 28, 60], rows),
        Heading(words.plain("verdicts.heading")),
        verdict_table([verdict for one in prediction.outcomes for verdict in one.worst.values()], words),
        Paragraph(words("verdicts.note"), note=True),
        *([Heading(words.plain("notes"))] if notes else []),
        *map(Paragraph, notes),
    ]


def _banner(prediction: Prediction, words: Words) -> Banner:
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
    return Banner("good" if prediction.passes else "bad", words(f"answer.{case}.headline"), detail)


def _before_and_after(before: Prediction, after: Prediction, maps: _Maps, words: Words) -> list[Block]:
    names = ("receiver", "period", "before", "after", "change", "limit", "verdict_before", "verdict_after")
    rows = [[head(words(f"column.{name}")) for name in names]]
    for change in changes(before, after):
        name = wording.receiver(change.after.receiver, words.language)
        rows.append(
            [
                *([Cell(name, "label", rows=len(HOURS))] if change.after.period == "day" else []),
                centred(words(f"period.{change.after.period}")),
                *map(level_cell, (change.before.judged, change.after.judged, change.difference)),
                centred(exact(change.after.limit)),
                *(outcome_cell(verdict.passes, words) for verdict in change),
            ]
        )
    period = before.decisive.decisive.period
    return [
        page(words, "comparison"),
        Paragraph(words("comparison.files", before=before.site.path.name, after=after.site.path.name)),
        *_changed_barriers(before.site, after.site, words),
        Table([44, 18, 19, 19, 19, 17, 20, 20], rows, header_rows=1),
        Heading(words.plain("column.before_treatment")),
        maps.figure(before.site, period),
        Heading(words.plain("column.after_treatment")),
        maps.figure(after.site, period),
    ]


def _changed_barriers(before: Site, after: Site, words: Words) -> list[Block]:
    heights = {barrier.name: barrier.height for barrier in before.barriers}
    return [
        Paragraph(
            words(
                "comparison.raised" if heights.get(barrier.name) else "comparison.built",
                name=wording.barrier(barrier.name, words.language),
                before=exact(heights.get(barrier.name, 0)),
                after=exact(barrier.height),
            )
        )
        for barrier in after.barriers
        if barrier.height != heights.get(barrier.name, 0)
    ]


def _treatment(prediction: Prediction, words: Words) -> list[Block]:
    needs = [Need.of(outcome) for outcome in prediction.outcomes if not outcome.passes]
    if not needs:
        return []
    blocks: list[Block] = [page(words, "needs"), Paragraph(words("needs.introduction"))]
    for need in needs:
        verdict = need.verdict
        point, period = wording.point(verdict, words.language), words(f"period.{verdict.period}")
        rows = [octave_row(words(f"needs.{name}"), values) for name, values in need.rows().items()]
        blocks += [
            Heading(words.plain("needs.heading", point=point, period=period)),
            Paragraph(
                words("needs.hopeless")
                if need.weighted is None
                else words("needs.weighted", reduction=marked(need.weighted))
            ),
            Table([56, *[15] * len(OCTAVES)], [octave_head(words), *rows], header_rows=1),
            *_entries(need, words),
        ]
    return blocks


def _entries(need: Need, words: Words) -> list[Block]:
    rows = [[head(words(f"needs.{name}")) for name in ("family", "count", "entries")]]
    for family, entries in need.met_by().items():
        names = "\n".join(f"{entry.id}  {entry.name(words.language)}" for entry in entries[:_SUGGESTED])
        rows.append([Cell(words(f"family.{family}"), "label"), centred(exact(len(entries))), Cell(names)])
    return [Table([30, 26, 120], rows, header_rows=1, dense=True)] if len(rows) > 1 else []
