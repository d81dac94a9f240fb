"""A microphone's calibration curve: a text file with a frequency and a level on each line."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import dropwhile, pairwise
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
_FREQUENCY = re.compile(r"freq|hz|频率", re.IGNORECASE)
_NO_LEVEL = re.compile(r"freq|hz|phase|deg|uncert|toleran|limit|频率|相位|不确定度|允差", re.IGNORECASE)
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
    lines = {
        number: line
        for number, raw in enumerate(content.split("\n"), 1)
        if re.search(r"\w", line := raw.strip()) and not line.startswith(_COMMENTS)
    }
    delimiter = max(
        _DELIMITERS, key=lambda each: sum(_pair(_cells(line, each)) is not None for line in lines.values())
    )
    rows = {number: _cells(line, delimiter) for number, line in lines.items()}
    columns = _columns(content, delimiter)
    widest = _most_numbers(list(rows.values()), delimiter)
    points: list[Point] = []
    problems = Problems()
    for number, cells in rows.items():
        if _numbers(cells) <= widest and (pair := _pair(cells, *columns)) is not None:
            points.append(Point(number, *pair))
        elif points or (len(cells) > 1 and _hertz(cells[0])):
            problems.add(
                f"{path}, line {number}: {quoted(lines[number])} is not a frequency in Hz and a level in dB."
            )
    problems.refuse_if_any()
    _check_frequencies(path, points)
    _check_levels(path, points)
    return sorted(points, key=lambda point: point.hertz)


def _cells(line: str, delimiter: str) -> list[str]:
    line = line[:1000].replace("，", ",").replace("；", ";")
    cells = [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    return list(dropwhile(lambda cell: not cell, cells))  # a spreadsheet's table may start in any column


def _numbers(cells: list[str]) -> int:
    return sum(spelling.quantity(cell) is not None for cell in cells)


def _most_numbers(rows: list[list[str]], delimiter: str) -> int:
    """Further columns are fine, unless they may be the halves of "31,5,-4,5"."""
    table = [cells for cells in rows if _pair(cells)]
    if delimiter != ",":
        return max(map(_numbers, table), default=0)
    if not any("." in cell for cells in table for cell in cells):
        return _PLAIN_NUMBERS
    return max(_PLAIN_NUMBERS, Counter(map(_numbers, table)).most_common(1)[0][0])


def _columns(content: str, delimiter: str) -> tuple[int, int]:
    """Those of the frequency and the level: the first two, unless the line above the numbers names others."""
    heading: list[str] = []
    for line in content.split("\n"):
        cells = _cells(line.strip().lstrip("#*;/ "), delimiter)
        if _pair(cells) and not line.strip().startswith(_COMMENTS):
            break
        heading = cells if any(cells) else heading
    if len([*filter(None, heading)]) != len([*filter(None, cells)]):
        return 0, 1
    hertz = next((n for n, name in enumerate(heading) if _FREQUENCY.search(name)), 0)
    levels = [n for n, name in enumerate(heading) if n > hertz and not _NO_LEVEL.search(name)]
    return hertz, levels[0] if levels else len(heading)


def _pair(cells: list[str], hertz_at: int = 0, level_at: int = 1) -> tuple[float, float] | None:
    if len(cells) <= level_at:
        return None
    hertz, level = _hertz(cells[hertz_at]), spelling.quantity(cells[level_at])
    return (hertz, level[0]) if hertz and level and level[1] in ("", "db") else None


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
            f"{path}: the frequencies in its first column run from {lowest:g} to {highest:g} Hz; "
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
