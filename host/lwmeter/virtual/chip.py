"""One run of MicroPython, from a reset to the next. Its other end is `meter.boards.virtual_host`."""

import json
import os
import struct
import subprocess
from pathlib import Path
from typing import Any

from lwmeter.shipped import micropython

_BOOT = "from meter.boards.virtual_boot import boot; boot(globals())"
# Objects are twice a board's size here, and the firmware is compiled from source.
_HEAP = "heapsize=2M"


class Chip:
    """The process, and the four pipes to it: console in and out, events and their answers."""

    def __init__(self, flash: Path, start: dict[str, Any]) -> None:
        command = micropython.command("-X", _HEAP, "-i", "-c", _BOOT)
        self.events, their_events = os.pipe()
        their_answers, self._answers = os.pipe()
        their_input, self.input = os.pipe()
        self.output, their_output = os.pipe()
        start = {
            **start,
            "events": their_events,
            "answers": their_answers,
            "flash": str(flash.resolve()),
            "firmware": str(micropython.FIRMWARE),
            "core": str(micropython.CORE),
        }
        environment = micropython.environment() | {"LWMETER_VIRTUAL": json.dumps(start), "TZ": "UTC"}
        environment.pop("HOME", None)  # or the REPL keeps a history file there
        self._process = subprocess.Popen(
            command,
            cwd=flash,
            env=environment,
            stdin=their_input,
            stdout=their_output,
            stderr=their_output,
            pass_fds=(their_events, their_answers),
            start_new_session=True,  # the user's own Ctrl-C is not for it
        )
        for theirs in (their_events, their_answers, their_input, their_output):
            os.close(theirs)
        os.set_blocking(self.input, False)
        os.set_blocking(self.output, False)
        self._partial_event = b""

    def read_events(self) -> list[tuple[str, Any]]:
        """Call it when `events` is readable. The end of the process is the event "exit"."""
        data = os.read(self.events, 65536)
        if not data:
            return [("exit", self._process.wait())]
        *lines, self._partial_event = (self._partial_event + data).split(b"\n")
        return [json.loads(line) for line in lines]

    def read_output(self) -> bytes:
        try:
            return os.read(self.output, 65536)
        except BlockingIOError:
            return b""

    def write_input(self, data: bytearray) -> int:
        """How much of `data` the console took."""
        try:
            return os.write(self.input, data)
        except (BlockingIOError, BrokenPipeError):
            return 0

    def answer_tick(self, words: bytes, buttons: int, battery: float | None) -> None:
        os.write(self._answers, struct.pack("<BH", buttons, round(1000 * (battery or 0))) + words)

    def power_off(self) -> None:
        self._process.kill()
        self._process.wait()
        for ours in (self.events, self._answers, self.input, self.output):
            os.close(ours)
