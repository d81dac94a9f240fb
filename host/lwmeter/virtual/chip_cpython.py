"""A chip that is a thread of this process, with the firmware on CPython. It needs nothing of the system."""

import ctypes
import json
import queue
import socket
import sys
import threading
from collections import deque
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NoReturn

from lwmeter.shipped.cpython import Console, PowerCut, Runtime, compile_kernels, repl

_Answer = tuple[bytes, int, float | None]


class CPythonChip:
    def __init__(self, flash: Path, start: dict[str, Any]) -> None:
        compile_kernels()  # on a slow laptop, or under a virus scanner, the hang guard would strike meanwhile
        self._start = start
        self._bell, self._bell_push = socket.socketpair()
        self._bell_push.setblocking(False)
        if self._bell_push.family == socket.AF_INET:  # on Windows
            self._bell_push.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.fds = [self._bell.fileno()]
        self._events: deque[tuple[str, Any]] = deque()
        self._answers: queue.SimpleQueue[_Answer | None] = queue.SimpleQueue()
        self._console = Console(lambda data: self._tell("printed", data))
        self._runtime = Runtime(flash.resolve(), self._console)
        line = SimpleNamespace(START=start, tell=self._tell, tick=self._tick, reset=self._reset)
        machine = SimpleNamespace(
            reset=lambda: self._reset("hard")
        )  # as far as mpremote and `install` use it
        self._runtime.sys.modules |= {"meter.boards.virtual_host": line, "machine": machine}
        self._thread = threading.Thread(target=self._live, daemon=True, name="virtual meter")
        self._thread.start()

    def events(self, ready: Collection[int]) -> list[tuple[str, Any]]:
        if self.fds[0] not in ready:
            return []
        self._bell.recv(4096)
        return [self._events.popleft() for _ in range(len(self._events))]

    def write_input(self, data: bytearray) -> int:
        self._console.type(data)
        return len(data)

    def answer_tick(self, words: bytes, buttons: int, battery: float | None) -> None:
        self._answers.put((words, buttons, battery))

    def power_off(self) -> None:
        self._console.cut_power()
        self._answers.put(None)
        while self._thread.is_alive():
            self._thread.join(0.05)
            self._interrupt()
        self._bell.close()
        self._bell_push.close()

    def _interrupt(self) -> None:
        """A firmware that hangs touches nothing that could tell it of the power cut."""
        thread = self._thread.ident or 0
        frame = sys._current_frames().get(thread)
        if frame and self._runtime.is_running(frame):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(PowerCut))

    # The rest runs on the chip's thread.

    def _live(self) -> None:
        """As a board starts: main.py, then the REPL. A soft reset from the raw REPL skips main.py."""
        runtime = self._runtime
        names: dict[str, Any] = {}
        with suppress(PowerCut):
            with suppress(SystemExit):
                try:
                    if not self._start["raw"]:
                        runtime.run(self._start["prelude"], "<string>")
                        runtime.run(runtime.files.open("/rom/main.py").read(), "main.py", names)
                except (Exception, KeyboardInterrupt) as error:
                    runtime.sys.print_exception(error)
                repl.serve(runtime, names)
            self._reset("soft")

    def _tell(self, event: str, value: Any = None) -> None:
        """Through JSON, so that the bench has what MicroPython would send, and keeps it as it is now."""
        self._console.check_power()
        self._events.append((event, json.loads(json.dumps(value)) if event == "screen" else value))
        with suppress(BlockingIOError):  # it is ringing already
            self._bell_push.send(b".")

    def _tick(self, sound: memoryview) -> tuple[int, float | None]:
        self._tell("tick", len(sound) // 4)
        if (answer := self._answers.get()) is None:
            raise PowerCut
        sound[:], buttons, battery = answer
        return buttons, battery

    def _reset(self, cause: str) -> NoReturn:
        self._tell("reset", cause)
        self._answers.get()
        raise PowerCut
