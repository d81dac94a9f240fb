"""Measures the whole firmware on an emulated Pico: its heap, its waits, and how long it is awake.

LWMETER_UF2 names MicroPython 1.28 for RPI_PICO. Times are the chip's, cycle by cycle at 125 MHz, with no
wait for the flash. The meter speaks Chinese, whose texts and glyphs cost the most.

Each walk is resumed from a prepared session twice: in the middle for a reading, and at the last position
for a reading, the check and the result. The shortest is also begun from the home menu.

With --day it lives through a mixed day instead, and exits with status 1 if anything fails.
"""

import argparse
import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1]))

from lwcore import methods
from lwmeter.virtual.script import ScriptError
from tools.pico import day, flash, walks
from tools.pico.handheld import MeterFailed, PicoMeter
from tools.pico.profile import Profile
from tools.pico.waits import Wait

BANDS = ("octave", "third")
LEGS = ("start", "middle", "end")
_ONE_READING = "walk measuring\nwalk review\nwalk position"
_KEYS = {
    "start": "wait home\nchoose pushed\n" + _ONE_READING,
    "middle": _ONE_READING,
    "end": "walk result",
}
_SETTLING_SECONDS = 2
_FUNCTIONS = 30


def switched_on(job: dict[str, Any], taken: int | None, heap: int | None) -> PicoMeter:
    """With the job pushed, or with its session under way after `taken` readings."""
    bands = job["measurement"]["bands"]
    if taken is None:
        pico = flash.pico_with(bands, {"job": job}, {})
    else:
        pico = flash.pico_with(bands, {}, {"0001": walks.prepared(job, taken)}, under_way="0001")
    return PicoMeter(pico, walks.plant, heap=heap)


