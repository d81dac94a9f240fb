"""Brings up the screens that a short tour does not reach, with the widest values that they can get.

It runs in place of the app, with `ctx`. The keys press themselves: OK, or DOWN through a menu first.
"""

import gallery_room

from lwcore import methods
from lwcore.findings import SEVERITIES, Finding
from lwcore.formats.session import Session
from lwcore.inputs.job import Job
from lwcore.inputs.readings import CHANNELS, PERIODS, Reading
from lwcore.judging.result import Comparison
from lwcore.plans.questions import yes_no
from lwcore.surfaces import Position
from lwcore.walk import from_session
from lwcore.walk.itinerary import Itinerary
from lwcore.walk.state import Step, Walk
from meter import app, text
from meter.flows import preferences, selftest, start_checks
from meter.screens import findings, position, questions, result, widgets

ctx = globals()["ctx"]
OK, DOWN = 2, 4
WIDE = {"volts": 12.8, "room": 888, "needed": 888, "session": "8888", "error": -18.8, "level": 114}
WIDE.update(lines="188, 188, 188, 188, 188 ..", what="", missing=888, has=188, needs=288)


def read_key():
    ctx.board.history.clear()  # thousands of screens would fill the heap
    facts = ctx.board.facts
    return DOWN if facts.get("options") and facts["selected"] != facts["options"][-1] else OK


def keys_under(topic):
    keys = []
    for ending in text.TOPICS:
        with open(f"{text._FOLDER}/en{ending}.txt") as file:
            keys += [line.split(" = ")[0][len(topic) + 1 :] for line in file if line.startswith(topic + ".")]
    return keys


def jobs_of(method):
    """The default job, and one for each other answer to each menu."""
    pending, seen = [{}], set()
    while pending:
        given = pending.pop()
        job = Job({"method": method})
        for question in methods.questions(job):
            identity = question.key, len(question.choices)
            if identity not in seen:
                seen.add(identity)
                assert questions.title(ctx, question.key) != question.key, question.key
                questions.ask(ctx, question, question.choices[0][1] if question.choices else question.high)
                pending += [dict(given, **{question.key: value}) for _, value in question.choices]
            job.set(question.key, given.get(question.key, question.default))
        yield job


def walk_of(job):
    session = Session()
    session.setup = job.data
    walk = Walk(session)
    from_session.update(walk)
    return walk


def first_steps(job):
    walk = walk_of(job)
    position.orientation(ctx, walk.plan)
    widgets.menu(ctx, "omit", "", list(walk.plan.omissible) or ["safety"], ctx.words.under("reason"))
    for series in [series for series in walk.plan.series if series.numbers]:
        step = Itinerary(walk).step(series, series.numbers[0])
        step.position.number = step.index = step.count = 88
        position.series(ctx, walk.plan, step)
        position.microphone(ctx, walk.plan, step)
        if step.placement:
            position.reference_source(ctx, walk.plan, step.placement)
            widgets.menu(ctx, "goto", "", [0], lambda _, s=series: position.series_name(ctx, s) + "|88/88")


def places():
    box = {"length": 30, "width": 30, "height": 1}
    for source, shape in ((box, "box"), ({"radius": 15, "height": 1}, "cylinder")):
        plan = methods.plan(Job({"method": "gb21271", "source": source, "surface": {"shape": shape}}))
        step = Step("source", True)
        for x in (-23.88, -15, -6.12, 0, 6.12, 15, 23.88):
            for y in (-23.88, -15, -6.12, 0, 6.12, 15, 23.88):
                step.position = Position(500, x, y, 28.8)
                position.microphone(ctx, plan, step)


def all_findings():
    for code in keys_under("finding"):
        for severity in SEVERITIES:
            found = Finding(code, severity, "DL/T 1518 10.3" if code.startswith("point") else "B.1.6.2")
            found.value, found.limit, found.positions = -188.8, 188.8, tuple(range(100, 120))
            if code == "background-close":
                found.channels, found.advice, found.instead = (
                    ("63", "250", "1000", "4000"),
                    keys_under("advice"),
                    "gb21271-large",
                )
            findings.finding(ctx, found)


def results():
    points = [{"kind": "boundary"}, {"kind": "building"}, {"kind": "boundary"}]
    survey = Job({"method": "gb12348", "site": {"zone": "4"}, "point": points})
    channels = CHANNELS["octave"]
    taken = [
        Reading("source", number, channels, [level] * len(channels), 0, period)
        for number, level in ((1, 4000), (2, 10888), (3, 10888))
        for period in PERIODS
    ]
    taken.append(Reading("background", 2, channels, [4000] * len(channels), 0, "day"))
    pump = Job({"method": "gb21271", "source": {"length": 1, "width": 1, "height": 1}})
    pumped = [Reading(kind, 1, channels, [10888] * len(channels)) for kind in ("source", "background")]
    for outcome in (methods.compute(survey, taken), methods.compute(pump, pumped)):
        for verdict in ("valid", "upper-bound", "invalid"):
            for passes in ("no limit", "least", True, False, None):
                outcome.verdict, outcome.least = verdict, passes == "least"
                outcome.comparisons = (
                    [] if isinstance(passes, str) else [Comparison("limit.LWA", 188, 108.8, passes)]
                )
                result._draw(ctx, outcome, True)
                widgets.buttons(ctx, "result", ("done", "details", "redo"))
        outcome.verdict = "valid"
        result._details(ctx, outcome, True)


def messages():
    questions.ask(ctx, yes_no("environment.windscreen", True), None)
    widgets.menu(ctx, "job-menu", "", ["room"], ctx.words.under("job"))
    for key in keys_under("warning"):
        widgets.warning(ctx, key, **WIDE)
    for key in ("battery", "flash"):
        start_checks._goes_on(ctx, key, **WIDE)
    widgets.choice(ctx, "doomed", ctx.words("doomed"), ("go-on", "back"))
    for name in ("laptop", "fault"):
        app.notice(ctx.board, ctx.settings, name)
    for kind in ("room", "calibration", "check", "result"):
        widgets.page(ctx.display, "|" + ctx.words("resume.next", step=ctx.words("kind." + kind)))
        ctx.show("next")
    for state in keys_under("calibrating"):
        widgets.page(ctx.display, "|")
        ctx.display.text(ctx.words("calibrating." + state), 0, 44)
        ctx.show("state")
    ctx.settings["microphone"] = {}
    widgets.menu(ctx, "settings", "", ["microphone"], lambda key: preferences._row(ctx, key))
    figures = {"level": 108.8, "rate": 48888, "load": 1.88, "lost": 888888, "battery": 12.8, "buttons": {}}
    figures.update(free_flash=1 << 24, free_heap=1 << 23, board="esp32-s3", micropython="1.28.0")
    figures.update(stall_ms=888, buffer_ms=64)
    for problems, jobs in (([], []), (keys_under("problem"), ["third"])):
        selftest._report(ctx, dict(figures, problems=problems, jobs=jobs))
    app._open(ctx, "new")
    app._open(ctx, "sessions")


ctx.keys.read = read_key
for name in methods.NAMES:
    for each in jobs_of(name):
        first_steps(each)
box = {"length": 1, "width": 1, "height": 1}
first_steps(Job({"method": "gb9068", "source": box, "work_station": [{"at": [2, 0]}]}))
first_steps(Job({"method": "gb12348", "site": {"zone": "2", "building_points": 1}}))
places()
all_findings()
results()
messages()
gallery_room.tour(ctx)
