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
    severities,
)

WITH_BANDS = ("A",) + BANDS


def machine(size=(1, 1, 1), **values):
    return job("gb16538", size, **dict({"reference_source": by_band(85, A=92)}, **values))


def compared(setup=None, source=80, background=40, reference=75, **named):
    return computed(setup or machine(), source, background, reference=reference, **named)


def test_positions_from_five_free_faces_down_to_none():
    closed = ["-x", "-y", "+y", "top", "+x"]
    counts = [len(methods.plan(machine(surface__reflecting=closed[:n])).positions) for n in range(6)]
    assert counts == [5, 6, 4, 3, 3, 3]


def test_a_machine_in_a_corner():
    plan = methods.plan(machine(surface__reflecting=["-x", "-y"]))
    expected = [(1500, 500, 1000), (500, 1500, 1000), (500, 500, 2000), (1500, 1500, 2000)]
    assert points(plan.positions) == expected
    near(plan.surface.area, 12)


def test_a_machine_over_1_m_has_the_corners_too():
    assert [len(methods.plan(machine((x, 1, 3))).positions) for x in (1, 1.01, 5)] == [5, 9, 9]


def test_round_a_machine_over_5_m_neighbours_are_under_2_d_apart():
    placed = points(methods.plan(machine((5.01, 2, 2))).positions)
    for point in placed:
        gaps = [math.sqrt(sum((a - b) ** 2 for a, b in zip(point, other))) for other in placed]
        assert sorted(gaps)[1] < 2000


def test_1_m_and_5_m_hold_to_the_millimetre():
    counts = [len(methods.plan(machine((x, 1, 1))).positions) for x in (1, 1.001, 5, 5.001)]
    assert counts[:3] == [5, 9, 9] and counts[3] > 9


def test_the_spacing_round_a_large_machine_goes_with_the_distance():  # the top is 12 m long, and 2 d is 4 m
    placed = points(methods.plan(machine((8, 2, 2), surface__distance=2)).positions)
    edge = sorted(x for x, y, z in placed if (y, z) == (3000, 4000))
    assert edge == [-6000, -3000, 0, 3000, 6000]


def test_formula_2_in_whole_decibels():
    result = compared(source=only_at(1, 84))
    near(result.LWA, 92 - 75 + mean(84, 80, 80, 80, 80))
    assert (result.verdict, result.decimals, result.K1A, result.K2A) == ("valid", 0, None, None)


def test_formula_3_averages_the_sound_powers():
    result = compared(machine((2.5, 1, 1)), reference=[70, 76])
    near(result.LWA, mean(92 - 70 + 80, 92 - 76 + 80))


def test_formula_6_sums_the_bands():
    near(compared(channels=BANDS).LWA, 85 - 75 + 80 + FLAT_A)


def test_the_a_levels_do_only_for_similar_spectra():
    similar, different = [
        compared(source=by_band(80, A=88, **{"8000": x}), channels=WITH_BANDS) for x in (74.96, 74.95)
    ]
    near(similar.LWA, 92 - 75 + 88)
    near(different.LWA, 90 + lg(10 ** (FLAT_A / 10) - 10**-0.11 * (1 - 10**-0.505)))
    assert found(compared(), "similarity-unverified")


def test_one_position_near_the_background_only_warns():
    inside, outside = [
        compared(source=only_at(1, x, 78), background=70, reference=81) for x in (72.95, 72.94)
    ]
    limit_holds("background-close", "warning", inside, outside)
    near(outside.LWA, 92 - 81 + mean(69.94, 77, 77, 77, 77))


def test_the_means_are_3_db_over_the_background():
    limit_holds("background-close", "invalid", *[compared(source=x, background=60) for x in (62.95, 62.94)])
    limit_holds(
        "background-close", "invalid", *[compared(reference=x, background=60) for x in (62.95, 62.94)]
    )


def test_a_spread_over_one_and_a_half_n_adds_positions():
    assert [len(compared(source=only_at(1, x)).plan.positions) for x in (87.54, 87.55)] == [5, 9]


def test_a_spread_that_more_positions_cannot_cure_warns():
    setup = machine(surface__reflecting=["-x", "-y", "+y", "top"])
    limit_holds("spread", "warning", *[compared(setup, only_at(1, x)) for x in (84.54, 84.55)])


def test_a_spread_that_remains_in_one_octave_warns():
    setup = machine(surface__reflecting=["+x", "-x", "+y", "top"])  # three positions, and no more to add
    results = [compared(setup, only_at(1, by_band(80, **{"125": x})), channels=BANDS) for x in (84.5, 84.6)]
    limit_holds("spread", "warning", *results)


def test_a_spread_calls_for_the_corners_first():
    taken = [r for r in measured(machine(), only_at(1, 88), reference=75) if r.position <= 5]
    missing = found(methods.compute(machine(), taken), "missing-reading")
    assert [finding.positions for finding in missing] == [(6, 7, 8, 9)] * 3


