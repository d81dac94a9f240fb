"""One job: made, stored, and put to both trees."""

import json
from pathlib import Path
from typing import Any

from tools.compare import paperwork, rooms, sessions, setups, typed
from tools.compare.dice import Dice, Job
from tools.compare.readings import take_readings
from tools.compare.trees import Worker

# Stands in for the plan of a job that is refused.
_NO_PLAN = {
    "area": 30, "seconds": 30, "positions": [{"number": n, "x": 1, "y": 1, "z": 1} for n in range(1, 6)],
    "additional_positions": [], "outer_positions": [], "reference_positions": [], "work_stations": [],
}  # fmt: skip


class Trial:
    """The job is aimed by what the old tree says of it, so it is the same whatever the new tree does."""

    def __init__(self, before: Worker, after: Worker, folder: Path, reported: set[str]) -> None:
        """`reported` has the findings and the lines of checklists that earlier trials' reports showed."""
        self._before, self._after, self._reported = before, after, reported
        self.folder = folder
        self.old: dict[str, Any] = {}  # outcomes, by request
        self.new: dict[str, Any] = {}
        self.method = self.verdict = ""
        self.reports = 0

    def run(self, seed: int, number: int) -> None:
        dice = Dice(f"{seed}/{number}")
        self.method = list(setups.METHODS)[number % len(setups.METHODS)]
        self.folder.mkdir()
        name, job = self._make(dice)
        if dice.chance(0.025):
            self._start_anew(dice)
        self._both("plan", name, "--json")
        outcome = self._both("compute", name, "--json")
        result = outcome.get("output")
        self.verdict = result["verdict"] if result else "crashed" if "crash" in outcome else "refused"
        if not result:
            return
        if dice.chance(0.15 if self.verdict == "invalid" else 0.5):
            paperwork.add_limits(dice, job, result)
            name = self._write("limits.toml", job)
            result = self._both("compute", name, "--json").get("output")
        if dice.chance(0.1):
            self._both("plan", name)
            self._both("compute", name)
        if result:
            self._report(dice, name, result)

    def keep_outcomes(self) -> None:
        for name, outcomes in (("commit.json", self.old), ("tree.json", self.new)):
            (self.folder / name).write_text(json.dumps(outcomes, indent=1, ensure_ascii=False), "utf-8")

    def _make(self, dice: Dice) -> tuple[str, Job]:
        """Write the files. Returns the one to open, and the keys of a job file that names the readings."""
        job = setups.set_up(dice, self.method)
        if self.method in setups.IN_A_ROOM:
            rooms.add_room(dice, job, _NO_PLAN)
            plan = self._draft_plan(job)
        else:
            provisional = {"room": [20, 15, 8], "absorption": 0.3, "reverberation_time": 1}
            needed = provisional if job["environment.correction"] else {}
            plan = self._draft_plan(job | {f"environment.{key}": value for key, value in needed.items()})
            rooms.add_room(dice, job, plan)
        rooms.add_weather(dice, job)
        paperwork.add_paperwork(dice, job, bool(plan["reference_positions"]))
        readings = take_readings(dice, job, plan)
        share = 0.5 if self.method == "gb12348" else 0.2  # only a session's clock can belie the period
        on_meter = dice.chance(0.9 if job["environment.correction"] == "measure-room" else share)
        if not on_meter:
            (self.folder / "readings.csv").write_text(typed.sheet(dice, job, readings), "utf-8")
        if dice.slip(0.12):
            setups.add_stray(dice, job)
        if on_meter:
            (self.folder / "test.lws").write_bytes(sessions.session(dice, job, readings))
            job = {"readings": "test.lws"}
            if dice.chance(0.8):
                return "test.lws", job
            job |= dice.pick({"instrument.class": 2}, {"source.height": 1.25}, {"surface.positions": 17})
        else:
            job["readings"] = "readings.csv"
            if dice.chance(0.15):  # the other keys show the way to K2
                job["environment.correction"] = None
        return self._write("job.toml", job), job

    def _draft_plan(self, job: Job) -> dict[str, Any]:
        name = self._write("draft.toml", job)
        self._before.ask(self.folder, "plan", name, "--json")
        plan = self._before.hear().get("output")
        (self.folder / name).unlink()
        return plan or _NO_PLAN

    def _start_anew(self, dice: Dice) -> None:
        way, bands = dice.choice(setups.METHODS[self.method]), dice.maybe(0.5, "octave", "third", "none")
        options = {"--method": self.method, "--correction": way, "--bands": bands}
        self._both("new", *(f"{option}={value}" for option, value in options.items() if value))

    def _report(self, dice: Dice, name: str, result: dict[str, Any]) -> None:
        """Only a report has the Chinese texts, and it is slow: one for each new finding, and a few more."""
        shown = {f"{each['code']} {each['severity']}" for each in result["findings"]}
        shown |= {f"{each['name']} {each['state']}" for each in result["requirements"]}
        shown.add(f"{self.method} {self.verdict}")
        language = dice.maybe(0.03, "en", "en", "zh")
        if not shown <= self._reported:
            self._reported |= shown
            language = "zh"
        if language:
            self._both("report", name, language)
            self.reports += 1

    def _write(self, name: str, job: Job) -> str:
        (self.folder / name).write_text(typed.toml(job), "utf-8")
        return name

    def _both(self, *request: str) -> dict[str, Any]:
        for worker in (self._before, self._after):
            worker.ask(self.folder, *request)
        key = " ".join(request)
        self.old[key], self.new[key] = self._before.hear(), self._after.hear()
        return self.old[key]
