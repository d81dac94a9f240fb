"""ISO 3744 (GB/T 3767): the engineering method over reflecting planes. ISO 3746 builds on it.

The originals were not at hand, so requirements name the clause and not the subclause.
"""

from lwcore import weather
from lwcore.background import Formula
from lwcore.findings import INFO, UPPER_BOUND, WARNING
from lwcore.requirements import advice, foresight, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = "ISO 3744:2010"
LAYOUT = "iso"
BACKGROUND = Formula(least=6, most=15)

_CLIMATE = {"altitude": 500, "coldest": 10}  # beyond which the result is normalised


def requirements() -> "Iterator[Requirement]":
    yield must("levels.margin", "4, 8", UPPER_BOUND, least=BACKGROUND.least, exempt=True)
    yield from environment(most=4)
    yield must("room.proportions", "Annex A", WARNING, under=3, ways=("absorption",))
    yield from measurement(grade=1)
    yield must("extent.spread_by_count", "8", times=1)
    yield must("extent.directivity", "8", most=5)


def environment(most: float) -> "Iterator[Requirement]":
    yield tester("hard_plane", "4")
    yield must("surface.reflecting_plane", "4")
    yield must("site.free_field", "4, Annex A", most=most)
    yield foresight("room.forecast", "4, Annex A", most=most)
    yield must("levels.k2a", "4, Annex A", most=most)
    yield must("equipment.reference_calibrated", "Annex A")
    yield must("readings.reference_read", "Annex A")
    yield must("room.room_data", "Annex A")
    yield must("room.proportions", "Annex A", under=3, ways=("two-surface",))
    yield must("room.outer_area", "Annex A", least=2)
    yield must("readings.outer_read", "Annex A")


def measurement(grade: int) -> "Iterator[Requirement]":
    yield must("readings.instrument_class", "5", grade=grade)
    yield must("readings.in_range", "5")
    yield must("readings.drift", "5", most=0.5)
    yield tester("mounting", "6")
    yield tester("typical_operation", "6")
    yield tester("reference_box", "7")
    yield must("surface.distance", "7", least=0.25)
    yield must("surface.radius", "7", times=2)
    yield must("surface.radius_range", "7", least=1, most=16)
    yield must("readings.positions_read", "8")
    yield must("omissions.no_omission", "8")
    yield must("readings.backgrounds_read", "8")
    yield must("readings.duration", "8", least=10)
    yield must("levels.whole_spectrum", "8")
    yield must("levels.normalised", "8", WARNING, **_CLIMATE)
    yield advice("equipment.verified", months=24)
    yield advice("site.walls_further", times=10, lowest=True)
    yield advice("site.wind", under=5)
    yield advice("site.windscreen")
    yield advice("site.dry")
    yield advice("room.fits", wall=0.5)
    yield advice("room.data_agree", within=1)
    yield advice("room.enough_decays", least=3)
    yield advice("test_room.inverse_square", anechoic=(1.5, 1, 1.5), hemi_anechoic=(2.5, 2, 3))
    yield advice("levels.tones")
    yield advice("record.all_used")


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    from lwcore import power
    from lwcore.result import Result

    result = Result(plan, sums)
    result.findings.add("figures-unchecked", INFO, "")
    if weather.is_beyond(plan.job, **_CLIMATE):
        result.weather = weather.Weather(plan.job)
    power.over_surface(result)
    power.sum_up(result)
    result.sigma = 1.5
    return result
