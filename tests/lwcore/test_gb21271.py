import math

from lwcore import methods
from tests.lwcore.support import (
    BANDS,
    computed,
    found,
    job,
    lg,
    limit_holds,
    measured,
    near,
    points,
)

AREA = 33  # round a cube of 1 m


def pump(size=(1, 1, 1), **values):
    return job("gb21271", size, **dict({"environment__correction": "free-field"}, **values))


def test_table_b1():
    a, b, c = 1600, 1400, 2000
    assert points(methods.plan(pump((1.2, 0.8, 1))).positions) == [
        (a, 0, 1000), (0, b, 1000), (-a, 0, 1000), (0, -b, 1000),
        (a, b, c), (-a, b, c), (-a, -b, c), (a, -b, c), (0, 0, c),
    ]  # fmt: skip


def test_table_b2_stands_clear_of_the_floor():
    plan = methods.plan(pump((1.2, 0.8, 1), surface__shape="full-box"))
    a, b, c = 1600, 1400, 2000
    assert [(x, y, z - 500) for x, y, z in points(plan.positions)] == [
        (a, 0, c), (0, b, c), (-a, 0, c), (0, -b, c),
        (a, b, 2 * c), (-a, b, 2 * c), (-a, -b, 2 * c), (a, -b, 2 * c), (0, 0, 2 * c),
        (a, b, 0), (-a, b, 0), (-a, -b, 0), (a, -b, 0),
    ]  # fmt: skip
    near(plan.surface.area, 8 * (1.6 * 1.4 + 1.6 * 2 + 1.4 * 2))
    results = [computed(pump(surface__shape="full-box", surface__clearance=x)) for x in (0.5, 0.49)]
    limit_holds("clearance-small", "invalid", *results)


def test_table_b3():
    plan = methods.plan(pump(None, source={"radius": 1, "height": 2}, surface__shape="cylinder"))
    r, s, h = 2000, 1414, 3000
    assert points(plan.positions) == [
        (r, 0, 1500), (0, r, 1500), (-r, 0, 1500), (0, -r, 1500), (0, 0, h),
        (s, s, h), (-s, s, h), (-s, -s, h), (s, -s, h),
    ]  # fmt: skip
    near(plan.surface.area, 16 * math.pi)


def test_formula_b3():  # R = 1.5 m and H = 2.2 m
    plan = methods.plan(pump(None, source={"radius": 0.5, "height": 1.2}, surface__shape="cylinder"))
    near(plan.surface.area, 2 * math.pi * 1.5 * 2.2 + math.pi * 1.5**2)


def test_the_pump_is_at_the_centre_of_the_full_box():  # which is 4.4 m high, from 0.5 m up
    values = {"environment__correction": "reference-source", "source__movable": False}
    plan = methods.plan(pump((1, 1, 1.2), surface__shape="full-box", **values))
    assert points(plan.placements) == [(0, 0, 500 + 2200 + 600)]


def test_the_room_holds_the_whole_of_each_surface():  # both are 3 m across
    for setup in ({"surface__shape": "full-box"}, {"surface__shape": "cylinder", "source__radius": 0.5}):
        for room in ([2.99, 3, 5], [3, 2.99, 5]):
            plans = [methods.plan(pump(environment__room=x, **setup)) for x in ([3, 3, 5], room)]
            limit_holds("surface-outside-room", "warning", *plans)


def test_the_work_station_is_at_1_m_whatever_the_distance():
    result = computed(pump(surface__distance=0.5))
    near(result.LWA, 80 + lg(16))
    near(result.LpA_emission, 80 + lg(16) - lg(AREA))


def test_formula_2_from_a_surface_at_2_m():  # which has 85 m²
    near(computed(pump(surface__distance=2)).LpA_emission, 80 + lg(85 / AREA))


def test_distances():
    limit_holds("distance-small", "invalid", *[computed(pump(surface__distance=x)) for x in (0.25, 0.24)])
    limit_holds("distance-unlisted", "warning", *[computed(pump(surface__distance=x)) for x in (2, 1.5)])


def test_k1_from_6_to_10_db():
    near(computed(pump(), 80, 69.96).K1A, -lg(1 - 10**-1.004))
    assert computed(pump(), 80, 69.95).K1A == 0
    close = computed(pump(), 80, 74.06)
    limit_holds("background-close", "upper-bound", computed(pump(), 80, 74.05), close)
    near(close.K1A, 1.3)


