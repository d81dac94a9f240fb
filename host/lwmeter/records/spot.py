"""A spot reading as the user holds it: its file, what must be said about it, its JSON and its CSV."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from lwcore.acoustics import tones
from lwcore.acoustics.bands import has_thirds
from lwcore.acoustics.percentiles import PERCENTS
from lwcore.findings import INFO, INVALID, VALID, WARNING
from lwcore.formats import spot
from lwcore.inputs import flags
from lwmeter.errors import UserError
from lwmeter.readers import text
from lwmeter.text import Phrases

MEASURED = "measured"  # a spot reading follows no method, so it is never called valid

_MAX_BYTES = 100_000  # a meter writes under 4 KB
_FLAGS = (
    (flags.OVERLOAD, "overload", INVALID),
    (flags.GAP, "gap", INVALID),
    (flags.UNDER_RANGE, "under-range", WARNING),
    (flags.CLOCK, "clock", WARNING),
)


class Remark(NamedTuple):
    code: str
    severity: str
    values: dict[str, object]

    def message(self, language: str = "en") -> str:
        return Phrases(language, "spot").say(f"remark.{self.code}", **self.values)


class Interval(NamedTuple):
    """In seconds of the reading, whose clock stands still in a pause."""

    start: float
    end: float
    LAeq: float


class Band(NamedTuple):
    """Unweighted; the maximum and the minimum are slow-weighted."""

    name: str
    Leq: float
    Smax: float
    Smin: float


@dataclass(frozen=True)
class SpotReading:
    file: text.InputFile
    stored: spot.Spot

    @property
    def seconds(self) -> float:
        return self.stored.ms / 1000

    @property
    def verdict(self) -> str:
        return INVALID if any(remark.severity == INVALID for remark in self.remarks()) else MEASURED

    @property
    def marks(self) -> str:
        """The verdict whose marks its levels carry when they are shown."""
        return INVALID if self.verdict == INVALID else VALID

    def levels(self) -> dict[str, float]:
        stored = self.stored
        hundredths = {
            **{
                f"L{weighting}eq": level
                for weighting, level in zip(spot.WEIGHTINGS, stored.leq, strict=False)
            },
            **{"LCpeak": stored.peak, "LAFmax": stored.maximum, "LAFmin": stored.minimum},
            **{"LASmax": stored.high[0], "LASmin": stored.low[0]},
            **{f"L{percent}": level for percent, level in zip(PERCENTS, stored.percentiles, strict=True)},
        }
        return {name: level / 100 for name, level in hundredths.items()}

    def bands(self) -> list[Band]:
        stored = self.stored
        rows = zip(stored.channels, stored.leq, stored.high, stored.low, strict=True)
        return [Band(name, *(x / 100 for x in levels)) for name, *levels in rows if name in stored.bands]

    def history(self) -> list[Interval]:
        step, last = self.stored.step, len(self.stored.history) - 1
        return [
            Interval(at * step, self.seconds if at == last else (at + 1) * step, level / 100)
            for at, level in enumerate(self.stored.history)
        ]

    def tones(self) -> list[tuple[str, float]]:
        return tones.prominent(self.stored.spectrum())

    def remarks(self) -> list[Remark]:
        """The gravest first."""
        stored, unknown = self.stored, self.stored.flags & ~sum(flag for flag, _, _ in _FLAGS)
        found = [Remark("unknown-flag", INVALID, {})] if unknown else []
        found += [Remark(code, severity, {}) for flag, code, severity in _FLAGS if stored.flags & flag]
        if not stored.calibrated:
            found.append(Remark("uncalibrated", WARNING, {}))
        if stored.pauses:
            found.append(Remark("paused", INFO, {"count": len(stored.pauses)}))
        if stored.erased_ms:
            found.append(Remark("erased", INFO, {"seconds": stored.erased_ms / 1000}))
        if bands := [band for band, _ in self.tones()]:
            found.append(Remark("tone", INFO, {"bands": ", ".join(bands)}))
        else:
            found.append(Remark("no-tone" if has_thirds(stored.bands) else "tones-unknown", INFO, {}))
        return found


def clock_time(seconds: float, hours: bool) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if hours else f"{minutes}:{rest:02}"


def is_spot(path: Path) -> bool:
    return path.suffix.lower() == spot.SUFFIX


def load(path: Path) -> SpotReading:
    content = text.read_bytes(path, _MAX_BYTES)
    try:
        # Decoding undoes what Notepad does on saving. The checksum then tells whether more was changed.
        stored = spot.decode(text.decode(content, path).encode())
    except spot.Newer as error:
        raise UserError(f"{path}: {error}. Upgrade lwmeter on this computer.") from error
    except (ValueError, RecursionError) as error:
        raise UserError(
            f"{path}: is damaged, or is no spot reading: {error}. If the meter still has it, sync again."
        ) from error
    return SpotReading(text.InputFile.of(path, content), stored)


def as_json(reading: SpotReading) -> dict[str, Any]:
    stored = reading.stored
    return {
        "kind": "spot",
        "verdict": reading.verdict,
        "meter": stored.meter,
        "start": stored.started,
        "seconds": reading.seconds,
        "calibrated": stored.calibrated,
        **reading.levels(),
        "bands": {
            band.name: {"Leq": band.Leq, "Smax": band.Smax, "Smin": band.Smin} for band in reading.bands()
        },
        "tones": [{"band": band, "step": round(step, 2)} for band, step in reading.tones()],
        "history": {"step": stored.step, "LAeq": [interval.LAeq for interval in reading.history()]},
        "pauses": [ms / 1000 for ms in stored.pauses],
        "erased": stored.erased_ms / 1000,
        "remarks": [
            {"code": remark.code, "severity": remark.severity, "message": remark.message()}
            for remark in reading.remarks()
        ],
    }


def as_csv(reading: SpotReading) -> bytes:
    """One value a row, so that a spreadsheet's filter or pivot table picks out any part."""
    out = io.StringIO()
    writer = csv.DictWriter(out, ("part", "quantity", "band_hz", "from_s", "to_s", "value", "unit"))
    writer.writeheader()
    writer.writerows(_rows(reading))
    return out.getvalue().encode("utf-8", "replace")


