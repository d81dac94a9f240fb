"""From the microphone to readings in dB SPL. It is all that the flows know of sound.

Only an unbroken, settled signal is integrated. When the signal fails, the integration is dropped, the other
I2S slot is searched to name the fault, and the integration starts again once the signal is back.
"""

from array import array
from time import ticks_diff

from lwcore.inputs.flags import CLOCK, GAP, OVERLOAD, UNDER_RANGE
from meter.boards import LEFT, RATE, RIGHT
from meter.dsp.chain import Chain
from meter.dsp.sizes import BLOCK
from meter.input_check import HOLED, LIVE, PINNED, RateMeter, inspect

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lwcore.inputs.readings import Reading
    from meter.boards import Board
    from meter.recorder import Recorder

# All three microphones give a peak of -26 dBFS at 94 dB, and a sine's level is 3.01 dB under its peak.
NOMINAL_OFFSET = 94 + 26 + 3.01

# The data sheets' own noise in dBA; any other microphone is taken to be as noisy as the worst of them.
_OWN_NOISE = {"ics43434": 29, "sph0645": 29}
_WORST_NOISE = 33
_RANGE_ABOVE_NOISE = 10  # dB; at this margin the noise adds 0.5 dB
_RATE_TOLERANCE = 0.005  # moves a third-octave band by 2 % of its width


def _blocks(seconds: float) -> int:
    return round(seconds * RATE / BLOCK)


_WAKE = _blocks(0.4)  # users report up to 250 ms of silence after the clock starts
_CLIPPING = _blocks(0.1)  # no sound holds the signal at full scale for longer
_RINGING = _blocks(0.7)  # a full-scale step has then died away by 100 dB in the 50 Hz band
_SETTLED = _RINGING + _blocks(0.5)  # the half second from which F and S take their first level
_BLOCKS_PER_POLL = _blocks(0.1)  # a processor that cannot keep up must still get to the buttons
_BLOCKS_PER_TIMING = 3
_STARVED_MS = 300
_SAME_GAP_MS = 200  # one stall may lose frames at several reads


