"""The event loop round the virtual chip: its power, clock, serial port, buttons, microphone and display."""

import select
import socket
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lwmeter.errors import UserError
from lwmeter.shipped.micropython import MICROPYTHON, Interpreter
from lwmeter.virtual.chip import Chip
from lwmeter.virtual.chip_cpython import CPythonChip
from lwmeter.virtual.chip_micropython import MicroPythonChip
from lwmeter.virtual.port import Port, SerialPort, SocketPort
from lwmeter.virtual.sound import RATE, Player, Sound

Facts = dict[str, Any]
# Given the screen that has come up, what the microphone hears from now on; None for no change.
Scene = Callable[[str, Facts], Sound | None]

_STUCK_SECONDS = 30.0
_LAG_SECONDS = 0.25  # a real-time clock that has fallen further behind does not try to catch up


class FirmwareError(UserError):
    """The interpreter has crashed, or the firmware has stopped running."""


@dataclass
class Panel:
    """What someone holding the meter can see, hear and press."""

    buttons: int = 0
    seconds: float = 0.0
    screen: str = ""
    facts: Facts = field(default_factory=dict)
    frame: bytes = bytes(1024)
    beeping: bool = False
    beeps: int = 0
    history: list[tuple[str, Facts]] = field(default_factory=list)
    shots: dict[str, bytes] = field(default_factory=dict)


