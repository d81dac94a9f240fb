"""Needs, barrier designs, catalogues and calculators' worksheets in the terminal."""

from pathlib import Path

from lwcore.acoustics.bands import OCTAVES
from lwmeter.cli.views.page import NOTHING, Cell, Page, figure, outcome, styled, typed
from lwmeter.cli.views.prediction import octave_table
from lwmeter.substation.assessment.receiver_levels import changes
from lwmeter.substation.model import annex_d
from lwmeter.substation.model.equipment import EQUIPMENT
from lwmeter.substation.output import wording
from lwmeter.substation.treatment.barrier_search import Design
from lwmeter.substation.treatment.calculators.worksheet import Worksheet
from lwmeter.substation.treatment.needs import Measure, Need

_SUGGESTED = 2  # entries for each measure
_NEEDS = {
    "bands": "Station",
    "allowed": "Allowed (Table C.1)",
    "reduction": "Silencer or absorption",
    "insulation": "Insulation (C.1)",
}


def show_needs(needs: list[Need]) -> None:
    page = Page()
    if not needs:
        page.prose("Every receiver passes. --receiver compares one with Table C.1 all the same.")
    for need in needs:
        verdict, weighted = need.verdict, need.weighted
        page.heading(
            f"{wording.point(verdict)}, by {verdict.period}, limit {verdict.limit} dB(A)",
            "The background alone reaches the limit."
            if weighted is None
            else f"The station's A-level there must fall by {figure(weighted)} dB.",
        )
        octave_table(page, "Hz", ((_NEEDS[name], row) for name, row in need.rows().items()))
        for treatment in need.treatments:
            shares = (
                f"{wording.source(one.source)} ({one.percent_of(verdict):.0f} %)" for one in treatment.shares
            )
            page.prose(f"For {', '.join(shares)}:")
            page.lines(line for measure in treatment.measures for line in _measure(measure))
    if any(one.entries for need in needs for each in need.treatments for one in each.measures):
        page.prose("These are the most modest entries of Annex D that are enough. --json lists them all.")


def _measure(measure: Measure) -> list[str]:
    entries = [f"    {entry.id}  {entry.name()}" for entry in measure.entries[:_SUGGESTED]]
    lacking = ["    No entry of Annex D is enough alone."] * bool(measure.family)
    return [f"- {wording.measure(measure)}", *(entries or lacking)]


def show_design(design: Design, out: Path | None, written: bool) -> None:
    page, names = Page(), ", ".join(map(wording.barrier, design.names))
    if not design.after.passes:
        page.heading(
            f"{names}: no height up to {design.height:g} m makes every receiver pass.", _blame(design)
        )
    elif design.height:
        page.heading(f"{names}: every receiver passes at a height of {design.height:g} m.")
    else:
        page.heading(f"{names}: not needed. Every receiver passes without.")
    page.table(
        "<<>>>><",
        ("dB(A)", "Period", "Before", f"At {design.height:g} m", "Change", "Limit", ""),
        (
            [
                wording.receiver(change.after.receiver) if change.after.period == "day" else "",
                change.after.period,
                *map(figure, (change.before.judged, change.after.judged, change.difference)),
                str(change.after.limit),
                outcome(change.after.passes),
            ]
            for change in changes(design.before, design.after)
        ),
    )
    if out and written:
        page.prose(f"Wrote {out}. Next: lwmeter substation predict {typed(out)}")
    elif out:
        page.prose(f"{out} was not written.")


def _blame(design: Design) -> str:
    verdict, culprit = design.after.decisive.decisive, design.culprit
    where = f"at {wording.point(verdict)} by {verdict.period}"
    if culprit is None:
        return f"The background alone reaches the limit {where}."
    return f"To blame: {wording.source(culprit.source)}, with {culprit.percent_of(verdict):.0f} % {where}."


def show_equipment() -> None:
    page = Page()
    page.table(
        "<>>>",
        ("Tables B.1 and B.2", "LpA at 1 m", "LWA", "Size in m"),
        (
            [name, figure(one.LpA), figure(one.LWA), " x ".join(f"{side:g}" for side in one.size)]
            for name, one in EQUIPMENT.items()
        ),
    )


def show_entries(entries: list[annex_d.Entry]) -> None:
    page = Page()
    if not entries:
        page.prose("No entry reaches these values in every band.")
        return
    rating, mass = ("ΔLA", "") if entries[0].family == "silencers" else ("Rw", "kg/m²")
    header = ("Entry", *OCTAVES, rating, "kg/m³" if entries[0].family == "absorbers" else mass, "")
    page.table("<" + ">" * (len(OCTAVES) + 2) + "<", header, map(_entry_row, entries))
    doubt = "? The printed mean disagrees with the printed bands." * any(one.disagrees for one in entries)
    page.prose("( ) Not in the table: estimated from the next band.", doubt)


def _entry_row(entry: annex_d.Entry) -> list[Cell]:
    decimals = 2 if entry.family == "absorbers" else 0
    bands = [
        styled(f"({estimate:.{decimals}f})", "dim") if printed is None else f"{printed:g}"
        for printed, estimate in zip(entry.printed, entry.bands, strict=True)
    ]
    others = [NOTHING if value is None else f"{value:g}" for value in (entry.rating, entry.mass)]
    return [entry.id + " ?" * entry.disagrees, *bands, *others, entry.name()]


def show_worksheet(sheet: Worksheet) -> None:
    page = Page()
    page.heading(sheet.title)
    page.table(
        "<><", (), ([one.label, f"{one.value:.{one.decimals}f}", one.unit] for one in sheet.figures.values())
    )
    page.table(
        "<" + ">" * len(OCTAVES),
        ("Hz", *(band + "*" * (band in sheet.outside) for band in OCTAVES)),
        ([row.label, *(f"{value:.{row.decimals}f}" for value in row.values)] for row in sheet.rows.values()),
    )
    page.prose("* Outside the formula's limits of use." if sheet.outside else "", *sheet.limits)
    page.table("<<<", (), ([outcome(rule.passes), rule.clause, rule.message] for rule in sheet.rules))
