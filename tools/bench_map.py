"""Time and memory of substation predictions: `python tools/bench_map.py [--beside CHECKOUT] [--limits]`.

Each job runs in a process of its own, so that its peak memory is its own. The compiled code is made first,
and so is each checkout's bytecode, as installing would.
"""

import argparse
import math
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
YARD = 200  # m a side
MEGABYTE = 1e6 if sys.platform == "darwin" else 1e6 / 1024  # in the unit of ru_maxrss

_COMMAND = "from lwmeter.cli import main; main()"
# Every release has this function, so another checkout is measured by its own.
_MEASURE = "import bench_map, pathlib, sys; print(*bench_map.measure(pathlib.Path(sys.argv[1]), 200))"


def site_text(general: str = "") -> str:
    """100 point sources and 20 barriers strewn over one yard, so that most paths are screened."""
    chance = random.Random(1518)
    entries = [f'[site]\nground = "soft"\nzone = "2"\n{general}']
    for _ in range(100):
        at = [chance.uniform(0, YARD), chance.uniform(0, YARD), chance.uniform(1, 4)]
        entries.append(f"[[source]]\nat = {at}\nLW = {[chance.uniform(70, 95) for _ in range(8)]}")
    for _ in range(20):
        x, y = chance.uniform(0, YARD), chance.uniform(0, YARD)
        length, angle = chance.uniform(20, 60), chance.uniform(0, math.tau)
        end = [x + length * math.cos(angle), y + length * math.sin(angle)]
        entries.append(f"[[barrier]]\nfrom = {[x, y]}\nto = {end}\nheight = {chance.uniform(4, 8)}")
    return "\n".join(entries)


def station_text(sources: int, buildings: int, fire_walls: int, houses: int, contours: int = 0) -> str:
    """Transformers and buildings on plots of 25 m within a wall, and a row of houses of three floors."""
    across = math.ceil(math.sqrt(sources + buildings)) + 1
    side = 25 * across + 20
    plots = [[20 + 25 * x, 20 + 25 * y] for x in range(across) for y in range(across)]
    random.Random(1518).shuffle(plots)
    entries = ['[site]\nzone = "2"', f"[boundary]\noutline = {[[0, 0], [side, 0], [side, side], [0, side]]}"]
    entries.append("wall = 2.3")
    spectrum = [90, 92, 90, 88, 80, 75, 70, 60]
    entries += [f"[[source]]\nat = {at}\nsize = [6, 4, 4]\nLW = {spectrum}" for at in plots[:sources]]
    entries += [f"[[building]]\nat = {at}\nsize = [14, 10]\nheight = 8" for at in plots[::-1][:buildings]]
    entries += [
        f"[[barrier]]\nline = {[[x + 9, y - 6], [x + 9, y + 6]]}\nheight = 6" for x, y in plots[:fire_walls]
    ]
    entries += [
        f"[[receiver]]\nat = {[side * house / houses, side + 30, 1.5]}\nfloors = 3" for house in range(houses)
    ]
    for level in range(contours):
        xs = [(side + 200) * point / 99 - 100 for point in range(100)]
        line = [
            [round(x, 2), round((side + 200) * level / contours - 100 + 9 * math.sin(x / 40), 2)] for x in xs
        ]
        entries.append(f"[[contour]]\nline = {line}\nlevel = {level / 10}")
    return "\n".join(entries)


