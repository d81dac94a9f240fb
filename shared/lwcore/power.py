"""From the means to sound power: over an enveloping surface, or by comparison with a reference source."""

from lwcore import environment, reference
from lwcore.levels import OCTAVES, a_weighted, as_octaves, decibels, energy, energy_mean, tenths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lwcore.result import Level, Result

    Average = Callable[[list[float]], float]

NEGLIGIBLE = 0.5  # dB: what is left out of a sum may change it by less than this


def over_surface(result: "Result", cap: float | None = None) -> None:
    """In every channel, LW = (mean level - K1 - K2) + 10 lg(S / 1 m²). A K2 over `cap` counts as `cap`."""
    plan = result.plan
    assert plan.surface.area is not None
    weather = result.weather.total if result.weather else 0
    surface = decibels(plan.surface.area)
    if plan.correction == "reference-source":
        _measure_reference(result, energy_mean)
    for level in result.each_level():
        level.source = result.mean(level.channel)
        if plan.outer:
            level.outer = result.mean(level.channel, "outer")
        if plan.correction == "free-field":
            level.k2_found = 0
        elif plan.correction == "two-surface":
            _k2_by_two_surfaces(result, level)
        elif plan.correction != "reference-source":
            _k2_by_room(result, level, plan.surface.area)
        elif level.reference is not None and level.calibrated is not None:
            # The certificate holds for reference weather; on this site the source shows C1 + C2 less.
            level.reference_power = level.reference + surface
            level.k2_found = level.reference_power - (level.calibrated - weather)
        level.k2 = level.k2_found
        if cap and (is_diffuse(result, level) or tenths(level.k2 or 0) > tenths(cap)):
            level.k2 = cap
        if level.source and level.k2 is not None:
            level.pressure = level.source.corrected - level.k2
            level.power = level.pressure + surface + weather


def by_comparison(result: "Result", average: "Average" = energy_mean) -> None:
    """In every channel, LW = LW(reference) - Lp(reference) + Lp. `average` joins the placements' means."""
    _measure_reference(result, average)
    for level in result.each_level():
        level.source = result.mean(level.channel)
        if level.source and level.reference is not None and level.calibrated is not None:
            level.pressure = level.source.corrected
            level.power = level.calibrated - level.reference + level.pressure


def sum_up(result: "Result", from_bands: bool = False) -> None:
    """Settle LWA: from the A-weighted readings, or from the bands if there are none or `from_bands`."""
    plan, powers = result.plan, result.band_powers()
    if powers and len(powers) == len(plan.bands):
        result.LWA_from_bands = a_weighted(powers)
    result.from_bands = from_bands or "A" not in result.levels
    result.LWA = result.LWA_from_bands if result.from_bands else result.levels["A"].power
    if result.LWA is not None:
        if result.from_bands and not covers_range(plan.bands):
            rest = beyond_the_bands(result)
            result.least = rest is None or tenths(rest) >= tenths(NEGLIGIBLE)
        if plan.emission_area:
            result.LpA_emission = result.LWA - decibels(plan.emission_area)


def covers_range(bands: tuple[str, ...]) -> bool:
    """125 to 8000 Hz."""
    octaves = as_octaves(dict.fromkeys(bands, 0))
    return all(octave in octaves for octave in OCTAVES[1:])


def spectrum(result: "Result", bands: tuple[str, ...]) -> dict[str, float]:
    """The machine's mean levels as they were read."""
    tally, channels = result.sums.of("source"), result.plan.channels
    return {b: decibels(tally.energy[channels.index(b)] / tally.count) for b in bands} if tally.count else {}


def beyond_the_bands(result: "Result") -> float | None:
    """How much the rest of the spectrum adds to the A-weighted sum of the bands, if that is known."""
    plan = result.plan
    used = spectrum(result, plan.bands)
    if not used or not (plan.reads_a or covers_range(plan.channels[1:])):
        return None
    return spectrum(result, ("A",))["A"] - a_weighted(used)


def tones(result: "Result") -> list[tuple[str, float]]:
    """The prominent ones in the machine's mean third-octaves: each band, and its step over its neighbours."""
    if result.plan.filters != "third":
        return []
    from lwcore.tones import prominent

    return prominent(spectrum(result, result.plan.channels[1:]))


def is_tonal(result: "Result") -> bool | None:
    """By the job's word, or else by the third-octaves. Those can show a tone, but not its absence."""
    stated: bool | None = result.job.get("source.tonal")
    return stated if stated is not None else True if tones(result) else None


def is_diffuse(result: "Result", level: "Level") -> bool:
    """Whether the level does not fall from the first surface to the second, so that K2 has no bound."""
    if result.plan.correction != "two-surface" or not (level.source and level.outer):
        return False
    return tenths(level.source.corrected - level.outer.corrected) <= 0


def _measure_reference(result: "Result", average: "Average") -> None:
    known, placements = (
        reference.calibrated(result.job, result.plan.filters),
        result.sums.readings.placements(),
    )
    for level in result.each_level():
        level.calibrated = known.get(level.channel)
        means = [result.mean(level.channel, "reference", placement) for placement in placements]
        if any(means):
            level.reference = average([mean.corrected for mean in means if mean])


def _k2_by_room(result: "Result", level: "Level", area: float) -> None:
    by_time = result.plan.correction == "reverberation"
    if by_time:
        level.reverberation_time = environment.by_band(
            result.job, "environment.reverberation_time", level.channel
        )
    level.absorption = environment.absorption_area(result.job, level.channel, by_time)
    if level.absorption:
        level.k2_found = environment.from_absorption(area, level.absorption)


def _k2_by_two_surfaces(result: "Result", level: "Level") -> None:
    """GB/T 21271 formula A.5: A/S = 4 (M - 1) / (1 - M S/S2), with M the ratio of the mean squares."""
    inner, outer = result.plan.surface.area, result.plan.outer and result.plan.outer.area
    if level.source and level.outer and inner and outer and not is_diffuse(result, level):
        ratio = energy(level.source.corrected - level.outer.corrected)
        reverberant = 1 - ratio * inner / outer
        level.k2_found = 0  # unless the level falls less than in a free field
        if reverberant > 0:
            level.absorption = inner * 4 * (ratio - 1) / reverberant
            level.k2_found = environment.from_absorption(inner, level.absorption)
