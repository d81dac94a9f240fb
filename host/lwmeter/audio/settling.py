"""The sound that a meter is taken to have heard before a recording began."""

import numpy as np

from lwmeter.audio.sources import Samples

OPENING_SECONDS = 4
_STRETCHES = 4
_SEAM_FRAMES = 256
_SEAM_SECONDS = 0.1  # searched for a seam: a period of the lowest sound
_OCTAVE_EDGES = 1000 * 2 ** (np.arange(-5, 6) - 0.5)
_UNHEARD = 1e-6  # of a stretch's energy: an octave with less holds only leakage
_SAME = 0.5  # dB


def loop(opening: Samples, rate: int) -> Samples:
    """A stretch of the `opening` to play over and over, so that filters and time weightings settle.

    It is the first quarter, unless another is quieter in some octave: an event must not be heard twice.
    It is cut where the waveform best matches the recording's start, so that a tone runs on with no click.
    """
    length = len(opening) // _STRETCHES
    first = length * _quietest(opening[: _STRETCHES * length].reshape(_STRETCHES, length), rate)
    reach = min(round(_SEAM_SECONDS * rate), length // 3)
    start = first + _seam(opening, first, reach) if first else 0
    last = first + length - reach - _SEAM_FRAMES
    return opening[start : last + _seam(opening, last, reach)]


def _quietest(stretches: Samples, rate: int) -> int:
    length = stretches.shape[1]
    octave = np.searchsorted(_OCTAVE_EDGES, np.fft.rfftfreq(length, 1 / rate)[1:])
    energies = np.array([np.bincount(octave, np.abs(np.fft.rfft(each)[1:]) ** 2) for each in stretches])
    levels = 10 * np.log10(energies + _UNHEARD * energies.sum(axis=1).min() + 1e-30)
    # Noise of n spectral lines scatters by 4.3 dB / √n, and the quietest of four lies under the mean.
    chance = 4 * 4.3 / np.sqrt(np.maximum(np.bincount(octave), 1))
    excess = (levels - levels.min(axis=0) - chance).max(axis=1)
    return int(np.maximum(excess, _SAME).argmin())


def _seam(opening: Samples, first: int, reach: int) -> int:
    """How far after `first` the waveform is most like its own beginning."""
    seams = np.lib.stride_tricks.sliding_window_view(
        opening[first : first + reach + _SEAM_FRAMES], _SEAM_FRAMES
    )
    return int(np.square(seams - opening[:_SEAM_FRAMES]).sum(axis=1).argmin())
