from lwcore import methods
from lwcore.inputs import flags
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
    numbers,
    only_at,
    points,
    reading,
    refused,
)

AREA = 33  # round a cube of 1 m: 4 (1.5 · 1.5 + 2 · 1.5 · 2)
WITH_BANDS = ("A",) + BANDS


def outdoors(size=(1, 1, 1), method="gb4980", **values):
    return job(method, size, environment__correction="free-field", **values)


def indoors(size=(1, 1, 1), method="gb4980", **values):
    return job(method, size, environment__correction="reference-source", reference_source__A=90, **values)


def test_the_seventeen_positions():
    plan = methods.plan(outdoors((2.4, 1.0, 1.2)))
    a, b, h, c = 2200, 1500, 600, 2200
    assert points(plan.positions) == [
        (a, 0, h), (0, b, h), (-a, 0, h), (0, -b, h), (0, 0, c),
        (a, b, c), (-a, b, c), (-a, -b, c), (a, -b, c),
        (a, b, h), (-a, b, h), (-a, -b, h), (a, -b, h),
        (a, 0, c), (0, b, c), (-a, 0, c), (0, -b, c),
    ]  # fmt: skip
    near(plan.surface.area, 4 * (2.2 * 1.5 + 1.5 * 2.2 + 2.2 * 2.2))


def test_side_positions_are_at_least_15_cm_high():
    assert [points(methods.plan(outdoors((1, 1, h))).positions)[0][2] for h in (0.2, 0.32)] == [150, 160]


def test_sound_power_and_the_level_of_annex_b():
    result = computed(outdoors(), only_at(3, 86))
    near(result.LWA, mean(86, *[80] * 8) + lg(AREA))
    near(result.LpA_emission, result.LWA - lg(AREA * 5 / 7))
    assert (result.verdict, result.K1A, result.K2A) == ("valid", None, 0)


def test_a_mobile_compressor_has_its_level_at_7_m():
    result = computed(outdoors(source__mobile=True))
    near(result.LpA_emission, 80 + lg(AREA) - lg(4 * (7.5 * 7.5 + 2 * 7.5 * 8) * 23 / 37))


def test_each_position_has_its_own_background_correction():
    result = computed(outdoors(), lambda n: {1: 77, 2: 79}.get(n, 82), 70)
    near(result.LWA, mean(76, 78.5, *[82] * 7) + lg(AREA))


def test_without_a_levels_the_bands_give_lwa():
    result = computed(outdoors(), channels=BANDS)
    near(result.LWA, 80 + lg(AREA) + FLAT_A)
    near(result.surface_LpA, 80 + FLAT_A)
    assert result.verdict == "valid" and not found(result, "bands-incomplete")
    assert found(computed(outdoors(), channels=BANDS[:-1]), "bands-incomplete")


def test_a_failing_band_does_not_void_the_a_level():
    result = computed(outdoors(), background=by_band(40, A=40, **{"125": 77}), channels=WITH_BANDS)
    assert [result.verdict] + [result.levels[b].verdict for b in BANDS[:2]] == ["valid", "invalid", "valid"]


def test_background_margin():
    limit_holds(
        "background-close", "invalid", computed(outdoors(), 70.1, 64.15), computed(outdoors(), 70.1, 64.16)
    )


def test_an_invalid_test_still_shows_its_figure_and_what_would_help():
    result = computed(outdoors(), only_at(4, 75), 70)
    (finding,) = found(result, "background-close")
    assert (finding.positions, finding.clause, finding.instead) == ((4,), "5.1.1", "gb4980-survey")
    near(result.LWA, mean(74, *[79.5] * 8) + lg(AREA))


def test_one_background_reading_serves_under_3_m_only():
    def with_one(length):
        setup = outdoors((length, 2, 1))
        return methods.compute(setup, measured(setup, background=None) + [reading("background", 7, 40)])

    limit_holds("missing-reading", "invalid", with_one(2.99), with_one(3))


def test_size_calls_for_the_additional_positions():
    assert [len(methods.plan(outdoors((1, 1, h))).positions) for h in (2, 2.001)] == [9, 17]


def test_spread_calls_for_the_additional_positions():
    def nine(loudest):
        taken = [reading("source", number, only_at(2, loudest)) for number in range(1, 10)]
        return methods.compute(outdoors(), taken + [reading("background", 1, 40)])

    limit_holds("missing-reading", "invalid", nine(89.04), nine(89.05))
    assert found(nine(89.05), "missing-reading")[0].positions == tuple(range(10, 18))


def test_the_spread_is_that_of_the_basic_positions():
    assert not found(computed(outdoors((2.5, 1, 1)), only_at(12, 95)), "more-positions-spread")


