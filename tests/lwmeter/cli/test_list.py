import json

from lwmeter.records import listing
from tests.lwmeter.user_files import CUBE, cube_rows, cube_session, words, write_session, write_test


def listed(lwmeter, folder):
    outcome = lwmeter("list", folder, "--json")
    assert outcome.status == 0
    return json.loads(outcome.out)


def test_one_row_a_test_oldest_first(lwmeter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_session(tmp_path / "b.lws", cube_session(source__name="空压机"))
    write_session(tmp_path / "named.lws")
    (tmp_path / "named.toml").write_text('readings = "named.lws"\n[source]\nserial = "X7"\n[limit]\nLWA = 90')
    write_test(tmp_path / "typed", CUBE + '[test]\ndate = "2025-12-24"')
    write_session(tmp_path / "cut.lws", cube_session()[:8])
    (tmp_path / "site.toml").write_text("[site]\nzone = 2")
    assert [words(line).replace("\\", "/") for line in lwmeter("list").out.splitlines()] == [
        "File Machine Method Date Result Verdict",
        "typed/job.toml - gb4980 2025-12-24 LWA 95.2 dB valid",
        "b.lws 空压机 gb4980 2026-03-01 10:00 LWA 95.2 dB valid",
        "cut.lws - gb4980 2026-03-01 10:00 LWA (95.2) dB invalid unfinished",
        "named.toml X7 gb4980 2026-03-01 10:00 LWA 95.2 dB valid over its limit",
    ]


def test_a_bad_file_gets_a_row_and_stops_nothing(lwmeter, tmp_path):
    write_session(tmp_path / "a.lws", [b"\x00\xff junk"])
    good = write_session(tmp_path / "b.lws")
    first, second = listed(lwmeter, tmp_path)
    assert first == {
        "file": str(good),
        "machine": None,
        "method": "gb4980",
        "date": "2026-03-01T10:00:00",
        "LWA": 95.19,
        "LpA_emission": 81.46,
        "verdict": "valid",
        "least_value": False,
        "remarks": [],
        "problems": [],
    }
    assert second["verdict"] is None
    assert "is not an lwmeter session" in second["problems"][0]
    assert second["problems"][0] in lwmeter("list", tmp_path).out


def test_an_empty_and_a_missing_folder(lwmeter, tmp_path):
    assert listed(lwmeter, tmp_path) == []
    assert "no session or job" in words(lwmeter("list", tmp_path).out)
    assert lwmeter("list", tmp_path / "no").status == 2


def test_dates_sort_as_dates_however_they_are_spelt(lwmeter, tmp_path):
    dates = ["24.12.2025", "2026年2月9日", "2026/2/10", "3 March 2026", "2026-10-01", "in spring"]
    for folder, date in zip("fcebda", dates, strict=True):
        write_test(tmp_path / folder, CUBE + f'[test]\ndate = "{date}"')
    assert [row["date"] for row in listed(lwmeter, tmp_path)] == dates


def test_a_sum_of_too_few_bands_is_marked_in_the_list_and_in_a_comparison(lwmeter, tmp_path):
    rows = [row[:3] + row[4:] for row in cube_rows(bands=(1000,))]
    partial = write_test(tmp_path / "a", rows=rows)
    assert "LWA >= 85.2 dB" in lwmeter("list", tmp_path).out
    assert "LWA 95.2 >= 85.2 >= -10.0" in words(lwmeter("compare", write_test(tmp_path / "b"), partial).out)


def test_progress_is_told(tmp_path):
    write_session(tmp_path / "a.lws")
    write_session(tmp_path / "b.lws")
    told = []
    listing.entries(tmp_path, lambda *counts: told.append(counts))
    assert told == [(1, 2), (2, 2)]


def test_many_files_are_read_in_parallel_with_the_same_rows(lwmeter, tmp_path, monkeypatch):
    for number in range(3):
        write_session(tmp_path / f"{number}.lws", cube_session(source__name=f"No. {number}"))
    one_by_one = listed(lwmeter, tmp_path)
    monkeypatch.setattr(listing, "_MANY", 1)
    assert listed(lwmeter, tmp_path) == one_by_one
    assert [row["machine"] for row in one_by_one] == ["No. 0", "No. 1", "No. 2"]
