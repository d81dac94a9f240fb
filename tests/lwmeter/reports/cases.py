"""Tests of every method and kind of result, written as the files that a user would have."""

import json
import math
import random
from dataclasses import dataclass, field

from lwcore import methods
from lwcore.acoustics.bands import OCTAVES, THIRDS
from lwcore.acoustics.levels import a_weighted
from lwcore.inputs.job import Job
from lwcore.inputs.readings import Reading

ROOM = {"environment.room": [24, 15, 8]}
WEATHER = {"environment.temperature": 30, "environment.pressure": 88}


@dataclass
class Case:
    method: str
    size: tuple = (1.6, 0.9, 1.1)
    job: dict = field(default_factory=dict)
    bands: tuple = OCTAVES[1:]
    with_a: bool = True
    margin: float = 20  # of the machine over the background; 8 dB less in the lowest band
    k2: float | None = None  # what the room adds to a reference source, if there is one
    verdict: str = "valid"
    without: tuple = ()  # kinds and positions that were not read

    def write(self, folder, more=None):
        """The job file's path."""
        values = {"calibration.before": 94.0, "calibration.after": 94.1, "instrument.class": 1}
        values |= dict(zip(("source.length", "source.width", "source.height"), self.size, strict=False))
        if self.k2 is not None:
            values |= {f"reference_source.{name}": level for name, level in self._calibrated().items()}
        values = {"method": self.method, **values, **self.job, **(more or {})}
        values = {key: value for key, value in values.items() if value is not None}
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "readings.csv").write_text(self._sheet(values))
        lines = [f"{key} = {toml(value)}" for key, value in values.items()]
        (folder / "job.toml").write_text("\n".join(['readings = "readings.csv"', *lines]), encoding="utf-8")
        return folder / "job.toml"

    def _calibrated(self):
        spectrum = dict.fromkeys(self.bands or OCTAVES[1:], 92.0)
        return {"A": round(a_weighted(spectrum), 1), **dict.fromkeys(self.bands, 92.0)}

    def _sheet(self, values):
        job = Job()
        for key, value in values.items():
            job.set(key, value)
        channels = ("A",) * self.with_a + self.bands
        dice, readings = random.Random(1), {}
        while True:  # the readings may call for more positions
            plan = methods.plan(job, readings.values())
            wanted = [(s, p) for s in plan.series for p in s.positions]
            wanted = [(s, p) for s, p in wanted if (s.kind, s.placement, p.number) not in readings]
            if not wanted:
                break
            for series, position in wanted:
                levels = self._levels(series.kind, position, plan, dice)
                hundredths = [10 * round(10 * levels[channel]) for channel in channels]
                reading = Reading(series.kind, position.number, channels, hundredths, series.placement)
                readings[series.kind, series.placement, position.number] = reading
        rows = [["kind", "position", "placement", "seconds", *channels]]
        for (kind, placement, number), reading in readings.items():
            if (kind, number) not in self.without and (kind, None) not in self.without:
                rows.append([kind, number, placement or "", 35, *map(reading.level, channels)])
        return "".join(",".join(map(str, row)) + "\n" for row in rows)

    def _levels(self, kind, position, plan, dice):
        bands = self.bands or OCTAVES[1:]
        spectrum = {}
        for band in bands:
            level = 74 - 2.2 * math.log2(int(band) / 300) ** 2 / 2 + 4 * (band == "500")
            if "background" in kind:
                level += 8 * (band == bands[0]) - self.margin
            elif kind == "reference":
                level = 92 + self.k2 - 10 * math.log10(plan.surface.area or 30)
            else:
                level += 2 * math.cos(math.atan2(position.y, position.x) - 0.5) - 5 * (kind == "outer")
            spectrum[band] = level + dice.uniform(-0.8, 0.8)
        return {"A": a_weighted(spectrum), **spectrum}


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