def test_k_is_the_reference_sources_excess():
    result = computed(indoors(), reference=76)
    near(result.K2A, 76 + lg(AREA) - 90)
    near(result.LWA, 80 - 76 + 90)


def test_a_negative_k_is_kept():
    near(computed(indoors(), reference=74).K2A, 74 + lg(AREA) - 90)


def test_the_reference_source_is_corrected_for_the_background_too():
    near(computed(indoors(), 85, 69, reference=76).K2A, 75 + lg(AREA) - 90)


def test_k_limit():  # 10 lg 33 = 15.185
    limit_holds(
        "k2-high", "invalid", computed(indoors(), reference=76.86), computed(indoors(), reference=76.87)
    )


def test_a_slender_or_fixed_compressor_takes_four_placements():
    assert points(methods.plan(indoors((1.6, 0.8, 1))).placements) == [(0, 0, 0)]
    assert len(methods.plan(indoors((1.61, 0.8, 1))).placements) == 4
    fixed = methods.plan(indoors(source__movable=False))
    assert points(fixed.placements) == [(500, 0, 0), (0, 500, 0), (-500, 0, 0), (0, -500, 0)]


def test_placements_are_averaged_by_energy():
    result = computed(indoors(source__movable=False), reference=[74, 75, 76, 78])
    near(result.K2A, mean(74, 75, 76, 78) + lg(AREA) - 90)


def test_a_missing_placement_or_calibration_is_invalid():
    assert computed(indoors(source__movable=False), reference=[75, 75, 75, None]).verdict == "invalid"
    result = computed(job("gb4980", environment__correction="reference-source"), reference=75)
    assert found(result, "reference-uncalibrated") and (result.verdict, result.LWA) == ("invalid", None)


def test_a_calibration_in_thirds_is_summed_for_octaves():
    setup = indoors()
    setup.set("reference_source", {"A": 90, "800": 80, "1000": 80, "1250": 80})
    result = computed(setup, channels=("A", "1000"), reference=by_band(70, A=75))
    near(result.levels["1000"].power, 80 - 70 + 80 + lg(3))


def test_the_room_estimate_belongs_to_the_survey_method():
    result = computed(job("gb4980", environment__room=[30, 20, 12], environment__absorption=0.5))
    assert result.verdict == "invalid"
    (finding,) = found(result, "correction-not-allowed")
    assert (finding.subject, finding.instead) == ("absorption", "gb4980-survey")


def test_a_position_by_the_exhaust_is_omitted():
    def without_7(reason):
        surface = {"omit": [7], "omit_reasons": {"7": reason}}
        return computed(outdoors(surface=surface, limit__LWA=100), only_at(7, 99))

    result = without_7("in the exhaust stream")
    assert 7 not in numbers(result.plan.positions) and result.comparisons[0].passes
    near(result.LWA, 80 + lg(AREA))
    limit_holds("omission-not-allowed", "invalid", without_7("距排气管 0.3 m"), without_7("symmetry"))
    limit_holds("omission-unexplained", "warning", result, without_7(""))
    assert without_7("").comparisons[0].passes is None


def test_the_exhaust_may_be_by_any_of_the_seventeen():
    surface = {"omit": [1, 17], "omit_reasons": {"1": "exhaust", "17": "exhaust"}}
    assert computed(outdoors((2.5, 1, 1), surface=surface)).verdict == "valid"


def test_too_many_omissions():
    four, five = ([2, 3, 6, 7], [2, 3, 6, 7, 8])
    limit_holds(
        "too-few-positions", "invalid", *[computed(outdoors(surface__omit=omit)) for omit in (four, five)]
    )


def test_a_missing_or_unknown_position_is_invalid():
    complete = measured(outdoors())
    whole = methods.compute(outdoors(), complete)
    limit_holds("missing-reading", "invalid", whole, methods.compute(outdoors(), complete[1:]))
    stray = methods.compute(outdoors(), complete + [reading("source", 18, 80)])
    limit_holds("unknown-position", "invalid", whole, stray)
    assert found(stray, "unknown-position")[0].subject == "source"


def test_readings_that_the_job_has_no_use_for_are_named():
    taken = measured(indoors(), reference=75)
    limit_holds("readings-unused", "warning", *[methods.compute(x(), taken) for x in (indoors, outdoors)])
    assert found(methods.compute(outdoors(), taken), "readings-unused")[0].subject == "reference"


def test_the_surface_fits_in_the_room():  # it is 3.6 by 3 by 2 m
    for room in ([3.59, 3, 2], [2.99, 3.6, 2], [3.6, 3, 1.99]):
        results = [computed(outdoors((1.6, 1, 1), environment__room=x)) for x in ([3, 3.6, 2], room)]
        limit_holds("surface-outside-room", "warning", *results)


