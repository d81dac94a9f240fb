"""How far `lwmeter decay` is from the truth in simulated rooms: the bias of T20, and its scatter.

Each room is the virtual meter's: noise that dies away at a known rate, 45 dB over a steady background.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from lwcore.acoustics.bands import OCTAVES
from lwmeter.audio.decay import find_decays
from lwmeter.audio.decay_summary import summarise
from lwmeter.virtual import acoustics, decays, sound

ROOMS = {0.3: 60, 1.0: 24, 3.0: 8, 10.0: 4}  # seconds, and decays to average
_BACKGROUND = sound.at_a_level(sound.shaped({1000: 0}), 58)
_FULL_SCALE = 50  # Pa


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--engine", choices=("float", "meter"), default="float")
    engine = parser.parse_args().engine
    print(f"{'Error of the mean (scatter), %':<32}" + "".join(f"{band:>11}" for band in OCTAVES))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "room.wav"
        for interrupted in (False, True):
            for seconds, count in ROOMS.items():
                records = []
                for seed in range(count):
                    heard = decays.heard(
                        np.full(len(acoustics.OCTAVES), seconds), _BACKGROUND, interrupted, seed
                    )
                    soundfile.write(path, heard / _FULL_SCALE, sound.RATE, "PCM_24")
                    records += find_decays(path, engine=engine).records
                cells = [
                    f"{100 * (time.t20 / seconds - 1):+.1f} ({100 * (time.deviation or 0) / seconds:.0f})"
                    if time.t20 and not time.doubt
                    else str(time.doubt)
                    for time in summarise(records, "octave").values()
                ]
                title = f"{seconds:g} s, {len(records)} {'noises' if interrupted else 'claps'}"
                print(f"{title:<32}" + "".join(f"{cell:>11}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
