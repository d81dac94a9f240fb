import math

from lwcore import methods
from lwcore.acoustics.bands import THIRDS
from tests.lwcore.support import (
    BANDS,
    FLAT_A,
    by_band,
    computed,
    found,
    job,
    lg,
    limit_holds,
    mean,
    measured,
    near,
    only_at,
    points,
    reading,
    refused,
    severities,
)

SMALL = (0.6, 0.6, 0.6)
DOME = lg(8 * math.pi)  # the hemisphere of 2 m


def dome(size=SMALL, **values):
    usual = {"surface__shape": "hemisphere", "environment__correction": "free-field"}
    return job("gb9068", size, **dict(usual, **values))


def box(size=SMALL, **values):
    return job("gb9068", size, **dict({"environment__correction": "free-field"}, **values))


def test_table_6_at_the_radius():
    positions = points(methods.plan(dome()).positions)
    assert len(positions) == 10
    assert [positions[n - 1] for n in (1, 5, 10)] == [(-1980, 0, 300), (-900, -1540, 900), (0, 0, 2000)]


def test_the_radius_is_twice_the_characteristic_dimension():  # d0 = sqrt(0.2² + 0.4² + 0.4²) = 0.6
    inside, outside = [computed(dome((0.4, 0.8, 0.4), surface__radius=x)) for x in (1.2, 1.19)]
    limit_holds("radius-small", "invalid", inside, outside)
    limit_holds(
        "radius-small", "warning", *[computed(dome((0.1,) * 3, surface__radius=x)) for x in (1, 0.99)]
    )
    limit_holds("radius-large", "warning", *[computed(dome(surface__radius=x)) for x in (16, 16.01)])


def test_a_large_unit_takes_a_box():  # d0 = sqrt(0.36² + 0.48² + 0.8²) = 1
    limit_holds("hemisphere-source-large", "invalid", *[computed(dome((0.72, 0.96, h))) for h in (0.8, 0.81)])


def test_spread_calls_for_twenty_positions():
    assert [len(computed(dome(), only_at(1, x)).plan.positions) for x in (90.04, 90.05)] == [10, 20]


def test_the_box_arrays_of_the_five_size_classes():
    sizes = ((1, 1, 2), (1, 1, 5), (7, 1, 2), (4, 4, 5), (7, 4, 5))
    assert [len(methods.plan(box(size)).positions) for size in sizes] == [9, 17, 19, 37, 48]


def test_distance():
    limit_holds("distance-small", "invalid", *[computed(box(surface__distance=x)) for x in (0.25, 0.24)])
    assert refused(box((20, 20, 5), surface__distance=0.25)) == "surface.distance"


def test_k1_is_taken_on_the_means():
    result = computed(dome(), only_at(1, 74), 70)
    total = mean(74, *[80] * 9)
    near(result.LWA, lg(10 ** (total / 10) - 10**7) + DOME)
    near(result.K1A, total + DOME - result.LWA)
    assert result.verdict == "valid"


def test_k1_ends_at_15_db():
    assert [computed(dome(), 80, x).K1A == 0 for x in (64.96, 64.95)] == [False, True]


def test_too_little_margin_gives_an_upper_bound():
    close = computed(dome(), 80, 74.06)
    limit_holds("background-close", "upper-bound", computed(dome(), 80, 74.05), close)
    near(close.LWA, 80 - 1.3 + DOME)


def test_an_upper_bound_can_pass_a_limit_but_not_fail_it():
    assert [computed(dome(limit__LWA=x), 80, 78).comparisons[0].passes for x in (95, 90)] == [True, None]


def test_a_background_within_table_1_always_does():
    table = (44, 38, 32, 27, 22, 16, 13, 11, 9, 8, 7, 7, 7, 7, 7, 7, 7, 7, 8, 8, 8, 8)
    quiet = dict(zip(THIRDS, table))
    source = {band: level + 3 for band, level in quiet.items()}
    inside, outside = [computed(dome(), source, dict(quiet, **{"400": x}), THIRDS[:22]) for x in (8.04, 8.05)]
    limit_holds("background-close", "upper-bound", inside, outside)


def test_bands_near_the_background_may_be_too_weak_to_matter():
    def with_500_at(level):  # 72.5 dB after K1 adds 0.45 dB to LWA beside 80 dB at 1 kHz
        return computed(dome(), {"500": level, "1000": 80}, {"500": level - 3, "1000": 40}, ("500", "1000"))

    weak, strong = with_500_at(74.8), with_500_at(74.9)
    assert (weak.verdict, weak.levels["500"].verdict, strong.verdict) == ("valid",) + ("upper-bound",) * 2


