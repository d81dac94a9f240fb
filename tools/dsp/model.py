"""The definition of every kernel, in plain integers that trap when a result leaves 32 bits.

A kernel is `kernel(first, count, memory)`. It runs `count` records that follow one another from the word
`first` of the chain's memory, since each call costs a board as much as filtering a dozen samples. A record
holds the places of its source and its target, and then the constants and the state that are listed below.

Sample buffers are in Q27 (full scale is 2**27), except that C and A run in Q28. The assembler and viper
kernels leave the same words in memory as these.
"""

from collections.abc import Callable, MutableSequence

Memory = MutableSequence[int]

_LIMB = 1 << 22
_DECAY = 174
_DITHER_STEP = 197  # of 512: the golden section, which spreads any run of steps most evenly


def word(value: int) -> int:
    if not -0x8000_0000 <= value <= 0x7FFF_FFFF:
        raise OverflowError(f"{value} does not fit in 32 bits")
    return value


def _kernel(run: Callable[[int, int, int, Memory], int]) -> Callable[[int, int, Memory], int]:
    """`run` is given the place of what follows a record's source and target, and returns its length."""

    def kernel(first: int, count: int, memory: Memory) -> int:
        for _ in range(count):
            first += 2 + run(first + 2, memory[first], memory[first + 1], memory)
        return 0

    return kernel


def unpack(record: int, target: int, block: bytes, memory: Memory) -> int:
    """Drops the pad byte of each I2S word. It has one record, of only: count, least and greatest sample."""
    samples = [each >> 8 for each in memoryview(block).cast("i")[: memory[record]]]
    for index, sample in enumerate(samples):
        memory[target + index] = word(sample << 4)
    memory[record + 1], memory[record + 2] = min(samples), max(samples)
    return 0


@_kernel
def fir(record: int, source: int, target: int, memory: Memory) -> int:
    """Eight taps in Q10 on samples cut to Q21. Record: count, output shift, taps and states in turn."""
    count, shift = memory[record : record + 2]
    taps = memory[record + 2 : record + 17 : 2]
    states = [*memory[record + 3 : record + 17 : 2], 0]
    for index in range(count):
        x = memory[source + index] >> 6
        total, *states = [word(word(tap * x) + state) for tap, state in zip(taps, states, strict=True)]
        states.append(0)
        memory[target + index] = total >> shift
    _store(memory, record + 3, states[:7], step=2)
    return 18


@_kernel
def weigh(record: int, source: int, target: int, memory: Memory) -> int:
    """A shelf and a high-pass, in place; then the peak, and at `target` the sums of squares of each run.

    Each filter adds a slow correction to its input, so a pole near 1 needs only a small coefficient.
    The shelf lifts the deep bass up to eight times, so its input is multiplied in two parts, none cut off.
    The high-pass keeps the residue that its shift drops, which would otherwise come out as DC.
    """
    runs, count, zero, pole1, shift1, lift, pole2, shift2, mask, mean, residue, peak = memory[
        record : record + 12
    ]
    for run in range(runs):
        outputs = []
        for at in range(source + run * count, source + (run + 1) * count):
            x = memory[at]
            lifted = word(x + lift)
            rise = word(word(zero * (x >> 8)) + (zero * (x & 255) >> 8))
            lift = word(lift + (word(rise - word(pole1 * (lifted >> 8))) >> shift1))
            memory[at] = word(lifted - mean)
            y = memory[at] >> 7
            step = word(word(pole2 * y) + residue)
            residue = step & mask
            mean = word(mean + (step >> shift2))
            peak = max(peak, y, ~y)
            outputs.append(y)
        _store(memory, target + 3 * run, _squares(outputs))
    memory[record + 5] = lift
    _store(memory, record + 9, [mean, residue, peak])
    return 12


