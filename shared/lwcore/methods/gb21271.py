"""GB/T 21271, vacuum pumps: sound power by Annex B, and the level at the work station."""

from lwcore import weather
from lwcore.background import Formula
from lwcore.findings import UPPER_BOUND, WARNING
from lwcore.levels import octave_of
from lwcore.requirements import advice, foresight, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = "GB/T 21271-2026"
LAYOUT = "gb21271"
BACKGROUND = Formula(least=6, most=10)  # B.2.2
MOST_K2 = 2  # 5.2

_CLIMATE = {"altitude": 500, "coldest": -20, "hottest": 40}  # 5.1 d
_SIGMA = {"63": 5.0, "125": 3.0, "250": 2.0, "8000": 2.5}  # Table 2; 1.5 in the other octaves


def requirements() -> "Iterator[Requirement]":
    yield must("site.free_field", "5.1, 5.2", UPPER_BOUND, most=MOST_K2)
    yield from weather_and_reflectors()
    yield foresight("room.forecast", "5.2, B.2.3", UPPER_BOUND, most=MOST_K2)
    yield must("levels.k2", "5.2, B.2.3", UPPER_BOUND, most=MOST_K2)
    yield from instruments_and_pump()
    yield must("levels.whole_spectrum", "8.1")
    yield tester("pump_box", "8.3.2, B.1.1")
    yield must("surface.size_at_most", "8.3.3", most=7)
    yield from record()
    yield tester("outside_near_field", "A.1")
    yield must("site.walls_further", "A.1", WARNING, times=3, lowest=True)
    yield must("room.cubic", "A.1", WARNING, under=3)
    yield tester("plane_quiet", "A.2.1.1")
    yield tester("plane_half_wave", "A.2.1.2")
    yield tester("weather_effects", "A.2.2", when="environment.wind")
    yield tester("reference_standard", "6.1, A.3.1", when="placements")
    yield must("equipment.reference_calibrated", "A.3.1")
    yield must("readings.reference_read", "A.3.2")
    yield tester("reference_in_place", "A.3.2", when="placements")
    yield must("room.room_data", "A.4.1")
    yield must("room.sabine_temperature", "A.4.3", WARNING, coldest=15, hottest=30)
    yield must("room.sabine_room", "A.4.3", WARNING)
    yield must("room.proportions", "A.4.4", under=3, ways=("two-surface",))
    yield must("room.outer_area", "A.4.4", least=2)
    yield must("readings.outer_read", "A.4.4")
    yield must("surface.distance", "B.1.2", least=0.25)
    yield must("surface.distance_listed", "B.1.2", WARNING, listed=(0.25, 0.5, 1, 2, 4, 8))
    yield must("surface.clearance", "B.1.3", least=0.5)
    yield must("readings.positions_read", "B.1.2, B.1.3, B.1.4")
    yield must("omissions.grounds", "B.1.5")
    yield must("position_count.fewer_positions", "B.1.5", most=0.5)
    yield must("omissions.enough_left", "B.1.5", least=2)
    yield from measurement()
    yield advice("room.data_agree", within=1)
    yield advice("test_room.inverse_square", anechoic=(1.5, 1, 1.5), hemi_anechoic=(2.5, 2, 3))


def weather_and_reflectors() -> "Iterator[Requirement]":
    yield must("site.climate", "5.1 d", WARNING, **_CLIMATE)
    yield must("site.dry", "5.1 d", WARNING)
    yield must("site.calm", "5.1 d", WARNING, most=3)
    yield must("levels.normalised", "5.1 d", WARNING, **_CLIMATE)
    yield tester("no_reflectors", "5.2")


def instruments_and_pump() -> "Iterator[Requirement]":
    yield must("levels.margin", "5.3, B.2.2", UPPER_BOUND, least=BACKGROUND.least)
    yield must("readings.instrument_class", "6.1", grade=1)
    yield must("readings.in_range", "6.1")
    yield tester("filters", "6.1", when="bands")
    yield tester("calibrator", "6.2", accuracy=0.3)
    yield must("readings.calibrated", "6.2")
    yield must("equipment.verified", "6.2", WARNING, months=12)
    yield tester("pump_warm", "7.1")
    yield tester("pump_mounting", "7.2")
    yield tester("pump_load", "7.3")
    yield tester("other_equipment", "7.3")
    yield tester("pump_set", "8.3.1")


def record() -> "Iterator[Requirement]":
    yield must("record.machine_recorded", "10")
    yield must("record.site_recorded", "10")
    yield must("record.instruments_recorded", "10")
    yield must("record.data_recorded", "10")
    yield tester("same_set_up", "11", when="declared.LWA")


def measurement() -> "Iterator[Requirement]":
    yield tester("adverse_conditions", "B.1.6.1")
    yield tester("typical_cycle", "B.1.6.2")
    yield tester("pointing", "B.1.6.2")
    yield must("readings.steady", "B.1.6.2", swing=1)
    yield must("readings.backgrounds_read", "B.1.6.2")
    yield must("readings.duration", "B.1.6.2", least=10)
    yield must("readings.low_band_duration", "B.1.6.2", least=30, highest=160)
    yield advice("readings.drift", most=0.5)
    yield advice("site.windscreen")
    yield advice("room.fits", wall=0.5)
    yield advice("room.enough_decays", least=3)
    yield advice("levels.tones")
    yield advice("record.all_used")


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    from lwcore import power

    result = begin(plan, sums)
    power.over_surface(result, cap=MOST_K2)  # formulas B.4 to B.8
    power.sum_up(result)  # and formula 2
    return result


def begin(plan: "Plan", sums: "Sums", with_a: bool | None = None) -> "Result":
    """With the weather of 5.1 d and the uncertainty of Table 2."""
    from lwcore.result import Result

    result = Result(plan, sums, with_a)
    if weather.is_beyond(plan.job, **_CLIMATE):
        result.weather = weather.Weather(plan.job)
    result.sigma = 1.5
    for band in plan.bands:
        result.levels[band].sigma = _SIGMA.get(octave_of(band), 1.5)
    return result
