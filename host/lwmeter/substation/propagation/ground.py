"""Agr. These are plain formulas, which the kernels compile and the reading of a site calls as they are."""

import math

from lwmeter.substation.model.spectra import Array

_PER_DECIBEL = -math.log(10) / 10
_MOSTLY_HARD, _MOSTLY_SOFT = 0.4, 0.6  # the ground factor


def by_mean_height(mean_height: float, distance: float, softness: float, iso: bool) -> float:
    """The factor for Formula B.8, which is also ISO 9613-2's alternative method.

    DL/T 1518 has it for ground that is mostly soft. It fades in, so that a metre of paving cannot cost 4 dB.
    """
    share = 1.0 if iso else min(max((softness - _MOSTLY_HARD) / (_MOSTLY_SOFT - _MOSTLY_HARD), 0.0), 1.0)
    loss = share * (4.8 - 2 * mean_height / distance * (17 + 300 / distance))
    return math.exp(_PER_DECIBEL * loss) if loss > 0 else 1.0


def by_regions(factors: Array, source: float, receiver: float, plan: float, softness: Array) -> None:
    """Fills in the factor of each octave by ISO 9613-2, Table 3.

    `source` and `receiver` are heights. `softness` has G in the source's, middle and receiver's regions.
    """
    middle = max(1 - 30 * (source + receiver) / plan, 0.0)
    flat = -1.5 * (2 - softness[0] - softness[2]) - 3 * middle * (1 - softness[1])
    a = b = c = d = 0.0  # the table's a' to d' less their 1.5, times G, at both ends
    for end in range(2):
        height, soft = (receiver, softness[2]) if end else (source, softness[0])
        if soft:
            near, far = soft * (1 - math.exp(-plan / 50)), soft * (1 - math.exp(-2.8e-6 * plan**2))
            low = math.exp(-0.09 * height**2)
            a += 3.0 * math.exp(-0.12 * (height - 5) ** 2) * near + 5.7 * low * far
            b += 8.6 * low * near
            c += 14.0 * math.exp(-0.46 * height**2) * near
            d += 5.0 * math.exp(-0.9 * height**2) * near
    factors[0] = math.exp(_PER_DECIBEL * (-3 - 3 * middle))
    factors[5] = factors[6] = factors[7] = high = math.exp(_PER_DECIBEL * flat)
    for band, dip in enumerate((a, b, c, d)):
        factors[band + 1] = high * math.exp(_PER_DECIBEL * dip) if dip else high
