"""From an envelope to a decay curve: decibels under the start, with the background taken off."""

from lwcore.acoustics.levels import decibels, energy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.acoustics.reverberation.envelope import Envelope
    from lwcore.acoustics.reverberation.trigger import Trigger

    Points = list[tuple[float, float]]  # a step, and a level

_DEEPEST = -45  # dB: nothing is fitted under this
_PLATEAU = 94  # steps over which a steady noise is averaged
_DB_PER_NEPER = 4.343


class Event:
    """What made the sound, and when its decay began. The A-level decides that for all bands."""

    def __init__(self, trigger: "Trigger", a_weighted: "Envelope") -> None:
        fallen = min(a_weighted.edge_at(trigger.fallen), a_weighted.last - 2)
        floor = a_weighted.mean(a_weighted.tail(fallen)[1], a_weighted.last)
        fall = 10 * a_weighted.pace(fallen, floor)
        # A burst that is shorter than its own fall of 10 dB has ended before the fit begins.
        self.impulse = trigger.fallen - trigger.onset <= 2 * fall + 3
        self.start = trigger.onset - 1 if self.impulse else trigger.fallen - 1.2 * fall - 1
        self.steady_from = max(self.start - _PLATEAU, (trigger.onset + self.start) / 2)


class Curve:
    """`points` lie about evenly in time. An impulse's are integrated backwards, and a noise's are not."""

    def __init__(self, envelope: "Envelope", event: Event) -> None:
        self.impulse = event.impulse
        self.points: Points = []
        self._envelope = envelope
        self._top = 0.0
        start = min(envelope.edge_at(event.start), envelope.last - 2)
        self._floor = envelope.mean(envelope.tail(start)[1], envelope.last)
        pace = envelope.pace(start, self._floor)
        background, unheard = self._background(start, pace)
        if self.impulse:
            self._integrate(start, pace, background, unheard)
        else:
            self._average(envelope.edge_at(event.steady_from), start, pace, background)

    def reaches(self, depth: int, pace: float) -> bool:
        """Whether the background is 10 dB under `depth`, for a decay of `pace` steps a decibel."""
        top = self._top / (pace * _DB_PER_NEPER) if self.impulse else self._top
        return top >= self._floor * energy(depth + 9.5)  # to the nearest decibel

    def _background(self, start: int, pace: float) -> "tuple[float, float]":
        """Its mean square, and the energy that the decay still had when the recording ended."""
        envelope, floor = self._envelope, self._floor
        began, end = envelope.edges[start], envelope.edges[envelope.last]
        before, last = envelope.tail(start)
        # A tenth is too little of a narrow band. Once the decay is 10 dB under it, all is background.
        height = envelope.energy(start, envelope.last) / (pace * _DB_PER_NEPER * floor)
        drowned = envelope.edge_at(max(began + pace * (decibels(height) + 10), (began + end) / 2))
        if drowned < last:  # a slow second slope may still be there, so the floor rises by 6 dB at most
            self._floor = min(envelope.mean(drowned, envelope.last), 4 * floor)
            return self._floor, 0
        # A recording may end before its decay does. What falls from one tenth to the next is no background.
        length = end - envelope.edges[last]
        excess = max(0.5, energy(min(60, length / pace)) - 1)
        decaying = min(floor, max(0, envelope.mean(before, last) - floor) / excess)
        return floor - decaying, decaying * length / excess

    def _integrate(self, start: int, pace: float, background: float, unheard: float) -> None:
        """Schroeder's integral, from where the decay has drowned: two windows in a row near the floor."""
        envelope = self._envelope
        end, drowned = envelope.last, 0
        for first, last in envelope.windows(envelope.edge_at(envelope.edges[start] + 15 * pace), 6 * pace):
            drowned = drowned + 1 if envelope.mean(first, last) < 2 * background else 0
            if drowned == 2:
                end, unheard = last, 0
                break
        self._top = envelope.energy(start, end, background) + unheard
        for first, _ in envelope.windows(start, pace):
            left = envelope.energy(first, end, background) + unheard
            if first >= end or left <= 0 or self._top <= 0:
                break
            self.points.append((envelope.edges[first], decibels(left / self._top)))
            if self.points[-1][1] < _DEEPEST:
                break

    def _average(self, steady: int, start: int, pace: float, background: float) -> None:
        """Means over windows of 3 dB. Averaging the energy first scatters less than fitting every step."""
        envelope = self._envelope
        self._top = envelope.mean(steady, max(start, steady + 1)) - background
        if self._top <= 0:
            return
        for first, last in envelope.windows(start, 3 * pace):  # this band may fall faster than the whole
            if envelope.mean(first, last) < self._top / 4:
                pace = min(pace, 1.5 * envelope.pace(first, background))
                break
        under = 0
        lowest = max(background / 2, self._top * energy(_DEEPEST - 5))
        for first, last in envelope.windows(start, 3 * pace):
            mean = max(lowest, envelope.mean(first, last) - background)
            self.points.append(
                ((envelope.edges[first] + envelope.edges[last]) / 2, decibels(mean / self._top))
            )
            under = under + 1 if mean <= 3 * lowest else 0
            if under == 2:
                break
