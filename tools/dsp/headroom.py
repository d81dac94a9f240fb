"""The most that any input can make of a value in the filters.

A linear filter's output never exceeds its input's range times the sum of its impulse response's
magnitudes, and one input reaches that bound. Nodes here are those of linear.py, at the frequencies of Z.
"""

import numpy as np
from numpy.typing import NDArray

from lwmeter.audio.equaliser import RATE
from tools.dsp.linear import Node, delay

WORD = 2.0**31
_LENGTH = 1 << 15  # 0.68 s: thirteen time constants of Z's lowest fixed pole
# From a hair above DC, where a shelf with no zero and no pole is 0 / 0.
Z = delay(np.maximum(np.fft.rfftfreq(_LENGTH, 1 / RATE), 1e-5))


def reach(*nodes: Node) -> float:
    """The largest fraction of a signed word that any of the nodes can fill."""
    return max(float(np.abs(np.fft.irfft(node)).sum()) for node in nodes) / WORD


def worst_input(node: Node) -> NDArray[np.float64]:
    """The samples, each 1 or -1, after the last of which the node is at its reach."""
    return np.where(np.fft.irfft(node)[::-1] < 0, -1.0, 1.0)
