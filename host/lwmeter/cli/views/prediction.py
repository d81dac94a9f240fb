"""A substation's prediction in the terminal."""

from collections.abc import Iterable

from lwcore.acoustics.bands import OCTAVES
from lwmeter.cli.views import terminal
from lwmeter.cli.views.page import Cell, Page, figure, outcome, styled
from lwmeter.substation.assessment.receiver_levels import Outcome, Prediction, Share, Verdict
from lwmeter.substation.model import spectra
from lwmeter.substation.model.site import HOURS
from lwmeter.substation.output import reflections, wording
from lwmeter.substation.propagation.attenuation import TERMS

_LOUDEST = 3  # sources named at a receiver that fails
_NOTABLE = 1  # % of the noise at a receiver; the terms of a lesser source are left to --json


def show(prediction: Prediction, in_detail: bool) -> None:
    page, site = Page(), prediction.site
    page.heading(site.details.get("name", str(site.path)), f"In dB(A), by {wording.model(site)}")
    page.table(
        "<<<>>>>>><",
        ("Receiver", "Zone", "Period", "Station", "Backgr.", "Level", "Incr.", "Limit", "Margin", ""),
        (row for one in prediction.outcomes for row in _verdict_rows(one, in_detail)),
    )
    if in_detail:
        _explain(page, prediction, prediction.decisive)
    page.prose(*map(wording.note, prediction.notes()))
    if not in_detail:
        _conclude(page, prediction)


def octave_table(page: Page, corner: str, rows: Iterable[tuple[str, Iterable[float | None]]]) -> None:
    page.table(
        "<" + ">" * len(OCTAVES),
        (terminal.plain(corner), *OCTAVES),
        ([name, *map(figure, row)] for name, row in rows),
    )


def _verdict_rows(one: Outcome, every_floor: bool) -> list[list[Cell]]:
    verdicts = list(one.worst.values())
    if every_floor and one.receiver.floors > 1:
        verdicts = one.by_floor()
    rows, last = [], ""
    for verdict in verdicts:
        name = wording.point(verdict)
        rows.append([*((name, one.receiver.zone) if name != last else ("", "")), *_cells(verdict)])
        last = name
    return rows


def _cells(verdict: Verdict) -> list[Cell]:
    levels = map(figure, (verdict.contribution, verdict.background, verdict.level, verdict.increase))
    return [
        verdict.period,
        *levels,
        str(verdict.limit),
        figure(verdict.shown_margin),
        outcome(verdict.passes),
    ]


def _conclude(page: Page, prediction: Prediction) -> None:
    worst = prediction.decisive.decisive
    sentences = []
    if prediction.boundary:
        side = prediction.worst_side.decisive
        sentences.append(
            f"The boundary is judged on the station's noise alone. Its worst point is {wording.place(side)}, "
            f"on side {side.receiver.side}."
        )
    sentences += [_loudest(one) for one in prediction.outcomes if not one.passes and one.decisive.energy]
    page.prose(*sentences)
    if prediction.passes and prediction.site.drawing.get("assumed"):
        page.lines([styled("Every receiver passes, on assumed values.", "bold yellow")])
    elif prediction.passes:
        page.lines([styled("Every receiver passes.", "bold green")])
    else:
        over = f"{figure(-(worst.shown_margin or 0))} dB at {wording.point(worst)}"
        page.lines([styled(f"The {worst.period} limit is exceeded by {over}.", "bold red")])


def _loudest(one: Outcome) -> str:
    verdict = one.decisive
    first, *others = one.ranking(verdict)[:_LOUDEST]
    named = [first, *(share for share in others if share.percent_of(verdict) >= _NOTABLE)]
    shares = ", ".join(f"{wording.source(share.source)} {share.percent_of(verdict):.0f} %" for share in named)
    return f"Loudest at {wording.point(verdict)}: {shares}."


def _explain(page: Page, prediction: Prediction, one: Outcome) -> None:
    verdict = one.decisive
    ranking = one.ranking(verdict)
    page.heading(f"Sources at {wording.point(verdict)} {wording.place(verdict)}")
    page.table(
        "<>>>><",
        ("Source", "Running", *(period.capitalize() for period in HOURS), f"% by {verdict.period}", ""),
        (_rank_row(page, share, verdict) for share in ranking),
    )
    page.table(
        "<<>>",
        ("Source", "Reflected by", "Running", f"% by {verdict.period}"),
        (
            [line.source, line.surfaces, figure(line.level), f"{line.percent:.0f}"]
            for line in reflections.strongest(prediction, one)
        ),
    )
    octave_table(page, "Hz", [("All running", map(spectra.level, one.bands(verdict.point)))])
    for share in ranking:
        if share is ranking[0] or share.percent_of(verdict) >= _NOTABLE:
            terms = prediction.terms(share, verdict)
            rows: list[tuple[str, Iterable[float | None]]] = [("LW", map(spectra.level, share.source.power))]
            rows += [(f"{'+' if name == 'Dc' else '-'} {name}", terms[name]) for name in TERMS]
            rows.append(("= Lp", map(spectra.level, share.bands)))
            octave_table(page, wording.source(share.source), rows)


def _rank_row(page: Page, share: Share, verdict: Verdict) -> list[Cell]:
    levels = map(spectra.a_level, (share.bands, *map(share.average, HOURS)))
    percent = share.percent_of(verdict)
    bar = page.bar(percent / 5) if percent >= 2.5 else ""
    return [wording.source(share.source), *map(figure, levels), f"{percent:.0f}", bar]
