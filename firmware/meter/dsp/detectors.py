"""Integrates and time-weights energies, in viper on every board. tools/dsp/model.py defines the kernels.

Energies need up to 90 bits, so they are kept as limbs of 22 bits, least first. A limb times 174 still
fits a word, nothing is rounded, and an 8-hour Leq takes in its last block as exactly as its first.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr32, uint

_LIMB = const(0x3FFFFF)
# 1 - exp(-step / tau) in Q14. A step is 512 frames for S and 64 for F, which is the same fraction of each.
_DECAY = const(174)


@micropython.viper
def tally(first: int, count: int, memory: ptr32) -> int:
    pad = int(uint(-1) >> 31 >> 1) & 32
    total = ptr32(int(memory) + first * 4)
    while count:
        run = ptr32(int(memory) + total[0] * 4)
        block = ptr32(int(memory) + total[1] * 4)
        channels = total[2]
        runs = total[3]
        total = ptr32(int(total) + 16)
        while channels:
            low = middle = high = 0
            left = runs
            while left:
                crosses = (run[1] << pad) >> pad
                carry = ((crosses & 1023) << 12) + (run[2] & _LIMB)
                carry2 = (carry >> 22) + (crosses >> 10) + (run[2] >> 22) + (run[0] & _LIMB)
                run[2] = (carry2 >> 22) + (run[0] >> 22)
                run[1] = carry2 & _LIMB
                run[0] = carry & _LIMB
                low += run[0]
                middle += run[1]
                high += run[2]
                run = ptr32(int(run) + 12)
                left -= 1
            middle += low >> 22
            block[0] = low & _LIMB
            block[1] = middle & _LIMB
            block[2] = (middle >> 22) + high

            carry = total[0] + block[0]
            total[0] = carry & _LIMB
            carry = (carry >> 22) + total[1] + block[1]
            total[1] = carry & _LIMB
            carry = (carry >> 22) + total[2] + block[2]
            total[2] = carry & _LIMB
            total[3] = (carry >> 22) + total[3]
            total = ptr32(int(total) + 16)
            block = ptr32(int(block) + 12)
            channels -= 1
        count -= 1
    return 0


@micropython.viper
def smooth(first: int, count: int, memory: ptr32) -> int:
    detector = ptr32(int(memory) + first * 4)
    while count:
        energy = ptr32(int(memory) + detector[0] * 4)
        channels = detector[2]
        steps = detector[3]
        detector = ptr32(int(detector) + 16)
        while channels:
            low = detector[0]
            middle = detector[1]
            high = detector[2]
            left = steps
            while left:
                # The level is in Q14: level += DECAY * (energy - (level >> 14)), limb by limb.
                low += (energy[0] - (low >> 14) - ((middle & 16383) << 8)) * _DECAY
                middle += (energy[1] - (middle >> 14) - ((high & 16383) << 8)) * _DECAY + (low >> 22)
                high += (energy[2] - (high >> 14)) * _DECAY + (middle >> 22)
                low &= _LIMB
                middle &= _LIMB
                if (high - detector[5] or middle - detector[4] or low - detector[3]) > 0:
                    detector[3] = low
                    detector[4] = middle
                    detector[5] = high
                if (high - detector[8] or middle - detector[7] or low - detector[6]) < 0:
                    detector[6] = low
                    detector[7] = middle
                    detector[8] = high
                energy = ptr32(int(energy) + 12)
                left -= 1
            detector[0] = low
            detector[1] = middle
            detector[2] = high
            detector = ptr32(int(detector) + 36)
            channels -= 1
        count -= 1
    return 0
