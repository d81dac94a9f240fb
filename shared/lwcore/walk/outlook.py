"""Judging a walk while it is under way, with the same code that judges it on the laptop."""

from lwcore import methods
from lwcore.findings import INFO
from lwcore.formats.replay import doubts_about, job_of
from lwcore.rules.instruments import Drift
from lwcore.walk.state import Walk

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lwcore.findings import Finding
    from lwcore.formats.session import Session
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


def begin(session: "Session", to_come: "Iterable[Reading | None]" = ()) -> Walk:
    """`to_come` replays the rest of a stored session into it. Each reading is summed as it passes."""
    walk = Walk(session)
    _lay_out(walk)
    _add_up(walk, to_come)
    update(walk)
    return walk


def update(walk: Walk, stored: "Reading | None" = None) -> None:
    """After each new record. `stored` is the reading, if that is what the record was."""
    if walk.adopt(stored):
        return
    _lay_out(walk)
    _add_up(walk, (stored,))
    if walk.session.last:
        walk.tallies, walk.plan, walk.news = _judged(walk, _sums(walk))
    else:
        walk.plan, walk.news = walk.laid_out, _news(walk, walk.laid_out, None)


def news_with(walk: Walk, reading: "Reading") -> "list[Finding]":
    """What the walk's `news` would be, once `reading` is accepted."""
    walk.tried = None
    walk.tried = reading, _judged(walk, _sums(walk).plus(reading))
    return walk.tried[1][2]


def drift(walk: Walk, level: float) -> "list[Finding]":
    """What a closing check at this level would show."""
    rule = next(rule for rule in methods.load(walk.job.method).requirements if isinstance(rule, Drift))
    return rule.between(walk.session.calibration.get("before"), level).findings


def result_of(walk: Walk) -> "Result":
    walk.job.data["calibration"] = walk.session.calibration
    try:
        return methods.load(walk.job.method).judge(_sums(walk), doubts_about(walk.session))
    finally:
        walk.job.data["calibration"] = {}


def _sums(walk: Walk) -> "Sums":
    return methods.load(walk.job.method).sums(walk.laid_out, walk.session.readings, walk.tallies)


def _judged(walk: Walk, sums: "Sums") -> "Judged":
    plan = methods.load(walk.job.method).judge(sums).plan
    news = _news(walk, plan, sums)
    plan.findings = walk.laid_out.findings
    return sums.tallies, plan, news


def _add_up(walk: Walk, stored: "Iterable[Reading | None]") -> None:
    sums = _sums(walk)
    for reading in stored:
        if reading and walk.session.revision == walk.revision:
            sums.add(reading)
        elif reading:  # the job has changed on the way, so its series is summed afresh
            sums.forget(reading)


def _lay_out(walk: Walk) -> None:
    """If the job has changed. The sums that this makes wrong are dropped."""
    if walk.session.revision == walk.revision:
        return
    before, readings = walk.laid_out if walk.tallies else None, walk.session.readings
    walk.job, walk.revision, walk.routes = job_of(walk.session), walk.session.revision, {}
    walk.job.data["calibration"] = {}  # a walk is judged without it, until its result
    now = walk.plan = walk.laid_out = methods.lay_out(walk.job)
    if before:
        changed = set(before.omitted) ^ set(now.omitted)
        touched = [
            key[0] for key in readings.series_keys() if any(n in readings.series(*key) for n in changed)
        ]
        every = before.channels != now.channels or any("background" in kind for kind in touched)
        for key in [key for key in walk.tallies if every or key[0] in touched]:
            del walk.tallies[key]


def _news(walk: Walk, plan: "Plan", sums: "Sums | None") -> "list[Finding]":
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
