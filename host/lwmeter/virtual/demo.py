"""A whole test with nobody at the meter: push the job, walk it, sync it, and compare with the truth."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path

import numpy as np

from lwcore.result import Result
from lwcore.surfaces import Position
from lwmeter import link
from lwmeter.records.measurement import load_plan
from lwmeter.virtual.acoustics import Room
from lwmeter.virtual.meter import VirtualMeter
from lwmeter.virtual.scenes import Simulation
from lwmeter.virtual.site import Site
from lwmeter.virtual.sound import Microphone, a_level

JOBS = Path(__file__).parent / "jobs"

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


@contextmanager
def switched_on(scene: Simulation) -> Iterator[VirtualMeter]:
    """A new meter with an empty flash."""
    with (
        tempfile.TemporaryDirectory(prefix="lwmeter-") as flash,
        VirtualMeter(Path(flash), scene=scene, microphone=_MICROPHONE) as meter,
    ):
        meter.run("wait home")
        yield meter


def walk(meter: VirtualMeter, method: str) -> None:
    """Send the method's job down the cable, choose it on the meter, and do as the screens say."""
    link.push(meter.port, JOBS / f"{method}.toml")
    if "night" in load_plan(JOBS / f"{method}.toml").job.get("site.periods", ()):
        meter.set_clock(datetime.combine(date.today() - timedelta(days=1), _LATE_EVENING))
    meter.run(_KEYS)


def sync(meter: VirtualMeter, folder: Path) -> Path:
    """The session's copy."""
    (session,) = link.sync(meter.port, folder).sessions
    return session.path


def truths(site: Site, result: Result) -> list[Truth]:
    """The sound power. Where the method gives none, its levels against the machine's alone in the open."""
    if result.points:
        return [
            Truth(point.position.name, point.level, _alone(site, [point.position])) for point in result.points
        ]
    if result.LWA is None and result.LpA_emission is not None:
        return [Truth("LpA", result.LpA_emission, _alone(site, result.plan.positions))]
    return [Truth("LWA", result.LWA, site.machine.LWA)]


def _alone(site: Site, positions: list[Position]) -> float:
    points = [site.locate(p.number, (p.x, p.y, p.z)) for p in positions]
    return a_level(np.mean([site.machine_at(point, Room.outdoors()) for point in points], axis=0))
