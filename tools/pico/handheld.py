"""The whole firmware on the emulated Pico, worked by the virtual meter's key scripts and scenes."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from lwmeter.shipped import firmware
from lwmeter.virtual import script
from lwmeter.virtual.bench import Panel
from lwmeter.virtual.sound import RATE, Microphone, Player, Sound
from tools.pico.chip import EmulatedPico
from tools.pico.heap import SRAM, Heap, Snapshot
from tools.pico.objects import Objects
from tools.pico.parts import RingMicrophone

from meter.dsp import sizes  # isort: skip - tools.pico makes the firmware importable

Facts = dict[str, Any]
Scene = Callable[[str, Facts], Sound | None]

_TICK_SECONDS = 0.002
_SETTLED_SECONDS = 2.0
_RAW_REPL, _RUN, _LEAVE = b"\r\x01", b"\x04", b"\x02"
_SCREEN = b"screen "

# The firmware stays as it was installed. This is run by its own service, as a laptop's commands are.
_PROBE = f"""
import json
def showing(screen, facts, capture=board.capture, dumps=json.dumps):
    print({_SCREEN.decode()!r} + dumps((screen, facts, capture.lost)))
board.showing = showing
"""


class MeterFailed(Exception):
    """A fault, a reset, or a heap that ran out."""


class Wait(NamedTuple):
    """From a key or a reading's end on one screen, to the next screen that takes a key."""

    start: str
    end: str
    seconds: float
    still: float  # the longest time in it for which the display got nothing new


