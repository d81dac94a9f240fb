"""Abar from a path's detours, by either model. Each sets the factor for Abar, and may change that for Agr."""

import math

import numpy as np

from lwmeter.substation.model.spectra import NOMINAL_HZ, SPEED_OF_SOUND
from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.records import BANDS, GROUND, HAIR, SCREENING, Record

WAVES = NOMINAL_HZ / SPEED_OF_SOUND  # 1/λ
ISO_WAVES = 1000 * 2.0 ** np.arange(-4, 4) / SPEED_OF_SOUND  # ISO/TR 17534-3 works with 62.5 Hz, not 63

_THIN_CAP, _THICK_CAP = 10**-2.0, 10**-2.5  # 20 dB and 25 dB
_THICK = 0.11  # m between the first edge and the last; walls that are joined have one


@kernel
def by_annex_b(work: Record) -> None:
    """Formulas B.9 to B.11, with N = 2δ/λ. The greater of Abar and Agr holds."""
    cap = _THICK_CAP if work.between[0] > _THICK else _THIN_CAP
    to_top, to_left, to_right = 40 * work.detour[0], 40 * work.detour[1], 40 * work.detour[2]
    by_left, by_right, ground = work.weight[1], work.weight[2], work.factors[GROUND, 0]
    for band in range(BANDS):
        top, left, right = 3 + to_top * WAVES[band], 3 + to_left * WAVES[band], 3 + to_right * WAVES[band]
        passing = max((left * right + top * (by_left * right + by_right * left)) / (top * left * right), cap)
        work.factors[SCREENING, band] = passing if passing < ground else 1.0
        work.factors[GROUND, band] = 1.0 if passing < ground else ground


@kernel
def by_iso(work: Record, straights: float, direct: float, width: float) -> None:
    """ISO 9613-2, 7.4, with ISO/TR 17534-3, 5.3 to 5.6.

    `straights` is dss · dsr. An object screens only the octaves whose wavelength is less than its `width`.
    The others are left to the walls under the line of sight, whose detour is negative.
    """
    detour = work.detour[0]
    downwind = math.exp(-math.sqrt(straights * direct / (2 * detour)) / 2000) if detour > 1e-12 else 1.0
    cap = _THICK_CAP if work.between[0] > _THICK else _THIN_CAP
    for band in range(BANDS):
        waves = ISO_WAVES[band]
        if not is_wide(width, band):
            top = _passing(direct - work.under[band], 0.0, waves)
            work.factors[SCREENING, band] = min(top / min(work.factors[GROUND, band], 1.0), 1.0)
            continue
        top = max(_passing(detour * downwind, work.between[0], waves), cap)
        passing = min(top / min(work.factors[GROUND, band], 1.0), 1.0)
        passing += work.weight[1] * _passing(work.detour[1], work.between[1], waves)
        passing += work.weight[2] * _passing(work.detour[2], work.between[2], waves)
        work.factors[SCREENING, band] = min(passing, 1.0)


@kernel
def is_wide(width: float, band: int) -> bool:
    return (width - HAIR) * ISO_WAVES[band] > 1


@kernel
def _passing(detour: float, between: float, waves: float) -> float:
    """Equations 14 and 15, with C2 = 20."""
    thickness = (between * waves / 5) ** 2
    return 1 / max(3 + 20 * waves * detour * (thickness + 1) / (thickness / 3 + 1), 1.0)
