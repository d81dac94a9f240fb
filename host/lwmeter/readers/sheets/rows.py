"""The rows under a sheet's header, one by one, as readings."""

from array import array
from collections.abc import Callable
from typing import Any, TypeVar

from lwcore.plan import Plan
from lwcore.readings import KINDS, PERIODS, Reading
from lwcore.surfaces import MAX_POSITIONS
from lwmeter.errors import UserError
from lwmeter.readers import spelling
from lwmeter.readers.problems import Problems
from lwmeter.readers.sheets import cells, vocabulary
from lwmeter.readers.sheets.grid import Row
from lwmeter.readers.sheets.header import Header
from lwmeter.readers.sheets.recordings import Recordings

MAX_PLACEMENTS = 50

_DASHES = ("", "-", "/", "—", "–")  # how people write that a cell does not apply

T = TypeVar("T")


class _Line:
    """One row. A cell that cannot be read is noted as a problem, and comes out as None."""

    def __init__(self, table: Header, number: int, row: Row, problems: Problems) -> None:
        self.table = table
        self.number = number
        self.row = row
        self._problems = problems

    def text(self, name: str) -> str:
        return self.row.get(self.table.columns.get(name, -1), "")

    def optional(self, name: str, parse: Callable[..., T], *arguments: Any) -> T | None:
        return None if self.text(name) in _DASHES else self.cell(self.table.columns[name], parse, *arguments)

    def cell(self, column: int, parse: Callable[..., T], *arguments: Any) -> T | None:
        try:
            return parse(self.row.get(column, ""), *arguments)
        except cells.BadCell as error:
            self.refuse(str(error), column)
            return None

    def refuse(self, cause: str, column: int) -> None:
        self._problems.add(f"{self.table.place(self.number, column)}: {cause}")

    def is_remark(self) -> bool:
        """A spreadsheet's own mean or total, or words with not even the start of a reading."""
        kind, position = spelling.word(self.text("kind")), spelling.word(self.text("position"))
        if position in vocabulary.SUMMARIES or kind in vocabulary.SUMMARIES:
            return True
        levels = (
            self.row.get(column, "") for group in self.table.levels.values() for column in group.values()
        )
        if any(spelling.quantity(text) or _is_recording(text) for text in levels):
            return False
        begun = spelling.quantity(self.text("position")) or self.text("wav")
        return not (begun or (kind in vocabulary.KINDS and len(self.row) > 1))


class Rows:
    def __init__(self, plan: Plan | None, recordings: Recordings, problems: Problems) -> None:
        self.readings: list[Reading] = []
        self._recordings = recordings
        self._problems = problems
        self._rows_of: dict[tuple[str, int, str, int], int] = {}
        places = [*plan.positions, *plan.stations] if plan else []
        self._names = {spelling.fold(place.name): place.number for place in places if place.name}
        self._periods = {series.period for series in plan.series} if plan else None

    def take(self, table: Header) -> None:
        if "position" not in table.columns:
            return
        if self._periods and len(self._periods) > 1 and "period" not in table.columns:
            self._problems.add(
                f'{table.grid}, row {table.row}: there is no column "period" (时段) for day or night. '
                "Add it, or give the job's one period as site.periods."
            )
        section = table.kind or "source"
        for number, row in table.body:
            line = _Line(table, number, row, self._problems)
            if subtitle := vocabulary.subtitle(row):
                section = subtitle
            elif not line.is_remark():
                self._take_line(line, section)

    def _take_line(self, line: _Line, section: str) -> None:
        kind, position = self._kind_and_position(line, section)
        period = self._period(line)
        seconds = line.optional("seconds", cells.seconds)
        groups = line.table.levels or {None: {}}
        for own_kind, columns in groups.items():
            blank = all(line.row.get(column, "") in _DASHES for column in columns.values())
            if blank and own_kind not in (None, "source"):
                continue  # one background may serve all positions; if not, the result says so
            reading = self._reading(line, own_kind or kind or "source", position or 0, columns)
            reading.seconds = reading.seconds or seconds
            reading.period = period or ""
            if kind and position and period is not None:
                self._keep(line, reading)

    def _kind_and_position(self, line: _Line, section: str) -> tuple[str | None, int | None]:
        columns, text = line.table.columns, line.text("position")
        kind: str | None = section
        if "kind" in columns:
            kind = line.cell(columns["kind"], cells.one_of, vocabulary.KINDS, KINDS)
        elif vocabulary.KINDS.get(spelling.word(text)) == "background":  # as in GB/T 9068's form
            return "background", 1
        named = self._names.get(spelling.fold(text))
        return kind, named or line.cell(columns["position"], cells.ordinal, MAX_POSITIONS)

    def _period(self, line: _Line) -> str | None:
        """Empty in a method that has no periods."""
        if "period" in line.table.columns and self._periods != {""}:
            return line.cell(line.table.columns["period"], cells.one_of, vocabulary.PERIODS, PERIODS)
        return min(self._periods) if self._periods else ""

    def _reading(self, line: _Line, kind: str, position: int, columns: dict[str, int]) -> Reading:
        placement = line.optional("placement", cells.ordinal, MAX_PLACEMENTS) if kind == "reference" else 0
        given = [column for column in columns.values() if column in line.row]
        named = [column for column in given if _is_recording(line.row[column])]
        if line.text("wav"):
            named.append(line.table.columns["wav"])
        if named or not given:
            reading = Reading(kind, position, (), (), placement or 0)
            if not named:
                first = min(columns.values(), default=line.table.columns.get("wav", 0))
                line.refuse("is empty, and the row has no levels. Fill the row in, or delete it.", first)
            elif len({*given, *named}) > 1:
                line.refuse("names a WAV file and gives levels too. Keep one of the two.", named[0])
            else:
                self._listen(line, reading, named[0])
            return reading
        levels = [line.cell(column, cells.level, name) or 0 for name, column in columns.items()]
        reading = Reading(kind, position, tuple(columns), levels, placement or 0)
        if len(line.table.levels) == 1 or kind == "source":
            _add_extremes(line, reading)
        return reading

    def _listen(self, line: _Line, reading: Reading, column: int) -> None:
        channel = line.optional("channel", cells.ordinal, 64)
        full_scale = line.optional("full_scale", cells.full_scale)
        try:
            self._recordings.measure(reading, line.row[column], full_scale, channel)
        except UserError as error:
            line.refuse(" ".join(error.problems), column)

    def _keep(self, line: _Line, reading: Reading) -> None:
        if reading.key not in self._rows_of:
            self._rows_of[reading.key] = line.number
            self.readings.append(reading)
            return
        series = " ".join(filter(None, [reading.period, reading.kind]))
        placement = f" of placement {reading.placement}" if reading.placement else ""
        first = self._rows_of[reading.key]
        line.refuse(
            f"{series} position {reading.position}{placement} stands twice, also in row {first}.",
            line.table.columns["position"],
        )


def _is_recording(text: str) -> bool:
    return text.lower().endswith(".wav")


def _add_extremes(line: _Line, reading: Reading) -> None:
    reading.maximum = line.optional("LAmax", cells.level, "A")
    high, low = (line.optional(name, cells.level, "A") for name in ("LASmax", "LASmin"))
    if high is not None and low is not None:
        reading.high, reading.low = array("h", [high]), array("h", [low])
        if high < low:
            line.refuse("is under LASmin.", line.table.columns["LASmax"])