def test_k2_over_2_db_is_capped_and_gives_an_upper_bound():
    setup = pump(environment__correction="reference-source", reference_source__A=90)
    limit_holds("k2-high", "upper-bound", computed(setup, reference=76.86), computed(setup, reference=76.87))
    near(computed(setup, reference=80).LWA, 80 - 2 + lg(AREA))


def test_where_the_reference_source_stands():
    def places(size, **values):
        return points(
            methods.plan(pump(size, environment__correction="reference-source", **values)).placements
        )

    assert [len(places(size)) for size in ((2, 1, 2), (2, 1, 2.001), (2, 0.99, 1))] == [1, 4, 4]
    assert places((1, 1, 1), source__movable=False) == [(0, 0, 1000)]


def timed(time, **values):
    room = {"environment__room": [20, 15, 8], "environment__reverberation_time": time}
    return pump(environment__correction="reverberation", **dict(room, **values))


def test_k2_by_sabine_takes_1_khz_for_a():
    result = computed(timed({"500": 2.0, "1000": 1.0}), channels=("A", "500", "1000"))
    near(result.K2A, lg(1 + 4 * AREA / (0.16 * 2400)))
    near(result.levels["500"].k2_found, lg(1 + 4 * AREA / (0.16 * 1200)))
    assert (result.verdict, result.levels["500"].verdict) == ("valid", "upper-bound")


def test_sabine_holds_from_15_to_30_degrees():
    for pair in ((15, 14.9), (30, 30.1)):
        results = [computed(timed(1, environment__temperature=x)) for x in pair]
        limit_holds("sabine-temperature", "warning", *results)


def two_surfaces(outer=3, room=(20, 15, 8)):
    return pump(
        environment__correction="two-surface", surface__outer_distance=outer, environment__room=list(room)
    )


def test_two_surfaces_find_the_rooms_absorption():
    def level(area):  # direct and reverberant sound of 95 dB, in a room with 400 m² of absorption
        return 95 + lg(1 / area + 4 / 400)

    result = computed(two_surfaces(), level(AREA), outer=level(4 * (3.5 * 3.5 + 2 * 3.5 * 4)))
    near(result.LWA, 95, 0.02)
    near(result.levels["A"].absorption, 400, 4)


def test_two_surfaces_in_a_free_and_in_a_diffuse_field():
    assert computed(two_surfaces(), outer=72).K2A == 0
    diffuse = computed(two_surfaces(), outer=80)
    assert (diffuse.verdict, diffuse.K2A) == ("upper-bound", 2)


def test_the_least_drop_between_two_surfaces_still_gives_a_k2():
    setup = pump(environment__correction="two-surface", surface__outer_distance=3)
    assert [len(found(computed(setup, outer=x), "outer-diffuse")) for x in (79.9, 80)] == [0, 1]


def test_the_second_surface_is_twice_the_first():  # 66 m² at 1.685 m
    limit_holds("outer-small", "invalid", *[computed(two_surfaces(x), outer=77) for x in (1.69, 1.67)])
    results = [computed(two_surfaces(room=(x, 15, 8)), outer=74) for x in (23.99, 24)]
    limit_holds("room-flat", "invalid", *results)


def test_fewer_positions_by_symmetry():
    def fewer(difference):
        return computed(pump(surface__omit=[3, 4], surface__reduction_difference=difference))

    limit_holds("reduction-too-coarse", "invalid", fewer(-0.5), fewer(-0.6))
    limit_holds("reduction-unverified", "warning", fewer(0.5), fewer(None))


def test_only_the_top_may_be_left_out_for_safety():
    def without(number):
        return computed(pump(surface={"omit": [number], "omit_reasons": {str(number): "泵顶不安全"}}))

    limit_holds("omission-not-allowed", "invalid", without(9), without(5))
    assert not found(without(9), "reduction-unverified")


def test_two_sources_of_equal_power_come_out_equal_at_any_altitude():
    for altitude, pressure in ((0, 101.325), (2000, 79.5), (4000, 61.6)):
        # What 90 dB under reference weather gives in that air, by ISO 3744's C1 and C2.
        level = 90 - lg(AREA) + 2 * lg(pressure / 101.325) - lg(296.15 / 314) / 2
        air = {"correction": "reference-source", "altitude": altitude, "temperature": 23}
        result = computed(job("gb21271", environment=air, reference_source__A=90), level, reference=level)
        near(result.LWA, 90, 0.01)
        near(result.K2A, 0, 0.15)


def test_one_position_is_too_few():
    results = [computed(pump(surface__omit=list(range(first, 10)))) for first in (3, 2)]
    limit_holds("too-few-positions", "invalid", *results)


