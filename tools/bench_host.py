"""Time the laptop's everyday commands against their targets, each from a cold start in a process of its own.

    python tools/bench_host.py [compute] [pdf] [list] [app] [growth] [refusal]

Peak memory is read with wait4, so this runs on Linux and macOS.
"""

import argparse
import math
import os
import random
import signal
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
import zipfile
from array import array
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from lwcore import methods
from lwcore.acoustics.bands import THIRDS
from lwcore.formats.records import calibration_record, end_record, job_record, reading_record, start_record
from lwcore.formats.session import Session
from lwcore.inputs.job import Job
from lwcore.inputs.readings import CHANNELS, Reading
from lwmeter.readers.toml.document import written

SESSIONS = 2000
LEVELS = {"source": 8000, "reference": 7800, "background": 5500}  # hundredths of a decibel


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


# A child's peak memory starts at its parent's, so a small process starts and measures each command.
_STOPWATCH = """
import os, subprocess, sys, time
start = time.perf_counter()
process = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, outcome, usage = os.wait4(process.pid, 0)
peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
print(os.waitstatus_to_exitcode(outcome), time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)
"""


# pip compiles what it installs. In a checkout the first run does that, and the median leaves it out.
_WITH_BYTECODE = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


def cost(*arguments: object, runs: int = 15, status: int = 0) -> Cost:
    """The median of each figure."""
    command = [sys.executable, "-c", "from lwmeter.cli import main; main()", *map(str, arguments)]
    costs = []
    for _ in range(runs):
        watched = [sys.executable, "-c", _STOPWATCH, *command]
        found, *figures = subprocess.check_output(watched, env=_WITH_BYTECODE).split()
        if int(found) != status:
            sys.exit(f"lwmeter {' '.join(command[3:])} exited with {int(found)}, not {status}")
        costs.append(Cost(*map(float, figures)))
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def compressor(length: float, bands: str) -> Job:
    """Over 2 m long it needs 17 positions, and from 3 m a background reading at each."""
    calibrated = {channel: 92.0 for channel in ("A", *THIRDS) if channel in CHANNELS[bands]}
    return Job(
        {
            "method": "gb4980",
            "source": {"length": length, "width": length * 0.6, "height": 1.1, "name": "Compressor"},
            "measurement": {"bands": bands},
            "environment": {"correction": "reference-source"},
            "reference_source": calibrated if length < 2 else dict.fromkeys(calibrated, 96.0),
        }
    )


def readings(job: Job, seed: int) -> Iterator[Reading]:
    chance = random.Random(seed)
    channels = CHANNELS[job.get("measurement.bands")]
    for series in methods.plan(job).in_order():
        for place in series.positions:
            levels = [LEVELS[series.kind] + chance.randrange(-200, 200) for _ in channels]
            reading = Reading(series.kind, place.number, channels, levels, series.placement)
            reading.seconds = 35
            reading.high = array("h", [level + 60 for level in levels])
            reading.low = array("h", [level - 60 for level in levels])
            yield reading


def write_session(path: Path, job: Job, seed: int = 0) -> Path:
    walk = Session()
    records: list[dict[str, Any]] = [
        start_record("e6614c31", f"2026-03-{seed % 28 + 1:02}T09:30:00"),
        job_record(job),
        calibration_record("before", 9400, 9400, 0),
        *map(reading_record, readings(job, seed)),
        calibration_record("after", 9410, 9400, 0),
    ]
    with path.open("wb") as file:
        for record in records:
            file.write(walk.encode(record))
            walk.apply(record)
        file.write(walk.encode(end_record(walk.setup, None)))
    return path


def write_job(folder: Path, job: Job, sheet: str) -> Path:
    channels = [name for name in CHANNELS[job.get("measurement.bands")] if name not in ("C", "Z")]
    rows: list[list[Any]] = [["kind", "position", "placement", "seconds", *channels]]
    for reading in readings(job, 0):
        start = [reading.kind, reading.position, reading.placement or "", reading.seconds]
        rows.append([*start, *map(reading.level, channels)])
    if sheet.endswith(".xlsx"):
        from openpyxl import Workbook

        book = Workbook()
        for row in rows:
            book.active.append(row)
        book.save(folder / sheet)
    else:
        (folder / sheet).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return _job_file(folder, job, sheet)


def _job_file(folder: Path, job: Job, sheet: str) -> Path:
    path = folder / f"{sheet}.toml"
    path.write_text(
        "".join(f"{key} = {written(value)}\n" for key, value in {"readings": sheet, **job.data}.items())
    )
    return path


Rows = Iterator[tuple[str, Cost, float | None]]  # what was run, its cost, and the target in seconds


