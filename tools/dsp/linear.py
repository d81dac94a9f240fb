"""The kernels of model.py without their rounding, as frequency responses.

A Node is the response of one value inside a kernel, and `z` is the delay of one sample at 48 kHz at the same
frequencies. Each function gives all of a kernel's values, its output last. A filter that runs after some
halvings is written at the full rate, with longer delays: its response then holds every alias.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lwmeter.audio.equaliser import RATE

Node = NDArray[np.complex128]

STAGES = 8
FULL_SCALE = 2.0**27  # of the sample buffers
BAND_INPUT = 2.0**-5  # what `band` makes of a sample before its first section


def delay(hz: ArrayLike) -> Node:
    return np.asarray(np.exp(-2j * np.pi * np.asarray(hz) / RATE))


def weigh(x: Node, section: Sequence[int], z: Node) -> list[Node]:
    zero, pole1, shift1, pole2, shift2 = section
    lifted = x * (1 - (1 - zero / (256 << shift1)) * z) / (1 - (1 - pole1 / (256 << shift1)) * z)
    y = lifted * (1 - z) / (1 - (1 - pole2 / (128 << shift2)) * z)
    rise, fall = x * zero / 256, lifted * pole1 / 256
    return [rise, fall, rise - fall, lifted - x, lifted, lifted - y, y * pole2 / 128, y]


def halve(x: Node, z: Node) -> list[Node]:
    """Here `z` is one sample at the higher rate."""
    nodes = []

    def all_pass(source: Node, coefficient: int) -> Node:
        y = source * (coefficient / 256 + z**2) / (1 + coefficient / 256 * z**2)
        nodes.extend([source - y * z**2, y - source * z**2, y])
        return y

    odd = all_pass(all_pass(x, 19), 178)
    even = all_pass(x * z, 76)
    return [*nodes, (odd + even) / 2]


def resonate(x: Node, section: Sequence[int], z: Node) -> list[Node]:
    """One section of `band`. Here `z` is one sample at the band's own rate."""
    gain, tune, damp = section
    fed = gain * x
    total = fed * (1 - z * z) / (1 - (1 + tune / 512) * z + (1 - damp / 512) * z * z)
    y = total / 512
    far = damp * y - total - fed
    return [fed, total, tune * y + far * z, tune * y + far * z + total, damp * y - total, far, y]


def bank_inputs(z_section: Sequence[int], z: Node) -> list[Node]:
    """Each stage's samples, from a full-scale input. The equaliser's FIR filter is left out."""
    inputs = [weigh(np.full(len(z), FULL_SCALE, complex), z_section, z)[-1]]
    for octave in range(STAGES - 1):
        inputs.append(halve(inputs[-1], z ** (1 << octave))[-1])
    return inputs


def band(samples: Node, sections: Sequence[Sequence[int]], z: Node) -> list[Node]:
    """Here `z` is one sample at the band's own rate."""
    nodes = [samples * BAND_INPUT]
    for section in sections:
        nodes += resonate(nodes[-1], section, z)
    return nodes