class PicoMeter:
    def __init__(
        self, pico: EmulatedPico, scene: Scene | None = None, commands: str = "", heap: int | None = None
    ) -> None:
        """Starts the firmware afresh, and runs `commands` in it before its first screen."""
        self.pico = pico
        self.panel = Panel()
        self.hurries = False
        """Whether a reading jumps to its end once it has settled, as if the sound had gone on as it was."""
        self.lost = 0
        """The most frames that the capture has owned up to."""
        self.waits: list[Wait] = []
        self.peaks: dict[str, tuple[int, Snapshot]] = {}
        """By screen. While the meter is working, by the screen that came before."""
        self.on_tick: Callable[[PicoMeter, float], None] | None = None
        self.console = bytearray()
        self._scene = scene
        self._program = firmware.shrunk("pico")
        self._player = Player(Microphone())
        self.microphone = RingMicrophone(pico.mcu, self._player.take)
        self._from, self.place = "power-on", "power-on"
        self._listens = False
        self._heard_since = self._sent_at = self._since = pico.seconds
        self._still, self._pages = 0.0, 0
        if pico.seconds:
            pico.received.clear()
            pico.send(_RAW_REPL + _RUN + _LEAVE)
            pico.run_until(lambda: pico.received.count(b"MPY: soft reboot") == 2, 10)
        pico.run_until(lambda: pico.connected, 5)
        self.heap = Heap(pico.mcu, heap)
        # A first short command holds the app, which would otherwise go on while the long one comes in.
        pico.send(_RAW_REPL + b"pass" + _RUN + (_PROBE + commands).encode() + _RUN + _LEAVE)

    def play(self, sound: Sound) -> None:
        self._player.play(sound)

    def objects(self, snapshot: Snapshot | None = None) -> Objects:
        return Objects(snapshot or self.heap.snapshot(), self.pico.mcu.flash, self._program)

    def run(self, keys: str) -> None:
        pico, held, first_press = self.pico, 0, False
        for _ in script.play(keys, self.panel):
            if self.panel.buttons != held:
                held = self.panel.buttons
                for button, mask in script.BUTTONS.items():
                    pico.hold(button, bool(held & mask))
                # OK acts when it is let go, and the arrows when they are pressed. A script may press again
                # while the meter works, and that must not shorten the wait.
                if self.place == self.panel.screen and (not self._from or first_press):
                    first_press = bool(held)
                    self._start_waiting()
            pico.run(_TICK_SECONDS)
            self.panel.seconds = pico.seconds
            self._watch()
            self._read_console()
            if pico.resets:
                raise MeterFailed(f"the watchdog reset the meter on the screen {self.panel.screen}")

    def _start_waiting(self) -> None:
        self._from, self._since, self._sent_at, self._still = (
            self.place,
            self.pico.seconds,
            self.pico.seconds,
            0,
        )

    def _watch(self) -> None:
        now = self.pico.seconds
        if self.pico.panel.pages_received != self._pages:
            self._pages, self._sent_at = self.pico.panel.pages_received, now
        self._still = max(self._still, now - self._sent_at)
        if not self.microphone.running:
            self._heard_since = now
        elif self._listens and self.panel.facts.get("busy"):
            self._start_waiting()
            if self.hurries and now - self._heard_since > _SETTLED_SECONDS and self.pico.mcu.core.waiting:
                self._heard_since = now - _SETTLED_SECONDS / 2
                self._skip_to(self.panel.facts.get("seconds", 0))
        if self.heap.watch() > self.peaks.get(self.place, (0,))[0]:
            self.peaks[self.place] = self.heap.live, self.heap.snapshot()
        if self.on_tick:
            self.on_tick(self, _TICK_SECONDS)

    def _skip_to(self, seconds: float) -> None:
        """Scales the chain's count of blocks and its sums of energy alike. The processor must be asleep."""
        objects, words = self.objects(), np.frombuffer(self.pico.mcu.sram, "<i4")
        for chain in objects.instances("Chain"):
            fields = objects.fields(chain)
            blocks, wanted = objects.word(fields["blocks"]) >> 1, int(seconds * RATE / sizes.BLOCK) - 4
            if 16 <= blocks < wanted:
                memory, totals = (
                    objects.word(objects.word(fields[name]), 3) for name in ("memory", "totals")
                )
                count = objects.word(objects.word(fields["channels"]), 1)
                for at in words.view("<u2")[(totals - SRAM) // 2 :][:count].tolist():
                    limbs = words[(memory - SRAM) // 4 + at :][: sizes.TOTAL]
                    total = sum(int(limb) << 22 * n for n, limb in enumerate(limbs)) * wanted // blocks
                    limbs[:] = [total >> 22 * n & (1 << 22) - 1 for n in range(sizes.TOTAL)]
                words[(fields["blocks"] - SRAM) // 4] = wanted << 1 | 1

    def _read_console(self) -> None:
        *lines, self.pico.received[:] = self.pico.received.split(b"\n")
        for line in lines:
            before, _, report = line.partition(_SCREEN)
            self.console += before and before + b"\n"
            if report:
                self._show(*json.loads(report))

    def _show(self, screen: str, facts: Facts, lost: int) -> None:
        if screen == "fault" or facts.get("warning") in ("memory", "no-outlook", "no-result"):
            said = self.console.decode(errors="replace")
            raise MeterFailed(f"after {self.place}: {screen} {facts}. The console said:\n{said}")
        panel = self.panel
        if facts.get("warning", "").startswith("heap-") and (screen, facts) in panel.history:
            raise MeterFailed("it refuses the job: meter.capacity asks for more heap")
        self._listens = self.microphone.running  # such a screen is busy, but takes a held OK
        if self._listens or not facts.get("busy"):
            if self._from:
                self.waits.append(Wait(self._from, screen, panel.seconds - self._since, self._still))
            self._from, self.place = "", screen
        elif not self.place.startswith("after "):
            self.place = "after " + self.place
        panel.screen, panel.facts, panel.frame = screen, facts, self.pico.panel.visible() or bytes(1024)
        panel.history.append((screen, facts))
        self.lost = max(self.lost, lost)
        if self._scene and (sound := self._scene(screen, facts)) is not None:
            self.play(sound)
