import json

import pytest

from lwmeter.link import install
from lwmeter.link.visit import with_device
from tests.lwmeter.link.helpers import flash_of, put
from tests.rigs.link import MPY_XTENSAWIN, FlashBoard

FILE = "/data/settings.json"


@pytest.fixture
def settings(pico, lwmeter):
    return lambda *arguments: lwmeter("settings", *arguments, "--port", pico.port)


def in_force(board):
    """As the firmware itself reads them."""
    program = "import json, meter.settings; print(json.dumps(meter.settings.load('/data')))"
    return json.loads(with_device(board.port, lambda device: device.wire.run(program)))


def test_showing_writes_nothing(pico, settings):
    rows = dict(line.split() for line in settings().out.splitlines()[1:])
    assert (rows["language"], rows["pins.sck"], rows["pins.battery"]) == ("en", "16", "none")
    assert flash_of(pico, "/data") == {}


def test_changes_add_up_and_default_takes_one_back(pico, settings):
    settings("Language=ZH", "pins.buzzer=none", "pins.battery=26", "battery_low=3.3", "microphone=none")
    shown = json.loads(settings("start_delay=5", "pins.buzzer=default", "battery_low=default", "--json").out)
    loaded = in_force(pico)
    for values in shown, loaded:
        assert [values[key] for key in ("language", "start_delay", "battery_low")] == ["zh", 5, 3.5]
        assert values["microphone"] == "none"
    assert loaded["pins"] == {"battery": 26}
    assert shown["pins"]["buzzer"] == 15


def test_the_running_meter_takes_a_change_at_once(meter, lwmeter):
    english = meter.panel.frame
    assert lwmeter("settings", "language=zh", "--port", meter.port).status == 0
    meter.run("wait home")
    assert meter.panel.frame != english


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ("langauge=zh", "langauge is not a setting"),
        ("langauge=default", "langauge is not a setting"),
        ("display=lcd", "must be one of ssd1306, sh1106"),
        ("start_delay=1e999", "from 0 to 60"),
        ("battery_low=3,3", "must be a number"),
        ("pins.ws=3", "the GPIO after pins.sck"),
        ("pins.up=11", "is also pins.up"),
        ("pins.sd=none", "will not do on the pico"),
        ("pins=3", "expected a table"),
        ("language", "NAME=VALUE"),
        ("microphone=@missing.json", "missing.json: cannot be read"),
        ('microphone={"taps":1}', "microphone"),
    ],
)
def test_one_bad_change_stops_them_all(pico, settings, change, complaint):
    outcome = settings("bands=third", change)
    assert outcome.status == 2
    assert complaint in outcome.err
    assert flash_of(pico, "/data") == {}


def test_a_damaged_file_is_told_of_and_replaced(pico, settings):
    put(pico, {FILE: b'{"language": "z'})
    assert "settings.json is damaged" in settings().err
    assert settings("bands=third").err == ""
    assert in_force(pico)["bands"] == "third"


def test_a_value_that_the_meter_ignores_is_told_of_and_can_be_removed(pico, settings):
    put(pico, {FILE: b'{"colour": "red", "language": "zh"}'})
    assert "the meter ignores this: colour" in settings().err
    assert settings("colour=default").err == ""
    assert in_force(pico)["language"] == "zh"


def test_a_newer_format_is_not_overwritten(pico, settings):
    put(pico, {FILE: b'{"format": 2}'})
    assert "format 2, which needs a newer lwmeter" in settings("bands=third").err
    assert flash_of(pico, "/data") == {FILE: b'{"format": 2}'}


def test_a_strapping_pin_is_refused_unless_the_meter_already_starts_with_it(lwmeter, tmp_path):
    with FlashBoard(tmp_path / "littlefs", "Generic ESP32 module with ESP32", MPY_XTENSAWIN) as board:
        install("esp32", board.port)
        put(board, {FILE: b'{"pins": {"buzzer": 2}, "format": 1}'})
        refused = lwmeter("settings", "pins.sda=12", "--port", board.port)
        assert refused.status == 2 and "can keep the board from starting" in refused.err
        assert lwmeter("settings", "pins.sda=13", "--port", board.port).status == 0
        assert in_force(board)["pins"] == {"buzzer": 2, "sda": 13}
