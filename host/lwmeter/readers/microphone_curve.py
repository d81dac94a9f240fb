"""A microphone's calibration curve: a text file with a frequency and a level on each line."""

import csv
import math
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.readers import spelling, text
from lwmeter.readers.problems import Problems, quoted

_DELIMITERS = "\t;|, "  # the first that fits; a comma may also be the decimal mark
_COMMENTS = ("#", "*", ";", "//")
_HERTZ = {"": 1, "hz": 1, "k": 1000, "khz": 1000}
_HIGHEST_HERTZ = 200_000
_MUST_COVER = (125, 8000)
_FEWEST_POINTS = 5
_PLAIN_NUMBERS = 3  # on a line: the third is the phase
_LEVEL = re.compile(r"db|level|mag|response|声级|响应", re.IGNORECASE)
_NO_LEVEL = re.compile(r"phase|\bdeg|uncert|toleran|limit|相位|不确定度|允差", re.IGNORECASE)
BAND_RANGE = (50, 10_000)  # Hz: where the meter's bands are
_WIDEST_SWING = 30  # dB within BAND_RANGE: beyond it, a decimal mark has gone astray


@dataclass(frozen=True)
class Point:
    line: int
    hertz: float
    level: float


def read(path: Path) -> list[Point]:
    """By rising frequency. Whatever stands above the first point is a title, such as a maker's header."""
    content = text.decode(text.read_bytes(path, 2 * text.MEGABYTE), path)
    lines = {number: line for number, line in enumerate(content.split("\n"), 1) if re.search(r"\w", line)}
    comments = {number for number, line in lines.items() if line.strip().startswith(_COMMENTS)}
    data = [line for number, line in lines.items() if number not in comments]
    delimiter = max(_DELIMITERS, key=lambda each: sum(_numbers(_cells(line, each)) > 1 for line in data))
    rows = {
        number: _cells(line.strip().lstrip("#*;/ ") if number in comments else line, delimiter)
        for number, line in lines.items()
    }
    table = {
        number: cells for number, cells in rows.items() if number not in comments and _numbers(cells) > 1
    }
    hertz_at = _frequency_column(list(table.values()))
    first = next(
        (n for n, cells in rows.items() if n not in comments and _starts_the_table(cells, hertz_at)), math.inf
    )
    headings = [cells for number, cells in rows.items() if number < first][-2:]  # names, and perhaps units
    level_at = _level_column(headings, list(table.values()), hertz_at, delimiter)
    widest = _most_numbers(list(table.values()), delimiter)

    points: list[Point] = []
    problems = Problems()
    for number, cells in rows.items():
        if number < first or number in comments:
            continue
        hertz, level = _hertz(_at(cells, hertz_at)), spelling.quantity(_at(cells, level_at))
        if hertz and level and level[1] in ("", "db") and _numbers(cells) <= widest:
            points.append(Point(number, hertz, level[0]))
        else:
            line = quoted(lines[number].strip())
            problems.add(f"{path}, line {number}: {line} is not a frequency in Hz and a level in dB.")
    problems.refuse_if_any()
    _check_frequencies(path, points)
    _check_levels(path, points)
    return sorted(points, key=lambda point: point.hertz)


def _cells(line: str, delimiter: str) -> list[str]:
    line = line[:1000].replace("，", ",").replace("；", ";").replace("\r", "")
    if delimiter in " \t":  # these also indent
        line = line.strip()
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def _at(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _numbers(cells: list[str]) -> int:
    return sum(spelling.quantity(cell) is not None for cell in cells)


def _frequency_column(table: list[list[str]]) -> int:
    """The first that reaches as high as a curve must. A spreadsheet's table may start in any column."""
    columns = range(max(map(len, table), default=0))
    highest = [max(_hertz(_at(cells, column)) or 0 for cells in table) for column in columns]
    return max(columns, key=lambda column: min(highest[column], _MUST_COVER[1]), default=0)


def _starts_the_table(cells: list[str], hertz_at: int) -> bool:
    """A faulty first line must not pass for a title."""
    filled = sum(map(bool, cells))
    return (len(cells) > 1 and _hertz(_at(cells, hertz_at)) is not None) or 1 < _numbers(cells) == filled


def _level_column(headings: list[list[str]], table: list[list[str]], hertz_at: int, delimiter: str) -> int:
    """The one after the frequency, unless the headings call it a phase or the like."""
    width = max(map(len, table), default=0)
    if delimiter == " ":  # any title splits into words
        headings = [cells for cells in headings if len(cells) == width]
    names = [" ".join(_at(cells, column) for cells in headings) for column in range(width)]
    after = list(range(hertz_at + 1, width))
    before = [column for column in range(hertz_at) if _LEVEL.search(names[column])]
    return next((column for column in after + before if not _NO_LEVEL.search(names[column])), width)


def _most_numbers(table: list[list[str]], delimiter: str) -> int:
    """Further columns are fine, unless they may be the halves of "31,5,-4,5"."""
    if delimiter != ",":
        return max(map(_numbers, table), default=0)
    if not any("." in cell for cells in table for cell in cells):
        return _PLAIN_NUMBERS
    return max(_PLAIN_NUMBERS, Counter(map(_numbers, table)).most_common(1)[0][0])


def _hertz(cell: str) -> float | None:
    value, unit = spelling.quantity(cell) or (0, "")
    hertz = value * _HERTZ.get(unit, 0)
    return hertz if 0 < hertz <= _HIGHEST_HERTZ else None


def _check_frequencies(path: Path, points: list[Point]) -> None:
    if len(points) < _FEWEST_POINTS:
        raise UserError(
            f"{path}: has {len(points)} lines with a frequency in Hz and then a level in dB; "
            f"a curve needs {_FEWEST_POINTS}. A spreadsheet must be saved as CSV."
        )
    # The order is what gives away "1,000" read as 1 Hz.
    way = 1 if points[1].hertz > points[0].hertz else -1
    for before, point in pairwise(points):
        if way * (point.hertz - before.hertz) <= 0:
            raise UserError(
                f"{path}, line {point.line}: {point.hertz:g} Hz follows {before.hertz:g} Hz. "
                "List each frequency once, in order, and with no thousands separator."
            )
    lowest, highest = sorted((points[0].hertz, points[-1].hertz))
    if lowest > _MUST_COVER[0] or highest < _MUST_COVER[1]:
        raise UserError(
            f"{path}: its frequencies run from {lowest:g} to {highest:g} Hz; "
            f"a curve must cover {_MUST_COVER[0]} to {_MUST_COVER[1]} Hz."
        )


def _check_levels(path: Path, points: list[Point]) -> None:
    middle = min(points, key=lambda point: abs(point.hertz - 1000))
    for point in points:
        limit = _WIDEST_SWING if BAND_RANGE[0] <= point.hertz <= BAND_RANGE[1] else 4 * _WIDEST_SWING
        if not abs(point.level - middle.level) <= limit:
            raise UserError(
                f"{path}, line {point.line}: {point.level:g} dB is more than {limit} dB from the "
                f"{middle.level:g} dB at {middle.hertz:g} Hz, which no microphone's response is."
            )
