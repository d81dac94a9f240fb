"""A reading as one row of a sheet gives it, before weightings are taken off and repeats are averaged."""

from dataclasses import dataclass, field

from lwcore.inputs.readings import Reading
from lwmeter.readers.sheets.captions import Claim
from lwmeter.readers.sheets.faults import Faults
from lwmeter.readers.tables.grid import Grid
from lwmeter.readers.weighting import Spectrum, total


@dataclass
class Entry:
    reading: Reading  # all but its Leq, which is filled in last
    grid: Grid
    row: int
    column: int  # by which a message names it
    label: str  # of that column
    levels: Spectrum = field(default_factory=dict)  # "A" and the bands, and C and Z of a recording
    claim: Claim | None = None  # of the bands' weighting
    heads_a_level: bool = False  # its table has a heading for the A-level, filled in or not
    repeat: int = 0  # if the sheet numbers its repeats
    subjects: tuple[str, ...] = ()  # what the sheet writes over it, and lwmeter does not understand
    remarks: tuple[str, ...] = ()
    typed: bool = True  # and not from a file that the row names
    spectra: tuple[Spectrum, ...] = ()  # of an export, which may have both octaves and third-octaves

    @property
    def bands(self) -> Spectrum:
        return {name: level for name, level in self.levels.items() if name[0].isdigit()}

    @property
    def a_level(self) -> float:
        return self.levels["A"] if "A" in self.levels else total(self.bands, "A")

    @property
    def name(self) -> str:
        """Such as "night background position 2"."""
        reading = self.reading
        placement = f" of placement {reading.placement}" if reading.placement else ""
        return f"{reading.period} {reading.kind} position {reading.position}{placement}".strip()

    def refuse(self, faults: Faults, cause: str) -> None:
        faults.at(self.grid, self.row, self.column, cause, self.label)