def test_lwa_from_thirds():
    near(computed(dome(), channels=("800", "1000", "1250")).LWA, 80 + DOME + mean(-0.8, 0, 0.6) + lg(3))


def test_k2_by_absorption_and_its_limit():
    def room(coefficient):  # 320 m² of boundary; K2 is 4.05 dB at 0.2039
        values = {"environment__room": [10, 8, 40 / 9], "environment__absorption": coefficient}
        return computed(dome(environment__correction="absorption", **values))

    near(room(0.25).LWA, 80 + DOME - lg(1 + 32 * math.pi / 80))
    limit_holds("k2-high", "invalid", room(0.205), room(0.203))


def test_absorption_holds_in_a_room_under_three_times_as_long_as_high():
    def room(length):
        values = {"environment__room": [length, 8, 4], "environment__absorption": 0.5}
        return computed(dome(environment__correction="absorption", **values))

    limit_holds("room-flat", "invalid", room(11.99), room(12))


def test_a_unit_over_2_m_takes_four_placements():
    setups = [box((x, 1, 1), environment__correction="reference-source") for x in (2, 2.001)]
    assert [len(methods.plan(setup).placements) for setup in setups] == [1, 4]


def test_background_in_the_reference_sources_readings_is_no_upper_bound():
    setup = dome(environment__correction="reference-source", reference_source__A=80)
    assert [computed(setup, 90, x, reference=67).verdict for x in (60, 62)] == ["valid", "invalid"]


def test_the_rooms_data_predict_k2_before_the_trip():
    def plan(coefficient):
        values = {"environment__room": [10, 8, 40 / 9], "environment__absorption": coefficient}
        return methods.plan(dome(environment__correction="reference-source", **values))

    near(plan(0.25).predicted_k2, lg(1 + 32 * math.pi / 80))
    limit_holds("k2-predicted", "warning", plan(0.205), plan(0.203))


def test_drift_duration_and_instrument():
    limit_holds("drift", "invalid", *[computed(dome(calibration__after=x)) for x in (94.54, 94.55)])
    limit_holds("duration-short", "invalid", *[computed(dome(), seconds=x) for x in (30.1, 30)])
    limit_holds("instrument-class", "invalid", *[computed(dome(instrument__class=x)) for x in (1, 2)])


def test_the_background_is_read_for_as_long_within_10_percent():
    def lasting(seconds):
        taken = measured(dome(), seconds=100)
        taken[-1].seconds = seconds
        return methods.compute(dome(), taken)

    limit_holds("durations-differ", "warning", lasting(90), lasting(89.9))


def test_no_position_may_be_omitted():
    limit_holds("omission-not-allowed", "invalid", computed(dome()), computed(dome(surface__omit=[3])))


def test_deviations_from_the_inverse_square_law():
    for room, third, limit in (
        ("anechoic", "630", 1.5), ("anechoic", "800", 1.0), ("anechoic", "5000", 1.0),
        ("anechoic", "6300", 1.5), ("hemi-anechoic", "630", 2.5), ("hemi-anechoic", "800", 2.0),
        ("hemi-anechoic", "6300", 3.0),
    ):  # fmt: skip
        tests = [{"room": room, "deviation": {third: -x}} for x in (limit, limit + 0.1)]
        setups = [dome(room_test=test, answers__reflecting_plane=True) for test in tests]
        limit_holds("room-test", "invalid", *[computed(setup) for setup in setups])


def test_two_surfaces_agree_in_an_anechoic_room():  # twice the radius is 6.02 dB
    setup = dome(surface__outer_distance=4, room_test={"room": "hemi-anechoic"})
    limit_holds("room-test", "invalid", computed(setup, outer=74.52), computed(setup, outer=74.54))


