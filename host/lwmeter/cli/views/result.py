"""A test's result in the terminal: the answer first, then the working, then the findings."""

from collections import Counter
from collections.abc import Iterator

from rich.text import Text

from lwcore.findings import INVALID, UPPER_BOUND, VALID
from lwcore.judging.outcome import BROKEN, MET, NOT_SHOWN, TESTER
from lwcore.judging.result import Level, Result
from lwcore.standards.gb9068.work_stations import stations_of
from lwcore.standards.gb12348.points import points_of
from lwmeter.cli.views import page as _page
from lwmeter.cli.views.page import NOTHING, Cell, Page, figure, styled
from lwmeter.records.measurement import Measurement

_BAR_RANGE, _BAR_WIDTH = 40, 16  # dB, characters
_MEANING = {
    VALID: "",
    UPPER_BOUND: "the true level may be lower",
    INVALID: "figures in brackets must not be used",
}
_STATES = {MET: "met", BROKEN: "broken", NOT_SHOWN: "not shown", TESTER: "for the tester to answer"}
_LIMITS = {"limit": "limit", "declared": "declared value plus its uncertainty"}


def show(test: Measurement) -> None:
    result, page = test.result(), Page()
    subject = ", ".join(filter(None, [test.machine, _page.minute(test.date)]))
    page.heading(subject, _page.title(result.plan), _page.surface(result.plan))
    page.table("<><", (), _answer(result))
    _show_levels(page, result)
    _show_stations(page, result)
    _show_points(page, result)
    page.findings(result.findings)
    states = Counter(outcome.state for outcome in result.requirements)
    page.prose("Requirements: " + ", ".join(f"{states[s]} {_STATES[s]}" for s in _STATES if states[s]) + ".")


def _answer(result: Result) -> Iterator[tuple[Cell, Cell, Cell]]:
    def level(value: float) -> Text:
        least = ">= " if result.least and result.verdict == VALID else ""
        return styled(f"{least}{figure(value, result.decimals, result.verdict)} dB", "bold")

    spread = f", ±{result.uncertainty:.1f} dB (k = 2)" if result.uncertainty else ""
    if result.LWA is not None:
        origin = " from the bands" if result.from_bands else ""
        yield "LWA", level(result.LWA), f"sound power level{origin}{spread}"
        spread = ""
    if result.LpA_emission is not None:
        yield "LpA", level(result.LpA_emission), f"emission sound pressure level{spread}"
    meaning = _MEANING[result.verdict] if result.has_figures else "no result"
    if result.least and result.verdict != INVALID:
        meaning = "for the bands that were read; the true level may be higher"
    yield "Verdict", _page.verdict(result.verdict), meaning
    for check in result.comparisons:
        source, _, name = check.name.partition(".")
        yield (
            f"{name} limit",
            _page.outcome(check.passes),
            f"against the {_LIMITS[source]}, {check.limit:g} dB",
        )
    if points_of(result):
        judged = [point.passes for point in points_of(result)]
        passes = False if False in judged else None if None in judged else True
        yield "Limits", _page.outcome(passes), f"{judged.count(True)} of {len(judged)} readings pass"
    if result.declaration:
        pairs = ", ".join(f"{name} {value} dB" for name, value in result.declaration.items())
        yield "Declare", "", pairs


def _show_levels(page: Page, result: Result) -> None:
    levels = [level for level in result.each_level() if level.source]
    has_power = any(level.power is not None for level in levels)
    outcomes = {level.channel: level.power if has_power else level.pressure for level in levels}
    top = max((value for band, value in outcomes.items() if band != "A" and value is not None), default=0)
    rows: list[list[Cell]] = []
    for level in levels:
        value = outcomes[level.channel]
        bar = ""
        if value is not None and level.channel != "A":
            bar = page.bar(_BAR_WIDTH * (1 - (top - value) / _BAR_RANGE))
        remark = styled(bar, "cyan") if level.verdict == VALID else _page.verdict(level.verdict)
        rows.append([level.channel, *_working(level), figure(value, 1, level.verdict), remark])
    header = ("Hz", "Measured", "Background", "K1", "Reference", "K2", "LW" if has_power else "Lp", "")
    page.table(">>>>>>><", header, rows)


def _working(level: Level) -> list[str]:
    """Means over the surface. Where each position has its own K1, this is their effect on the mean."""
    mean = level.source
    assert mean is not None
    k1 = None if mean.background is None else mean.measured - mean.corrected
    return [figure(value) for value in (mean.measured, mean.background, k1, level.reference, level.k2)]


def _show_stations(page: Page, result: Result) -> None:
    rows = [
        [place.name or str(place.number), *map(figure, (mean.measured, mean.background, mean.corrected))]
        for place in result.plan.stations
        if (mean := stations_of(result).get(place.number))
    ]
    page.table("<>>>", ("Work station", "Measured", "Background", "LpA"), rows)


def _show_points(page: Page, result: Result) -> None:
    rows: list[list[Cell]] = [
        [
            f"{point.position.number} {point.position.name or point.kind}",
            point.period,
            figure(point.measured),
            figure(point.background),
            figure(point.rounded, 0, INVALID if result.verdict == INVALID else VALID),
            str(point.limit),
            figure(point.maximum),
            NOTHING if point.maximum_limit is None else f"{point.maximum_limit:g}",
            _page.outcome(point.passes),
        ]
        for point in points_of(result)
    ]
    header = ("Point", "Period", "Measured", "Backgr.", "Level", "Limit", "LAmax", "Limit", "")
    page.table("<<>>>>>><", header, rows)
