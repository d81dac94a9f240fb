"""What a newly built meter can find out about itself, under the strain of a job's reading.

It listens in third-octaves with the heap as full as a job leaves it, since a collection takes longer the
more there is to walk. Once a second it redraws the screen and then collects, as a reading may.
"""

import gc
import sys
from time import ticks_diff

from lwcore.inputs.flags import CLOCK, OVERLOAD
from meter import capacity
from meter.boards import DOWN, OK, RATE, UP
from meter.context import Context
from meter.dsp.sizes import BLOCK
from meter.screens.display import CENTRE, HEIGHT, WIDTH
from meter.storage import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from meter.analyser import Analyser
    from meter.boards import Board

_MS = 5000
_REDRAW_MS = 1000
_BUTTONS = (("up", UP), ("ok", OK), ("down", DOWN))
_HIGHEST_LOAD = 0.85  # what is left must catch up after each stall
_LONGEST_STALL = 0.8  # of what the buffers cover
_LEFT_FREE = 25_000  # bytes of what a job needs, that are free while it measures
_BALLAST_WORDS = 14  # which make a tuple of 64 bytes


def run(board: "Board", settings: "dict[str, Any]") -> "dict[str, Any]":
    """For the laptop, while the app is stopped."""
    return listen(Context(board, settings, board.feed), 0)


def listen(ctx: Context, patience_ms: int) -> "dict[str, Any]":
    """The results. The test goes on for up to `patience_ms` in all, until each button has been pressed."""
    with ctx.listening("third", ctx.offset()) as analyser:
        test = _SelfTest(ctx, analyser)
        while test.sending or test.ms < _MS or (test.ever_held != UP | OK | DOWN and test.ms < patience_ms):
            test.step()
        return test.results()


def _ballast(ctx: Context) -> "Any":
    board = ctx.board
    gc.collect()
    missing = min(capacity.A_JOB, board.heap) - _LEFT_FREE - gc.mem_alloc()
    ballast: Any = None
    try:
        for count in range(missing // 64):
            ballast = (ballast,) * _BALLAST_WORDS
            if not count % 16:
                ctx.keep_up()
    except MemoryError:  # a heap in pieces; the test itself needs a little
        for _ in range(_LEFT_FREE // 64):
            ballast = ballast and ballast[0]
    return ballast


class _SelfTest:
    def __init__(self, ctx: Context, analyser: "Analyser") -> None:
        self.ms = self.ever_held = 0
        self._ctx, self._board, self._analyser = ctx, ctx.board, analyser
        self._ever_free = self._drawn = self._drawn_at = self._busy_us = self._stall_us = 0
        self._fault = analyser.fault
        ctx.display.clear()
        for row, line in enumerate(ctx.words("selftest").split("|")):
            ctx.display.text(line, WIDTH // 2, 4 + 14 * row, CENTRE)
            ctx.keep_up()
        self._names = [ctx.words("key." + name) for name, _ in _BUTTONS]
        ctx.keep_up()
        self._draw()
        ctx.show("selftest", busy=True)
        self._ballast = _ballast(ctx)
        self.sending = False
        analyser.poll()
        self._start = self._board.ticks_ms()
        self._polled_at = self._woke_at = self._board.ticks_us()

    def step(self) -> None:
        ctx, board = self._ctx, self._board
        ctx.heartbeat()
        self._poll()
        held = board.buttons()
        self.ever_held |= held
        self._ever_free |= ~held
        self.ms = ticks_diff(board.ticks_ms(), self._start)
        if self.sending:
            self.sending = ctx.display.send()
            if not self.sending:
                ctx.show("selftest", busy=True)
        elif self.ms - self._drawn_at >= _REDRAW_MS or self._drawn != self.ever_held:
            self._drawn, self._drawn_at = self.ever_held, self.ms
            self._draw()
            gc.collect()
            self.sending = True
        else:
            self._busy_us += ticks_diff(board.ticks_us(), self._woke_at)
            board.idle()
            self._woke_at = board.ticks_us()

    def _poll(self) -> None:
        board, analyser = self._board, self._analyser
        stall = ticks_diff(board.ticks_us(), self._polled_at)
        if stall > self._stall_us:
            self._stall_us = stall
        analyser.poll()
        self._polled_at = board.ticks_us()
        self._fault = analyser.fault or self._fault  # one that comes and goes is a fault too

    def _draw(self) -> None:
        """The frame shows whether the display's edges are where the driver takes them to be."""
        display = self._ctx.display
        display.clear(32, HEIGHT - 32)
        display.canvas.rect(0, 0, WIDTH, HEIGHT, 1)
        for column, (_, mask) in enumerate(_BUTTONS):
            x, filled = 6 + 40 * column, bool(self.ever_held & mask)
            display.canvas.rect(x, 40, 36, 16, 1, filled)
            display.text(self._names[column], x + 18, 42, CENTRE, lit=not filled)

    def results(self) -> "dict[str, Any]":
        """Plain values for JSON. "problems" names what is wrong, and is empty for a sound meter."""
        board, analyser = self._board, self._analyser
        heard = analyser.seconds > 0
        lost = board.capture.lost
        # A signal that never settles because frames are lost is no fault of the microphone.
        microphone = self._fault or ("ok" if heard or lost else "no-signal")
        buttons = {name: self._button(mask) for name, mask in _BUTTONS}
        load = min(1, (self._busy_us + ticks_diff(board.ticks_us(), self._woke_at)) / 1000 / self.ms)
        stall_ms = (self._stall_us + 999) // 1000
        problems = (
            (microphone, microphone != "ok"),
            ("overload", analyser.flags & OVERLOAD),  # in a quiet room: a data line that picks up noise
            ("display", not board.display_ok),
            ("button-stuck", "stuck" in buttons.values()),
            ("clock", analyser.flags & CLOCK),
            ("load", load > _HIGHEST_LOAD),
            ("stall", stall_ms > _LONGEST_STALL * board.capture.cover_ms),
            ("lost", lost),
        )
        gc.collect()
        return {
            "board": board.name,
            "micropython": ".".join(str(part) for part in sys.implementation.version[:3]),
            "microphone": microphone,
            "level": round(analyser.leq("A"), 1) if heard else None,
            "display": board.display_ok,
            "buttons": buttons,
            "rate": analyser.rate and round(analyser.rate),
            "load": round(load, 2) if heard or lost else None,
            "filter_load": round(analyser.busy_us / 1e6 * RATE / BLOCK, 2) if heard or lost else None,
            "stall_ms": stall_ms,
            "buffer_ms": board.capture.cover_ms,
            "lost": lost,
            "free_flash": files.free_bytes(board.root),
            "heap": board.heap,
            "free_heap": gc.mem_free(),
            "jobs": capacity.bands_for_jobs(board.heap),
            "battery": board.battery(),
            "problems": [code for code, found in problems if found],
        }

    def _button(self, mask: int) -> str:
        if not self.ever_held & mask:
            return "untested"
        return "pressed" if self._ever_free & mask else "stuck"
