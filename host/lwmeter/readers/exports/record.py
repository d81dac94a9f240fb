"""One measurement of another maker's meter, which may be spread over several files."""

from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from lwmeter.readers import weighting
from lwmeter.readers.text import InputFile
from lwmeter.readers.weighting import Spectrum

# What a meter may give beside the bands, and how two values of it make one.
EXTREMES = {"LAFmax": max, "LASmax": max, "LASmin": min}


@dataclass
class Record:
    maker: str = ""
    model: str = ""
    serial: str = ""
    name: str = ""  # that the technician gave it
    start: datetime | None = None
    seconds: float | None = None
    levels: dict[str, float] = field(default_factory=dict)  # LAeq, LCeq, LZeq and EXTREMES, as far as given
    octaves: Spectrum = field(default_factory=dict)  # both unweighted
    thirds: Spectrum = field(default_factory=dict)
    weighting: str = "Z"  # that the file's bands had
    overload: bool = False
    has_overload_flag: bool = False  # set or not
    under_range: bool = False
    from_log: bool = False
    second_hand: bool = False  # no real file of its layout was tried
    places: list[tuple[InputFile, int]] = field(default_factory=list)  # its files, with its number in each

    @property
    def meter(self) -> str:
        return f"{self.maker} {self.model}".strip()

    @property
    def file(self) -> Path:
        return self.places[0][0].path

    @property
    def number(self) -> int:
        """Among the measurements in `file`, from 1."""
        return self.places[0][1]

    @property
    def bands(self) -> Spectrum:
        return self.thirds or self.octaves

    @property
    def is_empty(self) -> bool:
        return not self.bands and "LAeq" not in self.levels

    @property
    def LAeq(self) -> float:
        """The meter's own, or else that of the bands."""
        return self.levels["LAeq"] if "LAeq" in self.levels else weighting.total(self.bands, "A")

    def take_bands(self, bands: Spectrum, stated: str) -> None:
        """Keep octaves or third-octaves that have the weighting `stated`."""
        if bands:
            plain = weighting.unweighted(bands, stated)
            (self.thirds if weighting.are_thirds(bands) else self.octaves).update(plain)
            self.weighting = stated

    def is_also(self, other: "Record") -> bool:
        """Whether two files hold the same measurement. Without a time, only the same spectrum shows it."""
        if (self.meter, self.serial) != (other.meter, other.serial):
            return False
        pairs = [(self.thirds, other.thirds), (self.octaves, other.octaves)]
        if "LAeq" in self.levels and "LAeq" in other.levels:
            pairs.append(({"A": self.LAeq}, {"A": other.LAeq}))
        gaps = [abs(own[band] - theirs[band]) for own, theirs in pairs for band in own if band in theirs]
        if self.start and other.start:  # a serial number, or the levels, tell two meters apart
            return self.start == other.start and (bool(self.serial) or max(gaps, default=0) < 0.5)
        return len(gaps) > 5 and max(gaps) < 0.11

    def absorb(self, other: "Record") -> None:
        """Take from another file of this measurement what this one lacks, and any fault that it shows."""
        if (other.thirds and not self.thirds) or not self.bands:
            self.weighting = other.weighting
        self.levels = other.levels | self.levels
        self.octaves, self.thirds = self.octaves or other.octaves, self.thirds or other.thirds
        self.start, self.name = self.start or other.start, self.name or other.name
        self.seconds = min(filter(None, [self.seconds, other.seconds]), default=None)  # a log shows pauses
        self.overload |= other.overload
        self.has_overload_flag |= other.has_overload_flag
        self.under_range |= other.under_range
        self.places += other.places

    def as_json(self) -> dict[str, Any]:
        seconds = None if self.seconds is None else round(self.seconds, 3)
        return {
            "file": str(self.file),
            "record": self.number,
            "meter": self.meter,
            "serial": self.serial or None,
            "name": self.name or None,
            "start": self.start.isoformat(timespec="seconds") if self.start else None,
            "seconds": int(seconds) if seconds and seconds % 1 == 0 else seconds,
            "LAeq": round(self.LAeq, 2),
            "bands": {band: round(level, 2) for band, level in self.bands.items()},
            "overload": self.overload,
            "files": [{"file": str(file.path), "sha256": file.sha256} for file, _ in self.places],
        }
