"""The place that a job describes, with a simulated machine in it."""

import math
from dataclasses import dataclass

import numpy as np

from lwcore import methods
from lwcore.acoustics.bands import OCTAVES as BANDS
from lwcore.inputs.job import Job
from lwcore.inputs.room import by_band
from lwcore.surfaces import Box
from lwmeter.virtual import acoustics, machines
from lwmeter.virtual.acoustics import FACES, OCTAVES, Floats, Point, Room
from lwmeter.virtual.sound import Spectrum, at_a_level, shaped


@dataclass(frozen=True)
class _Subject:
    machine: machines.Machine
    background: float  # dBA


_COMPRESSOR_HALL = _Subject(machines.COMPRESSOR, 60)
_SUBJECTS = {
    "gb4980-survey": _Subject(machines.COMPRESSOR, 69),
    "gb9068": _Subject(machines.HEAT_PUMP, 43),
    "gb9068-hard-walled": _Subject(machines.HEAT_PUMP, 45),
    "gb9068-reverberation": _Subject(machines.HEAT_PUMP, 45),
    "gb21271": _Subject(machines.VACUUM_PUMP, 55),
    "gb21271-large": _Subject(machines.PUMP_SET, 64),
    "gb12348": _Subject(machines.TRANSFORMER, 40),
    "transformer": _Subject(machines.TRANSFORMER, 50),
}
_RUMBLE = shaped({31.5: -2, 250: 0, 1000: 0, 8000: -12, 16_000: -22})  # ventilation and distant plant

# For what a job does not say.
_HALL = (30.0, 20.0, 8.0)
_WALLS = (0.5,) * len(OCTAVES)
_STATION_TRANSFORMER = {"source": {"length": 4.0, "width": 2.5, "height": 3.0}}
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


class Site:
    """Only the job's facts are used: the box, the room and its walls, and the reference source's levels."""

    def __init__(self, job: Job) -> None:
        subject = _SUBJECTS.get(job.method, _COMPRESSOR_HALL)
        self.job = job
        self.plan = methods.plan(job)
        self.machine = subject.machine
        self.box = self.plan.box or Box(Job(_STATION_TRANSFORMER))
        self.room = self._room()
        self.background = at_a_level(_RUMBLE, subject.background)
        self._source = self.machine.source(self.box, self.plan.surface.reflecting)

    def machine_at(self, point: Point, room: Room | None = None) -> Spectrum:
        """The machine's own sound, in its room unless another is given."""
        return acoustics.mean_square(self._source, room or self.room, point)

    def reference_at(self, point: Point, placement: int) -> Spectrum:
        stand = self.plan.placements[placement - 1]
        source = machines.reference_source(self.job.get("reference_source", {}), stand.x, stand.y, stand.z)
        return acoustics.mean_square(source, self.room, point)

    def locate(self, number: int, point: Point) -> Point:
        """A boundary survey's points have no coordinates, so here they lie on a spiral round the machine."""
        if self.plan.box:
            return point
        distance, bearing = 12 + 3 * number, number * _GOLDEN_ANGLE
        return distance * math.cos(bearing), distance * math.sin(bearing), point[2]

    def _room(self) -> Room:
        job = self.job
        if job.get("environment.room") or self.plan.placements or self.plan.outer:
            length, width, height = job.get("environment.room", _HALL)
            x, y = job.get("environment.source_at", (length / 2, width / 2))
            room = Room((-x, -y, 0), (length - x, width - y, height), _WALLS)
        else:
            room = Room.outdoors()
        for face in self.plan.surface.reflecting:
            axis, way = FACES[face]
            room = room.with_wall(face, (self.plan.surface.high if way > 0 else self.plan.surface.low)[axis])
        if (seconds := self._by_octave("environment.reverberation_time")) is not None:
            return room.with_reverberation(seconds)
        if (absorption := self._by_octave("environment.absorption")) is not None:
            return room.with_mean_absorption(absorption)
        return room

    def _by_octave(self, key: str) -> Floats | None:
        known = {int(band): value for band in BANDS if (value := by_band(self.job, key, band)) is not None}
        return np.interp(np.log(OCTAVES), np.log(list(known)), list(known.values())) if known else None
