from lwcore.acoustics.percentiles import percentiles


def test_a_ramp_exceeds_its_levels_for_the_named_part_of_the_time():
    # 40.1 to 50.0 dB, a sample in each class: ten of the hundred are at 49.1 or more.
    assert percentiles([1] * 100, first=401) == (4910, 4510, 4110)


def test_a_lorry_moves_l10_only_if_it_lasts_a_tenth_of_the_time():
    def with_lorry(samples):
        return percentiles([1000 - samples] + [0] * 299 + [samples], first=450)

    assert with_lorry(99) == (4500, 4500, 4500)
    assert with_lorry(100) == (7500, 4500, 4500)
    assert with_lorry(900) == (7500, 7500, 7500)


def test_one_sample_is_every_percentile_and_none_gives_none():
    assert percentiles([0, 1, 0], first=-301, percents=(1, 99)) == (-3000, -3000)
    assert percentiles([0, 0]) is None and percentiles([]) is None


def test_they_are_those_of_the_sorted_samples():
    for size in (2, 7, 99, 101, 1234):
        samples = [n * n * 31 % 257 for n in range(size)]
        loudest_first = sorted(samples, reverse=True)
        expected = tuple(10 * loudest_first[-(-size * percent // 100) - 1] for percent in (10, 50, 90))
        assert percentiles([samples.count(level) for level in range(257)]) == expected
