"""The two field methods of DL/T 1518 clause 10."""

import math

from lwcore import methods
from lwcore.findings import Finding
from lwcore.inputs.readings import CHANNELS
from lwcore.standards.gb12348 import zones
from lwcore.standards.gb12348.points import points_of
from tests.lwcore.support import (
    computed,
    found,
    job,
    lg,
    limit_holds,
    measured,
    near,
    only_at,
    reading,
    refused,
    severities,
)


def test_the_zones_limits():
    by_zone = [(zones.limit(zone, "day"), zones.limit(zone, "night")) for zone in zones.ZONES]
    assert by_zone == [(50, 40), (55, 45), (60, 50), (65, 55), (70, 55), (70, 55), (70, 60)]


def site(kind="boundary", period="night", **values):
    return job("gb12348", None, point=[{"kind": kind}], site__zone="2", site__periods=[period], **values)


def judged(level, background=None, maximum=None, setup=None):
    taken = [reading("source", 1, level, period="night")]
    taken[0].maximum = round(100 * (maximum or level))
    if background:
        taken.append(reading("background", 1, background, period="night"))
    return methods.compute(setup or site(), taken)


def test_a_reading_under_the_limit_passes_without_a_background():
    assert [points_of(judged(x))[0].passes for x in (50.5, 50.51)] == [True, None]
    assert [judged(x).verdict for x in (50.5, 50.51)] == ["valid", "upper-bound"]


def test_the_background_correction_in_whole_decibels():
    steps = {
        2.5: None,
        2.51: 3,
        3.49: 3,
        3.5: 2,
        5.49: 2,
        5.5: 1,
        10.5: 1,
        10.51: 0,
    }  # a half goes to the even one
    for margin, correction in steps.items():
        assert points_of(judged(52, 52 - margin))[0].correction == correction, margin


def test_a_boundary_is_judged_on_the_sites_own_noise():
    assert [points_of(judged(52, x))[0].passes for x in (48, 46)] == [True, False]


def test_the_corrected_level_meets_the_limit_in_whole_decibels():  # HJ 706 5.4
    assert [points_of(judged(x, x - 8))[0].passes for x in (51.4, 51.5, 51.6)] == [True, True, False]
    odd = job("gb12348", None, point=[{"zone": "1"}], site__periods=["night"])  # 45 dB
    assert [points_of(judged(x, x - 8, setup=odd))[0].passes for x in (46.4, 46.5)] == [True, False]


def test_a_reading_near_its_background_passes_up_to_4_db_over_the_limit():  # HJ 706 6.2
    inside, outside = judged(54.5, 53), judged(54.6, 53)
    assert [points_of(result)[0].passes for result in (inside, outside)] == [True, None]
    limit_holds("point-unjudged", "upper-bound", inside, outside)


def test_known_events_at_night_need_their_maxima_for_a_pass():
    results = [computed(site(site__noise=noise), 45) for noise in (None, "frequent")]
    assert [points_of(result)[0].passes for result in results] == [True, None]


def test_a_building_is_judged_on_all_that_reaches_it():
    assert [points_of(judged(x, 48, setup=site("building")))[0].passes for x in (50, 52)] == [True, False]


def test_the_nights_maximum():
    for noise, most in (("frequent", 60), ("occasional", 65)):
        results = [judged(45, maximum=x, setup=site(site__noise=noise)) for x in (most, most + 0.1)]
        assert [points_of(result)[0].passes for result in results] == [True, False]


def test_each_point_has_its_own_zone_and_each_period_its_limit():
    setup = job("gb12348", None, site__zone="2", point=[{"name": "East"}, {"name": "Road", "zone": "4"}])
    result = computed(setup, 56, 40)
    assert [(p.position.name, p.period, p.passes) for p in points_of(result)] == [
        ("East", "day", True), ("Road", "day", True), ("East", "night", False), ("Road", "night", False),
    ]  # fmt: skip


def test_a_tone_at_a_point_is_pointed_out():
    def heard(step):  # ISO 1996-2 asks for 8 dB at 400 Hz
        levels = {channel: 30 + step * (channel == "400") for channel in CHANNELS["third"]}
        taken = reading("source", 1, levels, CHANNELS["third"], period="day")
        return methods.compute(site(period="day", measurement__bands="third", instrument__class=1), [taken])

    assert not found(heard(7.9), "tone-at-point")
    assert found(heard(8), "tone-at-point") and heard(8).verdict == "valid"
    assert not found(heard(8), "period-mismatch")
    assert methods.plan(site(measurement__bands="third")).filters == "third"


def test_the_meters_clock_checks_the_period():
    def at(time, level=45):
        taken = reading("source", 1, level, period="day")
        taken.time = "2026-03-01T" + time
        return methods.compute(site(period="day"), [taken])

    limit_holds("period-mismatch", "warning", at("21:59:59"), at("22:00:00"))
    limit_holds("period-mismatch", "warning", at("06:00:00"), at("05:59:59"))
    assert [points_of(at(time, 55))[0].passes for time in ("12:00:00", "23:00:00")] == [True, None]
    assert points_of(at("23:00:00", 50))[0].passes  # it keeps the night's limit too


