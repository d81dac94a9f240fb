"""ISO 3744's requirements, by whole clauses, and its formula. Levels are in dB, and areas in m²."""

from lwcore.acoustics.background import Formula
from lwcore.acoustics.levels import decibels, energy_mean
from lwcore.findings import INFO, UPPER_BOUND, WARNING
from lwcore.judging.corrections import find_k2, over_surface
from lwcore.judging.method import Method
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import EXTENT, Evidence, Requirement
from lwcore.judging.result import Result
from lwcore.judging.spectrum import sum_up
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.background import Margin
from lwcore.rules.certificates import ReferenceCalibrated, Verified
from lwcore.rules.climate import Normalised
from lwcore.rules.durations import Duration
from lwcore.rules.extent import SpreadByCount, extend, levels_at, once_all_read
from lwcore.rules.free_field import FreeField, InverseSquare, WallsFurther
from lwcore.rules.instruments import Drift, InRange, InstrumentClass
from lwcore.rules.k2 import K2A, K2Forecast, OuterArea
from lwcore.rules.omissions import NoOmission
from lwcore.rules.readings import BackgroundsRead, OuterRead, PositionsRead, ReferenceRead
from lwcore.rules.record import POWER_LIMITS, PRESSURE_LIMITS, AllUsed
from lwcore.rules.room import DataAgree, EnoughDecays, Fits, Proportions, RoomData
from lwcore.rules.spectrum import Tones, WholeSpectrum
from lwcore.rules.surface import Distance, Radius, RadiusRange, ReflectingPlane
from lwcore.rules.tester import Tester
from lwcore.rules.weather import Dry, Wind, Windscreen
from lwcore.standards.gb9068.tables import QUIET


class Directivity(Requirement):
    """How far the loudest basic position stands above their mean."""

    name, topic = "directivity", EXTENT
    most: float

    def examine(self, test: Evidence) -> Outcome:
        outcome, numbers = Outcome(self), test.plan.within(1)
        levels = [level / 100 for level in levels_at(test, numbers)]
        if levels and len(levels) == len(numbers):  # a part of the surface has another mean
            index = max(levels) - energy_mean(levels)
            extend(outcome, test, "more-positions-directivity", index, self.most, 1)
        return once_all_read(outcome, test)


STANDARD = "ISO 3744:2010"
SIGMA = 1.5
K1 = Formula(least=6, most=15)

# The positions and the calculation read these too.
DURATION = Duration("8", least=10)
NORMALISED = Normalised("8", altitude=500, coldest=10)


def environment(most_k2: float) -> tuple[Requirement, ...]:
    return (
        Tester("4", name="hard_plane"),
        ReflectingPlane("4"),
        FreeField("4, Annex A", most=most_k2),
        K2Forecast("4, Annex A", most=most_k2),
        K2A("4, Annex A", most=most_k2),
        ReferenceCalibrated("Annex A"),
        ReferenceRead("Annex A"),
        RoomData("Annex A"),
        Proportions("Annex A", under=3, ways=("two-surface",)),
        OuterArea("Annex A", least=2),
        OuterRead("Annex A"),
    )


MEASUREMENT = (
    InRange("5"),
    Drift("5", most=0.5),
    Tester("6", name="mounting"),
    Tester("6", name="typical_operation"),
    Tester("7", name="reference_box"),
    Distance("7", least=0.25),
    Radius("7", times=2),
    RadiusRange("7", least=1, most=16),
    PositionsRead("8"),
    NoOmission("8"),
    BackgroundsRead("8"),
    DURATION,
    WholeSpectrum("8"),
    NORMALISED,
    Verified(ADVICE, months=24),
    WallsFurther(ADVICE, times=10, lowest=True),
    Wind(ADVICE, under=5),
    Windscreen(ADVICE),
    Dry(ADVICE),
    Fits(ADVICE, wall=0.5),
    DataAgree(ADVICE, within=1),
    EnoughDecays(ADVICE, least=3),
    InverseSquare(ADVICE),
    Tones(ADVICE),
    AllUsed(ADVICE, uses=(POWER_LIMITS, PRESSURE_LIMITS)),
)

REQUIREMENTS = (
    Margin("4, 8", severity=UPPER_BOUND, least=K1.least, quiet=QUIET),  # with GB/T 9068's table
    environment(most_k2=4),
    Proportions("Annex A", severity=WARNING, under=3, ways=("absorption",)),
    InstrumentClass("5", grade=1),
    MEASUREMENT,
    SpreadByCount("8", times=1),
    Directivity("8", most=5),
)


def sound_power(mean: float, k2: float, area: float) -> float:
    """Clause 8: LW = (Lp - K1 - K2) + 10 lg(S / 1 m²). `mean` is already less K1."""
    return mean - k2 + decibels(area)


def calculate(plan: Plan, sums: Sums) -> Result:
    result = Result(plan, sums)
    result.findings.add("figures-unchecked", INFO, "")
    result.weather = NORMALISED.weather_for(plan.job)
    find_k2(result)  # Annex A
    over_surface(result, sound_power)
    sum_up(result)
    result.sigma = SIGMA
    return result


METHOD = Method(STANDARD, REQUIREMENTS, K1, calculate)