def test_five_positions_need_a_full_test_within_1_db():
    def five(difference):
        return computed(outdoors(surface__positions=5, surface__reduction_difference=difference))

    assert numbers(five(0.94).plan.positions) == [1, 2, 3, 4, 5]
    limit_holds("reduction-too-coarse", "invalid", five(0.94), five(0.95))
    limit_holds("reduction-unverified", "warning", five(0.5), five(None))


def test_five_positions_do_not_do_for_a_large_compressor():
    assert len(computed(outdoors((2.5, 1.5, 1), surface__positions=5)).plan.positions) == 17


def test_a_full_test_says_whether_five_positions_will_do():
    def corners(level):  # nine and five differ by 0.95 dB with the corners at 81.90 dB
        return computed(outdoors(), lambda number: level if number > 5 else 80)

    limit_holds("five-positions-suffice", "info", corners(81.92), corners(81.89))


def test_five_and_nine_are_compared_after_the_background_correction():
    result = computed(outdoors(), lambda number: 79.5 if number > 5 else 82 if number == 5 else 80.5, 70)
    five = [80.5] * 4 + [82]
    near(found(result, "five-positions-suffice")[0].value, mean(*five) - mean(79, 79, 79, 79, *five))


def test_the_four_corners_need_no_other_ground_than_5_1_3_4():
    assert numbers(methods.plan(outdoors(surface__positions=5)).positions) == [1, 2, 3, 4, 5]
    assert not found(methods.plan(outdoors(surface__omit=[6, 7, 8, 9])), "omission-unexplained")


def test_drift():
    limit_holds("drift", "invalid", *[computed(outdoors(calibration__after=x)) for x in (92.96, 92.95)])
    limit_holds(
        "calibration-missing", "warning", computed(outdoors()), computed(outdoors(calibration__after=None))
    )


def test_wind():
    limit_holds("wind", "invalid", *[computed(outdoors(environment__wind=x)) for x in (5.9, 6)])


def test_duration():
    limit_holds("duration-short", "invalid", *[computed(outdoors(), seconds=x) for x in (10, 9.9)])
    limit_holds("duration-missing", "warning", *[computed(outdoors(), seconds=x) for x in (10, None)])
    long, short = [computed(outdoors(), channels=WITH_BANDS, seconds=x).levels for x in (30, 29.9)]
    assert (long["125"].verdict, short["125"].verdict, short["250"].verdict) == ("valid", "invalid", "valid")


def test_the_meter_reads_for_30_s_with_the_125_hz_band():
    assert [methods.plan(outdoors(measurement__bands=x)).seconds for x in ("octave", "none")] == [30, 10]


def test_instrument():
    first, second, unknown = [computed(outdoors(instrument__class=x)) for x in (1, 2, None)]
    limit_holds("instrument-class", "invalid", first, second)
    limit_holds("instrument-unverified", "warning", first, unknown)


def test_distance_is_1_m():
    limit_holds("distance-fixed", "invalid", *[computed(outdoors(surface__distance=x)) for x in (1, 0.99)])


def test_flags_of_a_reading():
    for flag, code, severity in (
        (flags.OVERLOAD, "overload", "invalid"),
        (flags.GAP, "gap", "invalid"),
        (flags.MICROPHONE_FAULT, "microphone-fault", "invalid"),
        (flags.UNDER_RANGE, "under-range", "warning"),
        (flags.CLOCK, "clock", "warning"),
    ):
        taken = measured(outdoors())
        taken[2].flags = flag
        limit_holds(code, severity, computed(outdoors()), methods.compute(outdoors(), taken))


def test_steadiness():
    def swinging(hundredths):
        taken = measured(outdoors())
        taken[0].high, taken[0].low = [8000 + hundredths], [8000 - hundredths]
        return methods.compute(outdoors(), taken)

    limit_holds("unsteady", "info", swinging(304), swinging(305))


def test_a_limit_meets_the_reported_level():  # LWA = 95.185, reported as 95.2
    assert [computed(outdoors(limit__LWA=x)).comparisons[0].passes for x in (95.2, 95.1)] == [True, False]
    assert computed(outdoors(limit__LWA=99), seconds=1).comparisons[0].passes is None


def test_what_the_method_does_not_provide_for_is_refused():
    assert refused(outdoors(surface__shape="hemisphere")) == "surface.shape"
    assert refused(outdoors(surface__reflecting=["-x"])) == "surface.reflecting"
    assert refused(outdoors(source__height=None)) == "source.height"
    assert refused(job("gb4981")) == "method"


def survey(**values):
    return job("gb4980-survey", environment__room=[5, 5, 2.5], **values)  # 100 m² of boundary


