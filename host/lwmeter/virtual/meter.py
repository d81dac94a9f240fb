"""The virtual meter as its users hold it: commands, tests and the screenshot tool."""

import json
import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Self

from lwmeter.files import write_atomically
from lwmeter.shipped import micropython
from lwmeter.virtual import script
from lwmeter.virtual.bench import Bench, FirmwareError, Panel, Scene
from lwmeter.virtual.sound import Microphone, Player, Sound


class VirtualMeter:
    """A context manager: inside it the meter is switched on, and `port` names its serial port.

    `flash` is the folder that the firmware sees as "/", and `settings` are put there before it starts.
    `scene` chooses the sound as the screens go by. `clock` is the date, if the meter is to know it.
    `prelude` is MicroPython source that runs before main.py, for a test to plant a fault with.
    `interpreter` names what runs the firmware, if not the default.
    """

    def __init__(
        self,
        flash: Path,
        *,
        scene: Scene | None = None,
        microphone: Microphone | None = None,
        settings: dict[str, Any] | None = None,
        realtime: bool = False,
        clock: datetime | None = None,
        uid: str = "51a1a7ed00000001",
        prelude: str = "",
        interpreter: str | None = None,
    ) -> None:
        self.interpreter = micropython.interpreter(interpreter)
        self.flash = flash
        self.data = flash / "data"
        self._settings = settings
        model = (settings or {}).get("microphone")
        self._player = Player(microphone or (Microphone(model) if isinstance(model, str) else Microphone()))
        self._scene, self._realtime = scene, realtime
        self._start = {"uid": uid, "prelude": prelude, "clock": clock and _epoch(clock)}
        self._requests: queue.SimpleQueue[tuple[Callable[[], None], Future[None]] | None] = (
            queue.SimpleQueue()
        )
        self._failure: Exception | None = None
        self._closing = False

    def __enter__(self) -> Self:
        self.flash.mkdir(parents=True, exist_ok=True)
        if self._settings is not None:
            write_atomically(self.data / "settings.json", json.dumps(self._settings).encode())
        self._bench = Bench(
            self.interpreter, self.flash, self._player, self._scene, self._realtime, self._start
        )
        self.port = self._bench.port.name
        self.panel = self._bench.panel
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closing = True  # the ring may be spent on ending a script, when the user has pressed Ctrl-C
        self._requests.put(None)
        self._bench.ring()
        self._thread.join()
        self._bench.close()

    @property
    def console(self) -> str:
        """All that the meter has printed."""
        return self._bench.port.transcript.decode(errors="replace")

    def run(self, text: str) -> None:
        """Play a key script. Raises ScriptError."""
        self.perform(lambda panel: script.play(text, panel))

    def perform(self, action: Callable[[Panel], Iterator[None]]) -> None:
        """Let `action` work the panel; a tick of the clock passes at each of its yields."""
        try:
            self._request(lambda: self._bench.perform(action(self.panel)))
        except (script.ScriptError, FirmwareError) as error:
            log = self.data / "crash.log"
            for evidence in (self.console, log.read_text("utf-8", "replace") if log.is_file() else ""):
                if evidence:
                    error.add_note(evidence[-1500:])
            raise

    def play(self, sound: Sound) -> None:
        """Let the microphone hear `sound`, until the scene or another call changes it."""
        self._request(lambda: self._player.play(sound))

    def hold(self, button: str | None) -> None:
        """Keep "up", "ok" or "down" pressed on a `realtime` meter, until None or a script lets it go."""
        self._request(lambda: setattr(self.panel, "buttons", script.BUTTONS[button] if button else 0))

    def set_speed(self, factor: float) -> None:
        """How many times faster than the laptop's a `realtime` meter's clock runs, if the laptop keeps up."""
        self._request(lambda: setattr(self._bench, "speed", factor))

    def set_battery(self, volts: float | None) -> None:
        self._request(lambda: setattr(self._bench, "battery", volts))

    def set_clock(self, clock: datetime) -> None:
        """Restart the meter at this date and time."""
        self._request(lambda: self._bench.restart_at(_epoch(clock)))

    def reset(self, *, deaf: float = 0.0, noise: bytes = b"") -> None:
        """Cut the power for a moment. The port then prints `noise`, and hears nothing for `deaf` seconds."""
        self._request(lambda: self._bench.reset("hard", deaf=deaf, noise=noise))

    def check(self) -> None:
        """Raise what has stopped the meter between scripts, if anything has."""
        self._request(lambda: None)

    def _request(self, work: Callable[[], None]) -> None:
        done: Future[None] = Future()
        self._bench.ring()
        self._requests.put((work, done))
        while not wait([done], timeout=0.5).done:  # on Windows, Ctrl-C does not end a wait without end
            pass
        done.result()

    def _work(self) -> None:
        while True:
            try:
                if not self._failure and not self._closing:
                    self._bench.idle()
            except Exception as error:
                self._failure = error
            if (request := self._requests.get()) is None:
                return
            work, done = request
            try:
                if self._failure:
                    raise self._failure
                work()
            except BaseException as error:
                done.set_exception(error)
            else:
                done.set_result(None)


def _epoch(clock: datetime) -> float:
    """The meter knows no time zone, so its local time is counted as if it were UTC."""
    return clock.replace(tzinfo=UTC).timestamp()
