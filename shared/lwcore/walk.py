"""Leading a technician through a test: what comes next, and how it is going.

A walk holds the plan and the running sums. The code that lays out and judges is imported for each `turn`,
which on the meter lets it go again before the next reading.
"""

from lwcore.findings import INFO
from lwcore.job import MEASURE_ROOM

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any

    from lwcore.findings import Finding
    from lwcore.plan import Key, Plan, Series
    from lwcore.readings import Reading
    from lwcore.result import Result
    from lwcore.session import Session
    from lwcore.surfaces import Position
    from lwcore.tally import Tally

    Judged = tuple[dict[Key, Tally], Plan, list[Finding]]


class Step:
    """One thing to do. `kind` is "room", "calibration", "check", or a kind of reading."""

    position: "Position | None" = None
    placement = 0
    period = ""
    index = 1  # it is number `index` of `count` in its series
    count = 1
    optional = True  # a test can be valid without it

    def __init__(self, kind: str, done: bool) -> None:
        self.kind = kind
        self.done = done

    @property
    def series(self) -> "Key":
        return self.kind, self.placement, self.period


class _Stay:
    """The turn of a computer that has room for everything."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        pass


class Walk:
    """The state is all in the session, so a walk can be resumed. Call `update` after each new record."""

    plan: "Plan"  # with the positions that the readings so far call for
    _laid_out: "Plan"  # as the job alone has it
    _revision: int  # of the session, when it was laid out
    news: "list[Finding]"  # what is known to be wrong or to add positions, the gravest first

    def __init__(
        self, session: "Session", replay: "Iterable[Reading | None]" = (), turn: "Callable[[], Any]" = _Stay
    ) -> None:
        """`replay` is the rest of a session that is being read, which is then summed in the same pass."""
        self.session = session
        self._turn = turn
        self._skipped: list[Key] = []
        self._tallies: dict[Key, Tally] = {}
        self._tried: tuple[Reading, Judged] | None = None
        self._lay_out()
        if replay:
            with turn():
                from lwcore import methods

                sums = methods.sums_of(self._laid_out, session.readings, self._tallies)
                for reading in replay:
                    if reading and session.revision == self._revision:
                        sums.add(reading)
                    elif reading:
                        self._tallies.clear()
                del sums, methods
        self.update()

    def update(self, reading: "Reading | None" = None) -> None:
        """`reading` is the one that was stored, if that is what the record was."""
        tried, self._tried = self._tried, None
        if self.session.revision != self._revision:
            self._lay_out()
        if reading and tried and tried[0] is reading:
            self._tallies, self.plan, self.news = tried[1]
        else:
            self._tallies, self.plan, self.news = self._judged(stored=reading)

    def outlook(self, reading: "Reading") -> "list[Finding]":
        """What `news` would be, once `reading` is accepted."""
        self._tried = None
        self._tried = reading, self._judged(reading)
        return self._tried[1][2]

    def drift(self, level: float) -> "list[Finding]":
        """What a closing check at this level would show."""
        self.job.data["calibration"] = dict(self.session.calibration, after=level)
        try:
            return [finding for finding in self._judged()[2] if finding.code == "drift"]
        finally:
            self.job.data["calibration"] = self.session.calibration

    def result(self) -> "Result":
        """Take a turn round this, for as long as the result is in use."""
        from lwcore import methods
        from lwcore.replay import doubts_about

        self.job.data["calibration"] = self.session.calibration
        sums = methods.sums_of(self._laid_out, self.session.readings, self._tallies)
        return methods.judge(self._laid_out, sums, doubts_about(self.session))

    def next(self) -> Step | None:
        """The step to take now; None when all is done. A series that is under way is finished first."""
        session = self.session
        first = (
            ("room", self.measures_room and not session.has_decays),
            ("calibration", not session.calibrations),
        )
        for kind, due in first:
            if due and not session.last and (kind, 0, "") not in self._skipped:
                return Step(kind, False)
        pending = [s for s in self.plan.in_order() if s.key not in self._skipped and self._left(s)]
        if not pending:
            return None if session.checked or ("check", 0, "") in self._skipped else Step("check", False)
        series = next((s for s in pending if session.last and s.key == session.last[:3]), pending[0])
        missing = series.missing(session.readings)
        return self.step(series, next(number for number in self.route(series) if number in missing))

    def step(self, series: "Series", number: int) -> Step:
        route = self.route(series)
        step = Step(
            series.kind, number in self.session.readings.series(*series.key) or not self._left(series)
        )
        step.position, step.placement, step.period = (
            series.surface.position(number),
            series.placement,
            series.period,
        )
        step.index, step.count, step.optional = route.index(number) + 1, len(route), series.optional
        return step

    def route(self, series: "Series") -> list[int]:
        """Its positions in walking order. Each series starts where the one before it ended."""
        way = series.numbers
        if self.plan.box:
            key = series.kind.startswith("station"), len(way)
            if key not in self._routes:
                with self._turn():
                    from lwcore.route import route

                    self._routes[key] = route(series.positions)
            way = self._routes[key]
        order = [other.key for other in self.plan.in_order() if not other.anywhere or other.key == series.key]
        return way[::-1] if order.index(series.key) % 2 else way

    def skip(self, step: Step) -> None:
        """Pass over a step and the rest of its series. This is not stored: a resumed walk asks again."""
        self._skipped.append(step.series)

    def progress(self) -> tuple[int, int]:
        """Readings taken, and readings needed."""
        total = sum(len(series.numbers) for series in self.plan.series)
        return total - sum(self._left(series) for series in self.plan.series), total

    def level_at(self, series: "Series", number: int) -> float | None:
        """LAeq, if the position was read."""
        tally = self._tallies.get(series.key)
        return tally.levels[number - 1] / 100 if tally and tally.has(number) else None

    def omission_reasons(self, position: int) -> list[str]:
        """The grounds on which the standard lets this position be left out."""
        return sorted(reason for reason, numbers in self.plan.omissible.items() if position in numbers)

    @property
    def measures_room(self) -> bool:
        return bool(self.job.get("environment.correction") == MEASURE_ROOM)

    def _left(self, series: "Series") -> int:
        tally = self._tallies.get(series.key)
        return max(0, len(series.numbers) - (tally.count if tally else 0))

    def _lay_out(self) -> None:
        with self._turn():
            from lwcore import methods

            before = self._laid_out if self._tallies else None
            self.job, self._revision = self.session.job, self.session.revision
            self.plan = self._laid_out = methods.lay_out(self.job)
            del methods
        self._routes: dict[tuple[bool, int], list[int]] = {}
        if before:
            self._forget(before)

    def _forget(self, before: "Plan") -> None:
        """Drop the sums that the job's change has made wrong."""
        now, readings = self._laid_out, self.session.readings
        changed = [
            n for n in list(before.omitted) + list(now.omitted) if (n in before.omitted) != (n in now.omitted)
        ]
        touched = [
            key[0] for key in readings.series_keys() if any(n in readings.series(*key) for n in changed)
        ]
        if before.channels != now.channels or any("background" in kind for kind in touched):
            self._tallies.clear()
        for key in list(self._tallies):
            if key[0] in touched:
                del self._tallies[key]

    def _judged(self, reading: "Reading | None" = None, stored: "Reading | None" = None) -> "Judged":
        with self._turn():
            return _judge(self._laid_out, self.session, self._tallies, reading, stored)