def test_survey_estimates_k_by_annex_e():
    result = computed(survey(environment__absorption=0.5))
    near(result.LWA, 80 - lg(1 + 4 * AREA / 50) + lg(AREA))
    assert (result.verdict, result.sigma) == ("valid", 5)


def test_survey_needs_as_much_absorption_as_surface():
    limit_holds(
        "absorption-small", "invalid", *[computed(survey(environment__absorption=x)) for x in (0.33, 0.32)]
    )


def test_survey_k_limit():
    setup = indoors(method="gb4980-survey")
    limit_holds("k2-high", "invalid", computed(setup, reference=81.86), computed(setup, reference=81.87))


def test_survey_background_margin():
    setup = outdoors(method="gb4980-survey")
    limit_holds("background-close", "invalid", computed(setup, 80, 77.05), computed(setup, 80, 77.06))
    near(computed(setup, 80, 77).LWA, 77 + lg(AREA))


def test_survey_drift_and_instrument():
    def run(**values):
        return computed(outdoors(method="gb4980-survey", **values))

    limit_holds("drift", "invalid", run(calibration__after=95.04), run(calibration__after=95.05))
    limit_holds("class-for-factory", "warning", run(), run(instrument__class=2))
    assert not found(run(instrument__class=2, answers__factory_test=True), "class-for-factory")
    limit_holds("wind", "warning", run(environment__wind=5.9), run(environment__wind=6))


def test_the_survey_states_no_time():
    result = computed(outdoors(method="gb4980-survey"), seconds=5)
    assert result.verdict == "valid" and found(result, "duration-short")[0].clause == ""


def test_five_positions_cannot_hide_a_spread_among_the_nine_that_were_read():
    taken = [reading("source", number, only_at(7, 94)) for number in range(1, 10)] + [
        reading("background", 1, 40)
    ]
    assert methods.compute(outdoors(surface__positions=5), taken).verdict == "invalid"


def test_five_positions_by_omission_do_not_do_once_seventeen_are_needed():
    surface = {"omit": [6, 7, 8, 9], "reduction_difference": 0.5}
    results = [computed(outdoors(surface=surface), only_at(2, level)) for level in (89, 90)]
    limit_holds("omission-not-allowed", "invalid", *results)


def test_the_jobs_own_room_may_show_that_it_is_no_free_field():
    def room(coefficient):  # 2,400 m² of boundary: K is 0.55 dB at 0.4074, and 2.05 dB at 0.0912
        return computed(outdoors(environment__room=[20, 20, 20], environment__absorption=coefficient))

    limit_holds("room-not-free", "warning", room(0.41), room(0.40))
    limit_holds("room-not-free", "invalid", room(0.092), room(0.091))


def test_a_sum_of_some_bands_can_fail_a_limit_but_not_pass_or_declare():
    results = [computed(outdoors(limit__LWA=x), channels=BANDS[:4]) for x in (120, 90)]
    assert [(r.least, r.comparisons[0].passes, r.declaration) for r in results] == [
        (True, None, None),
        (True, False, None),
    ]
    declared = computed(outdoors(declared={"LWA": 120, "KWA": 3}), channels=BANDS[:4])
    assert declared.comparisons[0].passes is None


def test_bands_that_are_left_out_may_be_shown_not_to_matter():
    def with_8000_at(level):  # it adds `level` to the other six octaves' sum
        others = FLAT_A + lg(1 - 10 ** (-0.11 - FLAT_A / 10))
        source = by_band(80, **{"8000": 80 + others + lg(10 ** (level / 10) - 1) + 1.1})
        return computed(outdoors(measurement__highest=4000), source, channels=BANDS)

    limit_holds("bands-incomplete", "warning", with_8000_at(0.44), with_8000_at(0.46))


def test_the_a_level_fails_with_the_bands_that_carry_it():
    def with_tone(level):  # at 1 kHz and 4 dB over its background; the other octaves sum to 86.0 dB(A)
        source = by_band(80, A=lg(10 ** (level / 10) + 10**8.602), **{"1000": level})
        return computed(outdoors(), source, by_band(40, A=70, **{"1000": level - 4}), WITH_BANDS)

    limit_holds("bands-carry", "invalid", with_tone(85.9), with_tone(86.1))


def test_neither_a_brief_low_band_nor_a_warning_carries_over_to_the_a_level():
    setup = outdoors(room_test={"room": "hemi-anechoic", "deviation": {"125": 6}})
    result = computed(setup, {"A": 64, "125": 80}, 20, ("A", "125"), 29)
    assert (result.verdict, result.levels["125"].verdict) == ("valid", "invalid")
    assert found(result, "room-test") and not found(result, "bands-carry")
