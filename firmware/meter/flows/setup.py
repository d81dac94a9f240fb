"""From the home menu to a session on flash: a new job, the last one again, or one from the laptop."""

from lwcore.findings import INFO, INVALID
from lwcore.formats.session import Session
from lwcore.inputs.job import Job, JobError
from lwcore.walk.state import Walk
from meter.flows.flash_writes import if_possible, saved
from meter.modules import NOT_FOR_LAYING_OUT, READING_RULES, Without
from meter.screens import widgets
from meter.screens.machine import machine_name
from meter.screens.progress import Progress
from meter.storage import jobs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lwcore.plans.plan import Plan
    from meter.context import Context
    from meter.storage.log import Log


def set_up(ctx: "Context", source: str) -> "tuple[Log, Walk] | None":
    """`source` is "new", "last" or "pushed". None if the technician goes back."""
    root = ctx.board.root
    job = _ask(ctx, Job()) if source == "new" else jobs.last(root) if source == "last" else _pushed(ctx)
    while job:
        walk = None  # the last one makes room for the next
        walk = _walk_of(ctx, job)
        answer = _summary(ctx, job, walk.plan, source != "pushed") if walk else "change"
        while walk and answer == "start":
            if _is_promising(ctx, walk.plan) and _is_ready(ctx, walk.plan):
                return _start(ctx, job, walk)
            answer = _summary(ctx, job, walk.plan, source != "pushed")
        if answer != "change" or source == "pushed":
            break
        job = _ask(ctx, job) or (job if walk else None)
    return None


def _walk_of(ctx: "Context", job: Job) -> "Walk | None":
    """Laid out, with a session that is not on flash. None, after saying why, if it cannot be walked."""
    session = Session()
    session.setup, session.started = job.data, ctx.board.now()
    walk = Walk(session)
    try:
        with Progress(ctx), Without(NOT_FOR_LAYING_OUT):
            from lwcore.walk.from_session import lay_out

            lay_out(walk)
        return walk
    except JobError as error:
        from meter.screens import questions

        widgets.warning(ctx, "job", what=questions.title(ctx, error.key))
    except (ValueError, TypeError, KeyError, AttributeError):  # a file that was edited by hand
        widgets.warning(ctx, "job-file")
    return None


def _pushed(ctx: "Context") -> "Job | None":
    root = ctx.board.root
    labels = {name: jobs.label(root, name).replace("|", " ") for name in jobs.pushed(root)}
    names = sorted(labels, key=lambda name: (labels[name], name))
    name = widgets.menu(ctx, "pushed", ctx.words("home.pushed"), names, lambda name: labels[name])
    job = jobs.load(root, name) if name else None
    if name and not job:
        widgets.warning(ctx, "job-file")
    return job


def _ask(ctx: "Context", like: Job) -> "Job | None":
    """The method, then its questions. What `like` says is offered as each answer."""
    from lwcore.methods import NAMES

    method = like.get("method")
    while True:
        title = ctx.words("method")
        method = widgets.menu(ctx, "method", title, NAMES, ctx.words.under("method"), method)
        if not method:
            return None
        widgets.working(ctx)
        with Without(READING_RULES):
            job = _interview(ctx, method, like)
        if job:
            return job


def _interview(ctx: "Context", method: str, like: Job) -> "Job | None":
    """Each answer decides the next question, so going back asks them all again, and answers all but one."""
    from lwcore import methods
    from meter.screens import questions

    given: dict[str, Any] = {}
    answered = 0
    while answered >= 0:
        job = Job({"method": method})
        for count, question in enumerate(methods.questions(job)):
            if count == answered:
                offered = given.get(question.key, _stated(like, job, question.key))
                answer = questions.ask(ctx, question, offered)
                if answer is None:
                    answered -= 1
                    break
                given[question.key] = answer
                answered += 1
            job.set(question.key, given[question.key])
        else:
            return job
    return None


def _stated(like: Job, job: Job, key: str) -> "Any":
    """What `like` says of `key`, if that means the same in `job`: a third-octave is not its octave."""
    if key.split(".")[-1][0].isdigit() and ".room." not in key:
        thirds = {each.get("measurement.bands") == "third" for each in (like, job)}
        if len(thirds) > 1:
            return None
    try:
        return like.get(key)
    except AttributeError:  # one number there, and a table by band here
        return None


def _summary(ctx: "Context", job: Job, plan: "Plan", changeable: bool) -> "str | None":
    box, words = plan.box, ctx.words
    total = plan.reading_count
    lines = [machine_name(ctx, job)]
    if box:
        sides = (box.radius * 2,) if box.radius else (box.length, box.width)
        lines.append(
            ("Ø " if box.radius else "") + " x ".join(f"{s:.3g}" for s in sides + (box.height,)) + " m"
        )
    lines.append(words("summary", readings=total, seconds=round(plan.seconds)))
    widgets.header(ctx.display, words("method." + job.method))
    widgets.body(ctx.display, [line for line in lines if line])
    facts = {"method": job.method, "job": job.data, "total": total}
    return widgets.buttons(ctx, "summary", ("start", "change") if changeable else ("start",), facts)


def _is_promising(ctx: "Context", plan: "Plan") -> bool:
    """Tell what the set-up alone shows, before a minute is spent on measuring."""
    from meter.screens import findings

    known = plan.known_faults()
    for finding in known:
        if finding.severity != INFO and not findings.finding(ctx, finding):
            return False
    if known.verdict("A") != INVALID:
        return True
    return widgets.choice(ctx, "doomed", ctx.words("doomed"), ("go-on", "back"), alarm=True) == "go-on"


def _is_ready(ctx: "Context", plan: "Plan") -> bool:
    from meter.flows.start_checks import meter_is_ready

    return meter_is_ready(ctx, plan)


def _start(ctx: "Context", job: Job, walk: Walk) -> "tuple[Log, Walk] | None":
    from meter.storage import sessions

    log, content = sessions.begin(ctx.board, job)
    if not saved(ctx, lambda: sessions.create(ctx.board.root, log, content)):
        return None
    if_possible(lambda: jobs.remember(ctx.board.root, job))
    walk.session, walk.revision = log.session, log.session.revision
    return log, walk
