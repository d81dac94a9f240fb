"""Keeping a walk abreast of its session, and the session's result."""

from lwcore import methods
from lwcore.formats.replay import doubts_about, job_of
from lwcore.walk.outlook import judge, judged, news_of, sums_of
from lwcore.walk.state import Walk

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lwcore.formats.session import Session
    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Reading
    from lwcore.judging.result import Result


def lay_out(walk: Walk) -> None:
    """If the job has changed. The sums that this makes wrong are dropped."""
    if not walk.is_outdated:
        return
    before, readings = walk.laid_out if walk.tallies else None, walk.session.readings
    walk.job, walk.revision, walk.routes = job_of(walk.session), walk.session.revision, {}
    now = walk.plan = walk.laid_out = methods.lay_out(walk.job)
    walk.news = news_of(walk, now, None)
    if before:
        changed = set(before.omitted) ^ set(now.omitted)
        touched = [
            key[0] for key in readings.series_keys() if any(n in readings.series(*key) for n in changed)
        ]
        every = before.channels != now.channels or any("background" in kind for kind in touched)
        for key in [key for key in walk.tallies if every or key[0] in touched]:
            del walk.tallies[key]


def take_up(walk: Walk, session: "Session", replay: "Iterable[Reading | None]") -> None:
    """Sum a stored session as `replay` reads it, in place of one that had only begun. Then `update`."""
    setup, walk.session, walk.tallies = walk.session.setup, session, {}
    _add_up(walk, replay)
    if session.setup == setup:
        session.setup = setup  # whose tables the walk's job shares


def update(walk: Walk, stored: "Reading | None" = None) -> None:
    """After each new record. `stored` is the reading, if that is what the record was."""
    if walk.adopt(stored):
        return
    lay_out(walk)
    if walk.session.last:
        _add_up(walk, (stored,))
        walk.tallies, walk.plan, walk.news = judged(walk, sums_of(walk))


def result_of(walk: Walk) -> "Result":
    return judge(walk, sums_of(walk), doubts_about(walk.session))


def compute_session(session: "Session", job: "Job | None" = None) -> "Result":
    """The result for a report, with what damage to the file means. `job` stands in for the session's own."""
    return methods.compute(job or job_of(session), session.readings, doubts_about(session))


def _add_up(walk: Walk, stored: "Iterable[Reading | None]") -> None:
    sums = sums_of(walk)
    for reading in stored:
        if reading and not walk.is_outdated:
            sums.add(reading)
        elif reading:  # the job has changed on the way, so its series is summed afresh
            sums.forget(reading)
