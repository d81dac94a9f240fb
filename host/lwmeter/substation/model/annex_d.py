"""Annex D: walls, doors, windows, silencers and absorbers. D1-14 is the fourteenth row of Table D.1."""

import csv
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import fmean

import numpy as np

from lwcore.acoustics.bands import OCTAVES
from lwcore.acoustics.levels import tenths
from lwmeter.substation.model.spectra import Array
from lwmeter.text import catalogue

FAMILIES = {"D1": "walls", "D2": "doors", "D3": "windows", "D4": "silencers", "D5": "absorbers"}
INSULATING = ("walls", "doors", "windows")

FASTEST_AIR = 10  # m/s in a silencer (8.4.2 d)
_MEAN_TOLERANCE = 1.0  # dB; what rounding the cells and the mean to whole decibels can explain
_FALL_PER_OCTAVE = 14 * math.log10(2)  # of a wall's insulation towards low frequencies, by formula C.2


@dataclass(frozen=True)
class Entry:
    id: str
    kind: str
    size: str  # mm
    mass: float | None  # kg/m² of a wall, kg/m³ of an absorber
    speed: str  # of the air in a silencer, m/s
    printed: tuple[float | None, ...]  # by octave
    mean: float | None
    rating: float | None  # Rw, or a silencer's ΔLA

    @property
    def family(self) -> str:
        return FAMILIES[self.id[:2]]

    def name(self, language: str = "en") -> str:
        words = catalogue(language, "annex_d")
        size = self.size.replace(" (", " mm (") if "(" in self.size else self.size and f"{self.size} mm"
        parts = [words["kind"][self.kind], size, self.speed and f"{self.speed} m/s"]
        return str(words["comma"].join(filter(None, parts)))

    @property
    def computed_mean(self) -> float:
        return fmean(value for value in self.printed if value is not None)

    @property
    def disagrees(self) -> bool:
        """Whether the printed mean is not that of the printed bands."""
        return self.mean is not None and tenths(abs(self.computed_mean - self.mean)) > 10 * _MEAN_TOLERANCE

    @property
    def bands(self) -> Array:
        """All eight octaves. Those that the table leaves out are estimated from their neighbours."""
        given = [index for index, value in enumerate(self.printed) if value is not None]
        index = np.arange(len(OCTAVES))
        nearest = np.array(self.printed, dtype=float)[np.clip(index, given[0], given[-1])]
        below, above = np.maximum(given[0] - index, 0), np.maximum(index - given[-1], 0)
        if self.family in INSULATING:
            return np.maximum(nearest - _FALL_PER_OCTAVE * below, 0)
        if self.family == "silencers":
            return nearest / 2.0 ** (below + above)
        return np.minimum(nearest / 2.0**below, 1)  # a reverberation room can measure more than 1

    def meets(self, need: Array) -> bool:
        decimals = 2 if self.family == "absorbers" else 1
        return bool(np.all(self.bands.round(decimals) >= need.round(decimals)))


@cache
def entries() -> dict[str, Entry]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        return {row["id"]: _entry(row) for row in csv.DictReader(file)}


def of_family(*families: str) -> list[Entry]:
    return [entry for entry in entries().values() if entry.family in families]


def find(name: str, families: tuple[str, ...]) -> Entry | None:
    entry = entries().get(name.strip().upper())
    return entry if entry and entry.family in families else None


def described(families: tuple[str, ...]) -> str:
    """What `find` takes, for messages."""
    return f'an entry of Annex D\'s {" or ".join(families)}, such as "{of_family(*families)[0].id}"'


def meeting(family: str, need: Array) -> list[Entry]:
    """The entries that give at least `need` in every octave, the most modest first."""
    return sorted((entry for entry in of_family(family) if entry.meets(need)), key=_effort)


def _effort(entry: Entry) -> tuple[bool, float]:
    """A silencer that is rated at a speed which 8.4.2 advises against comes last."""
    too_fast = float(entry.speed.rpartition("–")[2] or 0) >= FASTEST_AIR
    return too_fast, entry.mass if entry.family == "walls" and entry.mass else entry.computed_mean


def _entry(row: dict[str, str]) -> Entry:
    def number(key: str) -> float | None:
        return float(row[key]) if row[key] else None

    printed = tuple(map(number, OCTAVES))
    return Entry(
        row["id"],
        row["kind"],
        row["size"],
        number("mass"),
        row["speed"],
        printed,
        number("mean"),
        number("rating"),
    )
