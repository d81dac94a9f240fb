"""What may help against a finding."""

from lwcore.findings import Finding
from lwcore.plans.plan import Plan

_LESS_ROOM = ("smaller-distance", "other-method", "better-room")
_OTHER_METHOD = ("other-method",)
_STEPS = {
    "background-close": ("quieter-background", "smaller-distance", "other-method"),
    "k2-high": _LESS_ROOM,
    "k2-predicted": _LESS_ROOM,
    "outer-diffuse": ("smaller-distance", "better-room"),
    "correction-not-allowed": _OTHER_METHOD,
    "instrument-class": _OTHER_METHOD,
    "source-too-large": _OTHER_METHOD,
    "source-not-large": _OTHER_METHOD,
    "room-not-free": ("other-method", "better-room"),
    "point-unjudged": ("quieter-background",),
}


def given(finding: Finding, plan: Plan) -> Finding:
    """The finding, with those steps that are open to this plan."""
    if finding.code in _STEPS:
        possible = {"smaller-distance": plan.adjustable, "other-method": plan.instead}
        finding.advice = tuple(step for step in _STEPS[finding.code] if possible.get(step, True))
    if "other-method" in finding.advice:
        finding.instead = plan.instead
    return finding