def test_each_tier_is_held_to_its_own_number_of_positions():  # 7.4: 7.5 dB for five, and 13.5 dB for nine
    def asked_for(count, number, level):
        taken = [reading("source", n, only_at(number, level)) for n in range(1, count + 1)]
        result = methods.compute(machine(), taken)
        assert not found(result, "spread")  # there are more to add
        return len(result.plan.positions), [f.limit for f in found(result, "more-positions-spread")]

    assert asked_for(5, 1, 87.54) == (5, [])
    # Five centres, four corners and eight edges. The corners are called for by the spread, or were begun.
    assert asked_for(5, 1, 93.54) == asked_for(9, 1, 93.54) == (9, [7.5])
    assert asked_for(5, 1, 93.55)[0] == 17
    assert [asked_for(9, 6, x) for x in (93.54, 93.55)] == [(9, []), (17, [13.5])]


def test_a_sheet_with_the_one_placement_on_top_is_no_substitution():
    assert compared().plan.placing == "top"


def placements(size, **values):
    plan = methods.plan(machine(size, **values))
    return plan.placing, points(plan.placements)


def test_on_top_up_to_one_and_a_half_d():
    assert placements((2, 2, 1.5)) == ("top", [(0, 0, 1500)])
    assert len(placements((2.01, 2, 1))[1]) == 2
    assert placements((4, 2, 1))[1] == [(-1000, 0, 1000), (1000, 0, 1000)]
    assert [len(placements(size)[1]) for size in ((6, 2, 1), (6.01, 2, 1), (4, 2.01, 1))] == [2, 3, 4]
    assert len(placements((4, 2.01, 1), surface__reflecting=["-x", "-y"])[1]) == 3


def test_beside_a_higher_machine():
    sides = [(1000, 0, 1300), (0, 500, 1300), (-1000, 0, 1300), (0, -500, 1300)]
    assert placements((2, 1, 1.6)) == ("beside", sides)
    assert placements((2, 1, 1.51))[0] == "beside"
    assert [len(placements((x, 1, 2))[1]) for x in (3, 3.01)] == [4, 6]
    assert len(placements((4, 1, 2), surface__reflecting=["-y"])[1]) == 5


def test_the_reference_sources_places_go_with_the_distance():  # at 2 m: up to 3 m high, 4 m long, 6 m apart
    for size, placing, count in (
        ((4, 1, 3), "top", 1),
        ((12, 1, 3), "top", 2),
        ((12.01, 1, 3), "top", 3),
        ((6, 1, 3.01), "beside", 4),
        ((6.01, 1, 3.01), "beside", 6),
    ):
        plan = methods.plan(machine(size, surface__distance=2))
        assert (plan.placing, len(plan.placements), found(plan, "top-high")) == (placing, count, []), size


def test_on_top_there_are_two_lines_at_most_and_three_places_in_a_corner():  # 7.3.2.3, and its note
    for size, walls, count in (
        ((7, 6.5, 1), [], 6),
        ((4, 3, 1), ["-x"], 4),
        ((4, 1, 1), ["-x", "-y"], 2),
        ((1, 4, 1), ["-x", "-y"], 2),
        ((3, 4, 1), ["-x", "-y"], 3),
        ((10, 1, 1), ["-x", "-y"], 3),
    ):
        assert len(placements(size, surface__reflecting=walls)[1]) == count, size


def test_a_stated_placement_that_cannot_be():
    under = methods.plan(machine(surface__reflecting=["top"], reference_source__placement="top"))
    assert severities(under, "reference-outside") == ["invalid"]
    plans = [
        methods.plan(machine(reference_source__placement="substitution", source__movable=x))
        for x in (True, False)
    ]
    limit_holds("substitution-fixed", "warning", *plans)


def test_substitution_for_a_movable_machine_under_2_m():
    assert placements((1.99, 1, 1), source__movable=True) == ("substitution", [(0, 0, 0)])
    assert placements((2, 1, 1), source__movable=True)[0] == "top"


def test_a_stated_placement_that_the_standard_advises_against_warns():
    def stated(size, placing):
        return compared(machine(size, reference_source={"A": 92, "placement": placing}))

    limit_holds("substitution-large", "warning", *[stated((x, 1, 1), "substitution") for x in (1.99, 2)])
    limit_holds("top-high", "warning", *[stated((1, 1, x), "top") for x in (1.5, 1.51)])


def test_a_sheet_with_one_placement_is_a_substitution_unless_the_job_says_otherwise():
    taken = measured(machine((1, 1, 1.8), source__movable=True), reference=75)
    assumed = methods.compute(machine((1, 1, 1.8)), taken)
    assert found(assumed, "substitution-assumed")
    limit_holds(
        "missing-reading",
        "invalid",
        assumed,
        methods.compute(machine((1, 1, 1.8), source__movable=False), taken),
    )


