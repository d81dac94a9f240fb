"""The filter kernels in viper, for the ESP32 and the virtual meter. tools/dsp/model.py defines them.

Each is called as `kernel(first, count, memory)`, and runs `count` records from the word `first` on. The sums
of squares are taken of whole samples, which may wrap, and the parts that the model names are recovered at
the end. Three habits of this file come from how viper compiles:

- Only the first two arguments live in registers. They are named `a` and `b`, and once the numbers that
  they bring are used, they hold whatever the loop needs most.
- An expression is cheapest as one chain from left to right, with `a`, `b` or a constant on the right.
- On a 64-bit host `ptr32` loads are not sign-extended. `(word << pad) >> pad` mends that; `pad` is 32
  there and 0 on a board.
"""

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from viper import ptr32, uint


@micropython.viper
def unpack(a: int, b: int, block: ptr32, memory: ptr32) -> int:
    pad = int(uint(-1) >> 31 >> 1) & 32
    record = ptr32(int(memory) + a * 4)
    target = ptr32(int(memory) + b * 4)
    down = pad + 8
    low = 1 << 23
    high = 0 - low
    b = record[0]
    while b:
        b -= 1
        a = block[b]
        a = (a << pad) >> down
        target[b] = a << 4
        if low > a:
            low = a
        if high < a:
            high = a
    record[1] = low
    record[2] = high
    return 0


@micropython.viper
def fir(a: int, b: int, memory: ptr32) -> int:
    pad = int(uint(-1) >> 31 >> 1) & 32
    record = ptr32(int(memory) + a * 4)
    left = b
    while left:
        source = ptr32(int(memory) + record[0] * 4)
        target = ptr32(int(memory) + record[1] * 4)
        down = pad + 6
        count = record[2]
        shift = record[3]
        tap0 = (record[4] << pad) >> pad
        s0 = (record[5] << pad) >> pad
        tap1 = (record[6] << pad) >> pad
        s1 = (record[7] << pad) >> pad
        tap2 = (record[8] << pad) >> pad
        s2 = (record[9] << pad) >> pad
        tap3 = (record[10] << pad) >> pad
        s3 = (record[11] << pad) >> pad
        tap4 = (record[12] << pad) >> pad
        s4 = (record[13] << pad) >> pad
        tap5 = (record[14] << pad) >> pad
        s5 = (record[15] << pad) >> pad
        tap6 = (record[16] << pad) >> pad
        s6 = (record[17] << pad) >> pad
        tap7 = (record[18] << pad) >> pad
        b = 0
        while count - b:
            a = source[b]
            a = (a << pad) >> down
            target[b] = (tap0 * a + s0) >> shift
            s0 = tap1 * a + s1
            s1 = tap2 * a + s2
            s2 = tap3 * a + s3
            s3 = tap4 * a + s4
            s4 = tap5 * a + s5
            s5 = tap6 * a + s6
            s6 = tap7 * a
            b += 1
        record[5] = s0
        record[7] = s1
        record[9] = s2
        record[11] = s3
        record[13] = s4
        record[15] = s5
        record[17] = s6
        record = ptr32(int(record) + 20 * 4)
        left -= 1
    return 0


@micropython.viper
def weigh(a: int, b: int, memory: ptr32) -> int:
    pad = int(uint(-1) >> 31 >> 1) & 32
    record = ptr32(int(memory) + a * 4)
    left = b
    while left:
        at = int(memory) + record[0] * 4
        sums = ptr32(int(memory) + record[1] * 4)
        runs = record[2]
        zero = record[4]
        pole1 = record[5]
        shift1 = record[6]
        lift = (record[7] << pad) >> pad
        pole2 = record[8]
        shift2 = record[9]
        mask = record[10]
        mean = (record[11] << pad) >> pad
        residue = record[12]
        peak = record[13]
        while runs:
            highs = crosses = lows = 0
            end = at + record[3] * 4
            a = at
            while end - a:
                a = ptr32(a)[0]
                a = (a << pad) >> pad
                b = lift + a
                fine = (a & 255) * zero >> 8
                a = (a >> 8) * zero + fine
                a -= (b >> 8) * pole1
                lift = (a >> shift1) + lift
                b -= mean
                ptr32(at)[0] = b
                b >>= 7
                a = pole2 * b + residue
                residue = mask & a
                mean = (a >> shift2) + mean
                a = (b >> 31) ^ b
                if peak < a:
                    peak = a
                a = b >> 11
                highs = a * a + highs
                crosses = a * b + crosses
                lows = b * b + lows
                at = a = at + 4
            crosses -= highs << 11
            sums[0] = highs
            sums[1] = crosses
            sums[2] = lows - (highs << 22) - (crosses << 12)
            sums = ptr32(int(sums) + 12)
            runs -= 1
        record[7] = lift
        record[11] = mean
        record[12] = residue
        record[13] = peak
        record = ptr32(int(record) + 14 * 4)
        left -= 1
    return 0


