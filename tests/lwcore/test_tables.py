"""The standards' tables and lists, row by row, as they are printed."""

from lwcore import methods
from lwcore.acoustics.bands import THIRDS
from lwcore.acoustics.levels import a_weighting
from lwcore.judging.outcome import BROKEN, MET
from tests.lwcore.support import BANDS, ROOMS, by_band, found, near, planned, state_of, tried


def test_gb4980_table_1():
    result = tried("gb4980", channels=("A",) + BANDS)
    assert [result.levels[band].sigma for band in BANDS] == [3, 2, 2, 1.5, 1.5, 1.5, 2.5]


def test_the_standard_deviation_of_lwa():  # GB/T 4980 4.2.3; the other two borrow ISO 3744's and ISO 3746's
    assert [tried(method).sigma for method in ("gb4980", "gb9068", "transformer")] == [2, 1.5, 4]


def test_the_stepped_background_tables():  # each step at both its ends, as the manual closes the gaps
    steps = ((3, 3.4, 3), (3.5, 5.4, 2), (5.5, 8.4, 1), (8.5, 10, 0.5), (10.1, 11, 0))
    for method, least in (("gb4980", 6), ("gb4980-survey", 3), ("gb16538", 3)):
        for first, last, correction in steps:
            for margin in (max(first, least), last) if last > least else ():
                near(tried(method, background=80 - margin).levels["A"].source.corrected, 80 - correction)


def test_a_transformers_k1_ends_at_10_db():
    assert [tried("transformer", background=x).K1A == 0 for x in (69.96, 69.95)] == [False, True]


def test_gb9068_table_1():
    table = {
        "50": 44, "63": 38, "80": 32, "100": 27, "125": 22, "160": 16, "200": 13, "250": 11, "315": 9,
        "400": 8, "500": 7, "630": 7, "800": 7, "1000": 7, "1250": 7, "1600": 7, "2000": 7, "2500": 7,
        "3150": 8, "4000": 8, "5000": 8, "6300": 8,
    }  # fmt: skip
    table["8000"] = table["10000"] = table["6300"]  # the manual carries the last row on
    source = {band: level + 3 for band, level in table.items()}

    def margin(thirds, noise):
        return state_of(tried("gb9068", source=source, background=noise, channels=thirds), "margin")

    assert margin(THIRDS, table) == MET
    for index, band in enumerate(THIRDS):
        thirds = THIRDS[index - index % 3 :][:3]
        assert margin(thirds, dict(table, **{band: table[band] + 0.1})) == BROKEN, band


def test_an_octave_has_the_sum_of_its_thirds_in_table_1():  # 27, 22 and 16 dB make 28.4 dB
    for source, noise, state, excused in ((30, 28.4, MET, 1), (30, 28.5, BROKEN, 0), (34.4, 28.4, MET, 0)):
        result = tried("gb9068", source=source, background=noise, channels=("125",))
        assert (state_of(result, "margin"), len(found(result, "background-quiet"))) == (state, excused)


def test_gb9068_table_b1():
    table = (
        -30.2, -26.2, -22.5, -19.1, -16.1, -13.4, -10.9, -8.6, -6.6, -4.8, -3.2, -1.9,
        -0.8, 0.0, 0.6, 1.0, 1.2, 1.3, 1.2, 1.0, 0.5, -0.1, -1.1,
    )  # fmt: skip
    for band, weight in zip(THIRDS, table):
        near(a_weighting(band), weight)


def test_gb9068_table_2_holds_in_each_third_by_itself():
    room = {"room": "hemi-anechoic", "deviation": by_band(2.1, ("630", "800", "5000", "6300"))}
    result = tried("gb9068", room_test=room, channels=THIRDS)
    assert found(result, "room-test")[0].bands == ("800", "5000")


def test_gb21271s_measurement_distances():  # B.1.2
    for distance in (0.25, 0.5, 1, 2, 4, 8):
        plans = [planned("gb21271", surface__distance=x) for x in (distance, distance + 0.01)]
        assert [len(found(plan, "distance-unlisted")) for plan in plans] == [0, 1], distance


def test_the_range_of_octaves():  # GB/T 4980 4.2.2, GB/T 16538 1.6 and GB/T 9068 4.3.3 begin at 125 Hz
    for method in methods.NAMES:
        if method != "gb12348":
            lower = () if method in ("gb4980", "gb4980-survey", "gb16538") + ROOMS else ("63",)
            assert planned(method, measurement__bands="octave").bands == lower + BANDS, method


def test_30_s_are_for_the_thirds_up_to_160_hz():
    for method in ("gb4980", "gb21271"):
        result = tried(method, channels=("125", "160", "200"), seconds=29.9)
        assert found(result, "duration-short")[0].bands == ("125", "160")


def test_the_meter_reads_for_31_s_where_over_30_are_asked():
    assert [planned(method).seconds for method in ("gb9068",) + ROOMS] == [31] * 3


def test_the_figures_that_the_tester_answers_for():
    for method, name, figures in (
        ("gb4980", "calibrator", [0.5]),  # 4.1.2
        ("gb4980", "plane_extends", [2]),  # 4.2.1 b
        ("gb4980-survey", "calibrator", [0.5]),  # A.2.2
        ("gb9068", "plane_extends", [0.5]),  # 4.3.1
        ("gb9068", "plane_absorption", [0.1]),
        ("gb9068", "calibrator_class", [1]),  # 5.1
        ("gb21271", "calibrator", [0.3]),  # 6.2
        ("gb16538", "calibrator", [0.5]),  # 5.2
        ("gb16538", "reflecting_faces", [0.2]),  # 7.1
        ("gb12348", "boundary_position", [1, 1.2]),  # 5.3.2
    ):
        (denial,) = found(planned(method, answers={name: False}), "answered-no")
        assert (denial.severity, sorted(denial.denied.values())) == ("warning", figures), (method, name)


def test_the_methods_that_take_class_2_take_no_class_3():  # GB 3785-83 had one
    for method in ("gb4980-survey", "gb16538", "iso3746", "gb12348"):
        result = tried(method, instrument__class=3)
        assert (state_of(result, "instrument_class"), result.verdict) == (BROKEN, "invalid"), method
