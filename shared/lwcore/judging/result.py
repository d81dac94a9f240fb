"""The result of a test, with the working that a report shows. What only one method has, that method adds."""

from lwcore.acoustics.levels import a_weighted, decibels, rounded, tenths
from lwcore.findings import INVALID, UPPER_BOUND, VALID
from lwcore.inputs.readings import Readings, background_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lwcore.acoustics.weather import Weather
    from lwcore.inputs.readings import Reading
    from lwcore.judging.outcome import Outcome
    from lwcore.judging.sums import Sums
    from lwcore.plans.plan import Plan


class Mean:
    """One series in one channel, averaged over its positions."""

    background: float | None = None  # mean of the background
    k1: float | None = None  # None where each position is corrected by itself
    placement = 0

    def __init__(self, measured: float) -> None:
        self.measured = measured  # mean of the readings as taken
        self.corrected = measured  # after the background correction

    @property
    def margin(self) -> float | None:
        return None if self.background is None else self.measured - self.background


class Level:
    """The way from readings to sound power in one channel. What does not apply is None."""

    source: Mean | None = None
    reference: float | None = None  # the reference source's corrected means, averaged as the method says
    calibrated: float | None = None  # the sound power level on its certificate
    reference_power: float | None = None  # and the one that it shows on this surface, in this room
    outer: Mean | None = None
    reverberation_time: float | None = None  # s
    absorption: float | None = None  # the room's equivalent absorption area A, m²
    k2_found: float | None = None
    k2: float | None = None  # as applied, which may be capped
    pressure: float | None = None  # the surface level, after K1 and K2
    power: float | None = None  # LW, with Result.weather in it
    sigma: float | None = None  # standard deviation of reproducibility
    verdict = VALID

    def __init__(self, channel: str) -> None:
        self.channel = channel


class Comparison:
    """A reported level against a limit. `passes` is None where the result cannot tell."""

    def __init__(self, name: str, level: float | None, limit: float, passes: bool | None) -> None:
        self.name = name  # limit.LWA, limit.LpA, declared.LWA or declared.LpA
        self.level = level
        self.limit = limit
        self.passes = passes


class Result:
    verdict: str = INVALID
    LWA: float | None = None
    LWA_from_bands: float | None = None
    from_bands = False  # whether LWA is LWA_from_bands
    least = False  # the bands leave out a part of the spectrum, so the true level may be higher
    decimals = 1  # of a reported level
    LpA_emission: float | None = None
    weather: "Weather | None" = None  # where the levels are normalised for it
    sigma: float | None = None  # of LWA or LpA_emission: standard deviation of reproducibility
    uncertainty: float | None = None  # expanded, k = 2
    declaration: dict[str, int] | None = None  # LWA, KWA, LpA and KpA, as far as there are any
    declared_uncertainty: float | None = None  # K before it is rounded
    requirements: "Sequence[Outcome]" = ()  # the checklist of a report: those that apply, in their order

    def __init__(self, plan: "Plan", sums: "Sums", with_a: bool | None = None) -> None:
        """Each level starts with the machine's mean. `with_a` overrules the plan on the A channel."""
        self.job = plan.job
        self.plan = plan
        self.findings = plan.findings
        self.sums = sums
        self.rule = sums.rule
        # In order, which a dict on MicroPython is not.
        self.channels = ("A",) * (plan.gives_a if with_a is None else with_a) + plan.bands
        self.levels = {channel: Level(channel) for channel in self.channels}
        for level in self.each_level():
            level.source = self.mean(level.channel)
        self.comparisons: list[Comparison] = []
        self._readings: Readings | None = None

    @property
    def readings(self) -> Readings:
        """Those that count. For reports: on the meter this would fetch them all from flash."""
        if self._readings is None:
            self._readings = Readings(filter(self.sums.counts, self.sums.readings))
        return self._readings

    @property
    def normalisation(self) -> float:
        """What reference weather adds to a level, where the method normalises it."""
        return self.weather.total if self.weather else 0

    @property
    def has_figures(self) -> bool:
        return self.LWA is not None or self.LpA_emission is not None

    @property
    def K1A(self) -> float | None:
        source = self.levels["A"].source if "A" in self.levels and not self.from_bands else None
        return source.k1 if source else None

    @property
    def K2A(self) -> float | None:
        return self.levels["A"].k2 if "A" in self.levels and not self.from_bands else None

    @property
    def surface_LpA(self) -> float | None:
        """The A-weighted surface level that goes with LWA."""
        if not self.from_bands:
            return self.levels["A"].pressure if "A" in self.levels else None
        levels = self.each_level()
        bands = {x.channel: x.pressure for x in levels if x.channel != "A" and x.pressure is not None}
        return a_weighted(bands) if bands and len(bands) == len(self.plan.bands) else None

    @property
    def limited_LpA(self) -> float | None:
        """The level that a limit on LpA meets. One that the room has raised is no emission level."""
        if self.LpA_emission is None and self.plan.correction:
            return self.surface_LpA
        return self.LpA_emission

    def each_level(self) -> list[Level]:
        return [self.levels[channel] for channel in self.channels]

    def band_powers(self) -> dict[str, float]:
        return {
            level.channel: level.power
            for level in self.each_level()
            if level.channel != "A" and level.power is not None
        }

    def mean(self, channel: str, kind: str = "source", placement: int = 0) -> Mean | None:
        """The energy mean of a series, before and after the background correction."""
        index = self.plan.channels.index(channel)
        tally, noise = self.sums.of(kind, placement), self.sums.of(background_of(kind))
        if not tally.count:
            return None
        mean = Mean(decibels(tally.energy[index] / tally.count))
        if placement:
            mean.placement = placement
        if noise.count:
            mean.background = decibels(noise.energy[index] / noise.count)
            if self.rule.per_position:
                mean.corrected = decibels(tally.corrected[index] / tally.count)
            else:
                mean.k1 = self.rule.correction(mean.measured - mean.background)
                mean.corrected = mean.measured - mean.k1
        return mean

    def background_at(self, reading: "Reading", channel: str) -> tuple[float | None, float | None]:
        """The background that serves a reading, and the reading's own K1 if it has one."""
        backgrounds = self.sums.backgrounds(reading)
        if not backgrounds:
            return None, None
        background = backgrounds[self.plan.channels.index(channel)] / 100
        own = self.rule.per_position
        return background, self.rule.correction(reading.level(channel) - background) if own else None

    def earned(self, under: bool, exact: bool = True) -> bool | None:
        """What a level that is `under` a limit, or over it, may be called: a pass, a fail or neither.

        A pass needs a whole result. An upper bound cannot fail, nor can a level that is not `exact`.
        """
        if self.verdict == INVALID:
            return None
        if under:
            return None if self.findings.bar_pass or self.least else True
        return False if exact and self.verdict != UPPER_BOUND else None

    def compared(self, name: str, limit: float) -> Comparison:
        level = self.LWA if name.endswith("LWA") else self.limited_LpA
        if level is None:
            return Comparison(name, None, limit, None)
        level = rounded(level, self.decimals)
        return Comparison(name, level, limit, self.earned(tenths(level) <= tenths(limit)))
