"""What a TOML file may hold: types, ranges, units and help.

`check` returns the value in its clean form, or notes the problem at its place and returns None.
`describe` says what fits, for messages and for the manual.
"""

import datetime
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from lwmeter.readers import spelling
from lwmeter.readers.problems import choices, nearest, quoted
from lwmeter.readers.toml.place import Place
from lwmeter.readers.toml.writing import written

MAX_TEXT = 2000  # characters


@dataclass(frozen=True, kw_only=True)
class Field(ABC):
    help: str = ""
    required: bool = False
    example: Any = None

    @abstractmethod
    def describe(self) -> str: ...

    @abstractmethod
    def takes(self, value: Any) -> bool:
        """Whether `value` is of this field's type, right or wrong."""

    @abstractmethod
    def clean(self, value: Any, place: Place) -> Any: ...

    def check(self, value: Any, place: Place) -> Any:
        if self.takes(value):
            return self.clean(value, place)
        place.refuse(f"is {_shown(value)}, but must be {self.describe()}.")
        return None


@dataclass(frozen=True)
class Number(Field):
    """From `low` to `high`, both included. Comes out as a float, or as an int if `whole`."""

    low: float
    high: float
    unit: str = ""
    whole: bool = False

    def describe(self) -> str:
        return (
            f"a {'whole ' if self.whole else ''}number from {self.low:g} to {self.high:g} {self.unit}".strip()
        )

    def takes(self, value: Any) -> bool:
        return isinstance(value, int | float) and not isinstance(value, bool)

    def clean(self, value: Any, place: Place) -> Any:
        if fault := self.fault(value):
            place.refuse(fault)
            return None
        return int(value) if self.whole else float(value)

    def fault(self, value: float) -> str:
        """Why `value` does not fit; empty if it does."""
        if self.low <= value <= self.high and not (self.whole and value % 1):
            return ""
        return f"is {_shown(value)}, but must be {self.describe()}.{self._likely_slip(value)}"

    def _likely_slip(self, value: float) -> str:
        for divisor, slip in _SLIPS.get(self.unit, ()):
            if abs(value) < 1e9 and self.low <= value / divisor <= self.high:
                return f" If {slip}, write {value / divisor:g}."
        return ""


_SLIPS: dict[str, list[tuple[float, str]]] = {
    "m": [(1000, "that is millimetres")],
    "dB": [(10, "the decimal point is missing")],
    "kPa": [(10, "that is hPa"), (1000, "that is Pa"), (0.001, "that is MPa")],
}


@dataclass(frozen=True)
class Text(Field):
    """A serial number or a date typed without quotes is text too. An empty text counts as not given."""

    def describe(self) -> str:
        return "text"

    def takes(self, value: Any) -> bool:
        return isinstance(value, str | int | float | datetime.date) and not isinstance(value, bool)

    def clean(self, value: Any, place: Place) -> Any:
        text = value.isoformat() if isinstance(value, datetime.date) else str(value).strip()
        if len(text) <= MAX_TEXT:
            return text
        place.refuse(f"is longer than the limit of {MAX_TEXT} characters.")
        return None


@dataclass(frozen=True)
class FileName(Field):
    """Comes out with forward slashes, so that a file written on Windows works everywhere."""

    def describe(self) -> str:
        return "a file's name"

    def takes(self, value: Any) -> bool:
        return isinstance(value, str) and bool(value.strip())

    def clean(self, value: Any, place: Place) -> Any:
        if min(value) >= " ":
            return value.strip().replace("\\", "/")
        place.refuse(
            "holds a control character: in double quotes, \\t or \\n is one. Write / between folders."
        )
        return None


@dataclass(frozen=True)
class Flag(Field):
    def describe(self) -> str:
        return "true or false"

    def takes(self, value: Any) -> bool:
        return isinstance(value, bool)

    def clean(self, value: Any, place: Place) -> Any:
        return value


