"""Copies an integration out of a chain's memory and back, in a third of the room that it has there.

`table` is from `Chain.integrals`. Each number keeps its top 24 bits, which is right to 0.000001 dB, above
7 bits that say how far they are shifted.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr16, ptr32

_LIMB_BITS = const(22)
_TOP_BIT = const(1 << 23)


@micropython.viper
def save(slot: object, table: object, count: int, words: object) -> int:
    mark = ptr32(slot)
    places = ptr16(table)
    memory = ptr32(words)
    for index in range(count):
        first = places[2 * index]
        at = first + places[2 * index + 1] - 1
        value = memory[at]
        shift = (at - first) * _LIMB_BITS
        while at > first:
            at -= 1
            limb = memory[at]
            bit = _LIMB_BITS
            if not value:
                value = limb
                shift -= bit
                bit = 0
            while bit and value < _TOP_BIT:
                bit -= 1
                shift -= 1
                value = value << 1 | limb >> bit & 1
        while value >= 2 * _TOP_BIT:
            value >>= 1
            shift += 1
        mark[index] = value << 7 | shift
    return 0


@micropython.viper
def restore(slot: object, table: object, count: int, words: object) -> int:
    mark = ptr32(slot)
    places = ptr16(table)
    memory = ptr32(words)
    for index in range(count):
        at = places[2 * index]
        last = at + places[2 * index + 1] - 1
        value = mark[index] >> 7
        shift = mark[index] & 127
        while at <= last:
            limb = 0
            if shift < 0:
                if shift > -24:
                    limb = value >> (0 - shift)
            elif shift < _LIMB_BITS:
                limb = value << shift
            memory[at] = limb if at == last else limb & 0x3FFFFF
            shift -= _LIMB_BITS
            at += 1
    return 0
