"""Counts what the whole signal chain costs per input sample, from the machine code that mpy-cross emits.

Usage: python tools/bench.py [--json]
"""

import argparse
import json
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from lwmeter.audio.meter_engine import BLOCK, words
from tools.dsp import esp32
from tools.dsp.mpy import Processor
from tools.dsp.rp2040 import Rp2040

from meter.dsp.chain import Chain  # isort: skip - tools.dsp makes the firmware importable

BANDS = ("octave", "third")
MICROPHONE = "inmp441"  # every equaliser costs the same
TARGETS = {"rp2040": {"octave": 800, "third": 900}, "esp32": {"octave": 1600, "third": 1850}}
# The interpreter's share, in cycles. It is what Chain.process takes with empty viper kernels on stock
# MicroPython 1.28 in rp2040py, rounded up; tests/meter/pico/test_real_time.py measures it again. The ESP32
# runs the same C, and is charged an instruction for each of these cycles.
PER_CALL, PER_BLOCK = 1250, 8200

_BLOCKS = 4
_PEERS = """
Peers on an ESP32, in floating point, in cycles a sample by their own figures:
  esphome-sound-level-meter  335  six biquads and an Leq, no bands (67 ms a second at 240 MHz)
  esp-dsp                     17  one biquad, in assembler"""


def interpreter_cost(calls: float) -> float:
    """Per sample, given the kernel calls of a block."""
    return (PER_BLOCK + PER_CALL * calls) / BLOCK


def profile(processor: Processor, bands: str) -> dict[str, float]:
    """The cost per sample of each kernel, of the interpreter, and in total, on loud noise."""
    with processor:
        chain = Chain(bands, MICROPHONE, processor.kernels)
        for block in words(np.random.default_rng(0).normal(0, 0.1, (_BLOCKS, BLOCK))):
            chain.process(block.tobytes())
    costs = {kernel: cost / (_BLOCKS * BLOCK) for kernel, cost in processor.costs.items()}
    costs["interpreter"] = interpreter_cost(processor.calls / _BLOCKS)
    return {**costs, "total": sum(costs.values())}


def _print_table(profiles: dict[str, dict[str, dict[str, float]]]) -> None:
    rows = list(profiles["rp2040"]["octave"])
    print("Per sample at 48 kHz: cycles of 2,604 on the RP2040, instructions in 5,000 cycles on the ESP32\n")
    print(" " * 12 + "".join(f"{chip:>18}" for chip in profiles))
    print(" " * 12 + "".join(f"{bands:>9}" for bands in BANDS) * len(profiles))
    for row in rows:
        print(
            f"{row:<12}"
            + "".join(f"{each[bands][row]:9.0f}" for each in profiles.values() for bands in BANDS)
        )
    targets = (TARGETS.get(chip, {}).get(bands, "-") for chip in profiles for bands in BANDS)
    print(f"{'target':<12}" + "".join(f"{target:>9}" for target in targets))
    print(_PEERS)


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--json", action="store_true", help="print only the totals of the two chips")
    as_json = parser.parse_args(arguments).json

    profiles = {"rp2040": {bands: profile(Rp2040(counting=True), bands) for bands in BANDS}}
    if esp32.available():
        profiles["esp32"] = {bands: profile(esp32.Esp32(counting=True), bands) for bands in BANDS}
    else:
        print(f"No figures for the ESP32: {esp32.MISSING}", file=sys.stderr)
    if as_json:
        totals = {
            chip: {
                bands: round(profiles[chip][bands]["total"]) if chip in profiles else None for bands in BANDS
            }
            for chip in TARGETS
        }
        print(json.dumps(totals))
    else:
        profiles["rp2040, viper"] = {bands: profile(Rp2040("viper", True), bands) for bands in BANDS}
        _print_table(profiles)


if __name__ == "__main__":
    main(sys.argv[1:])
