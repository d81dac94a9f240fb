"""What a calculator hands back."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lwcore.acoustics.bands import OCTAVES
from lwmeter.substation.model.spectra import Array, by_octave


class Figure(NamedTuple):
    label: str
    value: float
    unit: str
    decimals: int


class Row(NamedTuple):
    """A quantity by octave."""

    label: str
    values: Array
    decimals: int


class Rule(NamedTuple):
    clause: str
    passes: bool
    message: str


@dataclass
class Worksheet:
    title: str
    figures: dict[str, Figure] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)
    outside: list[str] = field(default_factory=list)  # the octaves in which the formula does not hold
    rules: list[Rule] = field(default_factory=list)
    limits: list[str] = field(default_factory=list)  # of use

    def figure(self, key: str, label: str, value: float, unit: str = "", decimals: int = 1) -> None:
        self.figures[key] = Figure(label, float(value), unit, decimals)

    def row(self, key: str, label: str, values: Array, decimals: int = 1) -> None:
        self.rows[key] = Row(label, values, decimals)

    def rule(self, clause: str, passes: bool, message: str) -> None:
        self.rules.append(Rule(clause, bool(passes), message))

    def holds_between(self, low_hz: float, high_hz: float) -> None:
        self.outside = [band for band in OCTAVES if not low_hz < int(band) < high_hz]

    def as_json(self) -> dict[str, Any]:
        return {
            **{key: round(figure.value, figure.decimals + 1) for key, figure in self.figures.items()},
            "bands": {key: by_octave(row.values) for key, row in self.rows.items()},
            "outside_limits": self.outside,
            "rules": [rule._asdict() for rule in self.rules],
            "limits": self.limits,
        }


def within(value: float, low: float, high: float) -> bool:
    """Both ends count, also where a quotient such as 0.3 / 0.1 misses one by its last bit."""
    return low <= round(value, 9) <= high
