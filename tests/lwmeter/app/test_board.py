"""The pages that set a board up."""

import itertools
import json
import re

import numpy as np
import pytest

from lwmeter import link
from lwmeter.app import cable
from lwmeter.app.speech import _words
from lwmeter.link import selftesting
from lwmeter.shipped import firmware
from lwmeter.virtual import VirtualMeter
from tests.rigs.link import FlashBoard

FIT = dict(
    zip(("corner", "taps"), firmware.module("meter.dsp.coefficients").MICROPHONES["sph0645"], strict=True)
)


@pytest.fixture
def meter(visitor, tmp_path):
    settings = {"microphone": FIT, "pins": {"sd": 20}}
    with VirtualMeter(tmp_path / "flash", settings=settings) as meter:
        visitor.desk.cable.plug(meter.port, tmp_path)
        visitor.desk.cable.syncing.wait(60)
        yield meter


def stored(meter):
    return json.loads((meter.data / "settings.json").read_text("utf-8"))


@pytest.mark.parametrize("board", firmware.TARGETS)
def test_the_wiring_picture_has_the_firmwares_pins(visitor, board):
    pins = firmware.module("meter.boards.wiring").pins(board, {})
    for language in ("en", "zh"):
        picture = visitor.get(f"/board?board={board}", headers={"Accept-Language": language}).text
        drawn = [int(number) for number in re.findall(r">GP(?:IO )?(\d+)", picture)]
        assert drawn == [gpio for gpio in pins.values() if gpio is not None]
        assert ("100 kΩ</text>" in picture) == board.startswith("esp32")


def test_a_picos_pins_have_their_numbers_on_the_header(visitor):
    """As in the Pico's data sheet."""
    legs = dict(re.findall(r">GP(\d+)\s*<tspan[^>]*> pin (\d+)", visitor.get("/board").text))
    assert legs.items() >= {"4": "6", "10": "14", "15": "20", "16": "21", "18": "24"}.items()


def test_settings_change_all_or_none_and_a_fitted_microphone_stays(visitor, meter):
    before = stored(meter)
    refused = visitor.post("/board/settings", {"language": "zh", "start_delay": "61", "pins.ws": "<b>"}).text
    assert re.search(r'id="error-start_delay"[^>]*>Give a number from 0 to 60', refused)
    assert re.search(r'id="error-pins.ws"[^>]*>This pin will not work', refused)
    assert "<b>" not in refused
    assert stored(meter) == before

    typed = {
        "language": "zh",
        "microphone": "fitted",
        "battery_low": "3,3",
        "pins.buzzer": "",
        "pins.sd": "20",
    }
    assert "has these settings now" in visitor.post("/board/settings", typed).text
    changed = {"language": "zh", "battery_low": 3.3, "pins": {"sd": 20, "buzzer": None}, "format": 1}
    assert stored(meter) == before | changed


def test_the_self_test_names_the_pins_and_marks_the_part(visitor, meter):
    meter.play(itertools.repeat(np.zeros(4800, np.int32)))
    meter.set_speed(20)
    visitor.post("/board/selftest")
    visitor.client.application.extensions["commissioning"].testing.wait(60)
    shown = visitor.get("/board/selftest", headers={"Accept-Language": "zh"}).text
    assert "GPIO 16、17、20" in shown
    assert re.findall(r'class="faulty">.*?class="name"[^>]*>(\w+)', shown, re.DOTALL) == ["传声器"]
    assert "未发现问题" not in shown


def test_with_no_board_each_step_says_so(visitor, monkeypatch):
    monkeypatch.setattr("serial.tools.list_ports.comports", list)
    assert "Plug in a board" in visitor.get("/board/settings").text
    visitor.post("/board/selftest")
    visitor.client.application.extensions["commissioning"].testing.wait(60)
    assert "No meter found" in visitor.get("/board/selftest").text
    assert visitor.get("/board?board=uno").status_code == 404


def test_every_problem_of_the_self_test_has_its_advice():
    assert [code for code in selftesting._ADVICE if f"board.advice.{code}" not in _words("zh")] == []


def test_in_chromium_a_stock_pico_becomes_a_meter(needs_micropython, page, tmp_path, monkeypatch):
    with FlashBoard(tmp_path / "littlefs") as board:
        monkeypatch.setattr(cable, "_plugged_in", lambda: board.port)
        page.get_by_role("link", name="Set up a board").click()
        page.get_by_role("link", name="ESP32-S3").click()  # the chip decides
        page.get_by_role("link", name="Next: Install").click()
        page.get_by_role("button", name="Install lwmeter").click()
        page.get_by_role("link", name="Next: Settings").click(timeout=180_000)
        page.fill("[name='pins.ok']", "13")
        page.get_by_role("button", name="Save to the meter").click()
        page.wait_for_selector(".notice.good")
        page.get_by_role("link", name="Wiring").click()
        assert "As set on this meter" in page.inner_text("main")
        assert "GP13" in page.text_content(".wiring")


def test_in_chromium_a_meter_that_would_lose_its_jobs_is_asked_about(
    needs_micropython, page, tmp_path, monkeypatch
):
    with FlashBoard(tmp_path / "littlefs", heap=160_000) as board:
        link.install("pico", board.port)
        newer = {f"{firmware.FOLDER}/fr.txt": b"oui", **firmware.build("pico")}
        monkeypatch.setattr(firmware, "build", lambda _: newer)
        monkeypatch.setattr(cable, "_plugged_in", lambda: board.port)
        page.get_by_role("link", name="Set up a board").click()
        page.get_by_role("link", name="Next: Install").click()
        page.get_by_role("button", name="Install lwmeter").click()
        page.get_by_text("Nothing has been changed yet. This board has 160 KB").wait_for(timeout=180_000)
        page.get_by_role("button", name="Install anyway").click()
        page.get_by_text("Copied: 2.").wait_for(timeout=180_000)
