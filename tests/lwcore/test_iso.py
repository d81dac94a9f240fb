import math

from lwcore import methods
from lwcore.acoustics.weather import pressure_at
from tests.lwcore.support import (
    BANDS,
    by_band,
    computed,
    found,
    job,
    lg,
    limit_holds,
    near,
    only_at,
    points,
    reading,
    refused,
)

AREA = 33  # round a cube of 1 m


def engineering(size=(1, 1, 1), method="iso3744", **values):
    return job(method, size, **dict({"environment__correction": "free-field"}, **values))


def survey(size=(1, 1, 1), **values):
    return engineering(size, "iso3746", **values)


def test_boxes_on_the_floor_against_a_wall_and_in_a_corner():
    for walls, area, counts in (([], 33, [9, 5]), (["-x"], 20, [6, 4]), (["-x", "-y"], 12, [4, 3])):
        plans = [methods.plan(setup(surface__reflecting=walls)) for setup in (engineering, survey)]
        assert [len(plan.positions) for plan in plans] == counts
        near(plans[0].surface.area, area)


def test_a_face_is_split_above_3_d():
    assert [len(methods.plan(engineering((x, 1, 1))).positions) for x in (1, 1.01)] == [9, 14]


def test_no_ceiling_and_no_niche():
    for walls in (["top"], ["-x", "+x"]):
        assert refused(engineering(surface__reflecting=walls)) == "surface.reflecting"


def test_hemispheres():
    def placed(setup, **values):
        return points(methods.plan(setup((0.3,) * 3, surface__shape="hemisphere", **values)).positions)

    assert placed(engineering)[::9] == [(160, -960, 220), (100, -100, 990)]
    assert placed(engineering, surface__array="broadband")[::9] == [(-990, 0, 150), (0, 0, 1000)]
    assert placed(survey) == [(-450, 770, 450), (-450, -770, 450), (890, 0, 450), (0, 0, 1000)]


def test_the_radius_is_at_least_1_m():
    setups = [engineering((0.1,) * 3, surface={"shape": "hemisphere", "radius": x}) for x in (1, 0.99)]
    limit_holds("radius-small", "invalid", *[computed(setup) for setup in setups])


def test_a_large_or_slender_machine_takes_four_placements():
    sizes = ((2, 1, 2), (2, 1, 2.001), (2, 0.99, 1))
    plans = [methods.plan(engineering(size, environment__correction="reference-source")) for size in sizes]
    assert [len(plan.placements) for plan in plans] == [1, 4, 4]


def test_a_flat_room_makes_the_absorption_doubtful():
    values = {"environment__correction": "absorption", "environment__absorption": 0.5}
    results = [computed(engineering(environment__room=[15, x, 8], **values)) for x in (23.99, 24)]
    limit_holds("room-flat", "warning", *results)
    assert not found(computed(engineering(environment__room=[9, 9, 30], **values)), "room-flat")


def test_a_point_source_on_the_floor():  # Lp = LW - 20 lg r - 8
    result = computed(engineering(surface={"shape": "hemisphere", "radius": 4}), 90 - lg(2 * math.pi * 16))
    near(result.LWA, 90)


def test_k1_limits():
    for setup, least, most, cap in ((engineering(), 6, 15, 1.3), (survey(), 3, 10, 3)):
        assert [computed(setup, 80, 80 - most - x).K1A == 0 for x in (0.04, 0.05)] == [False, True]
        inside, outside = [computed(setup, 80, 80 - least + x) for x in (0.05, 0.06)]
        limit_holds("background-close", "upper-bound", inside, outside)
        near(outside.K1A, cap)


def test_k2_limits():  # 10 lg 33 = 15.185
    for setup, limit in ((engineering, 4), (survey, 7)):
        room = setup(environment__correction="reference-source", reference_source__A=90)
        limit_holds("k2-high", "invalid", *[computed(room, reference=limit + x) for x in (74.86, 74.87)])


def test_spread_calls_for_more_positions():
    assert [len(computed(engineering(), only_at(1, x)).plan.positions) > 9 for x in (70.96, 70.95)] == [0, 1]
    assert [len(computed(survey(), only_at(1, x)).plan.positions) for x in (69.96, 69.95)] == [5, 9]


def test_directivity_calls_for_more_positions():  # one of nine stands 5.05 dB over their mean at 6.44 dB
    assert [len(computed(engineering(), only_at(1, x)).plan.positions) > 9 for x in (86.43, 86.46)] == [0, 1]


