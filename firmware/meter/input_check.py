"""Tells a microphone's signal from what bad wiring gives, and measures the rate at which it comes."""

from time import ticks_diff

import micropython

from meter.boards import RATE
from meter.dsp.sizes import BLOCK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr32

LIVE, HOLED, DEAD, PINNED = 0, 1, 2, 3

_WINDOW_MS = 500
_FIRST_RATE_MS = 1500
_LONGEST_MS = 600_000  # then the rate is measured afresh, so that the counts stay small integers


@micropython.viper
def inspect(block: object, frames: int) -> int:
    """LIVE; DEAD if nothing moves; PINNED if it stays near full scale; HOLED if the signal comes and goes.

    A line that nothing drives reads as an idle word: 0 or -1 in all 24 bits. A microphone's own noise is
    over a hundred counts, so it gives such a word once in a few hundred frames. The pad byte is ignored.
    """
    words = ptr32(block)
    first = words[0] >> 8 & 0xFFFFFF
    # Nearly every block is sound, and a look at each seventh word shows it.
    idle = 0
    moving = 0
    at = 0
    while at < frames:
        sample = words[at] >> 8 & 0xFFFFFF
        moving |= sample ^ first
        if (sample + 1) & 0xFFFFFE == 0:
            idle += 1
        at += 7
    if moving and idle < 2:
        return int(LIVE)

    idle = 0
    run = 0
    longest = 0
    for at in range(frames):
        sample = words[at] >> 8 & 0xFFFFFF
        moving |= sample ^ first
        if (sample + 1) & 0xFFFFFE == 0:
            idle += 1
            run += 1
            if run > longest:
                longest = run
        else:
            run = 0
    if not moving and first >= 0x400000 and first < 0xC00000:
        return int(PINNED)
    if not moving or idle == frames:
        return int(DEAD)
    if longest >= 16 or 3 * idle > frames:
        return int(HOLED)
    return int(LIVE)


class RateMeter:
    """The sample rate by the board's clock: `hertz`, None for the first two seconds.

    Blocks are noticed late, by anything up to a block's time. So of each half second only the moment
    that was least late counts, which brings the error from 5 ms down to about 1.
    """

    def __init__(self) -> None:
        self.hertz: float | None = None
        self.restart()

    def restart(self) -> None:
        """Frames were lost, so count from the next `note`. The last rate stands until there is a new one."""
        self._start: int | None = None

    def note(self, ticks_ms: int, blocks: int) -> None:
        """`blocks` more have been read, and at `ticks_ms` no other was waiting."""
        if self._start is None:
            self._start = ticks_ms
            self._frames = 0
            self._window_end = _WINDOW_MS
            self._first: tuple[int, int] | None = None
            self._best: tuple[int, int] | None = None
            return
        ms = ticks_diff(ticks_ms, self._start)
        self._frames += blocks * BLOCK
        best = self._best
        if best is None or (ms - best[0]) * (RATE // 1000) < self._frames - best[1]:
            self._best = best = ms, self._frames
        if ms < self._window_end:
            return
        self._window_end = ms + _WINDOW_MS
        self._best = None
        self._first = first = self._first or best
        if best[0] - first[0] >= _FIRST_RATE_MS:
            self.hertz = (best[1] - first[1]) / (best[0] - first[0]) * 1000
        if ms > _LONGEST_MS:
            self.restart()
