"""Which GPIO does what: each board's defaults, and the rules for other choices. Runs on the laptop too."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

DISPLAYS = ("ssd1306", "sh1106")
BATTERY_DIVIDER = 2.0  # two equal resistors

# No battery pin by default: without a divider it would float, and warn of a flat battery at random.
ROLES = ("sck", "ws", "sd", "sda", "scl", "up", "ok", "down", "buzzer", "battery")
PINS: "dict[str, tuple[int | None, ...]]" = {
    "pico": (16, 17, 18, 4, 5, 10, 11, 12, 15, None),
    "esp32": (26, 25, 33, 21, 22, 18, 19, 23, 27, None),
    "esp32-s3": (5, 6, 7, 8, 9, 15, 16, 17, 18, None),
}
_OPTIONAL = ("buzzer", "battery")

# Ranges of GPIOs. Left out: those that serve the flash, PSRAM, USB or the REPL's UART.
_FREE = {
    "pico": ((0, 22), (26, 28)),
    "esp32": ((0, 0), (2, 2), (4, 5), (12, 15), (18, 19), (21, 23), (25, 27), (32, 33)),
    "esp32-s3": ((0, 18), (21, 21), (38, 42), (45, 48)),
}
# The first ESP32's GPIO 34 to 39 can neither drive nor pull up, which only the microphone's data can bear.
_INPUT_ONLY = {"esp32": ((34, 39),)}
# The Pico's GPIO 29 sees a third of VSYS. The ESP32s' second ADC is shared with the radio.
_ANALOGUE = {"pico": ((26, 29),), "esp32": ((32, 39),), "esp32-s3": ((1, 10),)}
# At a reset these choose the boot mode or the flash's voltage, and a pull-up or a button can upset that.
STRAPPING = {"esp32": (0, 2, 12, 15), "esp32-s3": (0, 45, 46)}


def pins(board: str, overrides: "Any", stored: bool = False) -> "dict[str, Any]":
    """The GPIO of every role, None for a part that is not fitted. Raises ValueError if they cannot work.

    Wiring that is `stored` on a meter may use strapping pins: that board has shown that it starts.
    """
    if board not in _FREE:  # a Pico 2 has a Pico's pins, and the virtual meter pretends to
        board = "pico"
    if not isinstance(overrides, dict):
        raise ValueError('pins: expected a table such as {"buzzer": 15}')
    chosen = dict(zip(ROLES, PINS[board]))
    for role, gpio in overrides.items():
        if role not in ROLES:
            raise ValueError(f"pins.{role}: no such pin; there are {', '.join(ROLES)}")
        if gpio is not None or role not in _OPTIONAL:
            _check_gpio(board, role, gpio, () if stored else STRAPPING.get(board, ()))
        chosen[role] = gpio
    for index, role in enumerate(ROLES):
        for other in ROLES[:index]:
            if chosen[role] is not None and chosen[role] == chosen[other]:
                raise ValueError(f"pins.{role}: GPIO {chosen[role]} is also pins.{other}")
    if board == "pico":
        _check_pico(chosen)
    return chosen


def _check_gpio(board: str, role: str, gpio: "Any", strapping: "tuple[int, ...]") -> None:
    ranges: tuple[tuple[int, int], ...] = _ANALOGUE[board] if role == "battery" else _FREE[board]
    if role == "sd":
        ranges += _INPUT_ONLY.get(board, ())
    usable = [each for first, last in ranges for each in range(first, last + 1) if each not in strapping]
    if type(gpio) is not int or gpio not in usable:
        firsts = [each for each in usable if each - 1 not in usable]
        lasts = [each for each in usable if each + 1 not in usable]
        listed = ", ".join(
            str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts)
        )
        why = ", since it can keep the board from starting" if type(gpio) is int and gpio in strapping else ""
        raise ValueError(f"pins.{role}: {gpio!r} will not do on the {board}{why}; use GPIO {listed}")


def _check_pico(chosen: "dict[str, Any]") -> None:
    if chosen["ws"] != chosen["sck"] + 1:
        raise ValueError("pins.ws: on the pico it must be the GPIO after pins.sck")
    if (chosen["sda"] % 4, chosen["scl"] % 4) not in ((0, 1), (2, 3)):
        raise ValueError(
            "pins.sda and pins.scl: on the pico they must be of one I2C block: "
            "sda 0, 4, 8... with scl 1, 5, 9..., or sda 2, 6, 10... with scl 3, 7, 11..."
        )
