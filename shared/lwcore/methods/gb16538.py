"""GB/T 16538: the survey method by comparison with a reference source, wherever the machine stands."""

from lwcore.background import Table
from lwcore.findings import WARNING
from lwcore.levels import OCTAVES, as_octaves, energy_mean, tenths
from lwcore.requirements import MET, NOT_SHOWN, advice, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement, Test
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = "GB/T 16538-1996"
LAYOUT = "gb16538"
BACKGROUND = Table(least=3)  # Table 1

_ALIKE = 5  # dB, 7.4


def requirements() -> "Iterator[Requirement]":
    yield tester("kind_of_noise", "1.5")
    yield must("levels.whole_spectrum", "1.6")
    yield must("levels.margin", "4.2", least=BACKGROUND.least)
    yield must("site.wind", "4.3", under=5)
    yield must("site.windscreen_in_wind", "4.3", WARNING, above=1)
    yield must("readings.instrument_class", "5.1", grade=2)
    yield must("readings.in_range", "5.1")
    yield tester("observer", "5.1")
    yield tester("calibrator", "5.2", accuracy=0.5)
    yield must("readings.calibrated", "5.2")
    yield must("equipment.verified", "5.2", WARNING, months=12)  # the period of JJG 176 and JJG 188
    yield tester("reference_standard", "5.3")
    yield tester("source_defined", "6.1")
    yield tester("typical_operation", "6.2")
    yield tester("reference_box", "7.1")
    yield tester("reflecting_faces", "7.1", under=0.2)
    yield must("surface.distance", "7.1", least=1)
    yield must("readings.positions_read", "7.2")
    yield must("omissions.no_omission", "7.2")
    yield must("surface.on_top", "7.3.1", WARNING, times=1.5)
    yield must("surface.beside", "7.3.3.1", WARNING)
    yield must("surface.substitution", "7.3.4", WARNING, under=2)
    yield must("readings.reference_read", "7.3, 7.4 c")
    yield must("own.similar", "7.4", within=_ALIKE)
    yield must("extent.spread_by_count", "7.4", times=1.5)
    yield must("extent.band_spread", "7.4", times=1.5)
    yield must("readings.backgrounds_read", "7.4 b")
    yield must("levels.margin_each", "7.5", WARNING, least=BACKGROUND.least)
    yield must("equipment.reference_calibrated", "8.2, 8.3")
    yield must("record.machine_recorded", "9.1")
    yield must("record.site_recorded", "9.2")
    yield must("record.instruments_recorded", "9.3")
    yield must("record.data_recorded", "9.4, 10")
    yield must("record.people_recorded", "9.4")
    yield advice("readings.drift", most=1)
    yield advice("readings.duration", least=10)
    yield advice("site.dry")
    yield advice("levels.tones")
    yield advice("record.all_used")


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    from lwcore import power
    from lwcore.result import Result

    result = Result(plan, sums)
    result.decimals = 0  # 9.4 e
    power.by_comparison(result, _mean_of_placements)  # formulas 1 to 5
    uncalibrated = "A" in result.levels and result.levels["A"].calibrated is None
    differ = tenths(_difference(result)[0]) > tenths(_ALIKE)
    power.sum_up(result, from_bands=bool(plan.bands) and (uncalibrated or differ))  # formula 6
    result.sigma = 4.0 if power.is_tonal(result) is False else 5.0  # 1.7
    return result


def similar(test: "Test", *, within: float) -> str:
    """The A-levels give LWA only if the two spectra are alike. Otherwise the bands do."""
    result = test.result
    difference, shown = _difference(result)
    if result.from_bands:
        if "A" in result.levels and tenths(difference) > tenths(within):
            test.notes("spectra-differ", difference, within)
    elif not (result.sums.of("source").count and result.sums.readings.placements()) and test.plan.bands:
        return NOT_SHOWN
    elif shown:
        test.notes("spectra-similar", difference, within)
    else:
        test.lacks("similarity-unverified")
    return MET


def _difference(result: "Result") -> tuple[float, bool]:
    """The most by which an octave differs once the spectra meet at 1 kHz, and whether all seven show it.

    A band that is too close to its background shows nothing.
    """
    machine, other = {}, {}
    for band in result.plan.bands:
        level = result.levels[band]
        if level.source and level.reference is not None:
            means = [level.source] + [
                result.mean(band, "reference", n) for n in result.sums.readings.placements()
            ]
            if not any(
                mean and mean.margin is not None and BACKGROUND.too_close(mean.margin) for mean in means
            ):
                machine[band], other[band] = level.source.corrected, level.reference
    if result.plan.filters == "third" and len(machine) < len(result.plan.bands):
        machine["50"] = other["50"] = 0  # what is left must not be taken for octaves
    machine, other = as_octaves(machine), as_octaves(other)
    if "1000" not in machine:
        return 0, False
    shift = machine["1000"] - other["1000"]
    return max(abs(machine[band] - other[band] - shift) for band in machine), len(machine) == len(OCTAVES) - 1


def _mean_of_placements(levels: list[float]) -> float:
    """Formulas 3 and 5. The minus signs make it the mean of the sound powers that the placements give."""
    return -energy_mean([-level for level in levels])
