"""The sizes on which the chain and its layout agree."""

BLOCK = 512  # frames
RUNS = 8  # F is updated this many times a block
WORDS = 2150  # of memory, for the largest chain: third-octaves behind an equaliser
OCTAVE_WORDS = WORDS - 16 * 35  # 16 bands fewer, each with its record, energy, total and detector

# In words. Energies are kept in limbs of 22 bits, least first; a detector has three such levels.
ENERGY, TOTAL = 3, 4
DETECTOR = 3 * ENERGY
