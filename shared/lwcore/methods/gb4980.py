"""GB/T 4980, displacement compressors: the engineering method. Annex A's survey method builds on it."""

from lwcore.background import Table
from lwcore.findings import WARNING
from lwcore.levels import energy_mean, octave_of, tenths
from lwcore.requirements import advice, foresight, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement, Test
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = "GB/T 4980-2003"
LAYOUT = "gb4980"
BACKGROUND = Table(least=6)  # Table 2

_SIGMA = {"125": 3.0, "250": 2.0, "500": 2.0, "8000": 2.5}  # Table 1; 1.5 from 1000 to 4000 Hz


def requirements() -> "Iterator[Requirement]":
    yield must("readings.instrument_class", "4.1.1", grade=1)
    yield must("readings.in_range", "4.1.1")
    yield tester("filters", "4.1.1", when="bands")
    yield tester("calibrator", "4.1.2", accuracy=0.5)
    yield must("readings.drift", "4.1.2", most=1)
    yield tester("hard_plane", "4.2.1")
    yield must("site.free_field", "4.2.1", most=2)
    yield must("site.walls_beyond", "4.2.1 b", WARNING, metres=10)
    yield tester("plane_extends", "4.2.1 b", metres=2)
    yield foresight("room.forecast", "4.2.1 c, 5.3.1", most=2)
    yield must("levels.k2", "4.2.1 c, 5.3.1", most=2)
    yield must("levels.whole_spectrum", "4.2.2 a")
    yield must("levels.bands_read", "4.2.2 b")
    yield from set_up()
    yield must("readings.backgrounds_by_size", "5.1.1", under=3)
    yield must("levels.margin_each", "5.1.1", least=BACKGROUND.least)
    yield must("site.windscreen", "5.1.2", WARNING)
    yield must("site.wind", "5.1.2", under=6)
    yield from positions()
    yield tester("pointing", "5.1.4")
    yield must("readings.duration", "5.1.4", least=10)
    yield must("readings.low_band_duration", "5.1.4", least=30, highest=160)
    yield must("readings.steady", "5.1.4", swing=3)
    yield must("room.way", "5.1.5, 5.3.1", ways=("reference-source", "free-field"))
    yield from reference_and_record()


def set_up() -> "Iterator[Requirement]":
    yield tester("mounting", "4.3.1.1")
    yield tester("other_equipment", "4.3.1.2")
    yield tester("rated_conditions", "4.3.2")
    yield tester("reference_box", "4.4.1")
    yield must("surface.distance_fixed", "4.4.2", metres=1)


def positions() -> "Iterator[Requirement]":
    yield must("readings.positions_read", "5.1.3.1")
    yield must("omissions.exhaust_omitted", "5.1.3.2", metres=0.5)
    yield must("extent.spread", "5.1.3.3", most=9)
    yield must("position_count.large_source", "5.1.3.3", over=2)
    yield must("position_count.five_positions", "5.1.3.4", under=1)
    yield must("omissions.enough_left", "5.1.3.4", least=5)
    yield foresight("own.offer_five", "5.1.3.4", under=1)
    yield advice("omissions.few_omitted", most=3)


def reference_and_record() -> "Iterator[Requirement]":
    yield must("readings.reference_read", "5.3.2.2")
    yield must("equipment.reference_calibrated", "5.3.2.3")
    yield must("record.machine_recorded", "6.1, 7")
    yield must("record.site_recorded", "6.2, 6.5")
    yield must("record.instruments_recorded", "6.3")
    yield must("record.data_recorded", "6.4, 7")
    yield must("record.people_recorded", "6.6")
    yield advice("equipment.verified", months=24)
    yield advice("room.fits", wall=0.5)
    yield advice("test_room.inverse_square", anechoic=(1.5, 1, 1.5), hemi_anechoic=(2.5, 2, 3))
    yield advice("surface.reflecting_plane")
    yield advice("site.dry")
    yield advice("levels.tones")
    yield advice("record.all_used")


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    from lwcore import power
    from lwcore.result import Result

    result = Result(plan, sums)
    power.over_surface(result)  # formulas 2 to 4
    power.sum_up(result)  # and formula B.1
    result.sigma = 2.0  # 4.2.3
    for band in plan.bands:
        result.levels[band].sigma = _SIGMA.get(octave_of(band), 1.5)
    return result


def offer_five(test: "Test", *, under: float) -> None:
    """A test on all nine positions is the evidence that 5.1.3.4 asks for. Only the report says so."""
    result = test.result
    if test.plan.outcomes is None or "A" not in result.levels or test.plan.numbers != list(range(1, 10)):
        return
    taken = result.readings.series("source")
    levels = [taken[n].level("A") - (result.background_at(taken[n], "A")[1] or 0) for n in sorted(taken)]
    difference = abs(energy_mean(levels) - energy_mean(levels[:5])) if len(levels) == 9 else under
    if tenths(difference) < tenths(under):
        test.notes("five-positions-suffice", difference, under)
