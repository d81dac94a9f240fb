"""Running the meter's self-test, and putting what it finds into words."""

from collections.abc import Callable
from typing import Any

from lwmeter.errors import UserError
from lwmeter.link.device import Device
from lwmeter.link.visit import with_meter
from lwmeter.shipped import firmware

_LONGEST_SECONDS = 30.0

_ADVICE = {
    "no-signal": "No microphone signal. Check its 3.3 V and ground, and SCK, WS and SD on GPIO {sck}, {ws} "
    "and {sd}.",
    "wrong-slot": "The microphone sends in the wrong slot. Connect its L/R pin (SEL on some) to ground.",
    "overload": "The microphone is overloaded. In a quiet room, suspect the wire to SD (GPIO {sd}).",
    "display": "The display does not answer. Check its power, and SDA and SCL on GPIO {sda} and {scl}.",
    "button-stuck": "A button was held throughout. Each goes from its pin to ground: UP {up}, OK {ok}, "
    "DOWN {down}. Two neighbouring legs of a four-legged button may be joined inside it.",
    "clock": "The sample clock is off, so every band is too. Use the stock MicroPython for this board.",
    "load": "The processor can barely keep up with third-octaves. Measure in octaves.",
    "stall": "The meter is held up for nearly as long as its buffers last, so readings may have gaps. On an "
    "ESP32 with PSRAM, try MicroPython's build without SPIRAM, whose heap is quicker.",
    "lost": "Samples were lost. The meter would take such a reading again; measure in octaves.",
}


def self_test(port: str | None, starting: Callable[[], None] = lambda: None) -> dict[str, Any]:
    """What `meter.selftest` reports, with the chip, the firmware and the pins. It calls `starting` first."""

    def run(device: Device) -> dict[str, Any]:
        if not device.board:
            raise UserError(
                f"The firmware is not running on {device.port}. Switch the meter off and on with no button "
                "held. If that does not help, 'lwmeter sync' fetches its log of faults, and "
                "'lwmeter install' mends the firmware."
            )
        device.stop_app()
        starting()
        results, settings = device.call("self_test", seconds=_LONGEST_SECONDS)
        pins = firmware.module("meter.boards.wiring").pins(device.board, settings["pins"], stored=True)
        about = {"firmware": device.firmware, "chip": device.machine, "meter": device.uid}
        return about | dict(sorted(results.items())) | {"pins": pins}

    return with_meter(port, run)


def advice(results: dict[str, Any]) -> list[str]:
    """What to do about each problem. One that a newer firmware has found is named as it is."""
    return [
        _ADVICE[code].format(**results["pins"]) if code in _ADVICE else code for code in results["problems"]
    ]
