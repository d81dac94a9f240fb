"""Time and memory of a noise map with 100 point sources and 20 barriers: `python tools/bench_map.py`.

Each size runs in a process of its own, so that its peak memory is its own.
"""

import math
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from lwmeter.substation.assessment import noise_map
from lwmeter.substation.output.maps import figure, sheet
from lwmeter.substation.reading import site_file

SOURCES, BARRIERS = 100, 20
GRIDS = (200, 632)  # points a side; the second has ten times the points
YARD = 200  # m a side


def site_text() -> str:
    """Sources and barriers strewn over one yard, so that most paths are screened."""
    chance = random.Random(1518)
    entries = ['[site]\nground = "soft"\nzone = "2"']
    for _ in range(SOURCES):
        at = [chance.uniform(0, YARD), chance.uniform(0, YARD), chance.uniform(1, 4)]
        entries.append(f"[[source]]\nat = {at}\nLW = {[chance.uniform(70, 95) for _ in range(8)]}")
    for _ in range(BARRIERS):
        x, y = chance.uniform(0, YARD), chance.uniform(0, YARD)
        length, angle = chance.uniform(20, 60), chance.uniform(0, math.tau)
        end = [x + length * math.cos(angle), y + length * math.sin(angle)]
        entries.append(f"[[barrier]]\nfrom = {[x, y]}\nto = {end}\nheight = {chance.uniform(4, 8)}")
    return "\n".join(entries)


def measure(path: Path, points: int) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of processor time and peak megabytes, from the file to the picture."""
    started, used = time.perf_counter(), time.process_time()
    site = site_file.read(path)
    maps = noise_map.compute(site, 1.5, points, (-50, -50, YARD + 50, YARD + 50))
    figure.draw(site, maps["night"], [], "en", sheet.PAGE)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - started, time.process_time() - used, peak / 1e6


def main() -> None:
    print(f"{'grid':>10}{'points':>9}{'clock s':>9}{'CPU s':>8}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "site.toml")
        path.write_text(site_text(), encoding="utf-8")
        for points in GRIDS:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                clock, processor, peak = process.submit(measure, path, points).result()
            print(f"{f'{points} x {points}':>10}{points**2:>9}{clock:>9.1f}{processor:>8.1f}{peak:>9.0f}")


if __name__ == "__main__":
    main()
