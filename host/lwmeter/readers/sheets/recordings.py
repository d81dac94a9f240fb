"""The WAV files that a sheet's rows name."""

import hashlib
from array import array
from collections.abc import Mapping
from pathlib import Path

from lwcore.findings import WARNING, Findings
from lwcore.inputs.flags import OVERLOAD
from lwcore.inputs.readings import CHANNELS, Reading
from lwmeter.errors import UserError
from lwmeter.readers.text import InputFile

_WHERE = "in a column full_scale, or as measurement.full_scale in the job."


class Recordings:
    def __init__(self, folder: Path, bands: str, full_scale: float | None) -> None:
        """`full_scale` is the job's, for the rows that give none."""
        self._folder = folder
        self._bands = bands
        self._full_scale = full_scale
        self.findings = Findings()
        self._files: dict[Path, InputFile] = {}

    @property
    def files(self) -> list[InputFile]:
        return sorted(self._files.values(), key=lambda file: file.path)

    def measure(self, reading: Reading, name: str, full_scale: float | None, channel: int | None) -> None:
        """Give `reading` the levels, duration and flags of a recording."""
        from lwmeter.audio import analyze

        path = self._folder / name.replace("\\", "/")
        levels = analyze(path, full_scale or self._full_scale, self._bands, channel, where=_WHERE)
        if levels.leq["A"] is None:
            raise UserError(f"{path}: is silent.")
        reading.channels = tuple(c for c in CHANNELS[self._bands] if levels.leq.get(c) is not None)
        reading.leq = _hundredths(levels.leq, reading.channels)
        reading.high = _hundredths(levels.slow_max, reading.channels)
        reading.low = _hundredths(levels.slow_min, reading.channels)
        reading.maximum = None if levels.fast_max is None else round(100 * levels.fast_max)
        reading.seconds = levels.seconds
        reading.flags = OVERLOAD if levels.overload else 0
        for remark in levels.remarks:
            self.findings.add(
                remark.code,
                WARNING,
                "",
                remark.value,
                remark.limit,
                subject=name,
                positions=[reading.position],
            )
        with path.open("rb") as file:
            self._files[path] = InputFile(path, hashlib.file_digest(file, "sha256").hexdigest())


def _hundredths(levels: Mapping[str, float | None], channels: tuple[str, ...]) -> "array[int]":
    # A stretch of digital silence has no level; -100 dB stands for it.
    return array("h", [round(100 * max(levels[channel] or -100, -100)) for channel in channels])
