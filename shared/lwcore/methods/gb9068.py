"""GB/T 9068 (draft), refrigeration systems and heat pumps: an essentially free field, clauses 7.1 and 8.1."""

from lwcore.background import Formula
from lwcore.findings import INFO, UPPER_BOUND, WARNING
from lwcore.levels import decibels, rounded, tenths
from lwcore.methods import gb9068_common as common
from lwcore.requirements import MET, NOT_SHOWN, advice, foresight, must, tester
from lwcore.result import Comparison, Mean, Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement, Test
    from lwcore.sums import Sums

STANDARD = common.STANDARD
LAYOUT = "gb9068"
BACKGROUND = Formula(least=6, most=15)  # 8.1.2


def requirements() -> "Iterator[Requirement]":
    yield tester("adverse_conditions", "4.1")
    yield must("levels.margin", "4.2", UPPER_BOUND, least=BACKGROUND.least, exempt=True)
    yield tester("no_reflectors", "4.3.1")
    yield tester("plane_extends", "4.3.1", metres=0.5)
    yield tester("plane_absorption", "4.3.1", under=0.1)
    yield must("test_room.inverse_square", "4.3.2", anechoic=(1.5, 1, 1.5), hemi_anechoic=(2.5, 2, 3))
    yield must("own.surfaces_agree", "4.3.2", within=0.5)
    yield must("readings.outer_read", "4.3.2")
    yield from common.instruments_and_unit()
    yield tester("reference_box", "7.1.1")
    yield must("surface.reflecting_plane", "7.1.1")
    yield must("surface.radius", "7.1.2", times=2)
    yield must("surface.hemisphere_source", "7.1.2", most=1)
    yield must("surface.distance", "7.1.2", least=0.25)
    yield must("readings.positions_read", "7.1.3")
    yield must("omissions.no_omission", "7.1.3")
    yield must("extent.spread", "7.1.3.1", most=10)
    yield tester("pointing", "7.1.5")
    yield must("readings.duration_over", "7.1.5", over=30)
    yield from common.background_readings("7.1.5")
    yield must("readings.stations_read", "7.3", WARNING)
    yield must("own.station_margin", "4.2, 7.3", WARNING, least=BACKGROUND.least)
    yield from common.record()
    yield must("room.way", "A.1", ways=("reference-source", "absorption", "reverberation", "free-field"))
    yield foresight("room.forecast", "A.1", most=4)
    yield must("levels.k2", "A.1", most=4)
    yield must("site.free_field", "A.1", most=4)
    yield must("site.walls_further", "A.1 a", WARNING, times=10)
    yield must("equipment.reference_calibrated", "A.2.1")
    yield must("readings.reference_read", "A.2.2")
    yield must("room.room_data", "A.3.1")
    yield must("room.proportions", "A.3.2", under=3, ways=("absorption",))
    yield advice("surface.radius_range", least=1, most=16)
    yield advice("extent.spread_by_count", times=1)
    yield advice("room.outer_area", least=2)
    yield advice("room.fits", wall=0.5)
    yield advice("room.data_agree", within=1)
    yield advice("site.wind", under=5)
    yield advice("site.windscreen")
    yield advice("site.dry")


class UnitResult(Result):
    """With the A-level at each work station, less its own background correction (7.3)."""

    def __init__(self, plan: "Plan", sums: "Sums") -> None:
        super().__init__(plan, sums)
        self.stations: dict[int, Mean] = {}
        taken, noise = sums.of("station"), sums.of("station-background")
        for number in range(1, len(taken.marks) + 1):
            if taken.has(number):
                mean = self.stations[number] = Mean(taken.levels[number - 1] / 100)
                if noise.count:
                    own = noise.has(number)
                    mean.background = (
                        noise.levels[number - 1] / 100 if own else decibels(noise.energy[0] / noise.count)
                    )
                    mean.k1 = BACKGROUND.correction(mean.measured - mean.background)
                    mean.corrected = mean.measured - mean.k1

    def compared(self, name: str, limit: float) -> Comparison:
        """A limit on LpA holds for the surface and for every work station (7.1.4)."""
        comparison = super().compared(name, limit)
        if name.endswith("LpA") and comparison.level is not None:
            outcomes = [comparison.passes] + [None] * (len(self.plan.stations) - len(self.stations))
            for mean in self.stations.values():
                exact = mean.margin is not None and not BACKGROUND.too_close(mean.margin)
                outcomes.append(self.earned(tenths(mean.corrected) <= tenths(limit), exact))
                comparison.level = max(comparison.level, rounded(mean.corrected, 1))
            comparison.passes = False if False in outcomes else None if None in outcomes else True
        return comparison


def stations_of(result: Result) -> dict[int, Mean]:
    """By number; none in another method's result."""
    return result.stations if isinstance(result, UnitResult) else {}


def calculate(plan: "Plan", sums: "Sums") -> Result:
    from lwcore import power

    result = UnitResult(plan, sums)
    result.findings.add("draft-standard", INFO, "")
    power.over_surface(result)  # formulas 5 to 8
    power.sum_up(result)  # B.1
    result.sigma = common.SIGMA
    return result


def surfaces_agree(test: "Test", *, within: float) -> str | None:
    """In a free field both surfaces give the same sound power."""
    inner, outer = test.plan.surface.area, test.plan.outer and test.plan.outer.area
    if test.plan.correction != "free-field" or not (inner and outer):
        return None
    for level in test.result.each_level():
        if not (level.source and level.outer):
            return NOT_SHOWN
        difference = level.source.corrected - level.outer.corrected - decibels(outer / inner)
        test.at_most("room-test", abs(difference), within, channel=level.channel)
    return MET


def station_margin(test: "Test", *, least: float) -> str | None:
    stations = stations_of(test.result)
    for number in sorted(stations):
        margin = stations[number].margin
        if margin is None:
            return NOT_SHOWN
        test.at_least("station-upper-bound", margin, least, positions=[number])
    return MET if stations else None
