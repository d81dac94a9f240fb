"""A mixed day on the emulated Pico, in third-octaves and Chinese, never switched off.

One job is set up on the meter, and one is walked from its start to its result. One begins with the room's
decays. Of every other method a prepared session is resumed from the list of sessions, for its menu, its last
reading, the check and the result. Between them come spot readings, browsing and two syncs.
"""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

from lwcore import methods
from lwmeter import UserError, link
from lwmeter.link import wire
from lwmeter.virtual import sound
from lwmeter.virtual.scenes import Simulation
from lwmeter.virtual.script import ScriptError
from tools.pico import flash, synced, walks
from tools.pico.handheld import MeterFailed, PicoMeter
from tools.pico.probe import Facts
from tools.pico.synced import Expected
from tools.pico.technician import go_home, go_on_to, pick
from tools.pico.waits import Wait

Stage = tuple[str, Callable[[], None]]

_BANDS = "third"
_NAME = "第三车间东侧二号螺杆式空气压缩机组（带隔声罩）出厂复测"
_SMALL = {"name": _NAME, "length": 0.5, "width": 0.5, "height": 0.5}
_PUSHED: dict[str, dict[str, Any]] = {
    name: {"method": method, "source": _SMALL, "measurement": {"bands": _BANDS}, "environment": environment}
    for name, method, environment in (
        ("whole", "iso3746", {"correction": "free-field"}),
        ("room", "iso3744", {"correction": "measure-room", "room": [18, 12, 6]}),
    )
}
_DECAYS = 2  # a clap, and a noise that stops
_SPOT_LEVEL = 70
_CABLE_SECONDS = 100  # the laptop's patience: its clock runs faster than the chip's
_RECOVERIES = 3