@micropython.viper
def band(a: int, b: int, memory: ptr32) -> int:
    pad = int(uint(-1) >> 31 >> 1) & 32
    record = ptr32(int(memory) + a * 4)
    left = b
    while left:
        at = int(memory) + record[0] * 4
        sums = ptr32(int(memory) + record[1] * 4)
        down = pad + 5
        end = at + record[2] * 4
        gain1 = record[3]
        tune1 = (record[4] << pad) >> pad
        damp1 = record[5]
        near1 = (record[6] << pad) >> pad
        far1 = (record[7] << pad) >> pad
        gain2 = record[8]
        tune2 = (record[9] << pad) >> pad
        damp2 = record[10]
        near2 = (record[11] << pad) >> pad
        far2 = (record[12] << pad) >> pad
        gain3 = record[13]
        tune3 = (record[14] << pad) >> pad
        damp3 = record[15]
        near3 = (record[16] << pad) >> pad
        far3 = (record[17] << pad) >> pad
        dither = record[18]
        highs = crosses = lows = 0
        a = at
        while end - a:
            dither = (dither + 197) & 511
            b = ptr32(a)[0]
            fed = a = ((b << pad) >> down) * gain1
            a = near1 + a
            b = (dither + a) >> 9
            near1 = tune1 * b + far1 + a
            far1 = damp1 * b - a - fed

            fed = a = gain2 * b
            a = near2 + a
            b = (dither + a) >> 9
            near2 = tune2 * b + far2 + a
            far2 = damp2 * b - a - fed

            fed = a = gain3 * b
            a = near3 + a
            b = (dither + a) >> 9
            near3 = tune3 * b + far3 + a
            far3 = damp3 * b - a - fed

            a = b >> 11
            highs = a * a + highs
            crosses = a * b + crosses
            lows = b * b + lows
            at = a = at + 4
        record[6] = near1
        record[7] = far1
        record[11] = near2
        record[12] = far2
        record[16] = near3
        record[17] = far3
        record[18] = dither
        crosses -= highs << 11
        sums[0] = highs
        sums[1] = crosses
        sums[2] = lows - (highs << 22) - (crosses << 12)
        record = ptr32(int(record) + 19 * 4)
        left -= 1
    return 0


@micropython.viper
def halve(a: int, b: int, memory: ptr32) -> int:
    pad = int(uint(-1) >> 31 >> 1) & 32
    record = ptr32(int(memory) + a * 4)
    left = b
    while left:
        pair = ptr32(int(memory) + record[0] * 4)
        target = ptr32(int(memory) + record[1] * 4)
        end = int(target) + record[2] * 4
        even_in = (record[3] << pad) >> pad
        even_out = (record[4] << pad) >> pad
        odd_in = (record[5] << pad) >> pad
        odd_mid = (record[6] << pad) >> pad
        odd_out = (record[7] << pad) >> pad
        a = int(target)
        while end - a:
            a = pair[1]
            a = (a << pad) >> pad
            b = ((a - odd_mid) >> 8) * 19 + odd_in
            odd_in = a
            a = b - odd_out
            a = (a >> 7) * -39 + a + odd_mid
            odd_mid = b
            odd_out = a

            b = pair[0]
            b = (b << pad) >> pad
            even_out = ((b - even_out) >> 6) * 19 + even_in
            even_in = b

            a >>= 1
            target[0] = (even_out >> 1) + a
            pair = ptr32(int(pair) + 8)
            a = int(target) + 4
            target = ptr32(a)
        record[3] = even_in
        record[4] = even_out
        record[5] = odd_in
        record[6] = odd_mid
        record[7] = odd_out
        record = ptr32(int(record) + 8 * 4)
        left -= 1
    return 0
