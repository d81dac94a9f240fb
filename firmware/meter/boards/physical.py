"""What the Pico and the ESP32s do alike: display, buttons, buzzer, battery and clocks."""

import binascii
import time

import machine

from meter.boards import DOWN, HANG_MS, OK, ROOT, UP
from meter.boards.oled import Oled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# At power-on the Pico's clock says 2021 and the ESP32's 2000. No one has set a clock that says so.
_FIRST_YEAR = 2025
_BATTERY_SAMPLES = 16  # both chips' converters are noisy


class PhysicalBoard:
    """See `meter.boards.Board`. A chip's subclass adds the capture, and what its port does otherwise."""

    root = ROOT
    capture: "Any"
    _COLUMNS_AT_ONCE = 128

    def __init__(self, name: str, settings: "dict[str, Any]") -> None:
        from meter.boards import wiring

        self.pins = pins = wiring.pins(name, settings.get("pins", {}), stored=True)
        display = settings.get("display", wiring.DISPLAYS[0])
        self._divider: float = settings.get("battery_divider", wiring.BATTERY_DIVIDER)
        self.name = name
        self.uid = binascii.hexlify(machine.unique_id()).decode()
        sda, scl = machine.Pin(pins["sda"]), machine.Pin(pins["scl"])
        bus = machine.I2C(self._i2c_block(), sda=sda, scl=scl)
        self._oled = Oled(bus, (sda, scl), display, self._COLUMNS_AT_ONCE)
        self._up, self._ok, self._down = (
            machine.Pin(pins[role], machine.Pin.IN, machine.Pin.PULL_UP) for role in ("up", "ok", "down")
        )
        buzzer, battery = pins["buzzer"], pins["battery"]
        self._buzzer = None if buzzer is None else machine.Pin(buzzer, machine.Pin.OUT, value=0)
        self._adc = None if battery is None else machine.ADC(machine.Pin(battery))
        self._watchdog: machine.WDT | None = None

    def _i2c_block(self) -> int:
        raise NotImplementedError

    def _volts(self, adc: machine.ADC) -> float:
        raise NotImplementedError

    def _stop_watchdog(self) -> None:
        raise NotImplementedError

    @property
    def display_ok(self) -> bool:
        return self._oled.ok

    def show_page(self, frame: bytearray, page: int) -> None:
        self._oled.show_page(frame, page)

    def showing(self, screen: str, facts: "dict[str, Any]") -> None:
        pass

    def buttons(self) -> int:
        # A button pulls its pin to ground.
        return (0 if self._up() else UP) | (0 if self._ok() else OK) | (0 if self._down() else DOWN)

    def beep(self, on: bool) -> None:
        if self._buzzer:
            self._buzzer(on)

    def battery(self) -> "float | None":
        if self._adc is None:
            return None
        return sum(self._volts(self._adc) for _ in range(_BATTERY_SAMPLES)) / _BATTERY_SAMPLES * self._divider

    def ticks_ms(self) -> int:
        return time.ticks_ms()  # type: ignore[return-value]

    def ticks_us(self) -> int:
        return time.ticks_us()  # type: ignore[return-value]

    def idle(self) -> None:
        time.sleep_ms(self.capture.due_ms)

    def now(self) -> "str | None":
        year, month, day, _, hour, minute, second, _ = machine.RTC().datetime()
        if year < _FIRST_YEAR:
            return None
        return f"{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"

    def set_clock(self, year: int, month: int, day: int, hour: int, minute: int, second: int) -> None:
        machine.RTC().datetime((year, month, day, 0, hour, minute, second, 0))  # both ports skip the weekday

    def guard(self, on: bool) -> None:
        if on:
            self._watchdog = machine.WDT(timeout=HANG_MS)
        elif self._watchdog:
            self._watchdog = None
            self._stop_watchdog()

    def feed(self) -> None:
        if self._watchdog:
            self._watchdog.feed()

    def restart(self) -> None:
        machine.reset()
