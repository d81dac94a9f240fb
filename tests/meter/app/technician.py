"""Works the meter in rig/run.py as a person would: looks at the screen, and presses a key."""

import json
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

from lwcore import methods
from lwcore.formats.replay import read_session
from lwcore.inputs.job import Job
from lwmeter.shipped import micropython

UP, OK, DOWN, BACK = 1, 2, 4, 8
RIG = Path(__file__).parent / "rig"
COMPRESSOR = {
    "method": "gb4980",
    "source": {"length": 1.6, "width": 0.9, "height": 1.1},
    "environment": {"correction": "free-field"},
}


@dataclass
class Screen:
    name: str
    facts: dict
    texts: list
    writes: int  # to the flash, before it came up

    @property
    def text(self):
        return " ".join(self.texts)


class Technician:
    def __init__(self):
        self._process = subprocess.Popen(
            micropython.command("-X", "heapsize=8M", str(RIG / "run.py")),
            env=micropython.environment(RIG),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )

    @property
    def alive(self):
        return self._process.poll() is None

    def close(self):
        self._process.kill()
        self._process.communicate()

    def unpack(self, blocks=32, **settings):
        """A new meter, switched off."""
        self.do(f"new_flash({blocks})")
        self.history, self.faults, self.shortened = [], [], []
        self.levels = {}  # A-levels by kind, or by kind and position
        self._job = None
        if settings:
            self.write("settings.json", json.dumps(settings).encode())

    def do(self, statement):
        self._send("exec", statement)

    def ask(self, expression):
        self._send("eval", expression)
        return self._receive()

    def write(self, path, content):
        self.do(f"from meter.storage import files; files.write(ROOT + '/{path}', {content!r})")

    def read(self, path):
        content = self.ask(f"read_file({path!r})")
        return None if content is None else bytes.fromhex(content)

    def session(self, name="0001"):
        return read_session(self.read(f"sessions/{name}.lws").splitlines(keepends=True))

    def push(self, job, name="job"):
        self.write(f"jobs/{name}.json", json.dumps({"format": 1, "job": job}, ensure_ascii=False).encode())

    def switch_on(self, program=""):
        """Or off and on again, with no warning."""
        self._send("boot", program)
        self._look()

    @property
    def screen(self):
        return self.history[-1]

    def seen(self, name):
        return [screen for screen in self.history if screen.name == name]

    def shows(self, name, **facts):
        return self.screen.name == name and all(self.screen.facts.get(key) == facts[key] for key in facts)

    def press(self, key, times=1):
        for _ in range(times):
            if self.screen.name == "position":
                self.do(f"sound.Heard.tone, sound.Heard.level = False, {self._level(self.screen.facts)}")
            self._send("key", key)
            self._look()

    def choose(self, *options):
        for option in options:
            facts = self.screen.facts
            assert option in facts.get("options", ()), self.screen
            down = facts["options"].index(option) - facts["options"].index(facts["selected"])
            self.press(DOWN if down > 0 else UP, abs(down))
            self.press(OK)

    def enter(self, *numbers):
        for number in numbers:
            steps = round((number - self.screen.facts["value"]) / self.screen.facts["step"])
            self.press(UP if steps > 0 else DOWN, abs(steps))
            self.press(OK)

    def walk(self, name="result", **facts):
        """Press OK until that screen is up."""
        for _ in range(2000):
            if self.shows(name, **facts):
                return
            assert self.screen.name not in ("result", "home", "not-saved"), self.screen
            self.press(OK)
        raise AssertionError(f"{name} never came; the meter shows {self.screen}")

    def start(self, job=COMPRESSOR):
        """Switch on with `job` pushed, and go as far as its summary."""
        self.push(job)
        self.switch_on()
        self.choose("pushed", "job")

    def _level(self, facts):
        """Unless the test says otherwise: a quiet free field round a machine that gives 80 dB."""
        kind = facts["kind"]
        stated = self.levels.get((kind, facts["position"]), self.levels.get(kind))
        if stated is not None:
            return stated
        if kind in ("reference", "outer"):
            plan = methods.plan(self._job)
            if kind == "outer":
                return 80 - 10 * math.log10(plan.outer.area / plan.surface.area)
            return self._job.get("reference_source.A", 90) - 10 * math.log10(plan.surface.area or 10)
        return 45 if "background" in kind else 80

    def _look(self):
        report = self._receive()
        for screen in report["history"]:
            self.history.append(Screen(*screen))
            if "job" in self.screen.facts:
                self._job = Job(self.screen.facts["job"])
        self.frame = bytes.fromhex(report["frame"])
        self.faults += report["faults"]
        self.shortened += report["shortened"]

    def _send(self, verb, argument):
        self._process.stdin.write(json.dumps([verb, argument], ensure_ascii=False) + "\n")
        self._process.stdin.flush()

    def _receive(self):
        line = self._process.stdout.readline()
        try:
            return json.loads(line)
        except ValueError:
            self._process.stdin.close()
            said = line + self._process.stdout.read()
            self._process.wait()
            raise AssertionError("the firmware failed:\n" + said) from None
