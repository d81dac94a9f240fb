"""A result and a plan as plain data: the JSON of the commands. Its keys are a promise (docs/commands.md)."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from lwcore.findings import Finding
from lwcore.judging.result import Level, Result
from lwcore.plans.plan import Plan
from lwcore.standards.gb9068.work_stations import stations_of
from lwcore.standards.gb12348.points import points_of
from lwcore.surfaces import Position
from lwmeter.text import checklist
from lwmeter.text.findings import message

if TYPE_CHECKING:
    from lwcore.standards.gb12348.points import Point


def of_result(result: Result) -> dict[str, Any]:
    return {
        "method": result.job.method,
        "verdict": result.verdict,
        "least_value": result.least,
        "area": hundredths(result.plan.surface.area),
        "LWA": hundredths(result.LWA),
        "LWA_from_bands": hundredths(result.LWA_from_bands),
        "K1A": hundredths(result.K1A),
        "K2A": hundredths(result.K2A),
        "LpA_emission": hundredths(result.LpA_emission),
        "uncertainty": hundredths(result.uncertainty),
        "bands": {level.channel: _band(level) for level in result.each_level() if level.channel != "A"},
        "limits": [
            {"name": check.name, "level": check.level, "limit": check.limit, "passes": check.passes}
            for check in result.comparisons
        ],
        "declaration": result.declaration,
        "work_stations": [
            {"number": place.number, "name": place.name or None, "LpA": hundredths(mean.corrected)}
            for place in result.plan.stations
            if (mean := stations_of(result).get(place.number))
        ],
        "points": [_point(point) for point in points_of(result)],
        "findings": _findings(result.findings),
        "requirements": requirements(result),
    }


def requirements(result: Result, language: str = "en") -> list[dict[str, Any]]:
    """The checklist. A job answers one that is the tester's with `answers.<name> = true` or `false`."""
    return [
        {
            "clause": outcome.terms.clause,
            "state": outcome.state,
            "message": checklist.message(outcome, language),
            "name": outcome.terms.name,
            "answered": outcome.answered,
            "lacking": list(outcome.lacking),
        }
        for outcome in result.requirements
    ]


def of_plan(plan: Plan) -> dict[str, Any]:
    return {
        "method": plan.job.method,
        "area": hundredths(plan.surface.area),
        "positions": _places(plan.positions, located=plan.box is not None),
        "additional_positions": _places(additional_positions(plan)),
        "outer_positions": _places(outer_positions(plan)),
        "reference_positions": _places(plan.placements),
        "work_stations": _places(plan.stations),
        "seconds": plan.seconds,
        "predicted_K2A": hundredths(plan.predicted_k2),
        "findings": _findings(plan.findings),
    }


def additional_positions(plan: Plan) -> list[Position]:
    """Those that the readings may call for next."""
    highest = max((place.number for place in plan.positions), default=0)
    tier = next((tier for tier in plan.surface.tiers[1:] if tier[0].number > highest), [])
    return [place for place in tier if place.number not in plan.omitted]


def outer_positions(plan: Plan) -> list[Position]:
    return next((series.positions for series in plan.series if series.kind == "outer"), [])


def hundredths(value: float | None) -> float | None:
    return None if value is None else round(value, 2) + 0.0  # the sum turns -0.0 into 0.0


def _band(level: Level) -> dict[str, Any]:
    return {
        "LW": hundredths(level.power),
        "Lp": hundredths(level.pressure),
        "K1": hundredths(level.source.k1 if level.source else None),
        "K2": hundredths(level.k2),
        "verdict": level.verdict,
    }


def _point(point: "Point") -> dict[str, Any]:
    return {
        "number": point.position.number,
        "name": point.position.name or None,
        "kind": point.kind,
        "zone": point.zone,
        "period": point.period,
        "measured": hundredths(point.measured),
        "background": hundredths(point.background),
        "level": hundredths(point.level),
        "rounded": point.rounded,
        "limit": point.limit,
        "maximum": hundredths(point.maximum),
        "maximum_limit": point.maximum_limit,
        "passes": point.passes,
    }


def _places(places: Iterable[Position], located: bool = True) -> list[dict[str, Any]]:
    """The points of a boundary survey have names, and no coordinates."""
    return [
        {
            "number": place.number,
            **({"name": place.name} if place.name else {}),
            **{axis: round(getattr(place, axis), 4) + 0.0 if located else None for axis in "xyz"},
        }
        for place in places
    ]


def _findings(findings: Iterable[Finding]) -> list[dict[str, Any]]:
    return [
        {
            "code": finding.code,
            "severity": finding.severity,
            "clause": finding.clause or None,
            "message": message(finding),
        }
        for finding in findings
    ]
