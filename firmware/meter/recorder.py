"""What a reading keeps beside its sums: LAF's distribution, and marks to which it can be wound back.

It counts in ticks, tenths of a second of the signal that is in the reading. Each ends with the first
block that reaches it.
"""

from array import array

from micropython import const

from lwcore.acoustics.percentiles import percentiles
from lwcore.inputs.flags import GAP, OVERLOAD
from meter.dsp import marks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.analyser import Analyser

_MARK_TICKS = const(50)
_MARKS = const(7)  # so that 30 s can always be erased
_RECENT = const(_MARKS * _MARK_TICKS)
_PRESENT = const(-1)  # the last slot holds the integration while it is paused
_FIRST_CLASS = const(230)  # 23 to 125 dB: further than the microphones go either way, and under 2 KB
_CLASSES = const(1021)


def blocks_until(tick: int) -> int:
    return (75 * tick + 7) >> 3  # 9.375 blocks a tick


class Recorder:
    """Follows `analyser`'s integrations until that is stopped. It does not grow as it goes."""

    def __init__(self, analyser: "Analyser", seconds: int = 0, counts: bool = True) -> None:
        """It takes less room if the reading ends after `seconds`, or `counts` no levels."""
        self.analyser = analyser
        self.places = analyser.chain.integrals()
        self._marks = min(_MARKS, (int(10 * seconds) + _MARK_TICKS - 1) // _MARK_TICKS) if seconds else _MARKS
        # A slot is the integrals, then the blocks and the flags.
        self._slots = [array("i", range(len(self.places) // 2 + 2)) for _ in range(self._marks + 1)]
        self._recent = array("H", range(_RECENT * counts))  # the class of each tick that can still be erased
        self._counts = array("H", bytes(2 * _CLASSES * counts))
        self.ticks = 0
        self.clear()
        analyser.recorder = self

    def clear(self) -> None:
        if self.ticks and self._counts:
            self._counts = array("H", bytes(2 * _CLASSES))
        self.ticks = 0
        self.due = blocks_until(1)
        """`tick` is to be called when the integration has so many blocks."""
        self.pauses: list[int] = []
        """The tick of each pause after which the reading went on."""
        self.erased = 0
        """In ticks."""
        self._oldest = _MARK_TICKS

    def tick(self) -> None:
        if self._counts:
            self._count()
        self.ticks += 1
        self.due = blocks_until(self.ticks + 1)
        if not self.ticks % _MARK_TICKS:
            self._save(self.ticks // _MARK_TICKS % self._marks)
            self._oldest = max(self._oldest, self.ticks - (self._marks - 1) * _MARK_TICKS)

    def percentiles(self) -> "tuple[int, ...] | None":
        """L10, L50 and L90 in hundredths, if levels have been counted."""
        return percentiles(self._counts, _FIRST_CLASS)

    def hold(self) -> None:
        """The reading is paused, and the chain's memory is going to be used for settling."""
        self._save(_PRESENT)

    def recall(self) -> None:
        """Put back what `hold` kept."""
        self._restore(_PRESENT)

    def carry_on(self) -> None:
        self.recall()
        self.pauses.append(self.ticks)

    def erasable(self) -> range:
        """The ticks to which a paused reading can be wound back, the latest first. A second is the least."""
        latest = (self.ticks - 10) // _MARK_TICKS * _MARK_TICKS
        return range(latest, self._oldest - 1, -_MARK_TICKS)

    def leq_at(self, tick: int) -> float:
        """The LAeq that `erase_to` would leave."""
        self._restore(tick // _MARK_TICKS % self._marks)
        level = self.analyser.leq("A")
        self.recall()
        return level

    def erase_to(self, tick: int) -> None:
        self.erased += self.ticks - tick
        while self.ticks > tick:
            self.ticks -= 1
            if self._counts:
                self._counts[self._recent[self.ticks % _RECENT]] -= 1
        self.due = blocks_until(tick + 1)
        self.pauses = [min(pause, tick) for pause in self.pauses]
        self._restore(tick // _MARK_TICKS % self._marks)
        self._save(_PRESENT)

    def _count(self) -> None:
        level = int(10 * self.analyser.fast() + 0.5) - _FIRST_CLASS
        level = 0 if level < 0 else min(level, _CLASSES - 1)
        self._recent[self.ticks % _RECENT] = level
        if self._counts[level] == 0xFFFF:  # 109 minutes within 0.1 dB: too rare to keep 2 KB ready for
            self._counts = array("I", self._counts)
        self._counts[level] += 1

    def _save(self, number: int) -> None:
        slot, chain = self._slots[number], self.analyser.chain
        marks.save(slot, self.places, len(slot) - 2, chain.memory)
        slot[-2] = chain.blocks
        slot[-1] = GAP * self.analyser.broken | OVERLOAD * chain.overload

    def _restore(self, number: int) -> None:
        slot, chain = self._slots[number], self.analyser.chain
        marks.restore(slot, self.places, len(slot) - 2, chain.memory)
        chain.blocks = slot[-2]
        self.analyser.broken, chain.overload = bool(slot[-1] & GAP), bool(slot[-1] & OVERLOAD)
