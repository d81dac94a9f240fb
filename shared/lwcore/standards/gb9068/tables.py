"""GB/T 9068's tables that other standards' methods use too. All are in dB."""

# Table 1: the most background that a quiet room has in each third-octave from 50 Hz. The table ends at
# 6300 Hz, and its last value is carried on.
QUIET = (44, 38, 32, 27, 22, 16, 13, 11, 9, 8, 7, 7, 7, 7, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8)

# 4.3.2: how far a room may depart from the inverse square law up to 630 Hz, to 5000 Hz, and beyond.
ANECHOIC = (1.5, 1, 1.5)
HEMI_ANECHOIC = (2.5, 2, 3)
