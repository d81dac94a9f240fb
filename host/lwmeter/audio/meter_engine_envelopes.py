"""The listener behind `meter_engine.envelopes`. This is MicroPython: each block's levels, a byte each."""

import binascii

from meter.dsp.chain import Chain
from meter.dsp.envelope import DECIBELS, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Listener:
    def __init__(self, bands: str) -> None:
        self._chain = Chain(bands)
        self._row = bytearray(len(self._chain.channels))
        self._rows = bytearray()

    def process(self, block: "Any") -> None:
        self._chain.process(block)
        encode(self._chain.energies, self._row, 0, len(self._row))
        self._rows.extend(self._row)

    def take(self) -> str:
        rows, self._rows = self._rows, bytearray()
        return binascii.hexlify(rows).decode()

    def scale(self) -> "tuple[Any, float]":
        return self._chain.channels, DECIBELS
