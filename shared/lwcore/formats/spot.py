"""A spot reading, as the level meter saves it: one checksummed line of JSON. See docs/level-meter.md.

Levels are whole hundredths of a decibel. The file is written once and never changed.
"""

import binascii
import json

from lwcore import VERSION
from lwcore.acoustics.bands import OCTAVES, THIRDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

SUFFIX = ".lwr"
FORMAT = "lwmeter-spot"
FORMAT_VERSION = 1
WEIGHTINGS = ("A", "C", "Z")

_LEVELS = (-20_000, 25_000)
_LONGEST_MS = 1 << 40


class Newer(ValueError):
    """A sound file of a later version of the format."""


class Spot:
    """Raises ValueError, with the name of the first value that is missing or impossible."""

    def __init__(self, values: "dict[str, Any]") -> None:
        self._values = values
        self.meter = self._text("meter") or ""
        self.firmware = self._text("firmware") or ""
        self.microphone = self._text("microphone") or ""
        self.started = self._time("started")
        self.offset = self._number("offset", _LEVELS)
        self.calibrated = values.get("calibrated") is True
        self.calibrated_at = self._time("calibrated_at")
        self.ms = self._number("ms", (1, _LONGEST_MS))
        self.flags = self._number("flags", (0, 0xFFFF))
        thirds = isinstance(values.get("leq"), list) and len(values["leq"]) > len(WEIGHTINGS + OCTAVES)
        self.bands: tuple[str, ...] = THIRDS if thirds else OCTAVES
        self.channels = WEIGHTINGS + self.bands
        self.leq = self._numbers("leq", _LEVELS, len(self.channels))
        self.high = self._numbers("high", _LEVELS, len(self.channels))
        self.low = self._numbers("low", _LEVELS, len(self.channels))
        self.maximum = self._number("maximum", _LEVELS)
        self.minimum = self._number("minimum", _LEVELS)
        self.peak = self._number("peak", _LEVELS)
        self.percentiles = self._numbers("percentiles", _LEVELS, 3)
        self.step = self._number("step", (1, _LONGEST_MS))
        self.history = self._numbers("history", _LEVELS)
        # The meter's seconds end with a block, up to 11 ms late.
        if not -20 <= 1000 * self.step * len(self.history) - self.ms < 1000 * self.step:
            raise ValueError("history")
        self.pauses = self._numbers("pauses", (0, self.ms))
        self.erased_ms = self._number("erased_ms", (0, _LONGEST_MS))

    def spectrum(self) -> "dict[str, float]":
        """Leq in dB, by channel."""
        return {channel: level / 100 for channel, level in zip(self.channels, self.leq)}

    def encode(self) -> bytes:
        values = dict(self._values, format=FORMAT, version=FORMAT_VERSION, firmware=self.firmware or VERSION)
        body = json.dumps(values, separators=(",", ":")).encode()
        return f"{binascii.crc32(body):08x} ".encode() + body + b"\n"

    def _text(self, name: str) -> "str | None":
        value = self._values.get(name)
        if value is not None and not isinstance(value, str):
            raise ValueError(name)
        return value

    def _time(self, name: str) -> "str | None":
        value = self._text(name)
        if value is not None and (len(value) != 19 or value[10:11] != "T"):
            raise ValueError(name)
        return value

    def _number(self, name: str, limits: "tuple[int, int]") -> int:
        value = self._values.get(name)
        if type(value) is not int or not limits[0] <= value <= limits[1]:
            raise ValueError(name)
        return value

    def _numbers(self, name: str, limits: "tuple[int, int]", count: int = 0) -> "list[int]":
        values = self._values.get(name)
        if not isinstance(values, list) or (count and len(values) != count):
            raise ValueError(name)
        if not all(type(value) is int and limits[0] <= value <= limits[1] for value in values):
            raise ValueError(name)
        return values


def decode(content: bytes) -> Spot:
    """Raises Newer, or ValueError with the cause."""
    line = content.strip()
    body = line[9:]
    if line[:9].lower() != f"{binascii.crc32(body):08x} ".encode():
        raise ValueError("its checksum is wrong" if line else "the file is empty")
    values = json.loads(body)
    version = values.get("version") if isinstance(values, dict) and values.get("format") == FORMAT else None
    if type(version) is not int:
        raise ValueError("it is not a spot reading")
    if version > FORMAT_VERSION:
        raise Newer(f"{FORMAT} version {version} is newer than this lwmeter, which reads {FORMAT_VERSION}")
    try:
        return Spot(values)
    except ValueError as error:
        raise ValueError(f"'{error}' is missing or impossible") from None
