"""Prominent tones, by the survey method of ISO 1996-2: a third-octave that stands above both neighbours.

Finding none does not show that there is none. A tone on the edge between two bands raises both, and the
lowest and the highest band have only one neighbour.
"""

from lwcore.acoustics.bands import THIRDS
from lwcore.acoustics.levels import tenths

# The least step to both neighbours in dB, and the highest band in Hz for which it holds.
_STEPS = ((15, 125), (8, 400), (5, 10000))


def least_step(band: str) -> int:
    return next(step for step, highest in _STEPS if int(band) <= highest)


def prominent(spectrum: dict[str, float]) -> list[tuple[str, float]]:
    """Each tone's band, and its step in dB to the louder neighbour; the furthest over its limit first.

    `spectrum` has unweighted Leq by band. Other channels are passed over, and octaves show no tone.
    """
    found = []
    for index in range(1, len(THIRDS) - 1):
        below, band, above = THIRDS[index - 1 : index + 2]
        if below in spectrum and band in spectrum and above in spectrum:
            step = spectrum[band] - max(spectrum[below], spectrum[above])
            over = tenths(step) - 10 * least_step(band)
            if over >= 0:
                found.append((-over, index, step))
    return [(THIRDS[index], step) for _, index, step in sorted(found)]