def measure(path: Path, points: int) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of processor time and peak megabytes, from the file to the picture."""
    from lwmeter.substation.assessment import noise_map
    from lwmeter.substation.output.maps import figure, sheet
    from lwmeter.substation.reading import site_file

    started, used = time.perf_counter(), time.process_time()
    site = site_file.read(path)
    maps = noise_map.compute(site, 1.5, points, (-50, -50, YARD + 50, YARD + 50))
    figure.draw(site, maps["night"], [], "en", sheet.PAGE)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / MEGABYTE
    return time.perf_counter() - started, time.process_time() - used, peak


def run(checkout: Path, code: str, *arguments: object) -> tuple[float, float, float, bool]:
    """Seconds on the clock and of processor time, peak megabytes, and whether the site was refused."""
    folders = os.pathsep.join(str(checkout.resolve() / name) for name in ("host", "shared", "tools"))
    command = [sys.executable, "-P", "-c", code, *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started = time.perf_counter()
        process = subprocess.Popen(command, env=os.environ | {"PYTHONPATH": folders}, stdout=out, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode not in (0, 2):
            raise SystemExit(err.read())
        used = usage.ru_utime + usage.ru_stime
        if code == _MEASURE and not status:
            seconds, used, _ = map(float, out.read().split())
        return seconds, used, usage.ru_maxrss / MEGABYTE, status != 0


def jobs(folder: Path, options: argparse.Namespace) -> list[tuple[str, list[object], bool]]:
    """Each one's name, its code and arguments, and whether it runs in the other checkout too."""

    def written(name: str, text: str) -> Path:
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    def command(*words: object) -> list[object]:
        return [_COMMAND, "substation", *words]

    def map_of(path: Path) -> list[object]:
        return command("map", path, "-o", folder / f"map-{random.random()}.png")

    if options.limits:
        large = written("large.toml", station_text(150, 100, 50, 100))
        hilly = written("hilly.toml", station_text(20, 10, 10, 100, contours=100))
        full = written("full.toml", station_text(1000, 500, 500, 1000, contours=100))
        return [
            ("predict: 150 transformers, 100 buildings", command("predict", large), False),
            ("map: 20 transformers, 10,000 contour points", map_of(hilly), False),
            ("map: all the entries that a site may have", map_of(full), False),
        ]
    usual = options.map or written("usual.toml", station_text(6, 3, 2, 5))
    large = options.predict or written("large.toml", station_text(60, 30, 20, 50))
    return [
        (f"map: {options.map.name if options.map else '6 transformers'}", map_of(usual), True),
        (f"predict: {large.name if options.predict else '60 transformers'}", command("predict", large), True),
        ("200 × 200 points, 100 sources, 20 barriers", [_MEASURE, written("yard.toml", site_text())], True),
        (
            "the same without reflections",
            [_MEASURE, written("dead.toml", site_text("reflections = 0"))],
            False,
        ),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="another checkout, to run as well")
    parser.add_argument("--map", type=Path, metavar="SITE", help="a site of your own to map")
    parser.add_argument("--predict", type=Path, metavar="SITE", help="a site of your own to predict")
    parser.add_argument(
        "--limits", action="store_true", help="sites near and beyond the limits; takes minutes"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "first.toml").write_text(station_text(1, 0, 0, 1), encoding="utf-8")
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(Path(folder, "bytecode"))
        for number, checkout in enumerate(filter(None, (ROOT, options.beside))):
            first = (
                "substation",
                "map",
                Path(folder, "first.toml"),
                "-o",
                Path(folder, f"first-{number}.png"),
            )
            run(checkout, _COMMAND, *first, "--points", 10)
            run(checkout, _COMMAND, "substation", "predict", Path(folder, "first.toml"))
        print(
            f"{'':44}{'clock s':>8}{'CPU s':>8}{'peak MB':>9}"
            + (f"{'beside: clock s':>17}{'CPU s':>8}{'times':>7}" if options.beside else "")
        )
        for name, (code, *arguments), in_both in jobs(Path(folder), options):
            seconds, used, peak, refused = run(ROOT, str(code), *arguments)
            row = f"{name:44}{seconds:8.2f}{used:8.2f}{peak:9.0f}"
            if options.beside and in_both:
                theirs, they_used, _, they_refused = run(options.beside, str(code), *arguments)
                row += (
                    "    refused"
                    if they_refused
                    else f"{theirs:17.2f}{they_used:8.2f}{theirs / seconds:7.1f}"
                )
            print(row + ("  refused" if refused else ""), flush=True)


if __name__ == "__main__":
    main()