@dataclass(frozen=True)
class Choice(Field):
    """One of some words, in any case. A zone "2" may be typed as 2."""

    options: Sequence[str]

    def describe(self) -> str:
        return "one of " + ", ".join(map(written, self.options))

    def takes(self, value: Any) -> bool:
        return isinstance(value, str | int) and not isinstance(value, bool)

    def clean(self, value: Any, place: Place) -> Any:
        word = str(value).strip()
        for option in self.options:
            if option.casefold() == word.casefold():
                return option
        place.refuse(f"{quoted(word)} is not known. {choices(word, self.options)}")
        return None


@dataclass(frozen=True)
class ListOf(Field):
    """A list, or with `Table` items an array of tables."""

    item: Field
    least: int = 0
    most: int = 1000

    def describe(self) -> str:
        if isinstance(self.item, Table):
            return "a list of tables, each under a header in [[double brackets]]"
        return f"a list{f' of {self.most}' if self.least == self.most else ''}, each {self.item.describe()}"

    def takes(self, value: Any) -> bool:
        return isinstance(value, list)

    def clean(self, value: Any, place: Place) -> Any:
        if self.least <= len(value) <= self.most:
            return [self.item.check(item, place / index) for index, item in enumerate(value)]
        count = self.most if self.least == self.most else f"{self.least} to {self.most}"
        place.refuse(f"has {len(value)} {'entry' if len(value) == 1 else 'entries'}, but must have {count}.")
        return None


@dataclass(frozen=True)
class Table(Field):
    """Known keys. With `by_band`, each of `bands` is a key too, however its frequency is spelled."""

    fields: Mapping[str, Field] = field(default_factory=dict)
    by_band: Field | None = None
    bands: Sequence[str] = spelling.BANDS
    by_number: Field | None = None  # any whole number is a key

    def describe(self) -> str:
        if self.by_band:
            return f"a table by band, each {self.by_band.describe()}"
        return f"a table by number, each {self.by_number.describe()}" if self.by_number else "a table"

    def takes(self, value: Any) -> bool:
        return isinstance(value, dict)

    def clean(self, value: Any, place: Place) -> Any:
        values: dict[str, Any] = {}
        for key, item in value.items():
            if self.by_band and key.isdigit() and isinstance(item, dict) and len(item) == 1:
                ((decimals, item),) = item.items()  # TOML reads 31.5 as the key 5 of a table 31
                key = f"{key}.{decimals}"
            name, known = self.field_for(key)
            if known is None:
                (place / key).refuse(f"is not a known key. {self._advice(key, place)}")
            elif name in values:
                (place / key).refuse(f"is given twice, also as {name}.")
            elif not (isinstance(known, Text) and isinstance(item, str) and not item.strip()):
                values[name] = known.check(item, place / key)
        for name, known in self.fields.items():
            if known.required and name not in values:
                (place / name).refuse(f"is missing. Give {known.describe()}.")
        return values

    def field_for(self, key: str) -> tuple[str, Field | None]:
        """The clean spelling of a key, and its field if it has one."""
        if self.by_number and key.isdecimal():
            return key, self.by_number
        if self.by_band and (band := key if key in self.bands else spelling.band(key)) in self.bands:
            return str(band), self.by_band
        return key, self.fields.get(key)

    def _advice(self, key: str, place: Place) -> str:
        if self.by_band and key[:1].isdigit():
            return f"The bands are {', '.join(self.bands)}."
        if self.by_number:
            return "The keys here are numbers."
        top = place.document.top_fields
        if key in top and not isinstance(top[key], Table | ListOf):
            return "It belongs at the top, above the first [table]."
        homes = [
            f"[{name}]" for name, table in top.items() if isinstance(table, Table) and key in table.fields
        ]
        if homes and not nearest(key, self.fields, 0.8):
            return f"It belongs under {' or '.join(homes)}."
        return choices(key, self.fields or self.bands)


@dataclass(frozen=True)
class Either(Field):
    """The first of `options` that is of the value's type."""

    options: Sequence[Field]

    def describe(self) -> str:
        return ", or ".join(option.describe() for option in self.options)

    def takes(self, value: Any) -> bool:
        return any(option.takes(value) for option in self.options)

    def clean(self, value: Any, place: Place) -> Any:
        return next(option for option in self.options if option.takes(value)).clean(value, place)


def _shown(value: Any) -> str:
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    return written(value)[:30]