def bench_compute(folder: Path) -> Rows:
    small, large = compressor(1.6, "octave"), compressor(3.2, "third")
    yield "compute, CSV of 19 readings in octaves", cost("compute", write_job(folder, small, "a.csv")), 0.5
    yield "compute, CSV of 51 in third-octaves", cost("compute", write_job(folder, large, "b.csv")), 0.5
    yield "compute, XLSX of 51 in third-octaves", cost("compute", write_job(folder, large, "b.xlsx")), 0.5
    yield (
        "compute, session of 51 in third-octaves",
        cost("compute", write_session(folder / "b.lws", large)),
        0.5,
    )


def bench_pdf(folder: Path) -> Rows:
    path = write_session(folder / "b.lws", compressor(3.2, "third"))
    for language in ("en", "zh"):
        arguments = "report", path, "-o", folder / "b.pdf", "--lang", language
        yield f"PDF of that session, {language}", cost(*arguments, runs=3), 3


def bench_list(folder: Path) -> Rows:
    for words, job in (
        ("19 readings in octaves", compressor(1.6, "octave")),
        ("51 in third-octaves", compressor(3.2, "third")),
    ):
        for seed in range(SESSIONS):
            write_session(folder / f"{seed}.lws", job, seed)
        yield f"list, {SESSIONS} sessions of {words}", cost("list", folder, runs=3), 10


def bench_app(folder: Path) -> Rows:
    """Half of the tests have a job file beside their session, as when their reports were made."""
    job = compressor(1.6, "octave")
    for seed in range(SESSIONS):
        write_session(folder / f"{seed}.lws", job, seed)
        if seed % 2:
            (folder / f"{seed}.toml").write_text(f'readings = "{seed}.lws"\n[source]\nserial = "{seed}"\n')
    runs = [_open_app(folder) for _ in range(3)]
    first, whole = (Cost(statistics.median(times), math.nan, math.nan) for times in zip(*runs, strict=True))
    yield f"app, from its start to the first page of {SESSIONS} tests", first, 2
    yield "app, until all of them are listed", whole, None


def _open_app(folder: Path) -> tuple[float, float]:
    program = [
        sys.executable,
        "-c",
        "from lwmeter.cli import main; main()",
        "app",
        str(folder),
        "--no-browser",
    ]
    no_meter = _WITH_BYTECODE | {"LWMETER_PORT": str(folder / "no-meter")}
    browser, start = urllib.request.build_opener(urllib.request.ProxyHandler({})), time.perf_counter()
    with subprocess.Popen(program, stdout=subprocess.PIPE, text=True, env=no_meter) as app:
        assert app.stdout is not None
        address, first = app.stdout.readline().split()[-1], math.inf
        while True:
            with browser.open(address) as answer:
                page = answer.read()
            elapsed = time.perf_counter() - start
            first = min(first, elapsed if b"<tbody>" in page else math.inf)
            if b'class="reading"' not in page:
                app.send_signal(signal.SIGINT)
                return first, elapsed
            time.sleep(1)  # as the page itself does


def bench_growth(folder: Path) -> Rows:
    for positions in (10, 50, 250, 500):
        job = compressor(1.6, "third")
        job.data |= {"method": "gb21271-large", "surface": {"positions": positions}}
        for sheet in ("c.csv", "c.xlsx"):
            path = write_job(folder, job, sheet)
            yield f"compute, {sheet[2:].upper()} of {2 * positions} rows", cost("compute", path, runs=3), None


def bench_refusal(folder: Path) -> Rows:
    job = compressor(1.6, "octave")
    (folder / "long.csv").write_text("kind,position,A\n" + "source,1,78.4\n" * 500_000)
    yield "refusing 500,000 rows", cost("compute", _job_file(folder, job, "long.csv"), status=2), None
    write_job(folder, job, "a.xlsx")
    with zipfile.ZipFile(folder / "a.xlsx") as sound, zipfile.ZipFile(folder / "huge.xlsx", "w", 8) as huge:
        for name in sound.namelist():
            with huge.open(name, "w") as part:
                part.write(sound.read(name))
                for _ in range(1000 if "worksheets/" in name else 0):
                    part.write(b" " * 1_000_000)
    yield (
        "refusing an XLSX that unpacks to 1 GB",
        cost("compute", _job_file(folder, job, "huge.xlsx"), status=2),
        None,
    )


BENCHMARKS: dict[str, Callable[[Path], Rows]] = {
    "compute": bench_compute,
    "pdf": bench_pdf,
    "list": bench_list,
    "app": bench_app,
    "growth": bench_growth,
    "refusal": bench_refusal,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(BENCHMARKS)}; all if none")
    names = parser.parse_args().names or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {', '.join(unknown)}")
    print(f"{'':<52}{'wall/s':>8}{'CPU/s':>8}{'MB':>6}  target")
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            for words, found, target in BENCHMARKS[name](Path(folder)):
                verdict = f"  {target:g} s, {'met' if found.wall < target else 'MISSED'}" if target else ""
                figures = f"{found.wall:8.2f}{found.cpu:8.2f}{found.megabytes:6.0f}"
                print(f"{words:<52}{figures.replace('nan', '   ')}{verdict}", flush=True)


if __name__ == "__main__":
    main()
