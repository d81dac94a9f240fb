"""Good practice that a method's standard does not ask for. It cites no clause, and it can only warn."""

from lwcore import methods
from tests.lwcore.support import ROOMS, by_band, found, only_at, planned, tried

GB4980, GB21271, ISO = ("gb4980", "gb4980-survey"), ("gb21271", "gb21271-large"), ("iso3744", "iso3746")
HALL = {"room": [20, 15, 8], "environment__absorption": 0.3, "environment__correction": "absorption"}


def all_but(*names):
    return [name for name in methods.NAMES if name not in names]


def advised(code, names, key, inside, outside, run=planned, severity="warning", **values):
    for method in names:
        sides = [run(method, **dict(values, **{key: x})) for x in (inside, outside)]
        said = [{(finding.severity, finding.clause) for finding in found(side, code)} for side in sides]
        assert said == [set(), {(severity, "")}], (method, code, said)


def test_a_certificate_over_two_years_old():
    names, days = all_but("gb16538", *GB21271), ("2024-03-14", "2024-03-13")
    advised("calibration-expired", names, "instrument__calibrated_on", *days, test__date="2026-03-14")


def test_wind_and_rain():  # 5 m/s is the limit of GB/T 16538 and GB 12348
    advised("wind", ("gb9068", "transformer") + ISO, "environment__wind", 4.9, 5)
    advised("precipitation", all_but("gb12348", *GB21271 + ROOMS), "environment__precipitation", False, True)
    names = all_but("gb4980", "gb16538", *ROOMS)
    advised("windscreen-outdoors", names, "environment__windscreen", True, False, environment__outdoors=True)


def test_a_position_within_half_a_metre_of_a_wall():
    advised(
        "wall-near", all_but("gb12348", "gb16538", *ROOMS), "environment__nearest_wall", 0.5, 0.49, **HALL
    )
    against_it = planned("iso3744", environment__nearest_wall=0.1, surface__reflecting=["+y"], **HALL)
    assert not found(against_it, "wall-near")


def test_reflectors_on_an_open_site():
    # As GB/T 21271 A.1: three times as far from the machine as the lowest positions, which are at 1.581 m.
    advised("wall-near", ["gb4980-survey"], "environment__nearest_wall", 3.17, 3.16)
    # As GB/T 9068 A.1 a: ten times as far as the positions.
    dome = {"shape": "hemisphere", "radius": 3}
    advised("wall-near", ISO, "environment__nearest_wall", 27.3, 26.7, surface=dome)
    # On a box the lowest are at √(1.5² + 1²) = 1.803 m, so the wall is 16.225 m beyond them.
    advised("wall-near", ISO, "environment__nearest_wall", 16.23, 16.22)
    advised("wall-near", ["transformer"], "environment__nearest_wall", 3, 2.999)


def test_a_rooms_absorption_and_its_reverberation_time_disagree():  # 348 m² of absorption make 1.1 s
    names = ("gb4980-survey", "gb9068", "gb21271", "transformer") + ISO
    advised("room-data-differ", names, "environment__reverberation_time", 1.1, 10, **HALL)


def test_the_two_may_give_a_k2_that_differs_by_1_db_either_way():  # K2 = 10 lg(1 + 4 S/A), and A = 0.16 V/T
    hall = dict(HALL, environment__absorption=0.05)  # A is 58 m², and V is 2,400 m³
    for method in ("gb4980-survey", "gb9068", "gb21271", "transformer") + ISO:
        area = planned(method, **hall).area
        for steps in ((1.04, 1.06), (-1.04, -1.06)):
            times = [0.16 * 2400 * ((1 + 4 * area / 58) * 10 ** (x / 10) - 1) / (4 * area) for x in steps]
            advised("room-data-differ", [method], "environment__reverberation_time", *times, **hall)


def test_fewer_than_three_decays():
    values = {"room": [9, 6, 4], "environment__correction": "measure-room"}
    advised("decays-few", all_but("gb12348", "gb16538", *GB4980), "measurement__decays", 3, 2, **values)


def test_a_flat_room():  # as GB/T 9068 A.3.2
    advised("room-flat", ["iso3746"], "room", [15, 23.99, 8], [15, 24, 8], **HALL)


def test_an_anechoic_room():  # as GB/T 9068 Table 2
    names = ("gb21271",) + GB4980 + ISO
    advised(
        "room-test", names, "room_test__deviation", {"1000": 1}, {"1000": 1.1}, room_test__room="anechoic"
    )
    advised("no-reflecting-plane", GB4980, "room_test__room", "hemi-anechoic", "anechoic")


def test_a_second_surface_twice_the_first():  # as GB/T 21271 A.4.4; 2 m · √2 is 2.83 m
    advised("outer-small", ["gb9068"], "surface__outer_distance", 2.83, 2.82, surface__shape="hemisphere")


def test_a_spread_over_the_nine_positions_of_a_box():
    advised("spread", ["gb9068"], "source", only_at(1, 89.04), only_at(1, 89.05), tried)


def test_more_than_three_positions_by_one_exhaust_pipe():
    advised("omissions-many", GB4980, "surface__omit", [1, 2, 6], [1, 2, 6, 7])


def test_a_reading_under_10_s():
    advised("duration-short", ("gb4980-survey", "gb16538", "transformer"), "seconds", 10, 9.9, tried)


def test_a_tone():  # ISO 1996-2 asks for 5 dB at 1 kHz
    thirds = ("800", "1000", "1250")
    sides = [by_band(50, thirds, **{"1000": x}) for x in (54.9, 55)]
    advised("tone", all_but("gb12348"), "source", *sides, run=tried, severity="info", channels=thirds)
    advised("tone-at-point", ["gb12348"], "source", *sides, run=tried, severity="info", channels=thirds)


def test_a_key_that_the_method_has_no_use_for():
    advised("key-unused", all_but("transformer"), "surface__contour_length", None, 12, tried)
    advised("key-unused", ["transformer"], "room_test__spread", None, by_band(1), tried)


def test_a_key_that_only_some_plans_have_a_use_for():
    shown = {"surface__reduction_difference": 0.3}
    for method, key, used, unused, values in (
        ("gb21271", "surface__shape", "full-box", "box", {"surface__clearance": 0.6}),
        ("gb21271", "surface__omit", [3], None, shown),
        ("gb4980", "surface__positions", 5, None, shown),
        ("gb4980", "size", (2.1, 1, 1), (1, 1, 1), shown),  # it was meant for five, and seventeen are needed
        ("gb4980", "reference_source__placement", "substitution", "top", {"environment__correction": None}),
    ):
        advised("key-unused", [method], key, used, unused, tried, **values)
