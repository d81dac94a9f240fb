"""The reduction that a receiver needs in each octave (Table C.1; C.1.3, C.2.3, C.3.2), and how."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from lwmeter.substation.assessment.receiver_levels import Outcome, Prediction, Share
from lwmeter.substation.model import annex_d, spectra
from lwmeter.substation.model.spectra import A_WEIGHTS, Array

# Table C.1: by the A-weighted limit, the level allowed in each octave.
ALLOWED = {
    70: (87, 79, 72, 68, 65, 62, 61, 59),
    65: (83, 74, 68, 63, 60, 57, 55, 54),
    60: (79, 70, 63, 58, 55, 52, 50, 49),
    55: (75, 66, 59, 54, 50, 47, 45, 44),
    50: (71, 61, 54, 49, 45, 42, 40, 38),
    45: (67, 57, 49, 44, 40, 37, 35, 33),
    40: (63, 52, 45, 39, 35, 32, 30, 28),
}
_RESERVE = 5  # dB, of formula C.1
_LEFT_UNTREATED = 0.5  # of the energy that the limit allows, for the quieter sources together
_WORTH_LINING = 0.5  # dB

# By a source's kind (7.5.1, 8.3 to 8.5): each measure, with the family of Annex D that it is made of.
_SUITED = {
    "transformer": {"barrier": "", "enclosure": "walls"},
    "machine": {"barrier": "", "enclosure": "walls"},
    "fan": {"silencer": "silencers", "enclosure": "walls"},
    "wall": {"wall": "walls"},
    "door": {"door": "doors"},
    "window": {"window": "windows"},
    "vent": {"silencer": "silencers"},
    "opening": {"door": "doors", "window": "windows", "silencer": "silencers"},
}
# For a source whose kind the site does not give. A louvre is 百叶窗, so it comes before the window.
_NAMES = {
    "machine": {"fan": r"\bfans?\b|blower|exhaust|风机|风扇|风口"},
    "opening": {"vent": r"louv|vent|grille|百叶|风口|消声", "door": "door|gate|门", "window": "window|窗"},
}


@dataclass(frozen=True)
class Measure:
    """`entries` of `family` are enough, the most modest first. `gain` is the most that a lining gives."""

    code: str
    family: str = ""
    entries: list[annex_d.Entry] = field(default_factory=list)
    gain: float | None = None


@dataclass(frozen=True)
class Treatment:
    """Sources of one kind that must be made quieter, and the ways to choose from."""

    shares: list[Share]
    measures: list[Measure]


class Need:
    """At a receiver's point and in the period with the least margin."""

    def __init__(self, prediction: Prediction, outcome: Outcome) -> None:
        self._prediction, self._outcome = prediction, outcome
        self.verdict = outcome.decisive
        self.bands = outcome.bands(self.verdict.point, self.verdict.period)  # the station's, as energies
        self.treatments = self._treatments()

    @property
    def allowed(self) -> Array:
        return np.array(ALLOWED[self.verdict.limit], dtype=float)

    @property
    def reduction(self) -> Array:
        """Of a silencer or of absorption (C.2.3, C.3.2)."""
        return np.maximum(spectra.decibels(self.bands) - self.allowed, 0)

    @property
    def insulation(self) -> Array:
        """Of a wall, door, window or enclosure (formula C.1)."""
        return np.maximum(spectra.decibels(self.bands) - self.allowed + _RESERVE, 0)

    @property
    def weighted(self) -> float | None:
        """By how much the A-weighted contribution must fall. None if no reduction can be enough."""
        contribution, allowed = self.verdict.contribution, self.verdict.allowed
        if allowed is None:
            return None
        return 0 if contribution is None else max(contribution - allowed, 0)

    def rows(self) -> dict[str, list[float | None]]:
        """The working, by octave in dB."""
        return {
            "bands": list(map(spectra.level, self.bands)),
            "allowed": list(self.allowed),
            "reduction": list(self.reduction),
            "insulation": list(self.insulation),
        }

    def _treatments(self) -> list[Treatment]:
        """For the loudest sources: as few as leave the others well under the limit."""
        if self.verdict.allowed is None or not (self.weighted or self.reduction.any()):
            return []
        allowed = float(spectra.energy(self.verdict.allowed))
        kinds: dict[tuple[str, str], list[Share]] = {}
        rest = self.verdict.energy
        for share in self._outcome.ranking(self.verdict):
            if kinds and rest <= _LEFT_UNTREATED * allowed:
                break
            kinds.setdefault((_kind_of(share), share.source.room), []).append(share)
            rest -= float(A_WEIGHTS @ share.average(self.verdict.period))
        passing = min((allowed - rest) / (self.verdict.energy - rest), 1)
        return [
            Treatment(shares, self._measures(kind, shares, passing)) for (kind, _), shares in kinds.items()
        ]

    def _measures(self, kind: str, shares: list[Share], passing: float) -> list[Measure]:
        """`passing` is the share of their A-weighted energy that may still arrive."""
        measures = [
            Measure(code, family, self._enough(family, shares, passing) if family else [])
            for code, family in _SUITED[kind].items()
        ]
        if shares[0].source.room:
            return [*measures, Measure("absorption")]
        reflected = sum(map(self._reflected, shares))
        gain = -10 * math.log10(max(1 - reflected / self.verdict.energy, 1e-3))
        return measures + [Measure("lining", gain=gain)] * (gain >= _WORTH_LINING)

    def _reflected(self, share: Share) -> float:
        """The A-weighted energy that comes by way of a wall."""
        direct = spectra.energy(self._prediction.terms(share, self.verdict)["Arefl"])
        return float(A_WEIGHTS @ (share.average(self.verdict.period) * (1 - direct)))

    def _enough(self, family: str, shares: list[Share], passing: float) -> list[annex_d.Entry]:
        """An entry takes the place of what is fitted, so it must give that and the need on top of it."""
        fitted = np.max([one.source.fitted for one in shares], axis=0)
        need = self.reduction if family == "silencers" else self.insulation
        arriving = A_WEIGHTS * np.sum([one.average(self.verdict.period) for one in shares], axis=0)
        return [
            entry
            for entry in annex_d.meeting(family, np.where(need > 0, need + fitted, 0))
            if arriving @ spectra.energy(fitted - entry.bands) <= passing * arriving.sum()
        ]

    def met_by(self) -> dict[str, list[annex_d.Entry]]:
        """By family, the entries for the loudest source that the family suits. None if it suits no source."""
        wanted = {**dict.fromkeys(annex_d.INSULATING, self.insulation), "silencers": self.reduction}
        offered = {
            one.family: one.entries for each in self.treatments[::-1] for one in each.measures if one.family
        }
        return {
            family: offered.get(family, [])
            for family, need in wanted.items()
            if need.any() or family in offered
        }


def _kind_of(share: Share) -> str:
    source = share.source
    name = source.name.removeprefix(f"{source.room}: ").casefold()
    by_name = _NAMES.get(source.kind, {}).items()
    return next((kind for kind, pattern in by_name if re.search(pattern, name)), source.kind)
