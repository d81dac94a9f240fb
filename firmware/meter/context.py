"""The one object through which flows and screens reach the devices."""

import gc
from array import array
from time import ticks_diff

from meter import modules
from meter.dsp.sizes import OCTAVE_WORDS, WORDS
from meter.keys import Keys
from meter.screens.display import Display
from meter.storage import calibration
from meter.text import Words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from meter.analyser import Analyser
    from meter.boards import Board

    Facts = dict[str, Any]


class Context:
    def __init__(
        self,
        board: "Board",
        settings: "dict[str, Any]",
        heartbeat: "Callable[[], None]",
    ) -> None:
        self.board = board
        self.settings = settings
        self.heartbeat = heartbeat
        self.display = Display(board)
        self.keys = Keys(board)
        self.words = Words(settings["language"])
        self._analyser: Analyser | None = None
        self._chain: tuple[str, Any] | None = None
        self._listening: Analyser | None = None
        self.screen = ""
        self.make_room: Callable[[], None] = lambda: None
        """Is called before the filters are loaded."""

    def poll(self) -> int:
        """Do a few milliseconds' work, whatever is due, and return the key that was pressed, or 0."""
        self.heartbeat()
        if self._listening:
            self._listening.poll()
        if not self.display.send():
            self.board.idle()
        return self.keys.read()

    def keep_up(self) -> None:
        """For the middle of a long drawing: serve the microphone, and miss no key."""
        if self._listening:
            self._listening.poll()
        self.keys.watch()

    def wait_key(self) -> int:
        key = 0
        while not key:
            key = self.poll()
        return key

    def elapsed_ms(self, since: int) -> int:
        return ticks_diff(self.board.ticks_ms(), since)

    def wait(self, ms: int) -> None:
        start = self.board.ticks_ms()
        while self.elapsed_ms(start) < ms:
            self.poll()

    def show(self, screen: str, facts: "Facts | None" = None, **more: object) -> None:
        """Put what was drawn on the display, under the name by which key scripts know it."""
        self.heartbeat()
        while self.display.send():
            self.keep_up()
        if screen != self.screen:
            self.screen = screen
            self.keys.ignore_held()
        self.board.showing(screen, dict(facts or {}, **more))

    def low_battery(self) -> "float | None":
        """The volts, if they are too few."""
        volts = self.board.battery()
        return volts if volts is not None and volts < self.settings["battery_low"] else None

    def is_calibrated(self) -> bool:
        return calibration.offset(self.board.root, self.settings["microphone"]) is not None

    def offset(self) -> float:
        """dB SPL less dB re full scale: by the last calibration, or else by the data sheets."""
        from meter.analyser import NOMINAL_OFFSET

        return calibration.offset(self.board.root, self.settings["microphone"]) or NOMINAL_OFFSET

    def load_filters(self, bands: str) -> "Analyser":
        microphone = self.settings["microphone"]
        if self._analyser is None or self._chain != (bands, microphone):
            self._analyser = None
            modules.unload()
            self.make_room()
            gc.collect()
            # The large pieces come first, before imports break the free heap up. Only so does an array need
            # no copy.
            memory = array("i", range(OCTAVE_WORDS if bands == "octave" else WORDS))
            self.board.capture.reserve()
            from meter.analyser import Analyser

            self._analyser = Analyser(self.board, bands, microphone, memory)
            self._chain = bands, microphone
            modules.unload(modules.FILTER_DESIGN)
        return self._analyser

    def unload_filters(self) -> None:
        """Measuring and judging take turns in the heap."""
        self._analyser = None
        self.board.capture.release()
        modules.unload()

    def listening(self, bands: str, offset: float) -> "Context":
        """`with ctx.listening(bands, offset) as analyser:` runs the microphone, and `poll` serves it.

        It runs only for screens that show a level. That spares the battery, and flash is written only
        outside such a block.
        """
        self.load_filters(bands).offset = offset
        return self

    def __enter__(self) -> "Analyser":
        assert self._analyser
        gc.collect()
        self._analyser.start()
        self._listening = self._analyser
        return self._analyser

    def __exit__(self, *_: object) -> None:
        if self._listening:
            self._listening.stop()
        self._listening = None
