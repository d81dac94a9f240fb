"""What a finding tells the tester: the figure that was found, its limit, the positions, and what may help."""

from lwcore.judging.outcome import BROKEN
from tests.lwcore.support import (
    BANDS,
    by_band,
    found,
    lg,
    near,
    only_at,
    planned,
    severities,
    state_of,
    tried,
)

BY_ABSORPTION = {"environment__correction": "absorption", "environment__absorption": 0.5}
BY_REFERENCE = {"environment__correction": "reference-source", "reference_source": {"A": 90}}


def tells(holder, code, value, limit, positions=()):
    (finding,) = found(holder, code)
    near(finding.value, value, 0.001)
    near(finding.limit, limit, 0.001)
    assert finding.positions == positions, (code, finding.positions)


def with_each(kind, name, values):
    """An edit that sets an attribute of the readings of one kind, by position."""

    def edit(readings):
        for reading in readings:
            if reading.kind == kind and reading.position in values:
                setattr(reading, name, values[reading.position])
        return readings

    return edit


def test_sizes_are_in_metres():
    tells(planned("gb4980", size=(2.5, 1, 1)), "more-positions-size", 2.5, 2)
    tells(planned("gb21271", size=(8, 1, 1)), "source-too-large", 8, 7)
    tells(planned("gb21271-large", size=(6, 1, 1)), "source-not-large", 6, 7)
    tells(planned("gb9068-hard-walled", size=(2.5, 1, 1)), "room-source-large", 2.5, 2)
    placed = {"reference_source__placement": "substitution"}
    tells(planned("gb16538", size=(2.5, 1, 1), **placed), "substitution-large", 2.5, 2)


def test_a_rooms_figures():
    tells(planned("gb9068", room=[10, 16, 4], **BY_ABSORPTION), "room-flat", 4, 3)
    tells(planned("gb21271", room=[10, 16, 4], **BY_ABSORPTION), "room-not-cubic", 4, 3)
    dead = planned("gb9068-reverberation", environment__reverberation_time=by_band(4, **{"500": 0.5}))
    tells(dead, "room-dead", 0.5, 216 / 228)


def test_times_are_in_seconds():
    tells(tried("gb4980", with_each("source", "seconds", {2: 10, 3: 8})), "duration-short", 8, 10, (3,))
    tells(tried("gb9068", with_each("background", "seconds", {2: 40})), "durations-differ", 60, 40)


def test_a_swing_is_half_the_way_from_the_lowest_level_to_the_highest():
    lows = with_each("source", "low", {1: [7800], 2: [7600], 4: [7700]})
    highs = with_each("source", "high", {1: [8200], 2: [8400], 4: [8310]})
    tells(tried("gb4980", lambda readings: highs(lows(readings))), "unsteady", 4, 3, (2, 4))


def test_margins_are_in_decibels():
    result = tried("gb4980", source=lambda number: {2: 75, 3: 76}.get(number, 80), background=70)
    tells(result, "background-close", 5, 6, (2,))
    assert not found(tried("gb4980", source=76, background=70), "background-close")
    tells(tried("gb12348", source=65, background=63), "point-unjudged", 2, 3, (1,))


def test_what_a_band_near_its_background_adds_to_lwa():  # 70 dB at 500 Hz, less 1.3 and 3.2 dB
    levels = {"source": {"500": 70, "1000": 80}, "background": {"500": 68, "1000": 20}}
    result = tried("gb9068", channels=("500", "1000"), **levels)
    tells(result, "background-negligible", lg(1 + 10**-1.45), 0.5)


def test_the_share_of_the_bands_that_carry_the_a_level():
    def result(bands, a_level, a_background=20):
        source, noise = by_band(70, A=a_level), by_band(68, A=a_background)
        return tried("gb9068", source=source, background=noise, channels=("A",) + bands)

    for bands, a_level, percent in ((("1000",), 71, 79), (BANDS, 90, 100)):
        (finding,) = found(result(bands, a_level), "bands-carry")
        assert (finding.severity, finding.value) == ("upper-bound", percent)
    assert [result(("1000",), x).verdict for x in (73.01, 73.03)] == ["upper-bound", "valid"]  # a half
    assert not found(result(BANDS, 77, 75), "bands-carry")  # it fails by itself


def test_bands_suffice_is_said_only_of_a_part_of_the_spectrum():
    levels = {"source": by_band(80, **{"8000": 40}), "channels": BANDS}
    results = [tried("gb4980", measurement__highest=x, **levels) for x in (4000, 8000)]
    assert [len(found(result, "bands-suffice")) for result in results] == [1, 0]


def test_a_negative_k2_is_noted_and_under_minus_2_db_is_a_warning():
    for k2, said in ((0, []), (-0.1, ["info"]), (-2, ["info"]), (-2.1, ["warning"])):
        result = tried("gb4980", reference=90 - lg(33) + k2, **BY_REFERENCE)
        assert severities(result, "k2-negative") == said, k2


def test_a_hard_room_foretells_a_pumps_upper_bound():
    values = dict(BY_ABSORPTION, room=[10, 8, 4], environment__absorption=0.1)
    for method in ("gb21271", "gb21271-large"):
        assert severities(planned(method, **values), "k2-high") == ["upper-bound"]


def test_an_omission_beyond_the_last_position_is_a_warning():
    said = [severities(planned("gb21271", surface__omit=[x]), "unknown-position") for x in (9, 10)]
    assert said == [[], ["warning"]]


def test_the_method_that_is_suggested_instead():
    for method, size, instead in (("iso3744", 1, "iso3746"), ("iso3746", 1, ""), ("gb21271", 7, "")):
        assert planned(method, size=(size, 1, 1)).instead == instead
    assert found(planned("gb21271", size=(7.01, 1, 1)), "source-too-large")[0].instead == "gb21271-large"


def test_a_smaller_distance_is_suggested_only_where_the_method_allows_one():
    for method, distance, allowed in (
        ("gb16538", 1, False),
        ("gb16538", 1.5, True),
        ("transformer", 0.3, False),
        ("transformer", 1, True),
        ("transformer", 2, False),  # the fans are running
        ("gb21271-large", 1, False),
    ):
        result = tried(method, surface__distance=distance, source=only_at(1, 81), background=79)
        assert state_of(result, "margin") == BROKEN
        assert ("smaller-distance" in found(result, "background-close")[0].advice) == allowed, method
