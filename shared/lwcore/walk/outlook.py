"""Judging a walk while it is under way, with the same code that judges it on the laptop."""

from lwcore import methods
from lwcore.findings import INFO
from lwcore.rules.instruments import Drift
from lwcore.walk.state import Walk

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lwcore.findings import Finding
    from lwcore.inputs.readings import Reading
    from lwcore.judging.result import Result
    from lwcore.judging.sums import Sums
    from lwcore.plans.plan import Plan
    from lwcore.walk.state import Judged

# While a walk is under way these only say that it is not over.
_UNFINISHED = ("missing-reading", "calibration-missing", "instrument-unverified")
# K2 from a part of the surface says little: the first positions are not the average ones.
_OF_A_WHOLE_SERIES = (
    "k2-high", "k2-negative", "outer-diffuse", "room-test", "bands-carry", "similarity-unverified",
)  # fmt: skip


def news_with(walk: Walk, reading: "Reading") -> "list[Finding]":
    """What the walk's `news` would be, once `reading` is accepted."""
    walk.tried = None
    walk.tried = reading, judged(walk, sums_of(walk).plus(reading))
    return walk.tried[1][2]


def drift(walk: Walk, level: float) -> "list[Finding]":
    """What a closing check at this level would show."""
    rule = next(rule for rule in methods.load(walk.job.method).requirements if isinstance(rule, Drift))
    return rule.between(walk.session.calibration.get("before"), level).findings


def sums_of(walk: Walk) -> "Sums":
    return methods.load(walk.job.method).sums(walk.laid_out, walk.session.readings, walk.tallies)


def judge(walk: Walk, sums: "Sums", doubts: "Iterable[Finding]" = ()) -> "Result":
    walk.job.data["calibration"] = walk.session.calibration  # which changes without a new revision
    return methods.load(walk.job.method).judge(sums, doubts)


def judged(walk: Walk, sums: "Sums") -> "Judged":
    plan = judge(walk, sums).plan
    news = news_of(walk, plan, sums)
    plan.findings = walk.laid_out.findings
    return sums.tallies, plan, news


def news_of(walk: Walk, plan: "Plan", sums: "Sums | None") -> "list[Finding]":
    untold: tuple[str, ...] = _UNFINISHED
    if walk.job.measures_room and not walk.session.has_decays:
        untold += ("room-data-missing",)
    compared = [series for series in plan.series if series.kind in ("reference", "outer")]
    if sums and compared and sums.of(*compared[0].key).count < len(compared[0].numbers):
        untold += _OF_A_WHOLE_SERIES
    # What is wrong with the A-level need not be told again of its bands.
    overall = [finding.key[:3] for finding in plan.findings if not finding.bands]
    return [
        finding
        for finding in plan.findings
        if finding.code not in untold
        and not (finding.bands and finding.key[:3] in overall)
        and (
            finding.severity != INFO
            or finding.code.startswith("more-positions")
            or finding.code[:4] == "tone"
        )
    ]
