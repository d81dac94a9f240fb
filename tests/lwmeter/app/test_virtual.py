"""The page of the virtual meter."""

import re

import pytest

from lwmeter.app.speech import _words
from lwmeter.text import LANGUAGES
from lwmeter.virtual import machines


def test_in_chromium_the_buttons_work_the_meter_and_a_job_is_sent_to_it(page, server):
    def shows(screen):
        page.wait_for_selector(f"#display[data-screen={screen}]")

    page.get_by_role("navigation").get_by_role("link", name="Virtual meter").click()
    page.get_by_role("button", name="Switch on").click()
    shows("home")
    assert re.search(r"running on (Micro|C)Python \d", page.inner_text("header"))
    assert page.get_attribute("#display path", "d").count("z") > 100

    page.get_by_role("button", name="OK").click()
    shows("method")
    page.keyboard.down("Enter")  # held, it means back
    shows("home")
    page.keyboard.up("Enter")

    page.select_option("[name=method]", "gb9068")
    page.get_by_role("button", name="Send to the meter").click()
    page.wait_for_selector("#sent .good")
    shows("home")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    shows("pushed")
    page.keyboard.press("Enter")
    page.wait_for_selector("#site svg")
    assert "Heat pump" in page.inner_text("#hears")

    page.get_by_role("button", name="Switch off").click()
    page.wait_for_selector("text=No meter")
    assert server.desk.cable.port is None


def test_it_speaks_the_pages_language_keeps_its_flash_and_its_sessions_stay_apart(visitor, folder, tmp_path):
    flash = tmp_path / "home/virtual-meter"
    visitor.post("/virtual/power/on", headers={"Accept-Language": "zh"})
    assert '"zh"' in (flash / "data/settings.json").read_text("utf-8")
    visitor.post("/virtual/power/off")
    (flash / "data/sessions").mkdir(exist_ok=True)
    (flash / "data/sessions/0001.lws").write_bytes(b"")

    visitor.post("/virtual/power/on")
    visitor.desk.cable.syncing.wait(60)
    assert [path.parent.name for path in folder.rglob("*.lws")] == ["training"]
    assert "these steps act on it" in visitor.get("/board/install").text
    assert "Cut the power" in visitor.post("/virtual/power/cut").text


@pytest.mark.parametrize(
    ("address", "values"),
    [("key", {"press": "shot x"}), ("key", {}), ("speed", {"speed": "0"}), ("example", {"method": "../x"})],
)
def test_only_what_the_page_offers_is_taken(visitor, address, values):
    assert visitor.post(f"/virtual/{address}", values).status_code == 400


def test_a_meter_that_is_off_takes_no_key_and_no_job(visitor):
    assert visitor.post("/virtual/key", {"press": "ok"}).status_code == 204
    assert "switched off" in visitor.post("/virtual/example", {"method": "gb4980"}).text
    assert re.search(r"Switch on", visitor.get("/virtual/screen").text)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_simulated_machine_has_a_name(language):
    for machine in vars(machines).values():
        if isinstance(machine, machines.Machine):
            assert f"virtual.machines.{machine.name.replace(' ', '-')}" in _words(language)
