"""An SSD1306 or SH1106 as its data sheet describes it. Runs on MicroPython too."""

_SHARED = {0x81: 1, 0xA8: 1, 0xD3: 1, 0xD5: 1, 0xD9: 1, 0xDA: 1, 0xDB: 1}
# Per controller: its commands with arguments, its columns, the first visible one, and what powers the panel.
_CONTROLLERS = {
    "ssd1306": ({0x20: 1, 0x21: 2, 0x22: 2, 0x8D: 1}, 128, 0, (0x8D, 0x14)),
    "sh1106": ({0xAD: 1}, 132, 2, (0xAD, 0x8B)),
}


class Panel:
    def __init__(self, controller: str = "ssd1306", address: int = 0x3C) -> None:
        self.address = address
        arguments, self._columns, self._first, self._power = _CONTROLLERS[controller]
        self._arguments = dict(_SHARED)
        self._arguments.update(arguments)
        self.pages_received = 0
        self.power_on()

    def power_on(self) -> None:
        self._memory = [bytearray(b"\x5a" * self._columns) for _ in range(8)]
        self._command: list[int] = []
        self._page = self._column = 0
        self._on = self._powered = False

    def visible(self) -> "bytes | None":
        """The 1024 bytes that the glass shows, or None while it is dark."""
        if not (self._on and self._powered):
            return None
        return b"".join(bytes(page[self._first : self._first + 128]) for page in self._memory)

    def receive(self, message: "bytes | bytearray") -> None:
        """One I2C transfer: control bytes say whether one byte or the rest is a command or pixels."""
        at = 0
        while at < len(message):
            control = message[at]
            end = at + 2 if control & 0x80 else len(message)
            self.pages_received += bool(control & 0x40)
            for byte in message[at + 1 : end]:
                (self._pixels if control & 0x40 else self._command_byte)(byte)
            at = end

    def _pixels(self, byte: int) -> None:
        self._memory[self._page][self._column % self._columns] = byte
        self._column += 1

    def _command_byte(self, byte: int) -> None:
        self._command.append(byte)
        if len(self._command) <= self._arguments.get(self._command[0], 0):
            return
        command, self._command = tuple(self._command), []
        code = command[0]
        if code < 0x10:
            self._column = self._column & 0xF0 | code
        elif code < 0x20:
            self._column = self._column & 0x0F | (code & 0x0F) << 4
        elif 0xB0 <= code < 0xB8:
            self._page = code & 7
        elif code in (0xAE, 0xAF):
            self._on = code == 0xAF
        elif code == self._power[0]:
            self._powered = command == self._power
        elif code == 0x20:
            assert command[1] == 2, "only page addressing is modelled"