CASES = {
    "compressor": Case("gb4980", k2=1.2, margin=16, job={"limit.LWA": 95}),
    "compressor-mobile": Case(
        "gb4980",
        (4.2, 1.8, 2.1),
        {
            "source.mobile": True,
            "surface.omit": [7],
            "surface.omit_reasons": {"7": "exhaust"},
            "limit.LpA": 60,
        },
        k2=0.8,
    ),
    "compressor-invalid": Case(
        "gb4980",
        job={"calibration.after": 95.6, "instrument.class": None, "limit.LWA": 95},
        k2=2.9,
        margin=8,
        without=(("source", 4),),
        verdict="invalid",
    ),
    "compressor-unmeasured": Case(
        "gb4980", k2=1, without=(("source", None), ("reference", None)), verdict="invalid"
    ),
    "compressor-survey": Case(
        "gb4980-survey",
        job={**ROOM, "environment.absorption": 0.1, "environment.source_at": [8, 5]},
        bands=(),
        margin=7,
    ),
    "heat-pump": Case(
        "gb9068",
        (0.6, 0.5, 0.7),
        {
            "surface.shape": "hemisphere",
            "surface.positions": 20,
            "environment.room": [18, 15, 8],
            "environment.absorption": 0.25,
            "work_station": [{"name": "Control panel", "at": [1.3, -0.6]}],
        },
        bands=OCTAVES,
        margin=12,
    ),
    "chiller-48-by-24": Case("gb9068", (6.0, 2.2, 2.5), bands=THIRDS, k2=1.5),
    "hard-walled": Case("gb9068-hard-walled", (0.8, 0.5, 0.7), {"environment.room": [7, 6, 4]}, k2=3),
    "reverberation": Case(
        "gb9068-reverberation",
        (0.8, 0.5, 0.7),
        {
            "environment.room": [8, 6.5, 5],
            "environment.reverberation_time": 3.2,
            "room_test.qualified": True,
            **WEATHER,
        },
        bands=THIRDS[3:],
        with_a=False,
    ),
    "pump": Case(
        "gb21271",
        job={"source.movable": False, "declared.LWA": 88, "declared.KWA": 3, "uncertainty.production": 1},
        k2=1.1,
        margin=9,
        bands=(),
    ),
    "pump-upper-bound": Case(
        "gb21271",
        (),
        {
            "source.radius": 0.4,
            "source.height": 1.2,
            "surface.shape": "cylinder",
            "surface.distance": 2,
            "environment.room": [12, 10, 6],
            "environment.reverberation_time": 1.1,
            "limit.LWA": 85,
            **WEATHER,
        },
        margin=5,
        verdict="upper-bound",
    ),
    "pump-two-surfaces": Case(
        "gb21271",
        (0.6, 0.4, 0.5),
        {
            "surface.shape": "full-box",
            "surface.distance": 0.5,
            "surface.outer_distance": 1.4,
            **ROOM,
            "environment.room": [18, 15, 8],
        },
        margin=25,
    ),
    "pump-large": Case(
        "gb21271-large",
        (9, 3, 2.5),
        {"environment.room": [40, 30, 15], "environment.absorption": 0.5, **WEATHER},
        margin=9,
    ),
    "in-place": Case("gb16538", (3.4, 1.2, 1.9), {"surface.reflecting": ["+y"]}, k2=4, margin=14),
    "in-a-niche": Case(
        "gb16538", job={"surface.reflecting": ["-x", "+y", "-y", "top"]}, k2=4, bands=(), margin=7
    ),
    "iso-corner": Case("iso3744", job={"surface.reflecting": ["-x", "+y"], **WEATHER}, k2=2, with_a=False),
    "iso-survey": Case(
        "iso3746",
        (0.5, 0.4, 0.5),
        {"surface.shape": "hemisphere", "environment.correction": "free-field", "uncertainty.operating": 2},
        bands=(),
        margin=2,
        verdict="upper-bound",
    ),
}
