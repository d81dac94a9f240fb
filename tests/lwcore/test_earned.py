"""Verdicts are earned: less evidence never helps in silence, and a clean result is a true one."""

import math

from lwcore import methods
from lwcore.formats.replay import read_session
from lwcore.inputs.job import Job, JobError
from lwcore.inputs.readings import Reading
from lwcore.standards.gb12348.points import points_of
from lwcore.walk.from_session import compute_session
from tests.lwcore.recorder import Recorder
from tests.lwcore.support import A_WEIGHTS, BANDS, Dice, by_band, job, lg, measured

ALL = ("A",) + BANDS
ROOMS = ("gb9068-hard-walled", "gb9068-reverberation")


def weighted(spectrum):
    return lg(sum(10 ** ((spectrum[band] + weight) / 10) for band, weight in zip(BANDS, A_WEIGHTS)))


def with_a(spectrum):
    return dict(spectrum, A=weighted(spectrum))


# Each spoils a test, by the job's own record.
FAULTS = (
    {"calibration__after": 96.5},
    {"instrument__class": 2},
    {"environment__wind": 7},
    {"environment__precipitation": True},
    {"environment__room": [7, 6, 4], "environment__absorption": 0.03},
    {"surface__omit": [2], "surface__omit_reasons": {"2": "in the way"}},
    {"surface__omit": [2], "surface__reduction_difference": 2},
    {"surface__positions": 5, "surface__reduction_difference": 2},
    {"room_test": {"room": "hemi-anechoic", "deviation": by_band(5), "spread": by_band(5)}},
    {"environment__reverberation_time": 0.3},
    {},
)


def spoilt(dice, method):
    """A test that is over its limit by a few decibels, with a fault in its job or in its readings."""
    values = {"reference_source": with_a(by_band(85)), "limit": {"LWA": 99, "LpA": 84}}
    size = (7.2, 1, 1) if method == "gb21271-large" else (0.6, 0.8, 0.5)
    if method in ROOMS:
        values.update(
            environment__room=[9, 6, 4], environment__reverberation_time=4, room_test={"spread": by_band(1)}
        )
    elif method == "gb12348":
        values, size = {"site": {"zone": "2", "boundary_points": 2, "periods": ["night"]}}, None
    elif method != "gb16538":
        values["environment__correction"] = "free-field"
    setup = job(method, size, **values)
    for key, value in sorted(dice.pick(*FAULTS).items()):
        setup.set(key.replace("__", "."), value)
    spectrum = by_band(45 if method == "gb12348" else 70)
    spectrum[dice.pick(*BANDS[2:])] += dice.pick(0, 20)
    noise = {band: level - dice.pick(30, 30, 30, 30, 2) for band, level in sorted(spectrum.items())}
    readings = measured(
        setup, with_a(spectrum), with_a(noise), ALL, dice.pick(60, 60, 60, 5), reference=with_a(by_band(80))
    )
    for reading in readings:
        reading.maximum = reading.leq[0] + 1500
    return setup, readings


def withheld(dice, setup, readings):
    """The same test without one job key, one position, one band, the bands, the durations and the maxima."""
    keys = [
        (table, name)
        for table in sorted(setup.data)
        if table != "method"
        for name in sorted(setup.data[table])
    ]
    for table, name in [key for key in keys if key[0] not in ("limit", "reference_source", "source", "site")]:
        data = dict(setup.data, **{table: {k: v for k, v in setup.data[table].items() if k != name}})
        yield Job(data), readings
    gone = dice.below(len(readings))
    yield setup, readings[:gone] + readings[gone + 1 :]
    band = dice.pick(*BANDS[2:])
    for channels, timed, peaked in (
        (tuple(name for name in BANDS if name != band), True, True),
        (("A",), True, True),
        (ALL, False, True),
        (ALL, True, False),
    ):
        fewer = []
        for old in readings:
            leq = [old.leq[ALL.index(name)] for name in channels]
            fewer.append(Reading(old.kind, old.position, channels, leq, old.placement, old.period))
            fewer[-1].seconds, fewer[-1].maximum = (
                old.seconds if timed else None,
                old.maximum if peaked else None,
            )
        yield setup, fewer


def passes(result):
    return [each.passes for each in result.comparisons + points_of(result)]


def unshown(result):
    """What a report lists as lacking: on its checklist, or among its deviations."""
    lines = [each for each in result.requirements if each.state in ("not-shown", "tester")]
    return {(each.terms.name,) + each.lacking for each in lines} | {
        f.code for f in result.findings if f.severity == "warning"
    }


def is_better(less, whole):
    turned = any(before is False and after is True for before, after in zip(passes(whole), passes(less)))
    return turned or (whole.verdict != "valid" and less.verdict == "valid")


def test_withholding_evidence_never_helps_in_silence():
    dice, helped = Dice(11), 0
    for method in methods.NAMES * 4:
        setup, readings = spoilt(dice, method)
        whole = methods.compute(setup, readings)
        for lesser, fewer in withheld(dice, setup, readings):
            try:
                less = methods.compute(lesser, fewer)
            except JobError:  # refused, which is not silence
                continue
            if is_better(less, whole):
                helped += 1
                assert unshown(less) - unshown(whole), (setup.data, lesser.data, fewer[0].channels)
    assert helped > 10, helped


