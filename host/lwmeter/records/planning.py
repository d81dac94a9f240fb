"""What a plan promises before anything is measured."""

from lwcore.findings import VALID
from lwcore.plans.plan import Plan

ROOM = "room"  # the doubt about a set-up whose K2 is going to be too large

_K2_FINDINGS = ("k2-predicted", "k2-uncorrected")


def effort(plan: Plan) -> tuple[int, int]:
    """How many readings there are, and how many minutes they take."""
    count = plan.reading_count
    return count, -(-count * plan.seconds // 60)


def doubt(plan: Plan) -> str | None:
    """Why a set-up is not worth the trip: the verdict that it is bound to get, or ROOM."""
    verdict = plan.findings.verdict(*(plan.bands if plan.surface.shape == "room" else ["A"]))
    if verdict != VALID:
        return verdict
    return ROOM if any(finding.code in _K2_FINDINGS for finding in plan.findings) else None