def _judge(
    laid_out: "Plan",
    session: "Session",
    tallies: "dict[Key, Tally]",
    trial: "Reading | None",
    stored: "Reading | None",
) -> "Judged":
    from lwcore import methods

    sums = methods.sums_of(laid_out, session.readings, tallies)
    if stored:
        sums.add(stored)
    if trial:
        sums = sums.plus(trial)
    plan = methods.judge(laid_out, sums).plan
    # While a walk is under way these only say that it is not over.
    untold = ["missing-reading", "calibration-missing", "instrument-unverified"]
    if not session.has_decays and laid_out.job.get("environment.correction") == MEASURE_ROOM:
        untold.append("room-data-missing")
    # K2 from a part of the surface says little: the first positions are not the average ones.
    compared = [series for series in plan.series if series.kind in ("reference", "outer")]
    if compared and sums.of(*compared[0].key).count < len(compared[0].numbers):
        untold += [
            "k2-high",
            "k2-negative",
            "outer-diffuse",
            "room-test",
            "bands-carry",
            "similarity-unverified",
        ]
    # What is wrong with the A-level need not be told again of its bands.
    overall = [finding.key[:3] for finding in plan.findings if not finding.bands]
    news = [
        finding
        for finding in plan.findings
        if finding.code not in untold
        and not (finding.bands and finding.key[:3] in overall)
        and (finding.severity != INFO or finding.code.startswith("more-positions") or finding.code == "tone")
    ]
    plan.findings = laid_out.findings
    return sums.tallies, plan, news