def test_directivity_waits_for_the_whole_surface():  # among eight, this one would stand 5.2 dB over the mean
    taken = [reading("source", number, only_at(1, 87)) for number in range(1, 9)]
    assert not found(methods.compute(engineering(), taken), "more-positions-directivity")


def test_weather_corrections():
    result = computed(
        engineering(environment__altitude=501, environment__pressure=102, environment__temperature=30)
    )
    near(result.weather.c1, -0.1052, 0.0001)
    near(result.weather.c2, 0.1267, 0.0001)
    near(result.LWA, 80 + lg(AREA) - 0.1052 + 0.1267)


def test_the_pressure_at_an_altitude():
    for metres in (0, 5000):
        near(pressure_at(metres), 101.325 * (1 - 2.2560e-5 * metres) ** 5.2553, 0.0002)


def test_weather_counts_above_500_m_and_below_10_degrees():  # 95.46 kPa at 500 m
    for key, pair in (("altitude", (500, 501)), ("temperature", (10, 9.9)), ("pressure", (95.5, 95.4))):
        results = [computed(engineering(**{"environment__" + key: x})) for x in pair]
        limit_holds("weather-normalised", "info", *results)


def test_a_comparison_with_a_reference_source_needs_no_correction_for_the_weather():
    weather = {"correction": "reference-source", "temperature": 0, "pressure": 90}
    near(
        computed(job("iso3744", environment=weather, reference_source__A=90), reference=75).LWA, 80 - 75 + 90
    )


def test_the_limit_on_k2_is_the_a_levels_also_where_the_bands_give_it():
    def room(times):  # 0.16 · 600 / T m² of absorption: K2 is 4.05 dB at 1.12 s
        values = {"correction": "reverberation", "room": [12, 10, 5], "reverberation_time": times}
        return computed(job("iso3744", environment=values), channels=BANDS)

    inside, outside = room(by_band(1.1, **{"125": 3})), room(by_band(1.13, **{"125": 0.5}))
    assert (inside.verdict, inside.levels["125"].verdict, outside.verdict) == ("valid", "invalid", "invalid")


def test_only_iso_3744_lets_off_a_band_that_adds_nothing():
    noise = by_band(40, **{"125": 79})
    assert [computed(setup(), 80, noise, BANDS).verdict for setup in (engineering, survey)] == [
        "valid",
        "upper-bound",
    ]


def test_a_tone_in_the_thirds_raises_the_uncertainty_where_the_job_is_silent():
    thirds = ("A", "800", "1000", "1250")
    tone = by_band(70, thirds, **{"1000": 76})
    results = [
        computed(survey(source__tonal=x), level, 30, thirds)
        for x, level in ((None, 70), (None, tone), (False, tone))
    ]
    assert [result.sigma for result in results] == [3, 4, 3] and found(results[1], "tone")[0].bands == (
        "1000",
    )


def test_every_method_that_gives_a_sound_power_gives_a_declaration():  # K = 1.645 σ
    for method, k in (
        ("gb4980", 3),
        ("gb4980-survey", 8),
        ("gb9068", 2),
        ("iso3744", 2),
        ("iso3746", 5),
        ("transformer", 7),
    ):
        result = computed(engineering(method=method, declared={"LWA": 90, "KWA": 3}))
        assert (result.declaration["LWA"], result.declaration["KWA"]) == (round(result.LWA), k)
        assert result.comparisons[0].passes is (result.LWA < 93)


def test_expanded_uncertainty():
    near(computed(engineering(uncertainty__operating=2)).uncertainty, 5)
    assert [computed(survey(source__tonal=x)).uncertainty for x in (False, True)] == [6, 8]


def test_the_declared_uncertainty_of_one_machine_and_of_a_series():  # σ = √(3² + 4²) = 5 dB
    near(computed(survey(uncertainty__operating=4)).declared_uncertainty, 1.645 * 5, 0.001)
    near(computed(survey(uncertainty__production=4)).declared_uncertainty, 1.5 * 5)


def test_drift_duration_and_instrument():
    for setup in (engineering, survey):
        limit_holds("drift", "invalid", *[computed(setup(calibration__after=x)) for x in (94.54, 94.55)])
        limit_holds("duration-short", "invalid", *[computed(setup(), seconds=x) for x in (10, 9.9)])
    verdicts = [computed(setup(instrument__class=2)).verdict for setup in (engineering, survey)]
    assert verdicts == ["invalid", "valid"]
