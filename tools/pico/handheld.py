"""The whole firmware on the emulated Pico, worked by the virtual meter's key scripts and scenes."""

import contextlib
from collections.abc import Callable, Iterator

import numpy as np

from lwmeter.shipped import firmware
from lwmeter.virtual import script
from lwmeter.virtual.bench import Panel
from lwmeter.virtual.sound import RATE, Microphone, Player, Sound
from tools.pico.chip import EmulatedPico
from tools.pico.heap import SRAM, Heap, Snapshot
from tools.pico.objects import Objects
from tools.pico.parts import RingMicrophone
from tools.pico.probe import Facts, Probe, Report
from tools.pico.waits import Stopwatch

from meter.dsp import sizes  # isort: skip - tools.pico makes the firmware importable

Scene = Callable[[str, Facts], Sound | None]

_TICK_SECONDS = 0.002
_SETTLED_SECONDS = 2.0
_OUT_OF_MEMORY = ("memory", "no-outlook", "no-result")  # warnings


class MeterFailed(Exception):
    """A fault, a reset by the watchdog, or a heap that ran out."""


class PicoMeter:
    def __init__(
        self, pico: EmulatedPico, scene: Scene | None = None, commands: str = "", heap: int | None = None
    ) -> None:
        """Starts the firmware afresh. `commands` run in it before its first screen, also after a restart."""
        self.pico = pico
        self.panel = Panel()
        self.hurries = False
        """Whether a reading jumps to its end once it has settled, as if the sound had gone on as it was."""
        self.lost = 0
        """The most frames that the capture has owned up to."""
        self.restarts = 0
        """The firmware's soft resets."""
        self._stopwatch = Stopwatch()
        self.waits = self._stopwatch.waits
        self.peaks: dict[str, tuple[int, Snapshot]] = {}
        """By screen. While the meter is working, by the screen that came before."""
        self.on_tick: Callable[[PicoMeter, float], None] | None = None
        self._probe = Probe(pico, commands)
        self.console = self._probe.console
        self._scene = scene
        self._program = firmware.shrunk("pico")
        self._player = Player(Microphone())
        self.microphone = RingMicrophone(pico.mcu, self._player.take)
        self.place = "power-on"
        self._listens = False
        self._heard_since = self._watched_at = pico.seconds
        self._pages = 0
        if pico.seconds:
            self._probe.restart_firmware()
        pico.run_until(lambda: pico.connected, 5)
        self.panel.seconds = pico.seconds
        self.heap = Heap(pico.mcu, heap)
        self._probe.install()

    @property
    def working(self) -> bool:
        """Whether the technician is waiting, so that a key would go unheeded."""
        busy = self.panel.facts.get("busy")
        return not self._listens if busy else self._stopwatch.running

    def play(self, sound: Sound) -> None:
        self._player.play(sound)

    def objects(self, snapshot: Snapshot | None = None) -> Objects:
        return Objects(snapshot or self.heap.snapshot(), self.pico.mcu.flash, self._program)

    def run(self, keys: str) -> None:
        """After `MeterFailed` it can be called again, unless the watchdog has reset the chip."""
        pico, held = self.pico, 0
        try:
            for _ in script.play(keys, self.panel):
                if self.panel.buttons != held:
                    held = self.panel.buttons
                    self._hold(held)
                self._stopwatch.keys(held, self.place)
                pico.run(_TICK_SECONDS)
                self.panel.seconds = pico.seconds
                self._watch()
                self._read_console()
                if pico.resets:
                    raise MeterFailed(f"the watchdog reset the meter on the screen {self.panel.screen}")
        finally:
            self.panel.buttons = 0
            self._hold(0)

    @contextlib.contextmanager
    def cable(self) -> Iterator[str]:
        """A port for a laptop's command. The heap is watched meanwhile, and `run` works again afterwards."""
        said = bytearray()

        def overhear(data: bytes) -> None:
            said.extend(data)
            self._watch_heap("cable")

        try:
            with self.pico.port(overhear) as port:
                yield port
        finally:
            self.panel.seconds = self._watched_at = self.pico.seconds
            self._probe.take_over(bytes(said))

    def _hold(self, buttons: int) -> None:
        for button, mask in script.BUTTONS.items():
            self.pico.hold(button, bool(buttons & mask))

    def _watch(self) -> None:
        now, pages = self.pico.seconds, self.pico.panel.pages_received
        if not self._probe.holds_the_meter:
            self._stopwatch.tick(now - self._watched_at, drawn=pages != self._pages)
        self._watched_at, self._pages = now, pages
        if not self.microphone.running:
            self._heard_since = now
        elif self._listens and self.panel.facts.get("busy"):
            self._stopwatch.start(self.place)
            if self.hurries and now - self._heard_since > _SETTLED_SECONDS and self.pico.mcu.core.waiting:
                self._heard_since = now - _SETTLED_SECONDS / 2
                self._skip_to(self.panel.facts.get("seconds", 0))
        self._watch_heap(self.place)
        if self.on_tick:
            self.on_tick(self, _TICK_SECONDS)

    def _watch_heap(self, place: str) -> None:
        if self.heap.watch() > self.peaks.get(place, (0,))[0]:
            self.peaks[place] = self.heap.live, self.heap.snapshot()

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
        trouble = None
        for event in self._probe.read():
            if isinstance(event, Report):
                trouble = trouble or self._trouble(event.screen, event.facts)
                self._show(*event)
            else:
                self._restart()
        if trouble:
            raise MeterFailed(trouble)

    def _trouble(self, screen: str, facts: Facts) -> str | None:
        if screen == "fault" or (facts.get("warning") in _OUT_OF_MEMORY and not facts.get("page")):
            said = self.console.decode(errors="replace")
            return f"{self.place}: {screen} {facts}. The console said:\n{said}"
        if facts.get("warning", "").startswith("heap-") and (screen, facts) in self.panel.history:
            return "it refuses the job: meter.capacity asks for more heap"
        return None

    def _restart(self) -> None:
        """Scripts find no screen until the next one is up, so they press no key meanwhile."""
        self.restarts += 1
        self._stopwatch.restarting(self.place)
        self._leave_place()
        self._listens = False
        self.panel.screen, self.panel.facts = "", {}

    def _leave_place(self) -> None:
        if not self.place.startswith("after "):
            self.place = "after " + self.place

    def _show(self, screen: str, facts: Facts, lost: int) -> None:
        panel = self.panel
        if screen != panel.screen:
            self._stopwatch.ignore_held()
        self._listens = self.microphone.running  # such a screen is busy, but takes a held OK
        if self._listens or not facts.get("busy"):
            self._stopwatch.stop(screen)
            self.place = screen
        else:
            self._leave_place()
        panel.screen, panel.facts, panel.frame = screen, facts, self.pico.panel.visible() or bytes(1024)
        panel.history.append((screen, facts))
        self.lost = max(self.lost, lost)
        if self._scene and (sound := self._scene(screen, facts)) is not None:
            self.play(sound)
