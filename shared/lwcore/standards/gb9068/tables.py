"""GB/T 9068's Table 1, in dB."""

# The most background that a quiet room has in each third-octave from 50 Hz. The table ends at
# 6300 Hz, and its last value is carried on.
QUIET = (44, 38, 32, 27, 22, 16, 13, 11, 9, 8, 7, 7, 7, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8)
