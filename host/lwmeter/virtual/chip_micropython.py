"""A chip that is a process of MicroPython's Unix port. Its other end is `meter.boards.virtual_host`."""

import json
import os
import struct
import subprocess
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any

from lwmeter.shipped import micropython

_BOOT = "from meter.boards.virtual_boot import boot; boot(globals())"
# Objects are twice a board's size here, and the firmware is compiled from source.
_HEAP = "heapsize=2M"


class MicroPythonChip:
    """The process, and the four pipes to it: console in and out, events and their answers."""

    def __init__(self, flash: Path, start: dict[str, Any]) -> None:
        command = micropython.command("-X", _HEAP, "-i", "-c", _BOOT)
        self._events, their_events = os.pipe()
        their_answers, self._answers = os.pipe()
        their_input, self._input = os.pipe()
        self._output, their_output = os.pipe()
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
        os.set_blocking(self._input, False)
        os.set_blocking(self._output, False)
        self.fds = [self._events, self._output]
        self._partial_event = b""

    def events(self, ready: Collection[int]) -> list[tuple[str, Any]]:
        told: list[tuple[str, Any]] = []
        if self._events in ready:
            data = os.read(self._events, 65536)
            *lines, self._partial_event = (self._partial_event + data).split(b"\n")
            told = [json.loads(line) for line in lines] if data else [("exit", self._process.wait())]
        if self._output in ready or (told and told[-1][0] in ("reset", "exit")):  # its last words
            with suppress(BlockingIOError):
                told.insert(0, ("printed", os.read(self._output, 65536)))
        return told

    def write_input(self, data: bytearray) -> int:
        try:
            return os.write(self._input, data)
        except (BlockingIOError, BrokenPipeError):
            return 0

    def answer_tick(self, words: bytes, buttons: int, battery: float | None) -> None:
        os.write(self._answers, struct.pack("<BH", buttons, round(1000 * (battery or 0))) + words)

    def power_off(self) -> None:
        self._process.kill()
        self._process.wait()
        for ours in (self._events, self._answers, self._input, self._output):
            os.close(ours)
