import os
import re

import pytest

from lwcore import methods
from lwmeter.app.pages import tests as list_page
from lwmeter.text import LANGUAGES, Phrases, topics
from tests.lwmeter.app.filling import text, tree
from tests.lwmeter.user_files import CUBE, cube_rows, cube_session, write_session, write_test

MARKUP = "<img src=x onerror=alert(1)> {{ 7 * 7 }} {name} $L_W$"


def rows(visitor, address="/"):
    while (page := tree(visitor.get(address))).find_class("reading"):
        pass
    return [" ".join(row.text_content().split()) for row in page.xpath("//tbody/tr")]


def named(name, date):
    return CUBE.replace("[source]", f'[source]\nname = "{name}"') + f'[test]\ndate = "{date}"\n'


def test_machine_date_level_and_verdict_newest_first_and_searched(visitor, folder):
    write_test(folder / "a", named("Pump", "2026/2/9"))
    write_test(folder / "b", named("空压机", "2026年10月1日"), cube_rows()[:5])
    write_session(folder / "c.lws", cube_session(source__name="Fan"))
    assert rows(visitor) == [
        "空压机 b/job.toml GB/T 4980 compressors, engineering 2026年10月1日 LWA (95.2) dB Invalid",
        "Fan c.lws GB/T 4980 compressors, engineering 2026-03-01 10:00 LWA 95.2 dB Valid",
        "Pump a/job.toml GB/T 4980 compressors, engineering 2026/2/9 LWA 95.2 dB Valid",
    ]
    searches = {
        "空压": ["空压机"],
        "valid": ["Fan", "Pump"],
        "2026-02": ["Pump"],
        "ＦＡＮ 4980": ["Fan"],
        "x7": [],
    }
    for search, machines in searches.items():
        assert [row.split()[0] for row in rows(visitor, f"/?search={search}")] == machines


def test_a_row_follows_its_sheet_and_an_unchanged_list_is_not_sent_again(visitor, folder):
    write_test(folder)
    assert "95.2" in rows(visitor)[0]
    poll = tree(visitor.get("/")).get_element_by_id("rows").get("data-poll")
    assert visitor.get(poll).status_code == 204
    job = (folder / "job.toml").stat()
    write_test(folder, rows=cube_rows(source=100.0))
    os.utime(folder / "job.toml", ns=(job.st_atime_ns, job.st_mtime_ns))
    assert "115.2" in rows(visitor)[0]
    assert visitor.get(poll).status_code == 200


def test_a_long_list_has_pages(visitor, folder, monkeypatch):
    monkeypatch.setattr(list_page, "PAGE", 2)
    for number in range(3):
        write_session(folder / f"{number}.lws")
    assert [len(rows(visitor, f"/?page={page}")) for page in (1, 2, 99, "x")] == [2, 1, 1, 2]


def test_a_broken_file_has_a_row_and_a_page_that_says_why(visitor, folder):
    (folder / "junk.lws").write_bytes(b"\xff\x00")
    write_test(folder, CUBE.replace("gb4980", "gb4890"))
    assert all("No result" in row for row in rows(visitor))
    assert "junk.lws: is not an lwmeter session" in text(visitor.get("/result/junk.lws"))
    for page in ("result", "details", "setup", "readings"):
        assert 'Did you mean "gb4980"' in text(visitor.get(f"/{page}/job.toml"))


def test_users_text_stays_text(visitor, folder):
    write_test(folder, named(MARKUP, MARKUP))
    assert MARKUP in rows(visitor)[0]
    for page in ("", "result/job.toml", "details/job.toml", "setup/job.toml", "readings/job.toml"):
        answer = visitor.get(f"/{page}")
        assert MARKUP in text(answer) and not tree(answer).xpath("//*[@onerror]")


def test_nothing_outside_the_folder_is_read(visitor, folder):
    outside = write_test(folder.parent / "private")
    write_session(outside.with_name("s.lws"))
    for name, readings in (("a", "../private/readings.csv"), ("b", outside.with_name("s.lws").as_posix())):
        (folder / f"{name}.toml").write_text(CUBE.replace("readings.csv", readings))
        assert "lies outside the folder" in text(visitor.get(f"/result/{name}.toml"))
    assert "lies outside the folder" in text(visitor.get("/readings/a.toml"))
    assert all("No result" in row for row in rows(visitor))
    for name in ("../private/job.toml", "%2e%2e/private/job.toml", "x" * 300, "%00"):
        assert visitor.get(f"/result/{name}").status_code == 404


def test_nor_through_a_link(visitor, folder):
    try:
        (folder / "link.lws").symlink_to(write_session(folder.parent / "s.lws"))
    except OSError:
        pytest.skip("this user may not make links")
    assert "No result" in rows(visitor)[0]
    assert visitor.get("/result/link.lws").status_code == 404


def test_the_language_is_the_browsers_until_one_is_chosen(visitor):
    chinese = {"Accept-Language": "zh-CN,en;q=0.8"}
    assert "测试记录" in text(visitor.get("/", headers=chinese))
    assert "no test in this folder" in text(visitor.post("/language/en", headers=chinese))


def test_both_languages_have_the_same_phrases_with_the_same_fields():
    english, chinese = (
        {
            key: set(re.findall(r"{\w+}", phrase))
            for key, phrase in Phrases(each, *topics("app")).templates.items()
        }
        for each in LANGUAGES
    )
    assert english == chinese
    assert {f"methods.{name}" for name in methods.NAMES} <= english.keys()
