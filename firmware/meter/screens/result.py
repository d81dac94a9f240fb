"""The screens of a result. It is provisional: the laptop computes the one for the report."""

from lwcore.acoustics.levels import rounded
from lwcore.findings import INFO, INVALID, UPPER_BOUND, VALID
from meter.screens import findings, widgets
from meter.screens.display import RIGHT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.judging.result import Result
    from lwcore.standards.gb12348.points import Point, Survey
    from meter.context import Context

_OUTCOMES = {True: "passes", False: "fails", None: "open"}


def show(
    ctx: "Context", name: str, result: "Result", ended: bool, options: "tuple[str, ...]"
) -> "str | None":
    """Returns the option chosen, other than "details"."""
    facts = {"verdict": result.verdict, "LWA": result.LWA, "LpA": result.LpA_emission, "ended": ended}
    while True:
        _draw(ctx, result, ended)
        answer = widgets.buttons(ctx, "result", options, dict(facts, session=name))
        if answer != "details":
            return answer
        _details(ctx, result, ended)


def _draw(ctx: "Context", result: "Result", ended: bool) -> None:
    display, words = ctx.display, ctx.words
    verdict = words("verdict." + (result.verdict if ended else "unfinished"))
    widgets.header(display, verdict, words("provisional"), alarm=result.verdict != VALID or not ended)
    if result.plan.box is None:
        passes = [point.passes for point in _points(result)]
        display.text(f"{passes.count(True)}/{len(passes)}", 96, widgets.BODY, RIGHT, font=display.digits)
        note = words("result.points")
    else:
        name, level = ("LWA", result.LWA)
        if level is None and result.LpA_emission is not None:
            name, level = "LpA", result.LpA_emission
        shown = None if level is None else rounded(level, result.decimals)
        widgets.level(display, shown, name, result.decimals, widgets.BODY)
        note = _note(ctx, result, ended)
    display.text(note, 0, widgets.NOTE)


def _note(ctx: "Context", result: "Result", ended: bool) -> str:
    """The one thing to know beside the figure."""
    if not ended:
        return ctx.words("result.unfinished")
    if result.verdict in (INVALID, UPPER_BOUND):
        return ctx.words("result." + result.verdict)
    outcomes = [comparison.passes for comparison in result.comparisons]
    if result.least and False not in outcomes:
        return ctx.words("result.least")
    if outcomes:
        worst = False if False in outcomes else None if None in outcomes else True
        return ctx.words("result.limit." + _OUTCOMES[worst])
    remarks = sum(finding.severity != INFO for finding in result.findings)
    return ctx.words("result.remarks", count=remarks) if remarks else ""


def _details(ctx: "Context", result: "Result", ended: bool) -> None:
    words = ctx.words
    figures = (
        ("K1", result.K1A),
        ("K2", result.K2A),
        ("LpA", result.LpA_emission),
        ("U", result.uncertainty),
    )
    lines = [words("figure." + name, value=rounded(value, 1)) for name, value in figures if value is not None]
    for comparison in result.comparisons:
        outcome = words("outcome." + _OUTCOMES[comparison.passes])
        lines.append(f"{comparison.name[-3:]} <= {comparison.limit:g} dB: {outcome}")
    for point in _points(result):
        outcome = words("outcome." + _OUTCOMES[point.passes])
        name = f"{words('kind.source.' + point.period)} #{point.position.number}"
        lines.append(f"{name}: {point.rounded}/{point.limit} {outcome}")
    if lines and not widgets.message(ctx, "details", "|".join([words("details")] + lines)):
        return
    hidden = () if ended else ("missing-reading", "calibration-missing", "session-unfinished")
    findings.each(ctx, [finding for finding in result.findings if finding.code not in hidden])


def _points(result: "Result") -> "Iterator[Point]":
    """A boundary survey's. Its class has been unloaded, so `isinstance` would not know it."""
    if result.plan.box is None:
        survey: Survey = result  # type: ignore[assignment]
        yield from survey.points()
