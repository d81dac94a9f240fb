"""The readings as readings: all there, long enough, sound, and between two calibrations."""

from lwcore import flags
from lwcore.findings import INVALID, WARNING
from lwcore.levels import tenths
from lwcore.requirements import MET, NOT_SHOWN
from lwcore.tally import EDITED, NEVER, UNTIMED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.requirements import Test
    from lwcore.tally import Tally

_FLAGS = (
    (flags.OVERLOAD, "overload", INVALID),
    (flags.GAP, "gap", INVALID),
    (flags.MICROPHONE_FAULT, "microphone-fault", INVALID),
    (flags.UNDER_RANGE, "under-range", WARNING),
    (flags.CLOCK, "clock", WARNING),
)


def instrument_class(test: "Test", *, grade: int) -> str:
    declared = test.job.get("instrument.class")
    if declared is None:
        return test.lacks("instrument-unverified", limit=grade)
    return test.at_most("instrument-class", declared, grade)


def in_range(test: "Test") -> str:
    """The instrument worked, and within its range."""
    for kind, tally in _tallies(test):
        for flag, code, severity in _FLAGS:
            if tally.marked & flag:
                test.breaks(code, severity=severity, subject=kind, positions=tally.marked_with(flag))
        if tally.marked & EDITED:
            test.notes("reading-edited", subject=kind, positions=tally.marked_with(EDITED))
    return _if_any(test)


def calibrated(test: "Test") -> str:
    """Before and after. A check vouches only for the readings before it."""
    before, after, stale = (test.job.get("calibration." + key) for key in ("before", "after", "stale"))
    return test.lacks("calibration-missing") if before is None or after is None or stale else MET


def drift(test: "Test", *, most: float) -> str:
    before, after = test.job.get("calibration.before"), test.job.get("calibration.after")
    if before is not None and after is not None:
        test.at_most("drift", abs(after - before), most)
    return calibrated(test) if test.clause else MET


def positions_read(test: "Test") -> str | None:
    sums = test.result.sums
    planned = [series.key for series in test.plan.series]
    for key in sums.readings.series_keys():
        if key not in planned:
            test.says("readings-unused", WARNING, None, None, subject=key[0])
        elif sums.of(*key).strays:  # they point to a wrong box, or a wrong number
            test.breaks("unknown-position", subject=key[0], positions=sums.of(*key).strays)
    return _complete(test, "source")


def backgrounds_read(test: "Test") -> str | None:
    return _complete(test, "background")


def backgrounds_by_size(test: "Test", *, under: float) -> str | None:
    """The layout has asked for one reading round a machine `under` this size, and else for all."""
    return _complete(test, "background")


def some_backgrounds(test: "Test") -> str | None:
    """With none at all, nothing is subtracted."""
    if test.result.sums.of("background").count:
        test.severity = WARNING
    return _complete(test, "background")


def reference_read(test: "Test") -> str | None:
    return _complete(test, "reference")


def outer_read(test: "Test") -> str | None:
    _complete(test, "outer-background")
    return _complete(test, "outer")


def stations_read(test: "Test") -> str | None:
    _complete(test, "station-background")
    return _complete(test, "station")


def duration(test: "Test", *, least: float) -> str:
    return _lasted(test, least, ("",))


def duration_over(test: "Test", *, over: float) -> str:
    return _lasted(test, over + 0.1, ("",))


def low_band_duration(test: "Test", *, least: float, highest: int) -> str | None:
    bands = tuple(band for band in test.plan.bands if int(band) <= highest)
    return _lasted(test, least, bands) if bands else None


def same_duration(test: "Test", *, percent: int) -> str:
    """The background is read for as long as the machine."""
    machine, background = (test.result.sums.of(kind) for kind in ("source", "background"))
    if not (machine.longest and background.longest):
        return NOT_SHOWN
    for one, other in zip(machine.tenths, background.tenths):
        if (
            one != other
            and 100 * min(one, other) < (100 - percent) * max(one, other) < (100 - percent) * NEVER
        ):
            test.breaks("durations-differ", one / 10, other / 10)
    return MET


def steady(test: "Test", *, swing: float) -> str:
    """A level that swings by more needs an integrating meter. Every reading here is an Leq."""
    halves = test.result.sums.of("source").extra
    least = 10 * tenths(swing) + 5
    if halves and max(halves) >= least:
        test.notes(
            "unsteady", max(halves) / 100, swing, positions=[n for n, x in enumerate(halves, 1) if x >= least]
        )
    return _if_any(test)


def _tallies(test: "Test") -> "Iterator[tuple[str, Tally]]":
    for series in test.plan.series:
        yield series.kind, test.result.sums.of(*series.key)


def _if_any(test: "Test") -> str:
    return MET if any(tally.count for _, tally in _tallies(test)) else NOT_SHOWN


def _complete(test: "Test", kind: str) -> str | None:
    state = None
    for series in test.plan.series:
        if series.kind == kind:
            state = MET
            if test.result.sums.of(*series.key).count < len(series.numbers):
                missing = series.missing(test.result.sums.readings)
                test.breaks("missing-reading", subject=kind, positions=missing)
    return state


def _lasted(test: "Test", least: float, channels: tuple[str, ...]) -> str:
    """Every reading lasted `least` seconds, or else `channels` fail."""
    for kind, tally in _tallies(test):
        if tally.marked & UNTIMED and test.clause:
            test.lacks("duration-missing")
        shortest = min(tally.tenths) if tally.count else NEVER
        if shortest < tenths(least):
            short = [number for number, found in enumerate(tally.tenths, 1) if found < tenths(least)]
            for channel in channels:
                test.breaks(
                    "duration-short", shortest / 10, least, subject=kind, channel=channel, positions=short
                )
    return _if_any(test)