@_kernel
def band(record: int, source: int, target: int, memory: Memory) -> int:
    """Three resonators and the sums of squares. Record: count; (gain, tune, damp, near, far) of each; dither.

    A resonator is gain (1 - z^-2) / (1 - (1 + tune) z^-1 + (1 - damp) z^-2), in Q9. The whole parts of its
    feedback use `total` before it is cut, so only the small parts feed rounding back. The cut is dithered:
    on a quiet tone whose period is a few samples, the same errors would come round and add up to 0.2 dB.
    """
    dithers = [(memory[record + 16] + _DITHER_STEP * step) & 511 for step in range(1, memory[record] + 1)]
    memory[record + 16] = dithers[-1]
    signal = [sample >> 5 for sample in memory[source : source + memory[record]]]
    for at in range(record + 1, record + 16, 5):
        gain, tune, damp, near, far = memory[at : at + 5]
        for index, (x, dither) in enumerate(zip(signal, dithers, strict=True)):
            fed = word(gain * x)
            total = word(fed + near)
            y = signal[index] = word(total + dither) >> 9
            near = word(word(word(tune * y) + far) + total)
            far = word(word(word(damp * y) - total) - fed)
        _store(memory, at + 3, [near, far])
    _store(memory, target, _squares(signal))
    return 17


@_kernel
def halve(record: int, source: int, target: int, memory: Memory) -> int:
    """A half-band filter of three all-passes, at the lower rate. Record: count of outputs, five states.

    Of all coefficients in 256ths, 19, 76 and 178 leave the most margin to the class 1 masks.
    """
    count, even_in, even_out, odd_in, odd_mid, odd_out = memory[record : record + 6]
    for index in range(count):
        even, odd = memory[source + 2 * index], memory[source + 2 * index + 1]
        mid = word(19 * (word(odd - odd_mid) >> 8) + odd_in)
        change = word(mid - odd_out)
        odd_out = word(change - 39 * (change >> 7) + odd_mid)
        even_out = word(19 * (word(even - even_out) >> 6) + even_in)
        even_in, odd_in, odd_mid = even, odd, mid
        memory[target + index] = word((even_out >> 1) + (odd_out >> 1))
    _store(memory, record + 1, [even_in, even_out, odd_in, odd_mid, odd_out])
    return 6


@_kernel
def tally(record: int, source: int, target: int, memory: Memory) -> int:
    """Turns each run's sums into an energy, in place, and adds a channel's runs up at `target`.

    Record: channels, runs a channel, and each channel's total since the reset, in four limbs.
    """
    channels, runs = memory[record : record + 2]
    for channel in range(channels):
        block = 0
        for at in range(source + 3 * runs * channel, source + 3 * runs * (channel + 1), 3):
            highs, crosses, lows = memory[at : at + 3]
            energy = (highs << 22) + (crosses << 12) + lows
            _store(memory, at, _limbs(energy, 3))
            block += energy
        _store(memory, target + 3 * channel, _limbs(block, 3))
        at = record + 2 + 4 * channel
        _store(memory, at, _limbs(_number(memory, at, 4) + block, 4))
    return 2 + 4 * channels


@_kernel
def smooth(record: int, source: int, _: int, memory: Memory) -> int:
    """The time weighting. Record: channels, energies a channel; each one's level, maximum and minimum."""
    channels, steps = memory[record : record + 2]
    for channel in range(channels):
        at = record + 2 + 9 * channel
        level, highest, lowest = (_number(memory, at + 3 * which, 3) for which in range(3))
        for step in range(steps):
            level += _DECAY * (_number(memory, source + 3 * (steps * channel + step), 3) - (level >> 14))
            highest, lowest = max(highest, level), min(lowest, level)
        _store(memory, at, _limbs(level, 3) + _limbs(highest, 3) + _limbs(lowest, 3))
    return 2 + 9 * channels


def _squares(samples: list[int]) -> list[int]:
    """With y = 2048 high + low: the sums of high squared, of high times low, and of low squared."""
    highs = crosses = lows = 0
    for y in samples:
        high, low = divmod(y, 2048)
        highs, crosses, lows = word(highs + high * high), word(crosses + high * low), word(lows + low * low)
    return [highs, crosses, lows]


def _number(memory: Memory, at: int, limbs: int) -> int:
    return sum(memory[at + limb] << 22 * limb for limb in range(limbs))


def _limbs(number: int, count: int) -> list[int]:
    return [(number >> 22 * limb) % _LIMB for limb in range(count - 1)] + [word(number >> 22 * (count - 1))]


def _store(memory: Memory, at: int, words: list[int], step: int = 1) -> None:
    for index, value in enumerate(words):
        memory[at + step * index] = value
