"""What the instrument says of a reading, as bits."""

OVERLOAD = 1
UNDER_RANGE = 2
GAP = 4  # samples were lost
CLOCK = 8  # the sample rate was off
MICROPHONE_FAULT = 16  # the signal failed during the reading
