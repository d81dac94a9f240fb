"""The reduction that a receiver needs in each octave (Table C.1; C.1.3, C.2.3 and C.3.2)."""

from dataclasses import dataclass

import numpy as np

from lwmeter.substation.assessment.receiver_levels import Outcome, Verdict
from lwmeter.substation.model import annex_d, spectra
from lwmeter.substation.model.spectra import Array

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


@dataclass(frozen=True, eq=False)
class Need:
    verdict: Verdict
    bands: Array  # the station's contribution over the verdict's period, as energies

    @classmethod
    def of(cls, outcome: Outcome) -> "Need":
        """At the point and in the period with the least margin."""
        verdict = outcome.decisive
        return cls(verdict, outcome.bands(verdict.point, verdict.period))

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

    def met_by(self) -> dict[str, list[annex_d.Entry]]:
        """Annex D's entries, for each family of which something is needed."""
        wanted = {**dict.fromkeys(annex_d.INSULATING, self.insulation), "silencers": self.reduction}
        return {family: annex_d.meeting(family, need) for family, need in wanted.items() if need.any()}
