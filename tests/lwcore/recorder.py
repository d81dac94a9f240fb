"""Writes sessions as the meter does, with no meter."""

from array import array

from lwcore.formats import records
from lwcore.formats.replay import replay
from lwcore.formats.session import Session
from lwcore.inputs.readings import CHANNELS
from lwcore.walk import from_session
from lwcore.walk.itinerary import Itinerary
from lwcore.walk.state import Walk
from tests.lwcore.support import reading

LEVELS = {"source": 80, "reference": 75, "outer": 74, "station": 70}


def taken(step, level=None, filters="octave"):
    if level is None:
        level = LEVELS.get(step.kind, 40)
    made = reading(step.kind, step.position.number, level, CHANNELS[filters], step.placement, step.period)
    made.high = array("h", [level + 25 for level in made.leq])
    made.low = array("h", [level - 30 for level in made.leq])
    return made


class Recorder:
    def __init__(self, job, stored=False):
        """If `stored`, the readings stay in the file, as they do on the meter."""
        self.lines = []
        self.session = Session(fetcher(self.lines) if stored else None)
        self.walk = None
        self.write(records.start_record("e6605838", "2026-03-01T10:00:00"))
        self.write(records.job_record(job))
        self.walk = walk_of(self.session)

    @property
    def way(self):
        return Itinerary(self.walk)

    def write(self, record):
        start = sum(map(len, self.lines))
        self.lines.append(self.session.encode(record))
        reading = self.session.apply(record, start)
        if self.walk:
            from_session.update(self.walk, reading)

    def do(self, step, level=None):
        if step.position:
            self.write(records.reading_record(taken(step, level, self.walk.plan.filters)))
        elif step.kind == "room":
            self.write(decay(level or 1.0, self.walk.plan.filters))
            self.walk.skipped.append(step.series)
        else:
            stage = "before" if step.kind == "calibration" else "after"
            self.write(records.calibration_record(stage, round(100 * (level or 94)), 9400, 12000))

    def go(self, until=None, source=None):
        """Take the steps before the first one of the kind `until`, and return them."""
        steps = []
        while (step := self.way.next()) and step.kind != until:
            self.do(step, source if step.kind == "source" else None)
            steps.append(step)
        return steps

    def finish(self):
        self.go()
        self.write(records.end_record(self.session.setup, None))
        return self


def walk_of(session):
    walk = Walk(session)
    from_session.update(walk)
    return walk


def lines_of(data):
    """As reading a file gives them."""
    parts = data.split(b"\n")
    return [part + b"\n" for part in parts[:-1]] + ([parts[-1]] if parts[-1] else [])


def decay(seconds, filters):
    count = len(CHANNELS[filters]) - 3
    times = [round(1000 * seconds)] * count
    return {
        "type": "decay", "bands": filters, "source": "impulse", "t20": times, "t30": times,
        "doubts": "." * count, "steps": [20] * count, "curves": [""] * count, "time": None,
    }  # fmt: skip


def fetcher(lines, fetched=None):
    def fetch(place):
        if fetched is not None:
            fetched.append(place)
        for line in lines:
            if place < len(line):
                return line[place:]
            place -= len(line)
        raise ValueError(place)

    return fetch


def resumed(lines, fetched=None):
    """A walk as the meter takes it up: in one pass over the file."""
    heading, session = Session(fetcher(lines)), Session(fetcher(lines, fetched))
    any(heading.setup for _ in replay(heading, lines))
    walk = walk_of(heading)
    from_session.take_up(walk, session, replay(session, lines))
    from_session.update(walk)
    return walk
