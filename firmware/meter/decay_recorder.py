"""Keeps every band's level over the last seconds, until a decay has come and gone.

Two rings run all the time, so nothing is lost before the trigger fires. The fine one has a row for each
block, and stops half a second after the fall. The coarse one has a row for each eight, and runs to the end:

    coarse . . . . . . . . |fine ..... clap ... fall .....| . . . . . . . . coarse
"""

from array import array
from math import ldexp

from lwcore.acoustics.reverberation.trigger import LISTENING, OVER, Trigger
from meter.dsp.envelope import clear, encode, gather

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lwcore.acoustics.reverberation.envelope import Envelope
    from meter.dsp.chain import Chain

_FINE, _COARSE = 112, 152  # rows: 1.2 s and 13 s
_EIGHT = 8
_FIFTHS = (1.0, 1.148698, 1.319508, 1.515717, 1.741101)  # of a doubling


class DecayRecorder:
    """It outlives its chain, so that the filters can leave the heap before the decay is worked out."""

    def __init__(self) -> None:
        self.trigger = Trigger()
        self.too_faint = False
        """Whether a sound has come and gone that was too faint to be a decay."""
        self._chain: Any = None
        self._channels: tuple[str, ...] = ()
        self._fine = self._coarse = self._a_level = bytearray(1)
        self._edges: array[int] | None = None

    def start(self, chain: "Chain") -> None:
        """Afresh, each time."""
        self._chain = chain
        if not self._channels:
            self._channels = chain.channels
            self._width = width = len(chain.channels)
            self._fine, self._coarse = bytearray(_FINE * width), bytearray(_COARSE * width)
            self._sums = array("i", range(len(chain.energies)))
        self.trigger = Trigger()
        self._fine_end = 0
        clear(self._sums, len(self._sums))
        chain.listener = self._note

    def stop(self) -> None:
        if self._chain:
            self._chain.listener = None
        self._chain = None

    def envelope(self, channel: str) -> "Envelope":
        """Once the trigger is OVER."""
        from lwcore.acoustics.reverberation.envelope import Envelope

        edges = self._edges = self._edges or self._find_edges()
        return Envelope(edges, self._energies(edges, self._channels.index(channel)))

    def _note(self) -> None:
        energies, width, step = self._chain.energies, self._width, self.trigger.steps
        gather(energies, self._sums, len(energies))
        if step % _EIGHT == _EIGHT - 1:
            encode(self._sums, self._coarse, step // _EIGHT % _COARSE * width, width)
            clear(self._sums, len(energies))
        if self.trigger.state == LISTENING or (step == self._fine_end and step % _EIGHT):
            encode(energies, self._fine, step % _FINE * width, width)
            self._fine_end = step + 1
        encode(energies, self._a_level, 0, 1)
        if self.trigger.feed(self._a_level[0] * 3 // 5) == OVER:
            self._finish()

    def _finish(self) -> None:
        if self.trigger.deep:
            self.stop()
        else:
            self.too_faint = True
            self.start(self._chain)
            self._note()  # this block may have ended the faint sound by being the clap

    def _find_edges(self) -> "array[int]":
        step = max(0, self.trigger.steps // _EIGHT - _COARSE, (self.trigger.onset - 1) // _EIGHT) * _EIGHT
        edges = array("i")
        while step <= self.trigger.end:
            edges.append(step)
            step += 1 if self._fine_end - _FINE <= step - step % _EIGHT and step < self._fine_end else _EIGHT
        return edges

    def _energies(self, edges: "array[int]", column: int) -> "Iterator[float]":
        """From the last bin. A coarse row holds the mean of eight blocks: three doublings under the sum."""
        width = self._width
        for n in range(len(edges) - 2, -1, -1):
            step = edges[n]
            if edges[n + 1] == step + 1:
                level = self._fine[step % _FINE * width + column]
            else:
                level = self._coarse[step // _EIGHT % _COARSE * width + column] + 3 * 5
            yield ldexp(_FIFTHS[level % 5], level // 5)