def test_a_test_room_counts_as_lined_from_half_its_boundary():
    # 280 m² of boundary round 25.1 m² of surface: as a diffuse field, 140 m² of absorption would add 2.35 dB.
    def room(built_as="hemi-anechoic", **values):
        return computed(dome(environment__room=[10, 6, 5], room_test__room=built_as, **values))

    limit_holds("room-not-free", "warning", *[room(environment__absorption=x) for x in (0.5, 0.499)])
    # 0.16 · 300 m³ / T is 140 m² at 0.343 s. Where the two data disagree, the harder room counts.
    timed = [room(environment__absorption=0.9, environment__reverberation_time=x) for x in (0.34, 0.35)]
    limit_holds("room-not-free", "warning", *timed)
    near(found(room(None, environment__absorption=0.5), "room-not-free")[0].value, lg(1 + 32 * math.pi / 140))


def test_work_stations():
    setup = dome(work_station=[{"at": [2, 0]}, {"at": [0, 2], "posture": "seated"}])
    result = computed(setup, station=70, station_background=only_at(1, 60, 40))
    assert points(result.plan.stations) == [(2000, 0, 1550), (0, 2000, 800)]
    near(result.stations[1].corrected, lg(10**7 - 10**6))
    near(result.stations[2].corrected, 70)
    inside, outside = [computed(setup, station=70, station_background=x) for x in (64.05, 64.06)]
    limit_holds("station-upper-bound", "warning", inside, outside)


def test_a_work_station_without_a_background_takes_the_mean_of_the_others():
    taken = [reading("station", n, 69 + n, ("A", "1000")) for n in (1, 2, 3)]
    taken += [reading("station-background", n, {"A": 56 + 2 * n, "1000": 30}, ("A", "1000")) for n in (1, 2)]
    stations = methods.compute(dome(work_station=[{"at": [2, 0]}] * 3), taken).stations
    near(stations[3].corrected, lg(10**7.2 - (10**5.8 + 10**6) / 2))


def hard_walled(size=SMALL, room=(7, 6, 4), **values):
    usual = {
        "environment__room": list(room),
        "reference_source": by_band(85),
        "room_test__spread": by_band(1),
    }
    return job("gb9068-hard-walled", size, **dict(usual, **values))


def compared(setup, background=40):
    return computed(setup, 80, background, BANDS, reference=75)


def test_formula_12():
    result = compared(hard_walled(), 68)
    expected = 85 - lg(10**7.5 - 10**6.8) + lg(10**8 - 10**6.8)
    near(result.levels["500"].power, expected)
    near(result.LWA, expected + FLAT_A)
    assert result.verdict == "valid"


def test_a_hard_walled_rooms_volume():
    limit_holds("room-small", "invalid", *[compared(hard_walled(room=(4, 4, h))) for h in (2.5, 2.49)])
    plans = [methods.plan(hard_walled((2, 2, h), (8, 5, 4))) for h in (1, 1.01)]
    limit_holds("room-small", "invalid", *plans)


def test_the_units_size_by_the_rooms_volume():
    for room, largest in (((5, 5, 4), 1), ((5, 5, 4.004), 2)):
        plans = [methods.plan(hard_walled((x, 0.5, 0.5), room)) for x in (largest, largest + 0.01)]
        limit_holds("room-source-large", "invalid", *plans)


def test_hard_walls():
    results = [compared(hard_walled(environment__absorption=x)) for x in (0.2, 0.21)]
    limit_holds("room-absorbent", "invalid", *results)


def test_the_rooms_test_by_octave():
    for band, limit in zip(BANDS, (3.0, 2.0, 1.5, 1.5, 1.5, 1.5, 2.5)):
        setups = [hard_walled(room_test__spread=by_band(1, **{band: x})) for x in (limit, limit + 0.1)]
        limit_holds("room-test", "invalid", *[compared(setup) for setup in setups])
    limit_holds(
        "room-untested", "warning", compared(hard_walled()), compared(hard_walled(room_test__spread=None))
    )


def placed(third):
    """Two good positions and a third, in a room of 216 m³ where 0.3 V^(1/3) is 1.8 m."""
    chosen = [[-3, 0, 1], [3, 2, 1]] + ([third] if third else [])
    return compared(hard_walled((0.6, 0.8, 0.5), (9, 6, 4), surface__points=chosen))


def test_positions_in_a_room():
    limit_holds("position-near-source", "invalid", placed([0, 0, 2.3]), placed([0, 0, 2.29]))
    limit_holds("position-near-wall", "invalid", placed([0, 0, 3.5]), placed([0, 0, 3.51]))
    limit_holds("positions-close", "invalid", placed([3, 0.628, 1]), placed([3, 0.63, 1]))  # 343/125/2
    limit_holds("too-few-positions", "invalid", placed([0, 0, 3]), placed(None))
    assert found(placed([0, 0, 3]), "room-has-more-positions")


