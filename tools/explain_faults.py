"""Prints a meter's log of faults with the names as they are written. On a board most are numbers.

The numbers hold for one version of the firmware: run this in a checkout of the version that the log names.
"""

import argparse

from lwmeter.shipped import firmware

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("log", type=argparse.FileType(encoding="utf-8", errors="replace"))
    parser.add_argument("--board", choices=firmware.TARGETS, default="pico")
    options = parser.parse_args()
    print(firmware.shrunk(options.board).explain(options.log.read()), end="")
