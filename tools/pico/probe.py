"""The one addition to the firmware: a function, sent over USB, that prints the name of each screen.

The firmware's own service runs it, as it does a laptop's commands. It knows `board.showing` and
`board.capture.lost`, and nothing else.

On rp2, `sys.exit()` in main.py prints "MPY: soft reboot", frees the heap and runs main.py again
(ports/rp2/main.c). USB stays connected and unread input waits, so the probe is sent as soon as that line
comes, and is in place before the next screen.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from tools.pico.chip import EmulatedPico

Facts = dict[str, Any]

_RAW_REPL, _RUN, _LEAVE = b"\r\x01", b"\x04", b"\x02"
_BANNER, _PROMPT = b"raw REPL; CTRL-B to exit\r\n>", b"\x04>"
_REBOOT = b"MPY: soft reboot"
_SCREEN = b"screen "

# The screen "laptop" comes up in the middle of the laptop's dialogue, which a report would garble.
_CODE = f"""
import json
def showing(screen, facts, capture=board.capture, dumps=json.dumps):
    if screen != "laptop":
        print({_SCREEN.decode()!r} + dumps((screen, facts, capture.lost)))
board.showing = showing
"""


class Report(NamedTuple):
    screen: str
    facts: Facts
    lost: int  # frames, since the capture last started


class Restart:
    """A soft reset has begun."""


class Probe:
    def __init__(self, pico: EmulatedPico, commands: str = "") -> None:
        """`commands` are run with it, at every start of the firmware."""
        self.console = bytearray()
        """All else that the meter has printed."""
        self._pico = pico
        self._code = (_CODE + commands).encode()
        self._installing = False

    @property
    def holds_the_meter(self) -> bool:
        """Whether the firmware is busy with taking the probe in, as a real meter never is."""
        return self._installing and _BANNER in self._pico.received

    def restart_firmware(self) -> None:
        """As a laptop does it. The service announces the soft reset, and then MicroPython does."""
        pico = self._pico
        pico.received.clear()
        pico.send(_RAW_REPL + _RUN + _LEAVE)
        pico.run_until(lambda: _REBOOT in pico.received.partition(b"OK\r\n" + _REBOOT)[2], 10)
        pico.received.clear()

    def install(self) -> None:
        # A first short command holds the app, which would otherwise go on while the long one comes in.
        self._pico.send(_RAW_REPL + b"pass" + _RUN + self._code + _RUN + _LEAVE)
        self._installing = True

    def take_over(self, said: bytes) -> None:
        """From a laptop, to which the meter has `said` this. A restart may have followed its last answer."""
        self._pico.received[:] = said.rpartition(_PROMPT)[2].rpartition(_BANNER)[2]

    def read(self) -> Iterator[Report | Restart]:
        """What has happened since the last call."""
        received = self._pico.received
        if self._installing:
            if received.count(_PROMPT) < 2:
                return
            self._installing = False
        *lines, received[:] = received.split(b"\n")
        for line in lines:
            before, _, report = line.partition(_SCREEN)
            self.console += before and before + b"\n"
            if report:
                yield Report(*json.loads(report))
            elif _REBOOT in line:
                self.install()
                yield Restart()
