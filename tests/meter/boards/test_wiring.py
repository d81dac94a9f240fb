import re
import runpy

import pytest

from lwmeter.shipped.micropython import FIRMWARE

WIRING = runpy.run_path(FIRMWARE / "meter/boards/wiring.py")
pins = WIRING["pins"]


@pytest.mark.parametrize("board", WIRING["PINS"])
def test_the_defaults_keep_the_rules(board):
    defaults = pins(board, {})
    assert pins(board, defaults) == defaults


@pytest.mark.parametrize(
    ("board", "overrides"),
    [
        ("pico", {"sck": 0, "ws": 1, "sda": 26, "scl": 27, "battery": 29}),
        ("esp32", {"sd": 34, "battery": 35, "buzzer": None}),
        ("esp32-s3", {"up": 16, "ok": 15, "battery": 1}),
    ],
)
def test_other_wiring(board, overrides):
    assert pins(board, overrides) == pins(board, {}) | overrides


@pytest.mark.parametrize(
    ("board", "overrides", "message"),
    [
        ("pico", [4], "pins: expected a table"),
        ("pico", {"clock": 4}, "pins.clock: no such pin"),
        ("pico", {"ok": None}, "pins.ok: None will not do"),
        ("pico", {"ok": "9"}, "pins.ok: '9' will not do"),
        ("pico", {"ok": True}, "pins.ok: True will not do"),
        ("pico", {"ok": 25}, "use GPIO 0-22, 26-28"),
        ("pico", {"ok": 10}, "pins.ok: GPIO 10 is also pins.up"),
        ("pico", {"sck": 2}, "the GPIO after pins.sck"),
        ("pico", {"scl": 7}, "one I2C block"),
        ("pico", {"battery": 22}, "use GPIO 26-29"),
        ("esp32", {"ok": 34}, "pins.ok: 34 will not do on the esp32"),
        ("esp32", {"sda": 6}, "pins.sda: 6 will not do"),
        (
            "esp32",
            {"sda": 12},
            "pins.sda: 12 will not do on the esp32, since it can keep the board from starting",
        ),
        ("esp32", {"up": 0}, "use GPIO 4-5, 13-14, 18-19, 21-23, 25-27, 32-33"),
        ("esp32-s3", {"scl": 45}, "from starting; use GPIO 1-18, 21, 38-42, 47-48"),
        ("pico2", {"sck": 2}, "the GPIO after pins.sck"),
        ("esp32-s3", {"buzzer": 19}, "pins.buzzer: 19 will not do"),
    ],
)
def test_wiring_that_cannot_work_is_refused(board, overrides, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        pins(board, overrides)
