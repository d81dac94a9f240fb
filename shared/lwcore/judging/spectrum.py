"""The A-weighted sum of a result's bands, and what the machine's spectrum shows."""

from lwcore.acoustics.bands import covers_range
from lwcore.acoustics.levels import a_weighted, decibels, tenths
from lwcore.acoustics.tones import prominent
from lwcore.judging.result import Result

NEGLIGIBLE = 0.5  # dB: what is left out of a sum may change it by less than this


def sum_up(result: Result, from_bands: bool = False) -> None:
    """Settle LWA: from the A-weighted readings, or from the bands if there are none or `from_bands`."""
    plan, powers = result.plan, result.band_powers()
    if powers and len(powers) == len(plan.bands):
        result.LWA_from_bands = a_weighted(powers)
    result.from_bands = from_bands or "A" not in result.levels
    result.LWA = result.LWA_from_bands if result.from_bands else result.levels["A"].power
    if result.LWA is not None and result.from_bands and not covers_range(plan.bands):
        rest = as_read(result, ("A",))["A"] - a_weighted(as_read(result, plan.bands))
        result.least = not plan.hears_all or tenths(rest) >= tenths(NEGLIGIBLE)


def as_read(result: Result, channels: tuple[str, ...]) -> dict[str, float]:
    """The machine's mean levels, with no correction."""
    tally, summed = result.sums.of("source"), result.plan.channels
    return {c: decibels(tally.energy[summed.index(c)] / tally.count) for c in channels if tally.count}


def tones(result: Result) -> list[tuple[str, float]]:
    """The prominent ones in the machine's mean third-octaves: each band, and its step over its neighbours."""
    return prominent(as_read(result, result.plan.channels[1:])) if result.plan.filters == "third" else []


def is_tonal(result: Result) -> bool | None:
    """By the job's word, or else by the third-octaves. Those can show a tone, but not its absence."""
    stated: bool | None = result.job.get("source.tonal")
    return stated if stated is not None else True if tones(result) else None
