"""Scenes: what the microphone hears as the meter's screens go by. The technician does as the meter says."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from lwcore.inputs.job import Job
from lwmeter.virtual import decays, sound
from lwmeter.virtual.acoustics import OCTAVES, Floats
from lwmeter.virtual.bench import Facts
from lwmeter.virtual.site import Site
from lwmeter.virtual.sound import Pressure, Spectrum

_FIRST_JOB = {"method": "gb4980", "source": {"length": 1.6, "width": 0.9, "height": 1.1}}
_QUIET_ROOM = 30  # dBA, for a kind of reading that has no recording
_ROOM_SECONDS = 1.0  # its reverberation time


class _Scene(ABC):
    """The calibrator is on the microphone while the meter listens for it."""

    def __init__(self) -> None:
        self._playing: object = None
        self._takes = 0
        self.place: tuple[str, Facts] = ("home", {})
        """The last screen that told where the microphone is, with its facts."""

    def __call__(self, screen: str, facts: Facts) -> Pressure | None:
        if screen in ("calibrating", "position", "room-listening", "home"):
            self.place = screen, facts
        if screen == "calibrating":
            return sound.tone(facts["level"]) if self._changes_to(facts["level"]) else None
        if screen == "position":
            self._playing = None
            return self.at_position(facts)
        if screen == "room-listening":
            return self._in_the_room(facts)
        if screen == "home":
            return self.between_jobs() if self._changes_to(screen) else None
        return None

    def _in_the_room(self, facts: Facts) -> Pressure | None:
        """Once the meter is ready the technician claps, or for every second decay stops a noise."""
        seconds, background = self.empty_room()
        if facts["state"] == "wait":
            return sound.synthesise(background)
        if facts["state"] != "ready":
            return None
        self._takes += 1
        return decays.heard(seconds, background, facts["number"] % 2 == 0, self._takes)

    def empty_room(self) -> tuple[Floats, Spectrum]:
        """Its reverberation times and its background."""
        return np.full(len(OCTAVES), _ROOM_SECONDS), sound.at_a_level(sound.shaped({1000: 0}), _QUIET_ROOM)

    def _changes_to(self, playing: object) -> bool:
        """A screen reports itself at every change, and a sound that began anew would click."""
        before, self._playing = self._playing, playing
        return playing != before

    @property
    @abstractmethod
    def caption(self) -> str: ...

    @abstractmethod
    def at_position(self, facts: Facts) -> Pressure: ...

    @abstractmethod
    def between_jobs(self) -> Pressure: ...


class Simulation(_Scene):
    """A machine of known sound power, built to the size of whatever job is started on the meter."""

    def __init__(self) -> None:
        super().__init__()
        self.site = Site(Job(_FIRST_JOB))

    @property
    def job_begun(self) -> bool:
        return self.site.job.data is not _FIRST_JOB

    def __call__(self, screen: str, facts: Facts) -> Pressure | None:
        if screen in ("summary", "resume") and facts["job"] != self.site.job.data:
            self.site = Site(Job(facts["job"]))
        return super().__call__(screen, facts)

    @property
    def caption(self) -> str:
        return (
            f"The microphone hears a simulated {self.site.machine.name}, LWA {self.site.machine.LWA:.1f} dB"
        )

    def at_position(self, facts: Facts) -> Pressure:
        site = self.site
        point = site.locate(facts["position"], (facts["x"], facts["y"], facts["z"]))
        heard = site.background
        if facts["kind"] == "reference":
            heard = heard + site.reference_at(point, facts["placement"])
        elif "background" not in facts["kind"]:
            heard = heard + site.machine_at(point)
        self._takes += 1
        return sound.synthesise(heard, self._takes)

    def empty_room(self) -> tuple[Floats, Spectrum]:
        return self.site.room.reverberation(), self.site.background

    def between_jobs(self) -> Pressure:
        """A metre in front of the machine."""
        site = self.site
        return sound.synthesise(site.background + site.machine_at((0, -site.box.width / 2 - 1, 1.2)))


class Playback(_Scene):
    """Recordings. Position 1 gets the first of a kind, position 2 the second, and so on round and round."""

    def __init__(
        self, source: Sequence[Pressure], background: Sequence[Pressure], reference: Sequence[Pressure]
    ) -> None:
        super().__init__()
        self._source, self._background, self._reference = source, background, reference

    @property
    def caption(self) -> str:
        return "The microphone hears your recordings"

    def at_position(self, facts: Facts) -> Pressure:
        kind = facts["kind"]
        takes = self._background if "background" in kind else self._source
        if kind == "reference":
            takes = self._reference
        return takes[(facts["position"] - 1) % len(takes)] if takes else sound.noise(_QUIET_ROOM)

    def between_jobs(self) -> Pressure:
        return self._source[0]
