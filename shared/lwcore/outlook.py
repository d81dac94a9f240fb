"""Judging a walk while it is under way, with the same code that judges it on the laptop."""

from lwcore import methods
from lwcore.findings import INFO, Findings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lwcore.findings import Finding
    from lwcore.plan import Key, Plan
    from lwcore.readings import Reading
    from lwcore.result import Result
    from lwcore.sums import Sums
    from lwcore.tally import Tally
    from lwcore.walk import Walk

    Judged = tuple[dict[Key, Tally], Plan, list[Finding]]  # a walk's tallies, plan and news


def catch_up(walk: "Walk", stored: "Reading | None") -> None:
    """With the records that have come since the walk last looked."""
    _lay_out(walk)
    if stored:
        with walk.turn():
            add_up(walk, (stored,))
    if walk.session.last:
        walk.tallies, walk.plan, walk.news = judged(walk)
    else:
        walk.plan, walk.news = walk.laid_out, _news(walk, walk.laid_out, None)


def judged(walk: "Walk", trial: "Reading | None" = None) -> "Judged":
    """As the walk is, or as it would be with one more reading."""
    sums = _sums(walk)
    if trial:
        with walk.turn():
            sums = sums.plus(trial)
    plan = methods.judge(walk.laid_out, sums, turn=walk.turn).plan
    news = _news(walk, plan, sums)
    plan.findings = walk.laid_out.findings
    return sums.tallies, plan, news


def drift(walk: "Walk", level: float) -> "list[Finding]":
    from lwcore.requirements import examine

    walk.job.data["calibration"] = dict(walk.session.calibration, after=level)
    plan = walk.laid_out.copy()
    plan.findings = Findings()
    try:
        examine(methods.load(walk.job.method), ("readings",), plan, walk.turn, only="drift")
        return [finding for finding in plan.findings if finding.code == "drift"]
    finally:
        walk.job.data["calibration"] = {}  # a walk is judged without it, until its result


def result_of(walk: "Walk") -> "Result":
    with walk.turn():
        doubts = walk.session.doubts()
    walk.job.data["calibration"] = walk.session.calibration
    return methods.judge(walk.laid_out, _sums(walk), doubts, walk.turn)


def _sums(walk: "Walk") -> "Sums":
    return methods.sums_of(walk.laid_out, walk.session.readings, walk.tallies)


def add_up(walk: "Walk", stored: "Iterable[Reading | None]") -> None:
    sums = _sums(walk)
    for reading in stored:
        if reading and walk.session.revision == walk.revision:
            sums.add(reading)
        elif reading:  # the job has changed on the way, so its series is summed afresh
            sums.forget(reading)


def _lay_out(walk: "Walk") -> None:
    """If the job has changed. The sums that this makes wrong are dropped."""
    if walk.session.revision == walk.revision:
        return
    before, readings = walk.laid_out if walk.tallies else None, walk.session.readings
    with walk.turn():
        walk.job, walk.revision, walk.routes = walk.session.job, walk.session.revision, {}
    now = walk.plan = walk.laid_out = methods.lay_out(walk.job, turn=walk.turn)
    if before:
        changed = set(before.omitted) ^ set(now.omitted)
        touched = [
            key[0] for key in readings.series_keys() if any(n in readings.series(*key) for n in changed)
        ]
        every = before.channels != now.channels or any("background" in kind for kind in touched)
        for key in [key for key in walk.tallies if every or key[0] in touched]:
            del walk.tallies[key]


def _news(walk: "Walk", plan: "Plan", sums: "Sums | None") -> "list[Finding]":
    # While a walk is under way these only say that it is not over.
    untold = ["missing-reading", "calibration-missing", "instrument-unverified"]
    if not walk.session.has_decays and walk.measures_room:
        untold.append("room-data-missing")
    # K2 from a part of the surface says little: the first positions are not the average ones.
    compared = [series for series in plan.series if series.kind in ("reference", "outer")]
    if sums and compared and sums.of(*compared[0].key).count < len(compared[0].numbers):
        untold += [
            "k2-high",
            "k2-negative",
            "outer-diffuse",
            "room-test",
            "bands-carry",
            "similarity-unverified",
        ]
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
