"""Design and verification of the meter's signal chain. Importing this makes the firmware importable."""

import sys

from lwmeter.shipped.micropython import FIRMWARE

if str(FIRMWARE) not in sys.path:
    sys.path.append(str(FIRMWARE))
