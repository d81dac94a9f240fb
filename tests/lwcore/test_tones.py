from lwcore.acoustics.bands import OCTAVES, THIRDS
from lwcore.acoustics.tones import prominent


def bands_of(raised):
    flat = {band: 50.0 + raised.get(band, 0) for band in THIRDS}
    return [band for band, _ in prominent(dict(flat, A=90.0))]


def test_each_range_has_its_own_step():
    for band, step in (("63", 15), ("125", 15), ("160", 8), ("400", 8), ("500", 5), ("8000", 5)):
        assert bands_of({band: step}) == [band]
        assert bands_of({band: step - 0.05}) == [band]  # as it is shown, to 0.1 dB
        assert bands_of({band: step - 0.06}) == []


def test_a_tone_stands_above_both_neighbours():
    assert bands_of({"1000": 10, "1250": 6}) == []
    assert prominent({"800": 50.0, "1000": 60.0, "1250": 53.0}) == [("1000", 7.0)]


def test_a_band_with_one_neighbour_and_octaves_show_no_tone():
    assert bands_of({"50": 30, "10000": 30}) == []
    assert prominent({"1000": 80.0, "1250": 50.0}) == []
    assert prominent({band: 80.0 if band == "1000" else 50.0 for band in OCTAVES}) == []


def test_the_tone_furthest_over_its_limit_comes_first():
    assert bands_of({"100": 16, "200": 12, "2000": 7}) == ["200", "2000", "100"]
