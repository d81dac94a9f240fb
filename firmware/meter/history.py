"""A recorder that also keeps when a reading began, and its LAeq over time, in constant room."""

from array import array
from math import log10

from micropython import const

from meter.recorder import Recorder, blocks_until

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from meter.analyser import Analyser

_POINTS = const(300)  # 20 minutes at 4 s
_ERASABLE = const(36)  # seconds; more than a recorder can be wound back
_QUIETEST = 1e-12  # of the whole reading's mean square


class _Trace:
    """Energy in intervals of `step` seconds. Whenever it is full, neighbours merge and the step doubles."""

    def __init__(self, points: "array[float]", step: int = 1, seconds: int = 0) -> None:
        self.points, self.step, self.seconds = points, step, seconds

    def add(self, energy: float) -> None:
        """Of the next second."""
        points = self.points
        if self.seconds == _POINTS * self.step:
            self.step *= 2
            for at in range(_POINTS // 2):
                points[at] = points[2 * at] + points[2 * at + 1]
        at, into = divmod(self.seconds, self.step)
        points[at] = points[at] + energy if into else energy
        self.seconds += 1


class History(Recorder):
    def __init__(self, analyser: "Analyser", now: "Callable[[], str | None]") -> None:
        self._now = now
        self._trace = _Trace(array("f", range(_POINTS)))
        super().__init__(analyser)

    def clear(self) -> None:
        super().clear()
        self.started: str | None = None
        self._trace.step, self._trace.seconds = 1, 0
        self._seconds: list[float] = []  # the energy of each that is not yet in the trace
        self._open = 0.0  # of the second that is under way, as far as `_counted`
        self._counted = 0

    def tick(self) -> None:
        super().tick()
        if self.ticks == 1:
            self.started = self._now()
        if not self.ticks % 10:
            self._catch_up()
            self._seconds.append(self._open)
            self._open = 0.0
        elif len(self._seconds) > _ERASABLE:
            self._trace.add(self._seconds.pop(0))

    def hold(self) -> None:
        self._catch_up()
        super().hold()
        self.recall()

    def recall(self) -> None:
        super().recall()
        self._counted = self._energy()  # a mark rounds it, which would swamp a quiet second after loud hours

    def erase_to(self, tick: int) -> None:
        super().erase_to(tick)
        del self._seconds[tick // 10 - self._trace.seconds :]
        self._open = 0.0
        self.recall()

    def levels(self) -> "tuple[int, list[int]]":
        """While paused: a step in seconds, and each step's LAeq in hundredths. The last may be short."""
        blocks = self.analyser.chain.blocks
        trace = _Trace(array("f", self._trace.points), self._trace.step, self._trace.seconds)
        for energy in self._seconds:
            trace.add(energy)
        if blocks > blocks_until(10 * trace.seconds):
            trace.add(self._open)
        leq, mean = self.analyser.leq("A"), max(1.0, float(self._energy())) / blocks
        levels = []
        for at, start in enumerate(range(0, trace.seconds, trace.step)):
            length = min(blocks, blocks_until(10 * (start + trace.step))) - blocks_until(10 * start)
            levels.append(round(100 * (leq + 10 * log10(max(_QUIETEST, trace.points[at] / length / mean)))))
        return trace.step, levels

    def _catch_up(self) -> None:
        energy = self._energy()
        self._open += energy - self._counted
        self._counted = energy

    def _energy(self) -> int:
        """A's sum of squares, exactly: a second is the small difference of two of them."""
        first, limbs = self.places[0], self.places[1]
        energy = 0
        for at in range(first + limbs - 1, first - 1, -1):
            energy = (energy << 22) + self.analyser.chain.memory[at]
        return energy