def awake(size: int, bands: str, options: argparse.Namespace) -> dict[str, Any]:
    """In a reading in the middle of a walk, once it has settled. Waiting for the display counts as awake."""
    job = walks.job(size, bands)
    meter = switched_on(job, walks.readings_in(job) // 2, options.heap)
    meter.run(f"walk measuring\nsleep {_SETTLING_SECONDS}")
    core, start, collections = meter.pico.core, meter.pico.seconds, meter.heap.collections
    asleep = core.asleep
    core.count_misses(True)
    meter.on_tick = options.profile and options.profile.sample
    meter.run(f"sleep {options.seconds}")
    seconds = meter.pico.seconds - start
    if meter.panel.screen != "measuring":
        raise MeterFailed(f"the reading had given way to {meter.panel.screen}")
    figures = {
        "awake": round(1 - (core.asleep - asleep) / 1e9 / seconds, 3),
        "collections_a_second": round((meter.heap.collections - collections) / seconds, 2),
        "cache_misses_a_second": round(core.misses / seconds),
    }
    meter.on_tick = None
    meter.run("back\nwait position")  # the next screen tells of the frames lost
    return figures | {"lost": meter.lost}


def legs(job: dict[str, Any], names: list[str], options: argparse.Namespace) -> Iterator[PicoMeter]:
    total = walks.readings_in(job)
    for name in names:
        meter = switched_on(job, {"start": None, "middle": total // 2, "end": total - 1}[name], options.heap)
        meter.hurries = True
        meter.on_tick = options.profile and options.profile.sample
        meter.run(_KEYS[name])
        yield meter


def walk(job: dict[str, Any], options: argparse.Namespace) -> dict[str, Any]:
    total = walks.readings_in(job)
    names = options.leg or [leg for leg in LEGS if leg != "start" or total < 50]
    meters = list(legs(job, names, options))
    waits = [wait for meter in meters for wait in meter.waits]
    starts = [wait for wait in waits if wait.start == "power-on"]
    results = [wait for wait in waits if wait.end == "result"]
    between = [wait for wait in waits if wait not in starts + results]
    if not options.json:
        _print_details(meters, options)
    return {
        "readings": total,
        "peak_heap": max(meter.heap.peak for meter in meters),
        "longest_wait": round(max(wait.seconds for wait in between), 2),
        "final_result": round(results[0].seconds, 2) if results else None,
        "final_still": round(results[0].still, 2) if results else None,
        "switching_on": round(max(wait.seconds for wait in starts), 2),
        "resume": _resuming(meters[names.index("end")].waits) if "end" in names else None,
        "verdict": meters[-1].panel.facts.get("verdict"),
        "lost": max(meter.lost for meter in meters),
    }


def whole_day(options: argparse.Namespace) -> None:
    def tell(stage: str, so_far: day.Day) -> None:
        if not options.json:
            meter = so_far.meter
            figures = f"heap {meter.heap.live:>7,}, failures {len(so_far.failures)}"
            print(f"{meter.pico.seconds:4.0f} s  {stage:<36}{figures}", flush=True)

    lived = day.run(options.heap, tell)
    figures = lived.figures()
    if options.json:
        print(json.dumps(figures))
    else:
        _print_details([lived.meter], options)
        print("day: " + ", ".join(f"{name} {figures[name]}" for name in figures if name != "what_failed"))
    if lived.failures:
        sys.exit("\n  ".join(["The meter did not get through the day:", *lived.failures]))


def _resuming(waits: list[Wait]) -> float:
    """From power-on to the offer to resume, and from accepting it to the screen that follows."""
    accepted = next(n for n, wait in enumerate(waits) if wait.start == "resume")
    return round(sum(wait.seconds for wait in waits[: accepted + 1]), 2)


def _peaks(meters: list[PicoMeter]) -> dict[str, tuple[int, PicoMeter]]:
    peaks: dict[str, tuple[int, PicoMeter]] = {}
    for meter in meters:
        for screen, (size, _) in meter.peaks.items():
            if size > peaks.get(screen, (0,))[0]:
                peaks[screen] = size, meter
    return peaks


def _print_details(meters: list[PicoMeter], options: argparse.Namespace) -> None:
    if options.screens or options.holders is not None:
        _print_screens(meters, [wait for meter in meters for wait in meter.waits])
    if options.holders is not None:
        _print_holders(meters, options.holders)


def _print_screens(meters: list[PicoMeter], waits: list[Wait]) -> None:
    print("\nPeak heap by screen")
    for screen, (size, _) in _peaks(meters).items():
        print(f"  {screen:<36}{size:>8,}")
    print("Longest waits, in seconds")
    longest = {wait.where: wait for wait in sorted(waits, key=lambda wait: wait.seconds)}
    for wait in longest.values():
        print(f"  {wait.where:<36}{wait.seconds:>8.2f}")


def _print_holders(meters: list[PicoMeter], screens: list[str]) -> None:
    peaks = _peaks(meters)
    for screen in screens or [max(peaks, key=lambda screen: peaks[screen][0])]:
        size, meter = peaks[screen]
        objects = meter.objects(meter.peaks[screen][1])
        print(f"What holds the {size:,} bytes at the peak of '{screen}'")
        for holder, held in objects.census().most_common():
            if held >= 200:
                print(f"  {holder:<36}{held:>8,}")
        for module, way in objects.strays().items():
            print(f"  {module} was let go, but is held by {way}")


def _print_profile(profile: Profile) -> None:
    for title, times in (("itself", profile.own), ("and what it calls", profile.whole)):
        print(f"Seconds in each function {title}")
        for function in sorted(times, key=lambda function: -times[function])[:_FUNCTIONS]:
            print(f"  {function:<52}{times[function]:>8.3f}")


def _options(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("--json", action="store_true", help="print only the figures, as JSON")
    add("--day", action="store_true", help="a mixed day, never switched off, instead of the walks")
    add("--walk", type=int, choices=walks.SIZES, action="append", help="only this walk")
    add("--method", choices=methods.NAMES, action="append", help="only a middling walk by this method")
    add("--job", type=Path, help="only the walk of this job, a JSON file of its tables")
    add("--leg", choices=LEGS, action="append", help="only this part of each walk")
    add("--awake", action="store_true", help="only the time awake, in the longest walk or that of --walk")
    add("--seconds", type=float, default=8, help="for which the time awake is measured")
    add("--bands", choices=BANDS, help="only these filters; walks are otherwise in third-octaves")
    add("--heap", type=int, metavar="BYTES", help="take the rest of the Pico's heap away")
    add("--screens", action="store_true", help="print each screen's peak heap, and the waits")
    add("--holders", nargs="*", metavar="SCREEN", help="print what holds the heap at its peak, or a screen's")
    add("--profile", type=Profile, metavar="SCREEN", help="print the time by function on 'after review', say")
    options = parser.parse_args(arguments)
    if not Path(os.environ.get("LWMETER_UF2", "")).is_file():
        parser.error("LWMETER_UF2 does not name a UF2 file of MicroPython 1.28 for RPI_PICO")
    of_walks = ("walk", "method", "job", "leg", "awake", "bands", "profile")
    if options.day and (given := [name for name in of_walks if getattr(options, name)]):
        parser.error(f"--{given[0]} does not go with --day")
    return options


def main(arguments: list[str]) -> None:
    options = _options(arguments)
    if options.day:
        whole_day(options)
        return
    sizes = options.walk or walks.SIZES
    report: dict[str, Any] = {"awake": {}, "lost": 0, "walks": []}

    def note(title: str, figures: dict[str, Any]) -> None:
        report["lost"] = max(report["lost"], figures["lost"])
        if not options.json:
            print(f"{title}: " + ", ".join(f"{name} {value}" for name, value in figures.items()), flush=True)

    if options.awake or not (options.walk or options.job or options.method or options.leg):
        for bands in [options.bands] if options.bands else BANDS:
            figures = awake(max(sizes), bands, options)
            report["awake"][bands] = figures["awake"]
            note(bands, figures)
    if not options.awake:
        given = [json.loads(options.job.read_text("utf-8"))] if options.job else []
        given += [walks.job_by(method, options.bands or "third") for method in options.method or ()]
        for job in given or [walks.job(size, options.bands or "third") for size in sizes]:
            report["walks"].append(walk(job, options))
            note("walk", report["walks"][-1])
    if options.json:
        print(json.dumps(report))
    elif options.profile:
        _print_profile(options.profile)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except (MeterFailed, ScriptError, MemoryError) as error:
        sys.exit(f"The meter did not get through: {error}")