def test_distance_wind_drift_and_duration():
    limit_holds("distance-small", "invalid", *[compared(machine(surface__distance=x)) for x in (1, 0.99)])
    limit_holds("wind", "invalid", *[compared(machine(environment__wind=x)) for x in (4.9, 5)])
    limit_holds("windscreen", "warning", *[compared(machine(environment__wind=x)) for x in (1, 1.1)])
    limit_holds("drift", "warning", *[compared(machine(calibration__after=x)) for x in (95.04, 95.05)])
    limit_holds("duration-short", "warning", compared(seconds=10), compared(seconds=9.9))


def test_class_2_will_do():
    assert not found(compared(machine(instrument__class=2)), "instrument-class")


def test_the_uncertainty_is_the_larger_one_unless_there_are_no_tones():
    assert [compared(machine(source__tonal=x)).sigma for x in (None, True, False)] == [5, 5, 4]


def test_similarity_needs_every_octave_and_each_above_its_background():
    whole = compared(channels=WITH_BANDS)
    limit_holds("similarity-unverified", "warning", whole, compared(channels=WITH_BANDS[:-1]))
    noisy = compared(background=by_band(40, A=40, **{"125": 73}), channels=WITH_BANDS)
    limit_holds("similarity-unverified", "warning", whole, noisy)


def test_spectra_in_thirds_are_compared_in_octaves():
    def with_250_up(step, noise=40):
        thirds = ("A",) + THIRDS[3:]
        source = by_band(80, thirds, **dict.fromkeys(("200", "250", "315"), 80 + step))
        setup = machine(reference_source=by_band(85, thirds))
        return compared(setup, source, by_band(40, thirds, **{"200": noise}), channels=thirds)

    alike, unlike = with_250_up(5), with_250_up(5.1)
    limit_holds("spectra-differ", "info", alike, unlike)
    assert (alike.from_bands, unlike.from_bands) == (False, True)
    assert found(with_250_up(0, 74), "similarity-unverified")


def in_thirds(source, background=40, channels=("A",) + THIRDS[3:], **named):
    setup = machine(reference_source=by_band(85, THIRDS, A=92))
    return compared(setup, source, background, channels=channels, **named)


def thirds_at(level, bands, elsewhere):
    return by_band(elsewhere, ("A",) + THIRDS, **by_band(level, bands))


def test_an_octave_shows_nothing_if_one_of_its_thirds_is_near_the_background():  # within 3 dB, by 4.2
    loud, noise = thirds_at(90, ("200", "250", "315"), 80), thirds_at(73, ["200"], 40)
    assert found(in_thirds(loud), "spectra-differ")
    hidden = in_thirds(loud, noise)
    assert found(hidden, "similarity-unverified") and not hidden.from_bands
    elsewhere = in_thirds(thirds_at(90, ("400", "500", "630"), 80), noise)
    near(found(elsewhere, "spectra-differ")[0].value, 10)


def test_the_middle_thirds_alone_are_not_taken_for_octaves():
    noise = thirds_at(40, WITH_BANDS, 73)
    for source in (80, thirds_at(90, ["250"], 80)):
        result = in_thirds(source, noise)
        assert found(result, "similarity-unverified") and not result.from_bands


def test_a_noisy_octave_hides_no_difference_in_another():
    result = compared(None, by_band(80, A=88, **{"500": 90}), thirds_at(73, ["125"], 40), channels=WITH_BANDS)
    near(found(result, "spectra-differ")[0].value, 10)


def test_a_spread_in_thirds_is_judged_in_octaves():  # 7.4: 7.5 dB for five positions
    def count(level, raised, channels=THIRDS[3:]):
        return len(in_thirds(only_at(1, thirds_at(level, raised, 80)), channels=channels).plan.positions)

    # One third that rises by 11.7 or 11.8 dB lifts its octave by 7.48 or 7.57 dB.
    assert [count(x, ["3150"]) for x in (91.7, 91.8)] == [5, 9]
    for channels in (THIRDS[3:], ("3150", "4000")):  # also where the thirds make no whole octave
        assert [count(x, ("3150", "4000", "5000"), channels) for x in (87.54, 87.55)] == [5, 9]


def test_spectra_differ_is_said_only_where_it_rules_out_the_a_levels():
    setup = machine(reference_source=by_band(85, BANDS[:-1]), measurement__highest=4000)  # with no LWA
    for step, channels in ((5, WITH_BANDS), (6, BANDS)):
        result = compared(setup, by_band(80, A=87, **{"250": 80 + step}), channels=channels)
        assert result.from_bands and not found(result, "spectra-differ")


def test_a_spread_in_an_octave_adds_positions_only_where_the_bands_give_lwa():
    def uneven(channels):
        return compared(
            source=lambda n: by_band(80, A=80, **{"4000": 88 if n == 1 else 80}), channels=channels
        )

    assert [len(uneven(channels).plan.positions) for channels in (WITH_BANDS, BANDS)] == [5, 9]


def test_under_a_ceiling_the_reference_source_stays_inside_the_surface():
    plan = methods.plan(machine((0.8, 0.6, 0.6), surface__reflecting=["+y", "-x", "+x", "top"]))
    assert {z for _, _, z in points(plan.placements)} == {300} and found(plan, "reference-lowered")
