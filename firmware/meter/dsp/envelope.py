"""Turns the chain's energies into levels of one byte, so that seconds of every band fit a few kilobytes.

A level is 5 log2 of an energy, in steps of 0.6 dB from no particular reference. A block at full scale has
an energy under 2**50, and the byte ends at 2**51.
"""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr8, ptr32

DECIBELS = 0.60206  # of a step


@micropython.viper
def gather(source: object, target: object, words: int) -> int:
    """Adds an eighth of each energy to its sum. What a limb loses by that goes to the one below."""
    energies = ptr32(source)
    sums = ptr32(target)
    for at in range(0, words, 3):
        sums[at] = sums[at] + (energies[at] >> 3) + ((energies[at + 1] & 7) << 19)
        sums[at + 1] = sums[at + 1] + (energies[at + 1] >> 3) + ((energies[at + 2] & 7) << 19)
        sums[at + 2] = sums[at + 2] + (energies[at + 2] >> 3)
    return 0


@micropython.viper
def encode(source: object, target: object, first: int, count: int) -> int:
    """Writes `count` levels from `first`. An energy is three limbs of 22 bits, which may hold carries."""
    energies = ptr32(source)
    levels = ptr8(target)
    for channel in range(count):
        low = energies[3 * channel]
        middle = energies[3 * channel + 1] + (low >> 22)
        high = energies[3 * channel + 2] + (middle >> 22)
        # The energy becomes mantissa * 2**(level / 5), with a mantissa from 1 to 2 in Q7.
        level = 0
        mantissa = (low & 0x3FFFFF) << 7
        if high:
            level = 220
            mantissa = (high << 7) + ((middle & 0x3FFFFF) >> 15)
        elif middle:
            level = 110
            mantissa = (middle << 7) + ((low & 0x3FFFFF) >> 15)
        while mantissa >= 4096:
            mantissa >>= 4
            level += 20
        while mantissa >= 256:
            mantissa >>= 1
            level += 5
        edge = 137  # 2**0.1, and then 2**0.2 more each time
        while mantissa >= edge:
            edge = (edge * 294 + 128) >> 8
            level += 1
        if level > 255:
            level = 255
        levels[first + channel] = level
    return 0


@micropython.viper
def clear(target: object, words: int) -> int:
    sums = ptr32(target)
    for at in range(words):
        sums[at] = 0
    return 0