def test_no_lost_line_makes_a_session_better():
    setup = job("gb4980", environment__correction="free-field", limit__LWA=95.5, measurement__bands="none")
    for drift, repeat in ((96, None), (94, 86)):
        recorder = Recorder(setup)
        step = recorder.go(until="check")[-1]
        if repeat:
            recorder.do(step, repeat)  # which puts it over its limit
        recorder.do(recorder.way.next(), drift)
        lines = recorder.finish().lines
        whole = compute_session(read_session(lines))
        assert whole.verdict == "invalid" or passes(whole) == [False]
        for at in range(2, len(lines)):
            for less in (lines[:at] + lines[at + 1 :], lines[:at] + [b"?\n"] + lines[at + 1 :], lines[:at]):
                assert (
                    not is_better(compute_session(read_session(less)), whole) or whole.verdict == "valid"
                ), at
                assert passes(compute_session(read_session(less))) != [True]


def simulated(dice, method):
    """A monopole on the floor of a Sabine room, in any air, with background. Returns its LWA too.

    Its power, and the reference source's, hold for reference weather; thin air lowers what both radiate.
    """
    height = dice.between(4, 12)
    room = [height * dice.between(1.2, 2.8), height * dice.between(1, 2), height]
    if method in ROOMS:
        room = [dice.between(8, 9), dice.between(6, 7), dice.between(4.2, 4.6)]
    volume, boundary = room[0] * room[1] * room[2], 2 * (room[0] * room[1] + room[2] * (room[0] + room[1]))
    coefficient = dice.between(0.03, 0.06, 1000) if method in ROOMS else dice.between(0.05, 0.7)
    absorption, altitude, temperature = (
        coefficient * boundary,
        dice.pick(0, 200, 450, 2500),
        dice.between(15, 30),
    )
    thinning = lg((1 - 2.256e-5 * altitude) ** 5.2553)
    air = 2 * thinning - lg((273.15 + temperature) / 314) / 2 - 1.5 * lg((273.15 + temperature) / 296)
    way = dice.pick("free-field", "reference-source", "absorption", "reverberation", "two-surface")
    values = {
        "room": room,
        "altitude": altitude,
        "temperature": temperature,
        "reverberation_time": 0.16 * volume / absorption,
    }
    values["absorption"] = coefficient
    if method not in ROOMS + ("gb16538",):
        values["correction"] = (
            "absorption" if method == "transformer" and way in ("reference-source", "two-surface") else way
        )
    known = with_a(by_band(88))
    size = [dice.between(0.3, 1.2) for _ in range(3)]
    setup = job(method, size, environment=values, reference_source=known, source__movable=True)
    setup.set("measurement.guided", True)  # so the microphones stood where the plan has them
    if method == "gb9068-hard-walled":
        setup.set("room_test.spread", by_band(1))
    if values.get("correction") == "two-surface":
        setup.set("surface.outer_distance", 2)
    power = {band: dice.between(80, 84) for band in BANDS}
    noise = by_band(dice.between(30, 62))
    plan = methods.plan(setup)

    def heard(spectrum, surface):
        def at(number):
            p = surface.position(number)
            spreading = lg(1 / (2 * math.pi * (p.x**2 + p.y**2 + p.z**2)) + 4 / absorption)
            return with_a(
                {b: lg(10 ** ((spectrum[b] + air + spreading) / 10) + 10 ** (noise[b] / 10)) for b in BANDS}
            )

        return at

    levels = {"reference": heard(known, plan.surface), "outer": heard(power, plan.outer)}
    readings = measured(setup, heard(power, plan.surface), with_a(noise), ALL, **levels)
    # A method that neither normalises nor compares gives the power in the site's own air.
    as_radiated = not (methods.compute(setup, readings).weather or plan.placements)
    return setup, readings, weighted(power) + air * as_radiated


def test_a_result_with_no_deviation_lies_within_its_uncertainty():
    dice = Dice(12)
    for method in [name for name in methods.NAMES if name not in ("gb12348", "gb21271-large")]:
        clean = 0
        for _ in range(14):
            setup, readings, truth = simulated(dice, method)
            result = methods.compute(setup, readings)
            if all(finding.severity == "info" for finding in result.findings):
                clean += 1
                assert abs(result.LWA - truth) <= result.uncertainty, (setup.data, result.LWA, truth)
        assert clean, method


def test_a_large_pumps_level_with_no_deviation_lies_within_its_uncertainty():
    dice, clean = Dice(13), 0
    for _ in range(10):
        side, coefficient, free = dice.between(15, 40), dice.between(0.05, 0.5), dice.between(70, 90)
        room = {"room": [side, side, side / 2], "absorption": coefficient}
        reverberant = 4 * 96 / (coefficient * 4 * side**2)  # its sound passes through 96 m² at 1 m
        setup = job("gb21271-large", (8, 2, 1), environment=room)
        result = methods.compute(setup, measured(setup, free + lg(1 + reverberant)))
        if all(finding.severity == "info" for finding in result.findings):
            clean += 1
            assert abs(result.LpA_emission - free) <= result.uncertainty
    assert 0 < clean < 10