class Day:
    def __init__(self, heap: int | None, archive: Path) -> None:
        """The syncs copy into `archive`."""
        self.failures: list[str] = []
        self._archive = archive
        self._room = Simulation()
        self._stored = synced.Stored()
        longest = walks.job(max(walks.SIZES), _BANDS)
        others = [
            name for name in methods.NAMES if name not in (longest["method"], _PUSHED["whole"]["method"])
        ]
        for number, job in enumerate([*(walks.job_by(name, _BANDS) for name in others), longest], 1):
            job["source"]["name"] = _NAME
            start = walks.prepared(job, walks.readings_in(job) - 1)
            self._stored.sessions[f"{number:04}"] = Expected(job["method"], start)
        files = {name: session.start for name, session in self._stored.sessions.items()}
        self.meter = PicoMeter(flash.pico_with(_BANDS, _PUSHED, files), self._scene, heap=heap)
        self.meter.hurries = True

    def stages(self) -> list[Stage]:
        """Each begins and ends at the home menu. The longest job comes when the heap has seen all else."""
        *resumed, longest = [
            (f"{session.method}, session {name}", partial(self._finish_prepared, name))
            for name, session in self._stored.sessions.items()
        ]
        return [
            ("a spot reading", self._spot),
            ("a whole job", self._whole_job),
            *resumed[:3],
            ("setting a job up", self._set_up),
            ("the room's decays", self._decays),
            *resumed[3:6],
            ("the midday sync", self._sync),
            ("the settings", self._settings),
            *resumed[6:],
            ("browsing", self._browse),
            longest,
            ("another spot reading", self._spot),
            ("the saved readings", self._saved_readings),
            ("the evening sync", self._sync),
        ]

    def live(self, stages: list[Stage]) -> Iterator[str]:
        """Yields each stage's name when it is over. The day goes on after a failure, if the meter does."""
        first: Stage = "switching on", partial(self.meter.run, "wait home")
        for name, stage in (first, *stages):
            seen, lost = len(self.meter.panel.history), self.meter.lost
            troubles = []
            try:
                stage()
                go_home(self.meter)
            except (MeterFailed, ScriptError, UserError) as error:
                troubles.append(str(error).partition(". The console said")[0])
            goes_on = not troubles or self._recover()
            shown = self.meter.panel.history[seen:]
            warnings = dict.fromkeys(facts["warning"] for screen, facts in shown if screen == "warning")
            troubles = [f"the warning '{warning}'" for warning in warnings] or troubles
            if self.meter.lost > lost:
                troubles.append(f"{self.meter.lost} frames were lost")
            if not goes_on:
                troubles.append("the meter did not come back to its home menu, so the day ends here")
            self.failures += [f"{name}: {trouble}" for trouble in troubles]
            yield name
            if not goes_on:
                return

    def figures(self) -> dict[str, Any]:
        meter = self.meter
        kinds: dict[str, list[Wait]] = {}
        for wait in sorted(meter.waits, key=lambda wait: wait.seconds):
            kinds.setdefault(_kind_of(wait), []).append(wait)
        longest = kinds.pop("step", [Wait("", "", 0, 0)])[-1]
        restarts = [wait.seconds for wait in meter.waits if wait.restarted]
        return {
            "jobs": sum(session.result is not None for session in self._stored.sessions.values()),
            "failures": len(self.failures),
            "lost": meter.lost,
            "peak_heap": meter.heap.peak,
            "peak_heap_at": max(meter.peaks, key=lambda place: meter.peaks[place][0]),
            "longest_wait": round(longest.seconds, 2),
            "longest_wait_at": longest.where,
            "restarts": meter.restarts,
            "longest_restart": round(max(restarts), 2) if restarts else None,
            "other_waits": {kind: round(waits[-1].seconds, 2) for kind, waits in sorted(kinds.items())},
            "what_failed": self.failures,
        }

    def _scene(self, screen: str, facts: Facts) -> Any:
        return self._room(screen, facts) if screen == "room-listening" else walks.plant(screen, facts)

    def _recover(self) -> bool:
        for _ in range(_RECOVERIES):
            if self.meter.pico.resets:
                break
            try:
                go_home(self.meter)
            except (MeterFailed, ScriptError):
                continue
            return True
        return False

    def _start(self, method: str, first_screen: str) -> Expected:
        """From a job's summary. Its session takes the next number."""
        go_on_to(self.meter, first_screen)
        name = f"{len(self._stored.sessions) + 1:04}"
        return self._stored.sessions.setdefault(name, Expected(method))

    def _start_pushed(self, name: str, first_screen: str) -> Expected:
        pick(self.meter, "home", "pushed")
        pick(self.meter, "pushed", name)
        return self._start(_PUSHED[name]["method"], first_screen)

    def _finish(self, session: Expected) -> None:
        self.meter.run("walk result")
        session.result = self.meter.panel.facts
        pick(self.meter, "result", "done")

    def _whole_job(self) -> None:
        """With a pause after its first reading."""
        session = self._start_pushed("whole", "calibrator")
        go_on_to(self.meter, "review")
        go_on_to(self.meter, "position")
        go_home(self.meter)
        pick(self.meter, "home", "resume")
        self.meter.run("wait resume")
        self._finish(session)

    def _finish_prepared(self, name: str) -> None:
        self._open(name)
        pick(self.meter, "session", "resume")
        self.meter.run("wait resume")
        self._use_the_menu()
        self._finish(self._stored.sessions[name])

    def _use_the_menu(self) -> None:
        """The result so far. Where the standard allows it, a position is omitted and taken back in."""
        go_on_to(self.meter, "position")
        self.meter.run("back")
        pick(self.meter, "job-menu", "so-far")
        pick(self.meter, "result", "back")
        self.meter.run("wait job-menu")
        if "omit" in self.meter.panel.facts["options"]:
            pick(self.meter, "job-menu", "omit")
            self.meter.run("wait omit\nok")
            go_on_to(self.meter, "calibrator")
            self.meter.run("back")
            pick(self.meter, "job-menu", "restore")
            self.meter.run("wait restore\nok\nwait position")
        else:
            pick(self.meter, "job-menu", "continue")

    def _open(self, name: str) -> None:
        pick(self.meter, "home", "sessions")
        pick(self.meter, "sessions", name)

    def _set_up(self) -> None:
        """Once given up at the list of methods, and once with the answers that the meter offers."""
        pick(self.meter, "home", "new")
        self.meter.run("wait method")
        go_home(self.meter)
        pick(self.meter, "home", "new")
        self.meter.run("wait method\nwalk summary")
        self._start(self.meter.panel.facts["method"], "calibrator")

    def _decays(self) -> None:
        self._start_pushed("room", "room-intro")
        self.meter.run(f"walk room count={_DECAYS}")

    def _spot(self) -> None:
        self.meter.play(sound.noise(_SPOT_LEVEL))
        pick(self.meter, "home", "level")
        self.meter.run("wait level\nsleep 2" + "\ndown\nsleep 0.5" * 3 + "\nok")
        pick(self.meter, "paused", "save")
        self.meter.run("wait spot-saved")
        self._stored.spots.append(self.meter.panel.facts["spot"])

    def _saved_readings(self) -> None:
        pick(self.meter, "home", "spots")
        self.meter.run("wait spots\nok\nwait spot\nwalk spot view=history")

    def _settings(self) -> None:
        pick(self.meter, "home", "settings")
        pick(self.meter, "settings", "language")
        self.meter.run("wait setting")

    def _browse(self) -> None:
        self._open("0004")
        self.meter.run("wait session\nback")
        pick(self.meter, "sessions", "0001")
        pick(self.meter, "session", "result")
        pick(self.meter, "result", "details")

    def _sync(self) -> None:
        patient = mock.patch.multiple(wire, ANSWER_SECONDS=_CABLE_SECONDS, SILENCE_SECONDS=_CABLE_SECONDS)
        with patient, self.meter.cable() as port:
            report = link.sync(port, self._archive)
        self.meter.run("sleep 0.1")
        if problems := list(synced.problems(report, self._stored)):
            raise MeterFailed("; ".join(problems))


def _kind_of(wait: Wait) -> str:
    """All but a "step" are long by their nature, and have figures of their own."""
    if wait.start == "power-on":
        return "switching_on"
    if wait.end == "result" and wait.start != "result":
        return "result"
    if wait.end in ("session", "resume") and wait.start in ("home", "sessions", "session"):
        return "reading_a_session"
    if wait.start in ("omit", "restore"):
        return "omission"
    if wait.start == "room-listening" and wait.end != wait.start:
        return "decay"
    return "step"


def run(heap: int | None, after_stage: Callable[[str, Day], None]) -> Day:
    with tempfile.TemporaryDirectory() as archive:
        day = Day(heap, Path(archive))
        for name in day.live(day.stages()):
            after_stage(name, day)
    return day
