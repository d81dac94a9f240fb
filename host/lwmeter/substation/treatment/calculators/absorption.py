"""Absorption in a room (C.3)."""

import numpy as np

from lwcore.acoustics.bands import OCTAVES
from lwmeter.substation.model.spectra import Array, decibels, energy
from lwmeter.substation.treatment.calculators.worksheet import Worksheet

_MOST = 0.5  # the mean absorption up to which formula C.13 holds


def for_reduction(before: Array, reduction: Array) -> Worksheet:
    """Formula C.13: the mean absorption that lowers the level by `reduction`."""
    return _sheet(before, before * energy(reduction))


def for_mean(before: Array, after: Array) -> Worksheet:
    """Table C.3."""
    return _sheet(before, after)


def for_lining(before: Array, lining: Array, share: float) -> Worksheet:
    """With `share` of the room's surface covered."""
    return _sheet(before, before + share * (lining - before))


def _sheet(before: Array, after: Array) -> Worksheet:
    sheet = Worksheet("Room absorption")
    sheet.row("before", "Mean absorption before", before, 2)
    sheet.row("after", "Mean absorption after", after, 2)
    sheet.row("reduction", "Reduction (C.13)", decibels(after / before))
    rounded = np.round(after, 2)
    sheet.outside = [band for band, mean in zip(OCTAVES, rounded, strict=True) if mean > _MOST]
    sheet.limits.append(f"C.13 holds in the reverberant field, and up to a mean absorption of {_MOST}.")
    sheet.rule("C.3.3", bool(rounded.max() <= 1), "No lining gives a mean absorption above 1.")
    return sheet
