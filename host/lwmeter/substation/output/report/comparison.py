"""The report's page on a site before and after its treatment."""

from collections.abc import Iterator

from lwmeter.document import Block, Cell, Paragraph, Table
from lwmeter.reports.cells import centred, exact, head, level_cell
from lwmeter.reports.words import Words
from lwmeter.substation.assessment.receiver_levels import Prediction, changes
from lwmeter.substation.model.site import HOURS, Site
from lwmeter.substation.output import wording
from lwmeter.substation.output.report.cells import outcome_cell, page


def blocks(before: Prediction, after: Prediction, words: Words) -> list[Block]:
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
    return [
        page(words, "comparison"),
        Paragraph(words("comparison.files", before=before.site.path.name, after=after.site.path.name)),
        *_differences(before.site, after.site, words),
        Table([44, 18, 19, 19, 19, 17, 20, 20], rows, header_rows=1),
    ]


def _differences(before: Site, after: Site, words: Words) -> Iterator[Paragraph]:
    if before.method != after.method:
        yield Paragraph(words("comparison.model", model=wording.model(before, words.language)))
    heights = {barrier.name: barrier.height for barrier in before.barriers}
    for name, height in {barrier.name: barrier.height for barrier in after.barriers}.items():
        if height != heights.get(name, 0):
            key = "comparison.raised" if heights.get(name) else "comparison.built"
            named = wording.barrier(name, words.language)
            yield Paragraph(words(key, name=named, before=exact(heights.get(name, 0)), after=exact(height)))
    for earlier, later in ((before.barriers, after.barriers), (before.buildings, after.buildings)):
        surfaces = {one.name: one.absorption for one in earlier}
        for name, absorption in {one.name: one.absorption for one in later}.items():
            if absorption != surfaces.get(name, absorption):
                was, now = map(wording.absorption, (surfaces[name], absorption))
                named = wording.barrier(name, words.language)
                yield Paragraph(words("comparison.lined", name=named, before=was, after=now))