def test_a_position_keeps_its_distance_from_each_wall_and_each_side_of_the_unit():
    for code, inside, outside in (
        ("position-near-wall", [4, -1, 3], [4.01, -1, 3]),
        ("position-near-wall", [-4, 1, 3], [-4.01, 1, 3]),
        ("position-near-wall", [0, 2.5, 3], [0, 2.51, 3]),
        ("position-near-wall", [0, -2.5, 3], [0, -2.51, 3]),
        # The unit stands askew, so its corners may be anywhere 0.5 m from its centre.
        ("position-near-source", [0, -2.3, 0.3], [0, -2.29, 0.3]),
        ("position-near-source", [1.38, -1.84, 0.3], [1.37, -1.83, 0.3]),
    ):
        limit_holds(code, "invalid", placed(inside), placed(outside))


def test_five_positions_are_suggested_where_the_room_has_space():
    for room, at in (((7, 6, 4), None), ((12, 9, 4), [4, 5.5]), ((5.2, 5.2, 3), None)):
        plan = methods.plan(hard_walled(room=room, environment__source_at=at))
        ways = [((x > 0) - (x < 0), (y > 0) - (y < 0)) for x, y, _ in points(plan.positions)]
        assert ways == [(1, 0), (0, 1), (-1, 0), (0, -1), (0, 0)], room  # by each side, and overhead
        assert plan.findings.verdict(*BANDS) == "valid" and points(plan.placements) == [(0, 0, 0)]


def test_the_corners_serve_where_the_sides_have_no_space():
    plan = methods.plan(hard_walled(room=(4, 4, 2.5)))
    assert len(plan.positions) >= 3 and plan.findings.verdict(*BANDS) == "valid"


def test_a_sheet_without_coordinates_may_have_any_number_of_positions():
    for count in (3, 12):
        kinds = (("source", 80), ("background", 40), ("reference", 75))
        taken = [reading(kind, n + 1, level, BANDS) for kind, level in kinds for n in range(count)]
        result = methods.compute(hard_walled(), taken)
        assert (len(result.plan.positions), result.verdict) == (count, "valid")
        assert severities(result, "positions-unrecorded") == ["warning"]
    assert not found(compared(hard_walled(measurement__guided=True)), "positions-unrecorded")


def test_the_unit_is_1_m_from_the_walls():
    for inside, outside in (
        ([1.3, 3], [1.29, 3]), ([5.7, 3], [5.71, 3]), ([3, 1.3], [3, 1.29]), ([3, 4.7], [3, 4.71]),
    ):  # fmt: skip
        plans = [methods.plan(hard_walled(environment__source_at=at)) for at in (inside, outside)]
        limit_holds("source-near-wall", "invalid", *plans)
    plans = [methods.plan(hard_walled((0.6, 0.6, 1.5), (9, 9, height))) for height in (2.5, 2.49)]
    limit_holds("source-near-wall", "invalid", *plans)


def test_the_unit_stands_in_the_room():
    for at in ([0, 3], [7, 3], [3, 0], [3, 6]):
        assert refused(hard_walled(environment__source_at=at)) == "environment.source_at"
    assert found(methods.plan(hard_walled(environment__source_at=[0.5, 0.5])), "source-near-wall")


def reverberant(room=(8, 6, 4.5), **values):
    usual = {"environment__reverberation_time": 4, "environment__temperature": 23, "environment__altitude": 0}
    return job("gb9068-reverberation", SMALL, environment__room=list(room), **dict(usual, **values))


def test_the_direct_method_of_iso_3741():
    speed = 20.05 * math.sqrt(296)
    absorption = 55.26 * 216 / (speed * 1.2)
    weather = lg(296.15 / 314) / 2 + 1.5 * lg(296.15 / 296)
    room = lg(absorption) + 4.34 * absorption / 222 + lg(1 + 222 * speed / (8 * 216 * 250))
    result = computed(reverberant(environment__reverberation_time=1.2), channels=BANDS)
    near(result.levels["250"].power, 80 + room + weather - 6, 0.0003)
    assert result.verdict == "valid"


def test_the_direct_method_corrects_each_position():
    plain = computed(reverberant(), channels=BANDS).LWA
    total = lg(10**8 + 10**7.2)
    near(computed(reverberant(), only_at(2, total), only_at(2, 72, 40), BANDS).LWA, plain)


