"""Taking the room out of a result's levels: by K2, or by comparison with a reference source."""

from lwcore.acoustics import environment
from lwcore.acoustics.levels import decibels, energy_mean, tenths
from lwcore.inputs import reference_source, room
from lwcore.judging.result import Level, Result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


def read_reference(result: Result, average: "Callable[[list[float]], float]" = energy_mean) -> None:
    """Give each level the reference source's, as read and as calibrated. `average` joins its placements."""
    known = reference_source.calibrated(result.job, result.plan.filters)
    placements = result.sums.readings.placements()
    for level in result.each_level():
        level.calibrated = known.get(level.channel)
        means = [result.mean(level.channel, "reference", placement) for placement in placements]
        if any(means):
            level.reference = average([mean.corrected for mean in means if mean])


def find_k2(result: Result) -> None:
    """Give each level its K2, in the plan's way, as far as the evidence goes."""
    way = result.plan.correction
    if way == "reference-source":
        read_reference(result)
    for level in result.each_level():
        if result.plan.outer:
            level.outer = result.mean(level.channel, "outer")
        if way == "free-field":
            level.k2_found = 0
        elif way == "reference-source":
            _by_reference_source(result, level)
        elif way == "two-surface":
            _by_two_surfaces(result, level)
        else:
            _by_room(result, level)
        level.k2 = level.k2_found


def over_surface(result: Result, sound_power: "Callable[[float, float, float], float]") -> None:
    """Give each level its sound power, by the standard's formula of the mean after K1, K2 and the area."""
    for level in result.each_level():
        if level.source and level.k2 is not None:
            mean = level.source.corrected
            level.pressure = mean - level.k2
            level.power = sound_power(mean, level.k2, result.plan.area) + result.normalisation


def by_comparison(result: Result, sound_power: "Callable[[float, float, float], float]") -> None:
    """As `over_surface`, by a formula of the reference source's power, its mean and the machine's mean."""
    for level in result.each_level():
        if level.source and level.reference is not None and level.calibrated is not None:
            level.pressure = level.source.corrected
            level.power = sound_power(level.calibrated, level.reference, level.pressure)


def is_diffuse(result: Result, level: Level) -> bool:
    """Whether the level does not fall from the first surface to the second, so that K2 has no bound."""
    if result.plan.correction != "two-surface" or not (level.source and level.outer):
        return False
    return tenths(level.source.corrected - level.outer.corrected) <= 0


def _by_reference_source(result: Result, level: Level) -> None:
    if level.reference is not None and level.calibrated is not None:
        level.reference_power = level.reference + decibels(result.plan.area)
        # The certificate holds for reference weather; on this site the source shows C1 + C2 less.
        here = level.calibrated - result.normalisation
        level.k2_found = environment.k2_by_reference_source(level.reference_power, here)


def _by_two_surfaces(result: Result, level: Level) -> None:
    if level.source and level.outer and not is_diffuse(result, level):
        inner, outer = result.plan.area, result.plan.outer_area
        drop = level.source.corrected - level.outer.corrected
        level.absorption = environment.absorption_by_two_surfaces(drop, inner, outer)
        level.k2_found = environment.k2_by_absorption(inner, level.absorption) if level.absorption else 0


def _by_room(result: Result, level: Level) -> None:
    by_time = result.plan.correction == "reverberation"
    if by_time:
        level.reverberation_time = room.by_band(result.job, "environment.reverberation_time", level.channel)
    level.absorption = room.absorption_area(result.job, level.channel, by_time)
    if level.absorption:
        level.k2_found = environment.k2_by_absorption(result.plan.area, level.absorption)
