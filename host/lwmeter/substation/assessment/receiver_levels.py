"""What the station does at each receiver, against the limits (B.21, B.22; GB 12348 and GB 3096)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lwcore.acoustics.levels import rounded, tenths
from lwcore.standards.gb12348 import zones
from lwmeter.errors import UserError
from lwmeter.readers.problems import choices, quoted
from lwmeter.substation.model import spectra
from lwmeter.substation.model.site import HOURS, Note, Receiver, Site, Source
from lwmeter.substation.model.spectra import A_WEIGHTS, Array
from lwmeter.substation.propagation.attenuation import Arrival, Progress, Propagation

MOST_WORKINGS = 20_000  # each takes some kilobytes in a report or in JSON


@dataclass(frozen=True)
class Verdict:
    """One point in one period. A level is None where nothing sounds."""

    receiver: Receiver
    period: str
    point: int
    energy: float  # of the station's contribution, A-weighted and averaged over the period

    @property
    def contribution(self) -> float | None:
        return spectra.level(self.energy)

    @property
    def background(self) -> float | None:
        return self.receiver.background.get(self.period)

    @property
    def level(self) -> float | None:
        return spectra.level(self.energy + self._background_energy)

    @property
    def increase(self) -> float | None:
        """By how much the station raises the background. None if that is not known."""
        return None if self.background is None or self.level is None else self.level - self.background

    @property
    def limit(self) -> int:
        return zones.limit(self.receiver.zone, self.period)

    @property
    def judged(self) -> float | None:
        """A boundary is judged on the station's own noise, a building on all that reaches it."""
        return self.level if self.receiver.kind == "building" else self.contribution

    @property
    def margin(self) -> float | None:
        """Under the limit; negative if over."""
        return None if self.judged is None else self.limit - self.judged

    @property
    def shown_margin(self) -> float | None:
        """From the level as it is shown, so that a table adds up."""
        return None if self.judged is None else self.limit - rounded(self.judged, 1)

    @property
    def passes(self) -> bool:
        return self.judged is None or tenths(self.judged) <= tenths(self.limit)

    @property
    def allowed(self) -> float | None:
        """The contribution that just meets the limit. None if the background leaves no room for any."""
        taken = self._background_energy if self.receiver.kind == "building" else 0
        return spectra.level(float(spectra.energy(self.limit)) - taken)

    @property
    def _background_energy(self) -> float:
        return 0 if self.background is None else float(spectra.energy(self.background))


def _severity(verdict: Verdict) -> float:
    """Sorts the verdict with the least margin last."""
    return -np.inf if verdict.margin is None else -verdict.margin


@dataclass(frozen=True, eq=False)
class Share:
    """What one source brings to one point."""

    source: Source
    transfer: Array  # by octave

    @property
    def bands(self) -> Array:
        return self.source.power * self.transfer

    def average(self, period: str) -> Array:
        return self.source.average[period] * self.transfer

    def percent_of(self, verdict: Verdict) -> float:
        """Of the station's A-weighted energy there."""
        return 100 * float(A_WEIGHTS @ self.average(verdict.period)) / verdict.energy if verdict.energy else 0


class Reflection(NamedTuple):
    """The part of a share that comes by one row of walls and facades."""

    surfaces: tuple[str, ...]
    bands: Array


class Outcome:
    """One receiver."""

    def __init__(self, receiver: Receiver, sources: list[Source], transfers: Array) -> None:
        """`transfers` is sources × octaves × points."""
        self.receiver = receiver
        self._sources, self._transfers = sources, transfers
        self._energies = {
            period: np.einsum(
                "sb,sbp->p", [source.average[period] * A_WEIGHTS for source in sources], transfers
            )
            for period in HOURS
        }
        self.worst = {
            period: self.verdict(period, int(np.argmax(energies)))
            for period, energies in self._energies.items()
        }
        self.decisive = max(self.worst.values(), key=_severity)

    @property
    def passes(self) -> bool:
        return self.decisive.passes

    def verdict(self, period: str, point: int) -> Verdict:
        return Verdict(self.receiver, period, point, float(self._energies[period][point]))

    def by_floor(self) -> list[Verdict]:
        return [self.verdict(period, floor) for floor in range(self.receiver.floors) for period in HOURS]

    def ranking(self, verdict: Verdict) -> list[Share]:
        """The sources at the verdict's point, the loudest in its period first."""
        return sorted(self._shares(verdict.point), key=lambda share: -share.percent_of(verdict))

    def bands(self, point: int, period: str | None = None) -> Array:
        """The contribution by octave: over a period, or else with every source running."""
        parts = [share.average(period) if period else share.bands for share in self._shares(point)]
        return np.asarray(np.sum(parts, axis=0))

    def _shares(self, point: int) -> list[Share]:
        return list(map(Share, self._sources, self._transfers[:, :, point]))