def test_table_4():
    for lowest, volume in ((100, 200), (125, 150), (160, 100), (200, 70)):
        setups = [
            reverberant((5, 5, x / 25), measurement={"bands": "third", "lowest": lowest})
            for x in (volume, volume - 0.1)
        ]
        limit_holds("room-small", "invalid", *[methods.plan(setup) for setup in setups])
    limit_holds("room-large", "warning", *[methods.plan(reverberant((10, 6, h))) for h in (5, 5.01)])


def test_a_qualified_room_may_have_any_volume():
    assert not found(methods.plan(reverberant((5, 5, 4), room_test__qualified=True)), "room-small")


def test_each_band_needs_its_reverberation_time():
    result = computed(reverberant(environment__reverberation_time=by_band(4, BANDS[1:])), channels=BANDS)
    assert found(result, "room-data-missing")[0].bands == ("125",) and result.verdict == "invalid"


def test_the_direct_method_needs_bands_and_a_reverberation_time():
    assert refused(reverberant(measurement__bands="none")) == "measurement.bands"
    assert refused(reverberant(environment__reverberation_time=None)) == "environment.reverberation_time"


def test_a_reverberation_time_of_v_over_s_is_too_short_and_from_6300_hz_only_warns():
    for band, severity in (("5000", "invalid"), ("6300", "warning")):
        times = [by_band(4, THIRDS, **{band: x}) for x in (1.001, 1)]  # V/S is 1 in a cube of 6 m
        setups = [
            reverberant((6, 6, 6), environment__reverberation_time=x, measurement__bands="third")
            for x in times
        ]
        assert [severities(methods.plan(setup), "room-dead") for setup in setups] == [[], [severity]]


def test_an_uneven_field_only_warns_in_a_qualified_room():  # one of five: x / √5
    results = [
        computed(reverberant(room_test__qualified=True), only_at(1, x), 40, BANDS) for x in (83.4, 83.5)
    ]
    limit_holds("room-uneven", "warning", *results)


def test_a_quiet_room_in_some_bands_excuses_no_a_level():
    setup = dome(measurement__highest=125)
    source, noise = {"A": 46, "63": 50, "125": 30}, {"A": 45, "63": 40, "125": 27}
    result = computed(setup, source, noise, ("A", "63", "125"))
    assert (result.verdict, result.levels["125"].verdict) == ("upper-bound", "valid")


def test_a_room_that_fails_in_a_band_voids_the_a_level_unless_that_band_is_negligible():
    def failing(third):
        setup = dome(room_test={"room": "hemi-anechoic", "deviation": by_band(1, **{third: 6})})
        return computed(setup, by_band(80, A=80 + FLAT_A), 30, ("A",) + BANDS)

    limit_holds("bands-carry", "invalid", failing("250"), failing("1000"))  # 3 % and 20 % of the A-level


def test_a_second_surface_qualifies_the_room_with_no_word_on_the_correction():
    setup = job("gb9068", SMALL, surface={"shape": "hemisphere", "outer_distance": 4})
    result = computed(setup, outer=74)
    assert (result.verdict, result.K2A) == ("valid", 0)


def test_a_limit_on_lpa_holds_for_the_surface_and_each_work_station():
    def passes(limit, station):
        setup = dome(limit__LpA=limit, work_station=[{"at": [2, 0]}])
        return computed(setup, 70, station=station).comparisons[0].passes

    assert [passes(70, 65), passes(69.9, 65), passes(72, 72.1), passes(75, None)] == [
        True,
        False,
        False,
        None,
    ]


def test_the_loudest_work_station_meets_the_limit_on_lpa_alone():
    def compared_at(station, background=40):
        setup = dome(limit={"LWA": 74.1, "LpA": 75.3}, work_station=[{"at": [2, 0]}])
        return computed(setup, 60, station=station, station_background=background).comparisons

    power, pressure = compared_at(75.34)
    near(pressure.level, 75.3)
    assert power.passes and pressure.passes
    assert compared_at(80, 78)[1].passes is None  # an upper bound cannot fail


def test_a_level_that_the_room_has_raised_meets_no_limit_on_lpa():
    result = compared(hard_walled(limit__LpA=100))
    assert result.comparisons[0].passes is None and found(result, "key-unused")[0].subject == "limit.LpA"
