"""Levels, durations and times as meters write them."""

import re
from datetime import datetime

from lwmeter.errors import UserError
from lwmeter.readers import spelling
from lwmeter.readers.problems import quoted
from lwmeter.readers.tables.grid import Grid

_NO_VALUE = re.compile(r"[-.,\s]*|-99[.,]9\d*|n/?a|nan", re.IGNORECASE)
_LOWEST, _HIGHEST = -99, 200  # dB; an A-weighted band at 6.3 Hz lies far under zero
_CLOCK = re.compile(r"(?:(\d{1,3}) ?d(?:ays?,)? ?)?(\d{1,3})[:h] ?(\d\d?)[:m] ?(\d\d?(?:[.,]\d{1,9})?)s?")
_MOMENT = re.compile(
    r"(\d{1,4})([-/.年])(\d\d?)[-/.月](\d{1,4})日?"
    r"(?:[ ,t]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?([ap]m)?)?"
)


class Cells:
    """One row of an export. What cannot be read is refused, with its place."""

    def __init__(self, grid: Grid, number: int) -> None:
        self._grid = grid
        self._number = number
        self.texts = grid.rows.get(number, {})

    def text(self, column: int | None) -> str:
        return "" if column is None else self.texts.get(column, "")

    def level(self, column: int | None) -> float | None:
        """None where the meter writes that it has no value."""
        if column is None or _NO_VALUE.fullmatch(text := self.text(column)):
            return None
        value, unit = spelling.quantity(text) or (_HIGHEST, "")
        if not _LOWEST < value < _HIGHEST or unit not in ("", "db"):
            raise self.refusal(f"{quoted(text)} is not a level in dB.", column)
        return value

    def seconds(self, column: int | None) -> float | None:
        if column is None or not (text := self.text(column)):
            return None
        if (seconds := duration(text)) is None:
            raise self.refusal(f"{quoted(text)} is not a duration.", column)
        return seconds

    def moment(self, *columns: int | None, month_first: bool = False) -> datetime:
        """From one cell, or from a date and a time."""
        text = " ".join(map(self.text, columns)).strip()
        if (found := moment(text, month_first=month_first)) is None:
            raise self.refusal(f"{quoted(text)} is not a date and a time.", columns[0])
        return found

    def is_set(self, column: int | None) -> bool:
        """Whether a flag's cell holds anything but a way to say no."""
        text = self.text(column)
        number = spelling.quantity(text.rstrip("% "))
        return (
            number[0] != 0
            if number
            else spelling.word(text) not in ("", "no", "n", "false", "off", "否", "无")
        )

    def refusal(self, cause: str, column: int | None = None) -> UserError:
        place = f"row {self._number}" if column is None else self._grid.cell_name(self._number, column)
        return UserError(f"{self._grid}, {place}: {cause}")


def rows_of(grid: Grid) -> list[Cells]:
    return [Cells(grid, number) for number in sorted(grid.rows)]


def by_label(rows: list[Cells]) -> dict[str, Cells]:
    """The rows by their first cell. Of two with one label, the first."""
    return {row.text(min(row.texts)).rstrip(":"): row for row in reversed(rows)}


def duration(text: str) -> float | None:
    """Seconds, from 00:00:10, 000d 00:00:10.0, 00h00m10s or 10 s."""
    if clock := _CLOCK.fullmatch(spelling.fold(text)):
        days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in clock.groups("0"))
        return ((days * 24 + hours) * 60 + minutes) * 60 + seconds
    value, unit = spelling.quantity(text) or (-1, "")
    return value if unit in ("", "s", "秒") and 0 <= value < 1e8 else None


def moment(text: str, *, month_first: bool = False) -> datetime | None:
    """`month_first` settles 08/06/2026. A day past the 12th settles it by itself."""
    if not (match := _MOMENT.fullmatch(spelling.fold(text))):
        return None
    first, second, third, hour, minute, seconds = (int(match[n] or 0) for n in (1, 3, 4, 5, 6, 7))
    if len(match[1]) == 4:
        year, month, day = first, second, third
    else:
        year = third if third > 99 else 2000 + third
        month, day = (first, second) if second > 12 or (month_first and first <= 12) else (second, first)
    if match[9]:
        hour = hour % 12 + (12 if match[9] == "pm" else 0)
    try:
        found = datetime(year, month, day, hour, minute, seconds, int((match[8] or "").ljust(6, "0")[:6]))
    except ValueError:
        return None
    return found if 1900 < year < 3000 else None
