"""Jobs and readings for lwcore's tests. These run on MicroPython too, so none of them imports pytest."""

import math

from lwcore import methods
from lwcore.inputs.job import Job, JobError
from lwcore.inputs.readings import Reading
from lwcore.judging.outcome import BROKEN

BANDS = ("125", "250", "500", "1000", "2000", "4000", "8000")
A_WEIGHTS = (-16.1, -8.6, -3.2, 0.0, 1.2, 1.0, -1.1)  # GB/T 16538 Table 2
FLAT_A = 10 * math.log10(sum(10 ** (weight / 10) for weight in A_WEIGHTS))  # of 0 dB in each of BANDS


def lg(ratio):
    """10 lg, as the standards write it."""
    return 10 * math.log10(ratio)


def mean(*levels):
    return lg(sum(10 ** (level / 10) for level in levels) / len(levels))


def near(found, expected, tolerance=0.005):
    assert found is not None and abs(found - expected) <= tolerance, (found, expected)


def job(method, size=(1, 1, 1), **values):
    """A job with nothing to find fault with. `surface__distance=2` sets surface.distance; None removes."""
    made = Job({"method": method})
    usual = {"calibration__before": 94.0, "calibration__after": 94.0, "instrument__class": 1}
    if size:
        usual.update(zip(("source__length", "source__width", "source__height"), size))
    usual.update(values)
    for key, value in sorted(usual.items()):  # a table before its keys: MicroPython keeps no order
        if value is not None:
            made.set(key.replace("__", "."), value)
    return made


def by_band(level, bands=BANDS, **more):
    return dict(dict.fromkeys(bands, level), **more)


def reading(kind, position, level, channels=("A",), placement=0, period="", seconds=60):
    """`level` is a number, a dict by channel, or a function of the position that gives either."""
    if callable(level):
        level = level(position)
    levels = [level[channel] if isinstance(level, dict) else level for channel in channels]
    made = Reading(kind, position, channels, [round(100 * level) for level in levels], placement, period)
    made.seconds = seconds
    return made


def measured(job, source=80, background=40, channels=("A",), seconds=60, **other):
    """Every reading that the job turns out to need. `reference` may be a list, by placement."""
    levels = dict(other, source=source)
    readings = []
    while True:
        taken = [known.key for known in readings]
        plan = methods.plan(job, readings)
        for series in plan.series:
            kind = series.kind
            level = levels.get(kind.replace("-", "_"), background if "background" in kind else None)
            if isinstance(level, list):
                level = level[series.placement - 1]
            readings += [
                reading(kind, position.number, level, channels, series.placement, series.period, seconds)
                for position in series.positions
                if (kind, series.placement, series.period, position.number) not in taken and level is not None
            ]
        if len(readings) == len(taken):
            return readings


def computed(job, *levels, **named):
    return methods.compute(job, measured(job, *levels, **named))


ROOMS = ("gb9068-hard-walled", "gb9068-reverberation")
USUAL = {
    "gb9068": {"size": (0.6, 0.6, 0.6)},
    "gb9068-hard-walled": {
        "size": (0.6, 0.8, 0.5),
        "room": [9, 6, 4],
        "reference_source": by_band(85),
        "room_test__spread": by_band(1),
    },
    "gb9068-reverberation": {
        "size": (0.6, 0.8, 0.5),
        "room": [9, 6, 4],
        "environment__reverberation_time": 4,
    },
    "gb21271-large": {"size": (7.1, 1, 1)},
    "gb16538": {"reference_source": by_band(85, A=92)},
    "gb12348": {
        "size": None,
        "site": {"zone": "4", "boundary_points": 1, "periods": ["night"]},
        "source": 45,
    },
    "transformer": {"size": (1, 1, 1)},
}


def usual_test(method, values):
    """A job that suits the method, and its levels. `values` are job keys, and what `measured` takes."""
    values = dict(USUAL.get(method, {}), **values)
    size = values.pop("size", (1, 1, 1))
    levels = {"source": 80, "background": 20, "reference": 75, "outer": 74, "station": 70, "seconds": 60}
    levels["channels"] = BANDS if method in ROOMS else ("A",)
    for key in list(levels) + ["outer_background", "station_background"]:
        if key in values:
            levels[key] = values.pop(key)
    if "room" in values:
        values["environment__room"] = values.pop("room")
    if method not in ROOMS + ("gb16538", "gb12348"):
        values.setdefault("environment__correction", "free-field")
    tables = {key: values.pop(key) for key in list(values) if "__" not in key}
    setup = job(
        method,
        size,
        **{key: dict(table) if isinstance(table, dict) else table for key, table in tables.items()},
    )
    for key in sorted(values):
        if values[key] is None:
            setup.get(key.split("__")[0], {}).pop(key.split("__")[1], None)
        else:
            setup.set(key.replace("__", "."), values[key])
    return setup, levels


def planned(method, **values):
    return methods.plan(usual_test(method, values)[0])


def tried(method, edit=None, **values):
    """The result of the usual test. `edit` may change its readings."""
    setup, levels = usual_test(method, values)
    readings = measured(setup, **levels)
    return methods.compute(setup, edit(readings) if edit else readings)


def state_of(result, name):
    """Of a requirement on the checklist; None if it does not apply."""
    states = [each.state for each in result.requirements if each.terms.name == name]
    return BROKEN if BROKEN in states else states[0] if states else None


def only_at(number, level, elsewhere=80):
    return lambda position: level if position == number else elsewhere


def found(holder, code):
    """The findings with this code in a plan or a result."""
    return [finding for finding in holder.findings if finding.code == code]


def severities(holder, code):
    return [finding.severity for finding in found(holder, code)]


def limit_holds(code, severity, inside, outside):
    """Of two plans or results, only the one `outside` the limit has the finding, and its verdict follows."""
    assert severity not in [finding.severity for finding in found(inside, code)], (code, "inside")
    assert severity in [finding.severity for finding in found(outside, code)], (code, "outside")
    if hasattr(inside, "verdict"):
        assert inside.verdict == "valid", [finding.code for finding in inside.findings]
        expected = severity if severity in ("invalid", "upper-bound") else "valid"
        assert outside.verdict == expected, [finding.code for finding in outside.findings]


def refused(job):
    """The key for which the job cannot be planned."""
    try:
        methods.plan(job)
    except JobError as error:
        return error.key
    raise AssertionError("the job was accepted")


def points(positions):
    """In whole millimetres."""
    return [(round(1000 * p.x), round(1000 * p.y), round(1000 * p.z)) for p in positions]


def numbers(positions):
    return [position.number for position in positions]


class Dice:
    """Seeded random numbers that are the same on every interpreter."""

    def __init__(self, seed):
        self._state = seed

    def below(self, count):
        self._state = (self._state * 1103515245 + 12345) % 2**31
        return (self._state >> 8) % count

    def between(self, low, high, steps=100):
        """A multiple of 1/`steps`."""
        return (round(low * steps) + self.below(round((high - low) * steps) + 1)) / steps

    def pick(self, *choices):
        return choices[self.below(len(choices))]

    def shuffled(self, items):
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in items]