def _rows(reading: SpotReading) -> Iterator[dict[str, object]]:
    stored = reading.stored
    about = {
        "verdict": reading.verdict,
        "start": (stored.started or "").replace("T", " "),
        "meter": stored.meter,
        "microphone": stored.microphone,
    }
    for name, words in about.items():
        formula = words.lstrip().startswith(("=", "+", "-", "@"))
        yield {"part": "about", "quantity": name, "value": "'" * formula + words}
    for name, seconds in (("duration", reading.seconds), ("erased", stored.erased_ms / 1000)):
        yield {"part": "about", "quantity": name, "value": seconds, "unit": "s"}
    for remark in reading.remarks():
        yield {"part": "remark", "quantity": remark.code, "value": remark.message()}
    for name, level in reading.levels().items():
        yield {"part": "overall", "quantity": name, "value": f"{level:.2f}", "unit": "dB"}
    for name, field in (("LZeq", "Leq"), ("LZSmax", "Smax"), ("LZSmin", "Smin")):
        for band in reading.bands():
            value = f"{getattr(band, field):.2f}"
            yield {"part": "spectrum", "quantity": name, "band_hz": band.name, "value": value, "unit": "dB"}
    for start, end, level in reading.history():
        span = {"from_s": start, "to_s": end}
        yield {"part": "history", "quantity": "LAeq", **span, "value": f"{level:.2f}", "unit": "dB"}
    for ms in stored.pauses:
        yield {"part": "pause", "quantity": "pause", "from_s": ms / 1000}