def test_an_invalid_survey_judges_no_point():
    short = computed(site(), 45, seconds=59.9)
    limit_holds("duration-short", "invalid", computed(site(), 45, seconds=60), short)
    assert points_of(short)[0].passes is None
    limit_holds("wind", "invalid", *[computed(site(environment__wind=x), 45) for x in (4.9, 5)])
    limit_holds("drift", "invalid", *[computed(site(calibration__after=x), 45) for x in (94.54, 94.55)])


def test_each_point_is_judged_alone_as_far_as_the_survey_allows():
    setup = job("gb12348", None, site={"zone": "2", "boundary_points": 3, "periods": ["day"]})
    unfinished = Finding("session-unfinished", "warning", "")
    unfinished.bars_pass = True
    for seconds, doubts, passes in (
        (60, [], [None, False, True]),
        (60, [unfinished], [None, False, None]),
        (59, [], [None, None, None]),
    ):
        taken = measured(setup, only_at(3, 55, 70), only_at(1, 69, 40), seconds=seconds)
        assert [point.passes for point in points_of(methods.compute(setup, taken, doubts))] == passes


def test_under_35_db_the_meter_is_of_class_1():  # 5.1.1
    limit_holds(
        "class-for-quiet", "invalid", *[computed(site(instrument__class=2), x, 20) for x in (35, 34.9)]
    )


def test_a_sheet_has_the_periods_that_were_read_and_the_meter_walks_both():
    for guided, periods in ((None, ["night"]), (True, ["day", "night"])):
        setup = job("gb12348", None, site={"zone": "2", "boundary_points": 1}, measurement__guided=guided)
        plan = methods.plan(setup, [reading("source", 1, 45, period="night")])
        assert [series.period for series in plan.series if series.kind == "source"] == periods


def test_only_a_boundary_point_has_a_background():
    site = {"zone": "2", "boundary_points": 2, "building_points": 1, "periods": ["day"]}
    plan = methods.plan(job("gb12348", None, site=site))
    assert [(s.kind, s.numbers) for s in plan.series] == [("source", [1, 2, 3]), ("background", [1, 2])]
    assert plan.omissible == {"no-access": [1, 2, 3]}


def test_a_boundary_is_in_no_zone_4b():
    assert refused(job("gb12348", None, site={"zone": "4b", "boundary_points": 1})) == "site.zone"


def tank(size=(4, 2, 2), **values):
    return job("transformer", size, **dict({"environment__correction": "free-field"}, **values))


def test_a_transformers_three_surfaces():
    for distance, span in ((0.3, 1.25 * 2), (1, 3), (2, 4)):
        result = computed(tank(surface__distance=distance))
        near(result.LWA, 80 + lg(span * (12 + 2 * math.pi * distance)))
        assert result.verdict == "valid" and found(result, "no-conformity")
    assert refused(tank(surface__distance=0.5)) == "surface.distance"


def test_positions_are_at_most_1_m_apart_on_the_contour_as_measured():
    assert len(methods.plan(tank()).positions) == 14  # 13.88 m
    assert [len(methods.plan(tank(surface__contour_length=x)).positions) for x in (16, 16.01)] == [16, 17]


def test_a_tank_from_2_5_m_up_has_two_contours():
    for height, expected in ((2.49, [1245]), (2.5, [833, 1667])):
        assert sorted({round(1000 * p.z) for p in methods.plan(tank((4, 2, height))).positions}) == expected


def test_a_contour_has_six_positions_or_as_many_as_the_job_asks_for():
    for size, wanted, count in (((0.5, 0.5, 1), None, 6), ((1, 1, 2.499), 15, 15), ((1, 1, 3), 15, 16)):
        assert len(methods.plan(tank(size, surface__positions=wanted)).positions) == count


def test_a_transformers_background_is_read_at_any_ten_positions():
    def with_backgrounds(count):
        noise = [reading("background", number + 1, 40) for number in range(count)]
        return methods.compute(tank(), measured(tank(), background=None) + noise)

    said = [severities(with_backgrounds(count), "missing-reading") for count in (10, 9, 0)]
    assert said == [[], ["warning"], ["upper-bound"]]
    assert len(found(with_backgrounds(9), "missing-reading")[0].positions) == 1


def test_a_transformer_takes_no_reference_source():
    assert refused(tank(environment__correction="reference-source")) == "environment.correction"


def test_a_transformers_k_and_drift():
    def hall(coefficient):  # 400 m² of boundary and 34.71 m² of surface; K is 7.05 dB at 0.0853
        values = {"environment__room": [10, 10, 5], "environment__absorption": coefficient}
        return computed(tank(environment__correction="absorption", **values))

    area = 1.25 * 2 * (12 + 0.6 * math.pi)
    near(hall(0.25).LWA, 80 - lg(1 + 4 * area / 100) + lg(area))
    limit_holds("k2-high", "invalid", hall(0.086), hall(0.085))
    limit_holds("drift", "invalid", *[computed(tank(calibration__after=x)) for x in (94.34, 94.35)])