class Bench:
    """Runs on one thread. An action is an iterator, and one tick of the clock passes at each of its yields.

    While an action runs, so does the clock, as fast as the firmware can go. Between actions it stands
    still, so that scripts are repeatable, until something comes in on the serial port. With `realtime`
    it keeps pace with the laptop's clock between actions.
    """

    def __init__(
        self,
        interpreter: Interpreter,
        flash: Path,
        player: Player,
        scene: Scene | None,
        realtime: bool,
        start: dict[str, Any],
    ) -> None:
        self.panel = Panel()
        # MicroPython runs on Linux only, where a terminal lets mpremote and Thonny in too.
        self.port: Port = SerialPort() if interpreter == MICROPYTHON else SocketPort()
        self._new_chip = MicroPythonChip if interpreter == MICROPYTHON else CPythonChip
        self.player = player
        self.battery: float | None = None
        self.speed = 1.0  # the meter's seconds in one of the laptop's, while the clock is paced
        self._flash, self._scene, self._realtime, self._start = flash, scene, realtime, start
        self._epoch: float | None = start["clock"]  # the meter's date when panel.seconds was 0
        self._bookmark = 0  # for the next start alone
        self._awake = realtime
        self._next_tick = 0.0
        self._bell, self._bell_push = socket.socketpair()  # Windows waits for nothing but sockets
        self._power_on()

    def ring(self) -> None:
        """End `idle`. The only method for other threads."""
        self._bell_push.send(b".")

    def idle(self) -> None:
        """Serve the port until the bell rings."""
        while not self._serve(paced=True, frozen=not self._awake):
            if self._tick_due(paced=True) and self._awake:
                self._tick()

    def perform(self, action: Iterator[None]) -> None:
        """Run `action` to its end, or until the bell rings."""
        self._awake = self._realtime
        try:
            while self._await_tick():
                if next(action, StopIteration) is StopIteration:
                    return
                self._tick()
        finally:
            self.panel.buttons = 0

    def reset(self, cause: str, *, deaf: float = 0.0, noise: bytes = b"") -> None:
        """`cause` is "soft", which alone keeps the date, "hard" or "hang"."""
        raw = cause == "soft" and self.port.left_raw_repl
        self._chip.power_off()
        self.port.restart()
        self.port.print(b"MPY: soft reboot\r\n" if cause == "soft" else noise)
        self.port.restart(raw=raw, deaf=deaf)
        if cause != "soft":
            self._epoch = None
        self._power_on(raw=raw, hung=cause == "hang")

    def restart_at(self, epoch: float) -> None:
        self._epoch = epoch - self.panel.seconds
        self.reset("soft")

    def close(self) -> None:
        self._chip.power_off()
        self.port.close()
        self._bell.close()
        self._bell_push.close()

    def _power_on(self, *, raw: bool = False, hung: bool = False) -> None:
        clock = None if self._epoch is None else int(self._epoch + self.panel.seconds)
        start = self._start | {"raw": raw, "hung": hung, "clock": clock, "battery": self.battery}
        start["bookmark"], self._bookmark = self._bookmark, 0
        self._chip: Chip = self._new_chip(self._flash, start)
        self._wanted_frames = 0  # of sound, by a chip that is waiting for its tick
        self._guard_seconds: float | None = None
        self._last_tick = time.monotonic()
        self.panel.screen, self.panel.facts, self.panel.beeping = "", {}, False

    def _await_tick(self) -> bool:
        """Serve the chip until it has used up its time. False if the bell rang."""
        since = time.monotonic()
        while not self._tick_due(paced=False):
            if self._serve(paced=False):
                return False
            if time.monotonic() - since > _STUCK_SECONDS:
                raise FirmwareError("The virtual meter's firmware is not running.")
        return True

    def _tick_due(self, *, paced: bool) -> bool:
        return bool(self._wanted_frames) and (not paced or time.monotonic() >= self._next_tick)

    def _tick(self) -> None:
        frames, self._wanted_frames = self._wanted_frames, 0
        self._chip.answer_tick(self.player.take(frames), self.panel.buttons, self.battery)
        self.panel.seconds += frames / RATE
        self._last_tick = now = time.monotonic()
        speed = 1 if self.panel.buttons else self.speed  # so that a press is as long as the person meant it
        self._next_tick = min(max(self._next_tick, now - _LAG_SECONDS), now) + frames / RATE / speed

    def _serve(self, *, paced: bool, frozen: bool = False) -> bool:
        """Wait for something to happen, and deal with it. True if the bell rang."""
        port = self.port
        timeout = 0.005 if port.to_laptop or port.to_chip else 0.5
        if self._wanted_frames and paced and not frozen:
            timeout = min(timeout, max(0.0, self._next_tick - time.monotonic()))
        ready = select.select([self._bell.fileno(), *self._chip.fds, *port.fds], [], [], timeout)[0]
        events = self._chip.events(ready)
        for event, value in events:
            self._handle(event, value)
        if all(event == "printed" for event, _ in events) and self._hanging():
            self.reset("hang")
        if port.serve(ready):
            self._awake = True
        if port.to_chip:
            del port.to_chip[: self._chip.write_input(port.to_chip)]
        if port.to_laptop:
            port.write()
        return self._bell.fileno() in ready and bool(self._bell.recv(1))

    def _hanging(self) -> bool:
        """A firmware that never idles stops the virtual clock, so its guard goes by the laptop's."""
        if self._guard_seconds is None or self._wanted_frames:
            return False
        return time.monotonic() - self._last_tick > self._guard_seconds

    def _handle(self, event: str, value: Any) -> None:
        panel = self.panel
        match event:
            case "tick":
                self._wanted_frames = value
            case "printed":
                self.port.print(value)
            case "frame":
                panel.frame = bytes.fromhex(value)
            case "screen":
                panel.screen, panel.facts = value
                panel.history.append((panel.screen, panel.facts))
                if self._scene and (sound := self._scene(panel.screen, panel.facts)) is not None:
                    self.player.play(sound)
            case "beep":
                panel.beeps += value and not panel.beeping
                panel.beeping = value
            case "clock":
                self._epoch = value - panel.seconds
            case "bookmark":
                self._bookmark = value
            case "guard":
                self._guard_seconds, self._last_tick = value, time.monotonic()
            case "reset":
                self.reset(value)
            case "exit" if value == 0:  # the Unix port ends where a board would reset softly
                self.reset("soft")
            case _:
                raise FirmwareError(f"The virtual meter's interpreter ended with status {value}.")
