"""GB/T 9068 by comparison with a reference source in a hard-walled room, clauses 4.3.3, 7.2 and 8.2."""

from lwcore.acoustics.bands import OCTAVES, octave_of
from lwcore.acoustics.levels import hundredths, millimetres, tenths
from lwcore.findings import WARNING
from lwcore.inputs.room import absorption_areas, by_band, room_size
from lwcore.judging.corrections import by_comparison, read_reference
from lwcore.judging.method import Method
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import TEST_ROOM, Evidence, Requirement
from lwcore.judging.result import Result
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.certificates import ReferenceCalibrated
from lwcore.rules.readings import ReferenceRead
from lwcore.rules.record import POWER_LIMITS, AllUsed
from lwcore.rules.tester import ReferenceStandard, Tester
from lwcore.standards.gb9068 import common, in_a_room


class Volume(Requirement):
    name, topic = "volume", TEST_ROOM
    least: float  # m³
    times: float  # the reference box's

    def examine(self, test: Evidence) -> Outcome:
        box = test.plan.machine
        least = max(self.least, self.times * box.length * box.width * box.height)
        return Outcome(self).at_least("room-small", room_size(test.job)[0], least)


class SourceSize(Requirement):
    """At most `small` metres, or `large` in a room `above` so many m³."""

    name, topic = "source_size", TEST_ROOM
    small: float
    large: float
    above: float

    def examine(self, test: Evidence) -> Outcome:
        most = self.large if tenths(room_size(test.job)[0]) > tenths(self.above) else self.small
        return Outcome(self).at_most("room-source-large", test.plan.machine.largest / 1000, most, millimetres)


class HardWalls(Requirement):
    """The mean absorption coefficient, as it is given or as the reverberation time gives it."""

    name, topic = "hard_walls", TEST_ROOM
    most: float

    def examine(self, test: Evidence) -> Outcome:
        outcome, shown = Outcome(self), True
        for band in test.plan.bands:
            areas = absorption_areas(test.job, band)
            shown = shown and bool(areas)
            coefficient = max(areas or [0]) / room_size(test.job)[1]
            outcome.at_most("room-absorbent", coefficient, self.most, hundredths, channel=band)
        return outcome if shown else outcome.wants("environment.absorption")


class SourcePositions(Requirement):
    """The spread between places of the source."""

    name, topic, unshown = "source_positions", TEST_ROOM, WARNING
    spreads: tuple[float, ...]  # dB, the most in each octave from 125 Hz

    def examine(self, test: Evidence) -> Outcome:
        job, outcome = test.job, Outcome(self)
        for band in test.plan.bands:
            octave = octave_of(band)
            spread = by_band(job, "room_test.spread", band)
            if spread is None:
                spread = job.get("room_test.spread." + octave)
            if spread is None:
                outcome.lacks("room-untested")
            else:
                outcome.at_most("room-test", spread, self.spreads[OCTAVES.index(octave) - 1], channel=band)
        return outcome.breaks("room-unqualified") if job.get("room_test.qualified") is False else outcome


REQUIREMENTS = (
    common.ADVERSE_CONDITIONS,
    common.MARGIN,
    common.background_readings("4.2 a"),
    Volume("4.3.3", least=40, times=40),
    SourceSize("4.3.3", small=1, large=2, above=100),
    HardWalls("4.3.3", most=0.2),
    SourcePositions("4.3.3", spreads=(3, 2, 1.5, 1.5, 1.5, 1.5, 2.5)),  # ISO 3743-1's
    common.INSTRUMENTS,
    ReferenceStandard("5.1"),
    common.UNIT,
    in_a_room.REQUIREMENTS,
    ReferenceRead("7.2.2"),
    Tester("7.2.2", name="same_microphones"),
    ReferenceCalibrated("8.2.3"),
    common.RECORD,
    AllUsed(ADVICE, uses=(POWER_LIMITS, "surface.points room_test.spread environment.correction")),
)


def sound_power(reference_power: float, reference_mean: float, mean: float) -> float:
    """8.2.3, formula 12, in dB: LW = LW(RSS) - Lp(RSS) + Lp, with each mean less its K1."""
    return reference_power - reference_mean + mean


def calculate(plan: Plan, sums: Sums) -> Result:
    result = Result(plan, sums, with_a=False)  # 8.2.1 and 8.2.2: the means, less K1
    read_reference(result)
    by_comparison(result, sound_power)
    return common.finish(result)


METHOD = Method(common.STANDARD, REQUIREMENTS, common.K1, calculate)
