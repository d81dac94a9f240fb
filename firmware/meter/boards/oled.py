"""A 128 x 64 OLED display with an SSD1306 or SH1106 controller, on I2C."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import I2C, Pin

_WIDTH = 128
_PAGES = 8
_ADDRESSES = (0x3C, 0x3D)
_EIO = 5
_RETRY_MS = 1000
_RETRY_FACTOR = 30  # after an attempt that hung, the meter rests this many times as long

# What follows the address: commands to the end, one command, or pixels to the end.
_COMMANDS = b"\x00"
_COMMAND, _PIXELS = 0x80, 0x40
_HEADER = 7  # bytes before the pixels
_SET_PAGE, _SET_COLUMN_LOW, _SET_COLUMN_HIGH = 0xB0, 0x00, 0x10
_ON = b"\xaf"
_SETUP = (
    b"\xae"  # off while it is set up
    b"\xd5\x80"  # clock
    b"\xa8\x3f"  # 64 rows
    b"\xd3\x00\x40"  # no vertical offset, start at line 0
    b"\xa1\xc8"  # upright with the connector at the top
    b"\xda\x12"  # alternating rows, as 64-row panels are wired
    b"\x81\xff"  # full contrast, for daylight
    b"\xa4\xa6"  # show the memory, not inverted
)
# Per controller: its own set-up, and the first visible column (the SH1106 has 132).
_CONTROLLERS = {
    "ssd1306": (b"\x8d\x14\x20\x02", 0),  # charge pump on; page addressing, the SH1106's only mode
    "sh1106": (b"\xad\x8b", 2),  # DC-DC converter on
}


class Oled:
    """A display that is missing or comes loose raises nothing, and is set up again once it answers.

    On a stuck bus the ESP32's driver waits 100 ms for each byte. So nothing is sent while one of the
    `lines` is low, and a transfer has at most `columns` of a page, in case the bus sticks during it.
    """

    def __init__(self, bus: "I2C", lines: "tuple[Pin, Pin]", controller: str, columns: int) -> None:
        self._bus = bus
        self._sda, self._scl = lines
        self._setup, self._first_column = _CONTROLLERS[controller]
        self._message = bytearray(bytes((_COMMAND, 0, _COMMAND, 0, _COMMAND, 0, _PIXELS)) + bytes(columns))
        self._address = _ADDRESSES[0]
        self._failed_at, self._rest_ms = time.ticks_ms(), 0
        self.ok = False
        self.show_page(bytearray(_WIDTH * _PAGES), 0)

    def show_page(self, frame: bytearray, page: int) -> None:
        began = time.ticks_ms()
        try:
            if self.ok:
                self._send(frame, page)
            elif not 0 <= time.ticks_diff(began, self._failed_at) < self._rest_ms:
                self._connect(frame)
        except OSError:
            self.ok = False
            self._failed_at = time.ticks_ms()
            self._rest_ms = max(_RETRY_MS, _RETRY_FACTOR * time.ticks_diff(self._failed_at, began))

    def _connect(self, frame: bytearray) -> None:
        self._address = _ADDRESSES[0]
        try:
            self._write(_COMMANDS)
        except OSError:
            self._address = _ADDRESSES[1]
        self._write(_COMMANDS + _SETUP + self._setup)
        # Its memory is random after power-on, so every page goes out before the panel lights.
        for page in range(_PAGES):
            self._send(frame, page)
        self._write(_COMMANDS + _ON)
        self.ok = True

    def _send(self, frame: bytearray, page: int) -> None:
        message = self._message
        columns = len(message) - _HEADER
        message[1] = _SET_PAGE | page
        for x in range(0, _WIDTH, columns):
            column, at = x + self._first_column, page * _WIDTH + x
            message[3], message[5] = _SET_COLUMN_LOW | column & 15, _SET_COLUMN_HIGH | column >> 4
            message[_HEADER:] = memoryview(frame)[at : at + columns]
            self._write(message)

    def _write(self, message: "bytes | bytearray") -> None:
        if not (self._sda() and self._scl()):
            raise OSError(_EIO)
        self._bus.writeto(self._address, message)
