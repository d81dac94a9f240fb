"""A whole test with nobody at the meter: push the job, walk it, sync it, and compare with the truth."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path

import numpy as np

from lwcore import methods
from lwcore.judging.result import Result
from lwcore.standards.gb12348.points import points_of
from lwcore.surfaces import Position
from lwmeter import link
from lwmeter.errors import UserError
from lwmeter.readers.problems import choices, quoted
from lwmeter.records.measurement import Measurement, load, load_plan
from lwmeter.reports import Written, write_report
from lwmeter.shipped import micropython
from lwmeter.virtual import flash
from lwmeter.virtual.acoustics import Room
from lwmeter.virtual.bench import Panel
from lwmeter.virtual.meter import VirtualMeter
from lwmeter.virtual.scenes import Simulation
from lwmeter.virtual.site import Site
from lwmeter.virtual.sound import Microphone, a_level

JOBS = Path(__file__).parent / "jobs"
STEPS = ("walk", "sync", "report", "done")

# A decibel off its data sheet, as real ones are, so that the result depends on the calibration.
_MICROPHONE = Microphone(sensitivity=-27.0)
_LATE_EVENING = time(22, 30)
_KEYS = """
wait home
choose pushed
walk result
"""


@dataclass(frozen=True)
class Truth:
    """A level of the result, and what it is in the simulation."""

    name: str
    measured: float | None
    simulated: float


@dataclass(frozen=True)
class Demo:
    test: Measurement
    session: Path
    report: Written
    simulated_LWA: float
    truths: list[Truth]
    interpreter: micropython.Interpreter


def check(method: str, folder: Path, interpreter: str | None = None) -> None:
    """Refuse what would otherwise fail only after the walk, and make the folder."""
    if method not in methods.NAMES:
        raise UserError(f"--method: {quoted(method)} is not a method. {choices(method, methods.NAMES)}")
    micropython.interpreter(interpreter)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if folder.is_file() else error.strerror
        raise UserError(
            f"{folder}: cannot be the demo's folder: {cause}. Choose another with --out."
        ) from error


def run(
    method: str,
    folder: Path,
    interpreter: str | None = None,
    watch: Callable[[str, Panel], object] = lambda step, panel: None,
) -> Demo:
    """The session and its report go into `folder`. `watch` is told as each of `STEPS` begins."""
    check(method, folder, interpreter)
    scene = Simulation()
    with (
        flash.held(None) as empty,
        VirtualMeter(empty, scene=scene, microphone=_MICROPHONE, interpreter=interpreter) as meter,
    ):
        watch("walk", meter.panel)
        meter.run("wait home")
        _walk(meter, method)
        watch("sync", meter.panel)
        (copy,) = link.sync(meter.port, folder).sessions
    watch("report", meter.panel)
    test = load(copy.path)
    report = write_report(test, copy.path.with_suffix(".html"))
    watch("done", meter.panel)
    site = scene.site
    return Demo(test, copy.path, report, site.machine.LWA, _truths(site, test.result()), meter.interpreter)


def _walk(meter: VirtualMeter, method: str) -> None:
    """Send the method's job down the cable, choose it on the meter, and do as the screens say."""
    link.push(meter.port, JOBS / f"{method}.toml")
    if "night" in load_plan(JOBS / f"{method}.toml").job.get("site.periods", ()):
        meter.set_clock(datetime.combine(date.today() - timedelta(days=1), _LATE_EVENING))
    meter.run(_KEYS)


def _truths(site: Site, result: Result) -> list[Truth]:
    """The sound power. Where the method gives none, its levels against the machine's alone in the open."""
    if points_of(result):
        return [
            Truth(point.position.name, point.level, _alone(site, [point.position]))
            for point in points_of(result)
        ]
    if result.LWA is None and result.LpA_emission is not None:
        return [Truth("LpA", result.LpA_emission, _alone(site, result.plan.positions))]
    return [Truth("LWA", result.LWA, site.machine.LWA)]


def _alone(site: Site, positions: list[Position]) -> float:
    points = [site.locate(p.number, (p.x, p.y, p.z)) for p in positions]
    return a_level(np.mean([site.machine_at(point, Room.outdoors()) for point in points], axis=0))
