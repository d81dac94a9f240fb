"""IEC 61260-1:2014, class 1: each band's mask, its effective bandwidth, and the sum of neighbours."""

import functools
import importlib
import itertools
import math
from collections.abc import Iterator

import numpy as np

from lwmeter.audio.equaliser import Floats
from lwmeter.audio.meter_engine import RATE
from lwmeter.audio.weighting import BANDS, midband
from meter.dsp import weighting
from tools.dsp import linear
from tools.dsp.conformance.rig import LOUDEST, NO_LIMIT, Check, Rig, heard, whole_blocks

G = 10**0.3
FRACTIONS = {"octave": 1, "third": 3}
# An octave's breakpoints as powers of G, with the least and the most attenuation.
_PASS = ((0, -0.4, 0.4), (1 / 8, -0.4, 0.5), (1 / 4, -0.4, 0.7), (3 / 8, -0.4, 1.4), (1 / 2, -0.4, 5.3))
_STOP = ((1 / 2, 1.2), (1, 16.6), (2, 40.5), (3, 60.0), (4, 70.0))
_HAIR = 1e-6  # "just inside" and "just outside" an edge
_LEVEL = LOUDEST - 1
_RINGING = 50  # cycles of its midband, after which a third-octave band has forgotten the last tone
_HIGHEST = 0.499 * RATE
# Fine enough for the narrowest alias, which is as wide as the 50 Hz band: 11 Hz.
SCAN = np.union1d(np.geomspace(2, _HIGHEST, 8000), np.arange(2, _HIGHEST, 0.5))


def breakpoint_ratio(power: float, bands: str) -> float:
    """The frequency re midband that corresponds to an octave's G ** power."""
    return float(1 + (G ** (0.5 / FRACTIONS[bands]) - 1) / (G**0.5 - 1) * (G**power - 1))


def mask(ratios: Floats, bands: str) -> tuple[Floats, Floats]:
    """The least and the most attenuation at frequencies re midband."""
    distance = np.abs(np.log(ratios))

    def limit(table: tuple[tuple[float, ...], ...], column: int) -> Floats:
        corners = [math.log(breakpoint_ratio(row[0], bands)) for row in table]
        return np.asarray(np.interp(distance, corners, [row[column] for row in table]))

    inside = distance <= math.log(breakpoint_ratio(0.5, bands))
    return np.where(inside, limit(_PASS, 1), limit(_STOP, 1)), np.where(inside, limit(_PASS, 2), NO_LIMIT)


def attenuations(bands: str, hz: Floats) -> Iterator[tuple[str, Floats]]:
    """Of each band with no equaliser, computed from the firmware's tables. Aliases are included."""
    z = linear.delay(hz)
    inputs = linear.bank_inputs(weighting.sections(0)[0], z)
    for octave, stage in enumerate(importlib.import_module(f"meter.dsp.{bands}_bands").STAGES):
        for name, gain, sections in stage:
            output = linear.band(inputs[octave], sections, z ** (1 << octave))[-1]
            # The table's gain is re Z, which squares its samples less 7 bits.
            ratio = np.abs(output) / (linear.FULL_SCALE / 128)
            yield name, -20 * np.log10(ratio + 1e-15) - gain - weighting.z_droop(0, int(name))


@functools.cache
def tightest_tones(bands: str) -> dict[str, Floats]:
    """For each band, the frequency in each octave of the spectrum at which its computed margin is least."""
    octaves = np.split(np.arange(len(SCAN)), np.searchsorted(SCAN, RATE / 2 ** np.arange(12, 1, -1)))
    tones = {}
    for name, attenuation in attenuations(bands, SCAN):
        least, most = mask(SCAN / midband(name), bands)
        margin = np.minimum(attenuation - least, most - attenuation)
        tones[name] = SCAN[[indices[np.argmin(margin[indices])] for indices in octaves]]
    return tones


def masks(bands: str, microphone: str) -> Iterator[Check]:
    """Tones at every breakpoint, and at each octave's tightest frequency, which takes in the aliases."""
    ratios = [breakpoint_ratio(row[0], bands) * (1 - _HAIR) for row in _PASS]
    ratios += [breakpoint_ratio(row[0], bands) * (1 + _HAIR) for row in _STOP]
    breakpoints = np.array(ratios + [1 / ratio for ratio in ratios[1:]])
    with Rig(bands, microphone) as rig:
        for name, tightest in tightest_tones(bands).items():
            middle = midband(name)
            tones = np.union1d(middle * breakpoints, tightest)
            tones = tones[tones < _HIGHEST]
            for hz, least, most in zip(tones, *mask(tones / middle, bands), strict=True):
                level = _LEVEL - max(0, rig.sensitivity(hz))
                levels = rig.tone(hz, level, settling=_RINGING / middle, seconds=_RINGING / middle)
                test = "pass band" if most < NO_LIMIT else "stop band"
                yield Check(test, name, hz, level - heard(levels.leq[name]), least, most)


def effective_bandwidths(bands: str, microphone: str) -> Iterator[Check]:
    """By an exponential sweep, of which an ideal band takes the share that its width has of the whole."""
    start, seconds = 5.0, 40
    growth = math.log(_HIGHEST / start)
    with Rig(bands, microphone) as rig:
        hz = start * np.exp(growth * np.arange(whole_blocks(seconds)) / whole_blocks(seconds))
        amplitude = 10 ** ((100 - LOUDEST + rig.response(hz)) / 20)
        levels = rig.play(amplitude * np.sin(2 * np.pi * np.cumsum(hz) / RATE))
    ideal = 100 + 10 * math.log10(math.log(G) / FRACTIONS[bands] / growth)
    for name in BANDS[bands]:
        yield Check("effective bandwidth", name, midband(name), heard(levels.leq[name]) - ideal, -0.4, 0.4)


def summation(bands: str, microphone: str) -> Iterator[Check]:
    """A tone between two midbands, against the sum of those two bands alone and of all bands."""
    with Rig(bands, microphone) as rig:
        for lower, upper in itertools.pairwise(BANDS[bands]):
            for hz in np.geomspace(midband(lower), midband(upper), 13):
                levels = rig.tone(hz, 100, settling=_RINGING / hz, seconds=_RINGING / hz)
                for names in ((lower, upper), BANDS[bands]):
                    total = 10 * math.log10(sum(10 ** (heard(levels.leq[name]) / 10) for name in names))
                    yield Check("summation", f"{names[0]} to {names[-1]}", hz, total - 100, -0.8, 0.8)
