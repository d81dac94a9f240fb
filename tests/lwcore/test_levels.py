from lwcore.acoustics import levels
from lwcore.acoustics.background import Formula, Table
from tests.lwcore.support import lg, near


def test_a_weights_are_those_of_iec_61672():
    for index, band in enumerate(levels.THIRDS):
        f2 = (1000 * 10 ** ((index - 13) / 10)) ** 2
        rising = f2 / (f2 + 20.598997**2) * f2 / ((f2 + 107.65265**2) * (f2 + 737.86223**2)) ** 0.5
        near(levels.a_weighting(band), 2 * lg(rising / (1 + f2 / 12194.217**2)) + 2.0, 0.051)


def test_two_equal_sources_are_3_db_louder_and_their_mean_is_not():
    near(levels.energy_sum([70, 70]), 73.0103)
    near(levels.energy_mean([70, 70]), 70)
    near(levels.energy_mean([60, 80]), 77.0329)


def test_only_three_thirds_make_an_octave():
    octaves = levels.as_octaves({"100": 70, "125": 70, "160": 70, "200": 70, "250": 70})
    assert list(octaves) == ["125"]
    near(octaves["125"], 74.7712)


def test_every_difference_of_two_readings_is_rounded_as_whole_numbers_would_be():
    for background in range(2000, 12000, 97):
        for margin in (294, 295, 594, 595, 600, 1004, 1005, 1504, 1505):
            assert levels.tenths((background + margin) / 100 - background / 100) == (margin + 5) // 10


def test_a_reported_half_is_rounded_up():
    assert [levels.rounded(level, 0) for level in (92.49, 92.5, 93.5)] == [92, 93, 94]
    assert [round(10 * levels.rounded(level, 1)) for level in (92.24, 92.25, 92.35)] == [922, 923, 924]


def test_ratios_meet_their_limits_in_hundredths():
    assert [levels.hundredths(ratio) for ratio in (1.994, 1.995)] == [199, 200]


def test_the_stepped_table_has_no_gaps():
    steps = {3: 3, 3.44: 3, 3.45: 2, 5.44: 2, 5.45: 1, 6: 1, 8.44: 1, 8.45: 0.5, 10.04: 0.5, 10.05: 0}
    table = Table((3, 3), (4, 2), (6, 1), (9, 0.5), most=10)
    for margin, correction in steps.items():
        assert table.correction(margin) == correction, margin


def test_the_formula_takes_the_backgrounds_energy_away():
    total = lg(10**7.0 + 10**6.2)
    near(Formula(least=6, most=15).correction(total - 62), total - 70)


def test_the_formula_ends_at_both_its_limits():
    rule = Formula(least=6, most=15)
    near(rule.correction(15.04), 0.138)
    assert rule.correction(15.05) == 0
    near(rule.correction(5.95), 1.273)
    near(rule.correction(5.94), 1.3)
    near(Formula(least=3, most=10).correction(1), 3)
