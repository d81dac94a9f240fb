from pathlib import Path

import pytest

from lwmeter.errors import UserError
from lwmeter.readers.exports.reading import Exports
from tests.lwmeter.readers.exports import made
from tests.lwmeter.readers.exports.made import LAEQ, SPECTRUM, START
from tests.lwmeter.readers.sheets.laboratory import energy_sum

STEM = "2026-03-04_SLM_000"


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, name="export.dat"):
        Path(name).write_bytes(content)
        return Exports().measurements([Path(name)]).records

    return read


MAKERS = {
    "XL2 spectrum": (made.xl2_spectrum, "NTi XL2", "A2A-00001-E0"),
    "XL2 appended": (lambda: made.xl2_appended([0]), "NTi XL2", "A2A-00001-E0"),
    "831": (made.larson_davis_831, "Larson Davis 831", "1234"),
    "821SE": (made.larson_davis_821, "Larson Davis 821SE", ""),
    "Nor145": (made.norsonic, "Norsonic Nor145", "1234"),
    "Nor145, A-weighted": (lambda: made.norsonic(weighted=True), "Norsonic Nor145", "1234"),
    "Nor145, month first": (lambda: made.norsonic(date="03/04/2026"), "Norsonic Nor145", "1234"),
    "Cirrus": (made.cirrus, "Cirrus", ""),
    "Cirrus, decimal commas": (lambda: made.cirrus(";"), "Cirrus", ""),
    "Aihua": (made.aihua, "Aihua AWA6228+", ""),
    "Aihua, A-weighted": (lambda: made.aihua("A"), "Aihua AWA6228+", ""),
    "Rion": (made.rion, "Rion NL-52", ""),
    "Svantek": (made.svantek, "Svantek SVAN 971", "1234"),
    "2250": (made.bruel_kjaer, "Brüel & Kjær 2250", ""),
}


@pytest.mark.parametrize("maker", MAKERS)
def test_the_unweighted_leq_and_the_true_duration_whatever_the_file_is_called(read, maker):
    make, meter, serial = MAKERS[maker]
    (record,) = read(make())
    assert (record.meter, record.serial, record.start, record.seconds) == (meter, serial, START, 32)
    assert record.LAeq == pytest.approx(LAEQ, abs=0.05)
    assert record.bands == pytest.approx(SPECTRUM, abs=0.01)
    assert not record.overload


@pytest.mark.parametrize(
    "make",
    [
        lambda: made.xl2_broadband("OVLD"),
        lambda: made.larson_davis_831(overload=0.3),
        lambda: made.larson_davis_821("Yes"),
        lambda: made.norsonic(marker="Overload"),
        lambda: made.rion(over="Over"),
    ],
)
def test_overloads(read, make):
    assert read(make())[0].overload


@pytest.mark.parametrize(
    "make",
    [
        lambda: made.aihua("A", stated="Z"),
        lambda: made.aihua(level=LAEQ + 5),
        lambda: made.rion(main=round(energy_sum(SPECTRUM.values()), 1)),  # an unweighted total is no A-level
        lambda: made.svantek(LAEQ - 6),
        lambda: made.bruel_kjaer(LAEQ + 6),
        lambda: made.norsonic(level=LAEQ + 5),
    ],
)
def test_a_layout_that_fails_its_own_check_is_refused(read, make):
    with pytest.raises(UserError, match=r"its bands add up to .* but its A-level is"):
        read(make())


def test_an_xl2s_files_of_one_measurement_are_read_together(read):
    Path(f"{STEM}_123_Report.txt").write_bytes(made.xl2_broadband("OVLD"))
    Path("2026-03-04_SLM_001_123_Report.txt").write_bytes(b"another measurement's, and damaged")
    (record,) = read(made.xl2_spectrum(), f"{STEM}_RTA_Oct_Report.txt")
    assert record.levels == {"LAeq": LAEQ, "LAFmax": 81.5, "LASmax": 79, "LASmin": 76}
    assert (record.bands, record.overload, record.file.name) == (SPECTRUM, True, f"{STEM}_RTA_Oct_Report.txt")
    assert len(Exports().measurements(Path().glob(f"{STEM}*")).records) == 1


def test_a_log_is_averaged_by_energy_without_its_pauses_and_its_last_row_of_totals(read):
    (record,) = read(made.xl2_log([(1, 0, 70, ""), (2, 0, 95, "Pause"), (3, 0, 80, "")]))
    assert (record.seconds, record.levels["LAFmax"]) == (2, 83)
    assert record.LAeq == pytest.approx(77.40, abs=0.01)  # 10 lg((10^7 + 10^8) / 2)


def test_a_logs_short_last_interval_counts_for_its_length(read):
    (record,) = read(made.xl2_log([(10, 0, 70, ""), (11, 0, 80, "")], interval="00:00:10"))
    assert (record.seconds, record.LAeq) == (11, pytest.approx(72.60, abs=0.01))  # 10 lg(2 x 10^8 / 11)


def test_each_round_of_a_repeating_timer_is_a_measurement(read):
    records = read(made.xl2_log([(1, 1, 70, ""), (2, 0, 70, ""), (3, 1, 80, "")], mode="repeat"))
    assert [(r.number, r.start.second, r.seconds, round(r.LAeq)) for r in records] == [
        (1, 0, 2, 70),
        (2, 2, 1, 80),
    ]


def test_cirrus_thirds_follow_the_octaves_with_no_title(read):
    thirds = b"".join(b'"%dHz","50.0 dB"\r\n' % band for band in (100, 125, 160))
    (record,) = read(made.cirrus() + thirds)
    assert (record.octaves, record.bands) == (SPECTRUM, {"100": 50, "125": 50, "160": 50})


@pytest.mark.parametrize("quote", [b'"', b""])
def test_a_cirrus_log(read, quote):
    rows = [["Date", "Time", "LAeq"], *(["19-08-2014", f"01:32:1{n}", 70 + 10 * (n % 2)] for n in range(4))]
    (record,) = read(made.text([[f"'{cell}'" for cell in row] for row in rows], ";").replace(b"'", quote))
    assert (record.seconds, record.LAeq) == (4, pytest.approx(77.40, abs=0.01))


def test_a_copy_of_a_file_is_no_second_measurement(read):
    read(made.xl2_appended([0, 1]), "copy.txt")
    read(made.xl2_appended([0, 1, 2]), "later.txt")
    assert len(Exports().measurements([Path("copy.txt"), Path("later.txt")]).records) == 3


def test_an_empty_measurement_is_none(read):
    assert read(made.larson_davis_831(level=-99.94)) == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (made.xl2_spectrum().replace(b"75.2", b"7S.2"), 'row 13, column E: "7S.2" is not a level'),
        (made.xl2_appended([0]).partition(b"61.4")[0] + b"6", "cut short"),
        (made.xl2_appended([0]).replace(b"2026-03", b"2026-33"), "is not a date and a time"),
        (
            b"Date,Time,LAeq\n2026-03-04,09:30:00,70\n2026-03-04,09:31:00,80\n",
            "is not an export that lwmeter knows",
        ),
    ],
    ids=["a level", "the end", "a date", "a table of separate readings"],
)
def test_damage_is_refused_with_its_place(read, content, cause):
    with pytest.raises(UserError, match=cause):
        read(content)