class Analyser:
    """Call `poll` at least every 20 ms between `start` and `stop`. Levels mean nothing until `settled`."""

    def __init__(
        self, board: "Board", bands: str, microphone: "Any", memory: "array[int] | None" = None
    ) -> None:
        self.offset = NOMINAL_OFFSET
        """dB SPL less dB re full scale."""
        self.settled = False
        self.fault: str | None = None
        """Either "no-signal" or "wrong-slot", until a signal has settled again."""
        self.busy_us = 0
        """Processor time per block, smoothed over about a second."""
        self.gaps = 0
        """How often frames were lost, whether an integration was running or not."""
        self.broken = False
        """Whether the integration has a gap."""
        self.recorder: Recorder | None = None
        self._board = board
        self._capture = board.capture
        self.chain = Chain(bands, microphone, memory=memory)
        self.channels = self.chain.channels
        noise = _OWN_NOISE.get(microphone, _WORST_NOISE) if isinstance(microphone, str) else _WORST_NOISE
        self._lowest = noise + _RANGE_ABOVE_NOISE
        self._rate = RateMeter()
        self._running = self._integrating = self._resuming = False
        self._gap_at = board.ticks_ms()
        self._unbroken = 0  # blocks of signal since the last hole or gap, up to _SETTLED
        self._lost = self._untimed = 0

    def start(self) -> None:
        self.fault = None
        self._resuming = False
        self._listen(LEFT)

    def stop(self) -> None:
        """The levels so far stay readable."""
        self.recorder = None
        self.pause()

    def pause(self) -> None:
        """Stop the microphone until `resume` or `start`. Levels may be read, and flash written."""
        self._capture.stop()
        self._running = False
        if self.recorder and self._resuming:
            self._resuming, self._integrating = False, True
            self.recorder.recall()
        elif self.recorder and self._integrating:
            self.recorder.hold()

    def resume(self) -> None:
        """Go on with the recorder's integration as soon as the signal has settled again.

        Until then `seconds` is 0. F and S start from the sound of that moment, so nothing of what was
        erased, or heard in the pause, decays into the reading.
        """
        self._resuming = bool(self.recorder and self.recorder.ticks)
        self._listen(LEFT)

    def begin(self) -> None:
        """Start a new integration, now or as soon as the signal has settled."""
        self.broken = self._resuming = False
        self._integrating = self._unbroken >= _SETTLED
        if self._integrating:
            self.chain.reset()
        if self.recorder:
            self.recorder.clear()

    def poll(self) -> None:
        # This runs for every block, and on a Pico each attribute costs 1,000 cycles. So it does little,
        # makes no float, and keeps its frames within the 11 words that MicroPython has on the stack.
        if not self._running:
            return
        if self._untimed < _BLOCKS_PER_TIMING:
            count = self._drain()
            self._untimed += count
        else:
            count = self._drain_timed()
        if not count and ticks_diff(self._board.ticks_ms(), self._heard_at) > _STARVED_MS:
            self._give_up("no-signal")

    @property
    def seconds(self) -> float:
        return self.chain.blocks * (BLOCK / RATE) if self._integrating else 0.0

    @property
    def rate(self) -> "float | None":
        """The sample rate by the board's clock, once two seconds have shown it."""
        return self._rate.hertz

    @property
    def flags(self) -> int:
        """Of the integration so far, as `lwcore.inputs.flags` defines them. After a GAP, measure again."""
        if not self.seconds:
            return 0
        rate = self._rate.hertz
        return (
            (GAP if self.broken else 0)
            | (OVERLOAD if self.chain.overload else 0)
            | (UNDER_RANGE if self.leq("A") < self._lowest else 0)
            | (CLOCK if rate and abs(rate / RATE - 1) > _RATE_TOLERANCE else 0)
        )

    def leq(self, channel: str) -> float:
        return self.chain.leq(channel) + self.offset

    def slow(self, channel: str) -> float:
        return self.chain.slow(channel) + self.offset

    def high(self, channel: str) -> float:
        """The highest slow level."""
        return self.chain.slow_max(channel) + self.offset

    def low(self, channel: str) -> float:
        return self.chain.slow_min(channel) + self.offset

    def fast(self) -> float:
        """LAF."""
        return self.chain.fast() + self.offset

    def fast_max(self) -> float:
        return self.chain.fast_max() + self.offset

    def fast_min(self) -> float:
        return self.chain.fast_min() + self.offset

    def peak(self) -> float:
        """LCpeak."""
        return self.chain.c_peak() + self.offset

    def reading(self, kind: str, position: int, placement: int = 0, period: str = "") -> "Reading":
        from lwcore.inputs.readings import Reading

        if not self.seconds:
            raise ValueError("nothing has been measured")
        reading = Reading(kind, position, self.channels, self._hundredths(self.leq), placement, period)
        reading.high = self._hundredths(self.high)
        reading.low = self._hundredths(self.low)
        reading.maximum = round(100 * self.fast_max())
        reading.peak = round(100 * self.peak())
        reading.seconds = self.seconds
        reading.flags = self.flags
        reading.time = self._board.now()
        if self.recorder:
            reading.pauses, reading.erased = len(self.recorder.pauses), self.recorder.erased / 10
            reading.percentiles = self.recorder.percentiles()
        return reading

    def _hundredths(self, level: "Callable[[str], float]") -> "array[int]":
        return array("h", [round(100 * level(channel)) for channel in self.channels])

    def _listen(self, slot: int) -> None:
        self._capture.start(slot)
        self._rate.restart()
        self._slot = slot
        self._heard_at = self._board.ticks_ms()
        self._age = self._unbroken = self._pinned = self._lost = self._untimed = 0
        self.settled = self._integrating = self.broken = False
        self._running = True
        if self.recorder and not self._resuming:
            self.recorder.clear()

    def _give_up(self, fault: str) -> None:
        # A hopping microphone is not in the right slot at every look, so that verdict stays.
        if self.fault != "wrong-slot":
            self.fault = fault
        self._listen(LEFT)

    def _note_gap(self) -> None:
        self._lost = self._capture.lost
        self._heard_at = self._board.ticks_ms()
        if not 0 <= ticks_diff(self._heard_at, self._gap_at) < _SAME_GAP_MS:
            self.gaps += 1
            self._gap_at = self._heard_at
        self._rate.restart()
        # Frames lost before the first block of an integration only put off its start.
        self.broken = self._integrating = self.seconds > 0
        self._unbroken = 0  # the jump rings in the filters, and the next integration waits for that

    def _drain_timed(self) -> int:
        board = self._board
        began = board.ticks_us()
        count = self._drain()
        if count:
            each = ticks_diff(board.ticks_us(), began) // count
            blocks, self._untimed = count + self._untimed, 0
            self.busy_us += ((each - self.busy_us) * blocks + 32) >> 6
            self._heard_at = board.ticks_ms()
            self._rate.note(self._heard_at, blocks)
        return count

    def _drain(self) -> int:
        """Take the blocks that wait. Returns how many, or 0 if the capture had to be started afresh."""
        capture = self._capture
        count = 0
        while count < _BLOCKS_PER_POLL:
            block = capture.read()
            if capture.lost != self._lost:
                self._note_gap()
            if block is None:
                break
            state = inspect(block, BLOCK)
            if state == LIVE and self._age > _WAKE:  # the right slot is never listened to for so long
                self._pinned = 0
            elif not self._usable(state):
                if not self._age:
                    return 0
                block = None
            if block is not None:
                self.chain.process(block)
                if self._unbroken < _SETTLED:
                    self._settle()
                if self._integrating and self.recorder and self.chain.blocks >= self.recorder.due:
                    self.recorder.tick()
            count += 1
        return count

    def _usable(self, state: int) -> bool:
        """Whether to filter a block that comes while the microphone wakes, or is not plainly sound."""
        if self._age <= _WAKE:
            self._age += 1
        awake = self._age > _WAKE
        if self._slot == RIGHT:
            found = state in (LIVE, HOLED)
            if found or awake:
                self._give_up("wrong-slot" if found else "no-signal")
            return False
        self._pinned = self._pinned + 1 if state == PINNED else 0
        if state == LIVE or 0 < self._pinned <= _CLIPPING:
            return True
        if awake:
            self._listen(RIGHT)
        self._unbroken = 0
        return False

    def _settle(self) -> None:
        self._unbroken += 1
        if self._integrating:
            return
        if self._unbroken == _RINGING:
            self.chain.reset()
        elif self._unbroken == _SETTLED:
            self.chain.reset(forget=True)
            self.settled = self._integrating = True
            self.fault = None
            if self._resuming and self.recorder:
                self._resuming = False
                self.recorder.carry_on()
