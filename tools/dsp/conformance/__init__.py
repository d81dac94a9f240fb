"""Drives the fixed-point chain through the class 1 tables. Each suite yields `Check`s.

The signals go to the firmware's own chain on MicroPython, whose kernels are bit-exact with the boards'.
The microphone is taken to follow its nominal curve. Nothing here tests a real one, so no result gives
the instrument a class.
"""

from collections.abc import Callable, Iterator
from functools import partial

from lwmeter.audio.equaliser import DATA_SHEETS
from lwmeter.audio.weighting import BANDS
from tools.dsp.conformance import iec61260, iec61672
from tools.dsp.conformance.rig import Check

MICROPHONES = ("none", *DATA_SHEETS)

Suite = Callable[[], Iterator[Check]]


def suites() -> dict[tuple[str, ...], Suite]:
    """By the suite's name and arguments."""
    plain = (iec61672.at_1_khz, iec61672.tonebursts, iec61672.decay, iec61672.c_peak, iec61672.overload)
    by_microphone = (iec61672.weightings, iec61672.own_noise)
    by_bands = (iec61672.linearity, iec61260.masks, iec61260.effective_bandwidths, iec61260.summation)
    found: dict[tuple[str, ...], Suite] = {(suite.__name__,): suite for suite in plain}
    for microphone in MICROPHONES:
        found |= {(suite.__name__, microphone): partial(suite, microphone) for suite in by_microphone}
        for bands in BANDS:
            found |= {
                (suite.__name__, bands, microphone): partial(suite, bands, microphone) for suite in by_bands
            }
    return found