def test_wind_and_rain():
    limit_holds("wind", "warning", *[computed(pump(environment__wind=x)) for x in (3, 3.1)])
    limit_holds("precipitation", "warning", *[computed(pump(environment__precipitation=x)) for x in (0, 1)])


def test_normalisation_begins_beyond_the_limits_of_5_1():
    for key, pair in (("altitude", (500, 501)), ("temperature", (40, 40.1)), ("temperature", (-20, -20.1))):
        results = [computed(pump(**{"environment__" + key: x})) for x in pair]
        limit_holds("weather-normalised", "info", *results)


def test_thin_air_raises_the_result():  # 79.5 kPa at 2000 m, by the standard atmosphere
    result = computed(pump(environment__altitude=2000, environment__temperature=23))
    near(result.LWA, 80 + lg(AREA) - 2 * lg(79.5 / 101.325) + lg(296.15 / 314) / 2, 0.01)


def test_drift_only_warns():
    limit_holds("drift", "warning", *[computed(pump(calibration__after=x)) for x in (94.54, 94.55)])


def test_durations():
    limit_holds("duration-short", "invalid", *[computed(pump(), seconds=x) for x in (10, 9.9)])
    long, short = [computed(pump(), channels=("A", "160", "200"), seconds=x).levels for x in (30, 29.9)]
    assert (long["160"].verdict, short["160"].verdict, short["200"].verdict) == ("valid", "invalid", "valid")


def test_steadiness():
    def swinging(hundredths):
        taken = measured(pump())
        taken[0].high, taken[0].low = [8000 + hundredths], [8000 - hundredths]
        return methods.compute(pump(), taken)

    limit_holds("unsteady", "info", swinging(104), swinging(105))


def test_table_2():
    result = computed(pump(), channels=("A", "63") + BANDS)
    assert [level.sigma for level in result.each_level()[1:]] == [5, 3, 2, 1.5, 1.5, 1.5, 1.5, 2.5]
    near(result.uncertainty, 3)


def test_the_dual_number_declaration():  # LWA = 95.585; 1.645 · 1.5 = 2.47; 1.5 · sqrt(1.5² + 2²) = 3.75
    assert computed(pump(), 80.4).declaration == {"LWA": 96, "KWA": 2, "LpA": 80, "KpA": 2}
    assert computed(pump(uncertainty__production=2)).declaration["KWA"] == 4
    assert computed(pump(), seconds=1).declaration is None


def test_verification_against_declared_values():  # LWA = 95.04 and 95.06
    setup = pump(declared={"LWA": 92, "KWA": 3})
    assert [computed(setup, x).comparisons[0].passes for x in (79.85, 79.87)] == [True, False]


def large(size=(8, 3, 2), **values):
    return job("gb21271-large", size, **values)


def test_7_m_parts_the_two_methods():
    limit_holds("source-too-large", "invalid", computed(pump((7, 4, 2))), computed(pump((7.01, 4, 2))))
    limit_holds("source-not-large", "warning", computed(large((7.01, 4, 2))), computed(large((7, 4, 2))))


def test_the_contour_has_positions_at_every_corner_and_at_most_2_m_apart():
    positions = methods.plan(large()).positions
    for position, following in zip(positions, positions[1:] + positions[:1]):
        assert math.sqrt((position.x - following.x) ** 2 + (position.y - following.y) ** 2) <= 2.001
    for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1)):
        assert (x * 4707, y * 2207, 1600) in points(positions)


def test_the_contour_has_no_more_positions_than_it_needs():  # from corner to corner: 9.57 and 4.57 m
    assert len(methods.plan(large()).positions) == 2 * (5 + 3)


def test_a_large_pumps_level_is_normalised_too():
    result = computed(large(environment__pressure=80, environment__temperature=20))
    near(result.LpA_emission, 80 - 2 * lg(80 / 101.325) + lg(293.15 / 314) / 2 + 1.5 * lg(293.15 / 296))


def test_a_large_pumps_level_has_k1_but_no_k2():
    result = computed(large(environment__room=[20, 15, 8], environment__absorption=0.1), 80, 72)
    near(result.LpA_emission, lg(10**8 - 10**7.2))
    assert (result.verdict, result.LWA, result.K2A) == ("upper-bound", None, None)
    assert found(result, "k2-uncorrected")


def test_a_large_pump_is_measured_at_1_m():
    limit_holds("distance-fixed", "invalid", *[computed(large(surface__distance=x)) for x in (1, 1.01)])
