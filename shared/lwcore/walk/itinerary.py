"""Leading a technician through a walk: what comes next, and how far it has come."""

from lwcore.surfaces.route import route
from lwcore.walk.state import Step, Walk

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.plans.plan import Series


class Itinerary:
    """It holds nothing of its own, so it is made when it is needed."""

    def __init__(self, walk: Walk) -> None:
        self._walk = walk

    def next(self) -> Step | None:
        """The step to take now; None when all is done. A series that is under way is finished first."""
        session = self._walk.session
        first = (
            ("room", self._walk.job.measures_room and not (session.has_decays and session.calibrations)),
            ("calibration", not session.calibrations),
        )
        for kind, due in first:
            if due and not session.last and (kind, 0, "") not in self._walk.skipped:
                return Step(kind, False)
        pending = [s for s in self._walk.plan.in_order() if s.key not in self._walk.skipped and self._left(s)]
        if not pending:
            return None if session.checked or ("check", 0, "") in self._walk.skipped else Step("check", False)
        series = next((s for s in pending if session.last and s.key == session.last[:3]), pending[0])
        missing = series.missing(session.readings)
        return self.step(series, next(number for number in self.route(series) if number in missing))

    def step(self, series: "Series", number: int) -> Step:
        way = self.route(series)
        step = Step(
            series.kind, number in self._walk.session.readings.series(*series.key) or not self._left(series)
        )
        step.position, step.placement, step.period = (
            series.surface.position(number),
            series.placement,
            series.period,
        )
        step.index, step.count, step.optional = way.index(number) + 1, len(way), series.optional
        return step

    def route(self, series: "Series") -> list[int]:
        """Its positions in walking order. Each series starts where the one before it ended."""
        way = series.numbers
        if self._walk.plan.box:
            key = series.kind.startswith("station"), len(way)
            if key not in self._walk.routes:
                self._walk.routes[key] = route(series.surface, series.numbers)
            way = self._walk.routes[key]
        order = [
            other.key for other in self._walk.plan.in_order() if not other.anywhere or other.key == series.key
        ]
        return way[::-1] if order.index(series.key) % 2 else way

    def progress(self) -> tuple[int, int]:
        """Readings taken, and readings needed."""
        total = self._walk.plan.reading_count
        return total - sum(self._left(series) for series in self._walk.plan.series), total

    def level_at(self, series: "Series", number: int) -> float | None:
        """LAeq, if the position was read."""
        tally = self._walk.tallies.get(series.key)
        return tally.levels[number - 1] / 100 if tally and tally.has(number) else None

    def omission_reasons(self, position: int) -> list[str]:
        """The grounds on which the standard lets this position be left out."""
        return sorted(reason for reason, numbers in self._walk.plan.omissible.items() if position in numbers)

    def _left(self, series: "Series") -> int:
        tally = self._walk.tallies.get(series.key)
        return max(0, len(series.numbers) - (tally.count if tally else 0))