class Prediction:
    def __init__(
        self, site: Site, receivers: list[Receiver] | None = None, progress: Progress | None = None
    ) -> None:
        """At all of the site's receivers, unless some are given."""
        receivers = receivers or site.all_receivers()
        if not receivers:
            raise UserError(f"{site.path}: has nothing to judge. Add a [[receiver]] or the [boundary].")
        self.site = site
        self._propagation = Propagation(site)
        self._arrivals: dict[bytes, dict[Source, Arrival]] = {}  # at the last point that was asked for
        points = np.hstack([receiver.points for receiver in receivers])
        transfers = self._propagation.transfers(points, progress)
        ends = np.cumsum([receiver.points.shape[1] for receiver in receivers])
        parts = np.split(transfers, ends[:-1], axis=2)
        self.outcomes = [Outcome(one, site.sources, part) for one, part in zip(receivers, parts, strict=True)]

    @property
    def passes(self) -> bool:
        return self.decisive.passes

    @cached_property
    def decisive(self) -> Outcome:
        """The receiver with the least margin."""
        return _worst(self.outcomes)

    @property
    def boundary(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.receiver.side]

    @property
    def worst_side(self) -> Outcome:
        return _worst(self.boundary)

    def terms(self, share: Share, verdict: Verdict) -> dict[str, Array]:
        return self._arrival(share, verdict).terms

    def reflections(self, share: Share, verdict: Verdict) -> list[Reflection]:
        """The loudest first."""
        ways = self._arrival(share, verdict).reflections
        found = [Reflection(surfaces, share.source.power * transfer) for surfaces, transfer in ways]
        return sorted((one for one in found if one.bands.any()), key=lambda one: -(A_WEIGHTS @ one.bands))

    def _arrival(self, share: Share, verdict: Verdict) -> Arrival:
        workings = len(self.site.sources) * len(self.outcomes)
        if workings > MOST_WORKINGS:
            raise UserError(
                f"{self.site.path}: has {workings:,} pairs of a source and a receiver, and their terms "
                f"can be listed for {MOST_WORKINGS:,}. Ask for one --receiver at a time, or take fewer."
            )
        point, arrivals = verdict.receiver.points[:, verdict.point], self._arrivals
        if point.tobytes() not in arrivals:
            each = zip(self.site.sources, self._propagation.arrivals(point), strict=True)
            arrivals = self._arrivals = {point.tobytes(): dict(each)}
        return arrivals[point.tobytes()][share.source]

    def weighted_terms(self, share: Share, verdict: Verdict) -> dict[str, float]:
        """What each term does to the source's A-level."""
        spectrum, terms = share.source.power, {}
        for name, term in self.terms(share, verdict).items():
            sign = 1 if name == "Dc" else -1
            after = spectrum * spectra.energy(sign * term)
            terms[name] = sign * float(
                spectra.decibels(A_WEIGHTS @ after) - spectra.decibels(A_WEIGHTS @ spectrum)
            )
            spectrum = after
        return terms

    def notes(self) -> Iterator[Note]:
        yield from self.site.notes
        planned = dict.fromkeys(barrier.name for barrier in self.site.barriers if not barrier.height)
        yield from (Note("planned", name) for name in planned)
        for outcome in self.outcomes:
            for period, verdict in outcome.worst.items():
                if verdict.allowed is None:
                    yield Note(f"background-over-{period}", outcome.receiver.name)
            if outcome.receiver.kind == "building" and len(outcome.receiver.background) < len(HOURS):
                yield Note("no-background", outcome.receiver.name)


def _worst(outcomes: list[Outcome]) -> Outcome:
    return max(outcomes, key=lambda outcome: _severity(outcome.decisive))


def predict(site: Site, only: str | None = None, progress: Progress | None = None) -> Prediction:
    """At every receiver, or at `only` the one of this name."""
    if only is None:
        return Prediction(site, progress=progress)
    receivers = site.all_receivers()
    chosen = [receiver for receiver in receivers if receiver.name == only]
    if receivers and not chosen:
        advice = choices(only, [receiver.name for receiver in receivers])
        raise UserError(f"{site.path}: has no receiver {quoted(only)}. {advice}")
    return Prediction(site, chosen, progress)


class Change(NamedTuple):
    before: Verdict
    after: Verdict

    @property
    def difference(self) -> float | None:
        """Of the levels as they are shown."""
        before, after = self.before.judged, self.after.judged
        return None if before is None or after is None else rounded(after, 1) - rounded(before, 1)


def changes(before: Prediction, after: Prediction) -> list[Change]:
    """For each receiver that both have, and each period: its worst point then and now."""
    earlier = {outcome.receiver.name: outcome for outcome in before.outcomes}
    shared = [outcome for outcome in after.outcomes if outcome.receiver.name in earlier]
    if not shared:
        raise UserError(f"{before.site.path} and {after.site.path} have no receiver in common.")
    return [
        Change(earlier[one.receiver.name].worst[period], one.worst[period])
        for one in shared
        for period in HOURS
    ]
