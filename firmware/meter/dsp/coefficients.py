"""The coefficients of the frequency weightings and of the microphones' equalisers."""

# Written by tools/generate/filters.py. Change that, not this.

# (pole, shift) pairs, as weighting.py describes them. C's double pole falls between two whole numbers.
Z_POLE = (26, 9)
C_POLES = (176, 8, 177, 9)
A_POLES = (377, 4, 229, 7)
# The double pole at 12.2 kHz as FIR taps in Q10. A bilinear biquad would be 1.2 dB low at 10 kHz.
C_TREBLE = (476, 338, 102, 35, 6, 3, 0, 0)

# Low corner in Hz, and FIR taps in Q10.
MICROPHONES: "dict[str, tuple[int, tuple[int, ...]]]" = {
    "inmp441": (60, (707, -255, 37, -3, 0, -7, 3, 0)),
    "ics43434": (60, (542, 318, 100, 12, 1, 7, 6, -1)),
    "sph0645": (47, (914, -29, 23, 31, 7, -2, 1, 1)),
    "none": (0, ()),
}

# No equaliser within these limits can overflow a kernel.
HIGHEST_CORNER = 100
TAPS = 8
TAP_SUM = 1023
LEAST_GAIN = 128  # at 1 kHz: below it, quiet sounds would drown in rounding
