"""The levels: above the background, in a room that adds little, over the whole spectrum."""

from lwcore import power
from lwcore.findings import INVALID, UPPER_BOUND, WARNING
from lwcore.levels import OCTAVES, THIRDS, a_weighted, energy_sum, tenths
from lwcore.readings import background_of
from lwcore.requirements import MET, NOT_SHOWN
from lwcore.tally import CLOSE_A, CLOSE_IN_BANDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Series
    from lwcore.requirements import Test


def margin_each(test: "Test", *, least: float, exempt: bool = False) -> str:
    """At each position."""
    excused = _quiet(test) if exempt else ()
    for series in _over_background(test):
        tally = test.result.sums.of(*series.key)
        for channel in test.result.channels if tally.marked & (CLOSE_A | CLOSE_IN_BANDS) else ():
            margin = tally.closest[test.plan.channels.index(channel)] / 100
            if tenths(margin) < tenths(least) and not (series.kind == "source" and channel in excused):
                positions = tally.marked_with(CLOSE_A if channel == "A" else CLOSE_IN_BANDS)
                _too_close(test, series.kind, channel, margin, least, positions)
    return _settled(test, exempt)


def margin(test: "Test", *, least: float, exempt: bool = False) -> str:
    """On the means. `exempt`: a quiet room, and bands that add nothing to the sum, are let off."""
    excused = _quiet(test) if exempt else ()
    sums, channels = test.result.sums, test.plan.channels
    for series in _over_background(test):
        tally, noise = sums.of(*series.key), sums.of(background_of(series.kind))
        for level in test.result.each_level() if tally.count and noise.count else ():
            own, index = series.kind == "source", channels.index(level.channel)
            if tally.lowest[index] - noise.highest[index] >= 100 * least:  # then the means are as far apart
                continue
            mean = level.source if own else test.result.mean(level.channel, series.kind, series.placement)
            found = mean.margin if mean else None
            if found is not None and tenths(found) < tenths(least) and not (own and level.channel in excused):
                _too_close(test, series.kind, level.channel, found, least, [])
    return _settled(test, exempt)


def k2(test: "Test", *, most: float) -> str | None:
    """In the A-level, and in each band."""
    result = test.result
    if test.plan.correction == "free-field":
        return None
    for level in result.each_level():
        if power.is_diffuse(result, level):
            test.breaks("outer-diffuse", channel=level.channel)
        elif level.k2_found is not None:
            test.at_most("k2-high", level.k2_found, most, channel=level.channel)
            if tenths(level.k2_found) < 0:
                # It is kept as measured. But no room takes 2 dB away, so then the certificate is suspect.
                if tenths(level.k2_found) < -20:
                    test.says("k2-negative", WARNING, level.k2_found, 0, channel=level.channel)
                else:
                    test.notes("k2-negative", level.k2_found, 0, channel=level.channel)
    return MET if all(level.k2 is not None for level in result.each_level()) else NOT_SHOWN


def k2a(test: "Test", *, most: float) -> str | None:
    """The limit is on the A-level's K2. Of a sum of bands, that is what their corrections take off it."""
    state, result = k2(test, most=most), test.result
    bands = [level for level in result.each_level() if level.channel != "A"]
    if state == MET and result.from_bands and result.surface_LpA is not None:
        for finding in test.found:
            finding.alone = finding.code == "k2-high"
        before = a_weighted({level.channel: level.source.corrected for level in bands if level.source})
        test.at_most("k2-high", before - result.surface_LpA, most)
    return state


def whole_spectrum(test: "Test") -> str | None:
    """A sum of bands covers 125 to 8000 Hz, or the readings show that the rest is negligible."""
    result = test.result
    if not result.from_bands:
        return None
    if result.least:
        return test.lacks("bands-incomplete")
    if result.LWA is not None and not power.covers_range(test.plan.bands):
        test.notes("bands-suffice", limit=power.NEGLIGIBLE)
    return NOT_SHOWN if result.LWA is None else MET


def bands_read(test: "Test") -> str | None:
    """Beside the A-level. A band that is not read cannot be seen to fail."""
    if test.result.from_bands:
        return None
    return MET if power.covers_range(test.plan.bands) else test.wants("measurement.bands")


def normalised(test: "Test", *, altitude: float, coldest: float, hottest: float = 100) -> str:
    """The method has normalised its result if the site is beyond these limits."""
    from lwcore.weather import is_recorded

    if test.result.weather:
        test.notes("weather-normalised", test.result.weather.total)
        return MET if is_recorded(test.job) else test.lacks("weather-assumed")
    return MET if is_recorded(test.job) else test.wants("environment.temperature", "environment.altitude")


def tones(test: "Test") -> None:
    for band, step in power.tones(test.result):
        test.notes("tone", step, channel=band)


def _over_background(test: "Test") -> "Iterator[Series]":
    return (series for series in test.plan.series if series.kind in ("source", "reference", "outer"))


def _too_close(
    test: "Test", kind: str, channel: str, margin: float, least: float, positions: list[int]
) -> None:
    # Background that is left in the readings of a reference source or a second surface lowers the sound
    # power, so that the result is no upper bound.
    severity = INVALID if test.severity == UPPER_BOUND and kind != "source" else test.severity
    test.breaks(
        "background-close", margin, least, severity, subject=kind, channel=channel, positions=positions
    )


def _settled(test: "Test", exempt: bool) -> str:
    """Bands that are too close to the background, and add nothing to LWA, are marked alone."""
    result = test.result
    close = [finding for finding in test.found if finding.bands and finding.severity == UPPER_BOUND]
    if exempt and close and result.from_bands and result.LWA is not None:
        clear = {band: level for band, level in result.band_powers().items() if band not in close[0].bands}
        if clear and tenths(result.LWA - a_weighted(clear)) < tenths(power.NEGLIGIBLE):
            close[0].alone = True
            test.notes("background-negligible", result.LWA - a_weighted(clear), power.NEGLIGIBLE)
    return MET if result.sums.of("source").count and result.sums.of("background").count else NOT_SHOWN


# GB/T 9068 Table 1, from 50 Hz. It ends at 6300 Hz; its last value is carried on.
_QUIET = (44, 38, 32, 27, 22, 16, 13, 11, 9, 8, 7, 7, 7, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8)


def _quiet(test: "Test") -> tuple[str, ...]:
    """The channels that a quiet room excuses: the bands if it is quiet in all, and A if they cover it."""
    plan, close = test.plan, False
    for band in plan.bands:
        source, octave = test.result.levels[band].source, plan.filters == "octave"
        first = 3 * OCTAVES.index(band) if octave else THIRDS.index(band)
        most = energy_sum(_QUIET[first : first + (3 if octave else 1)])
        if source is None or source.background is None or tenths(source.background) > tenths(most):
            return ()
        close = close or test.result.rule.too_close(source.measured - source.background)
    if close:
        test.notes("background-quiet")
    return plan.bands + ("A",) * power.covers_range(plan.bands)
