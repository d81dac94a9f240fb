"""The rows under a table's header, one by one: whose readings they hold, and at which position."""

from lwcore.findings import Findings
from lwcore.inputs.readings import Reading
from lwcore.plans.plan import Plan
from lwcore.surfaces import MAX_POSITIONS
from lwmeter.errors import UserError
from lwmeter.readers import spelling
from lwmeter.readers.problems import quoted
from lwmeter.readers.sheets import cells, filling
from lwmeter.readers.sheets.captions import Section
from lwmeter.readers.sheets.columns import Columns, Group
from lwmeter.readers.sheets.entries import Entry
from lwmeter.readers.sheets.faults import Faults
from lwmeter.readers.sheets.headings import NOT_LEQ, Column, Whose
from lwmeter.readers.sheets.line import Line, kinds_in
from lwmeter.readers.sheets.meaning import kind_of, meaning
from lwmeter.readers.sheets.named_files import NamedFiles
from lwmeter.readers.tables.grid import Grid

MAX_PLACEMENTS = 50
MAX_READINGS = 30_000
_MOST_REPEATS = 100
_EVERYWHERE = ("", "all", "All", "全部")
_UNPLACED = ("background", "station", "station-background")  # kinds whose one reading needs no position


class Rows:
    """Reads the tables of a worksheet from the top, since each caption holds for what is below it."""

    def __init__(self, plan: Plan | None, files: NamedFiles, findings: Findings, faults: Faults) -> None:
        self.entries: list[Entry] = []
        self.notes: list[str] = []  # the captions met between the rows
        self.passed_over: dict[tuple[str, int], str] = {}  # why levels were left out, by kind and position
        self._plan, self._files, self._findings, self._faults = plan, files, findings, faults
        self._names = names_of(plan)
        self._periods = {series.period for series in plan.series} if plan else None
        # A CSV file has a merged cell's text in its first row only, so labels are carried down, by column.
        self._carried: dict[int, str] = {}
        self._last_position = 0

    def take(self, columns: Columns, section: Section) -> Section:
        """Returns the section that holds after the table."""
        self._carried, self._last_position = {}, 0
        for number, row in columns.table.body:
            line = Line(columns, number, row, self._names, self._faults)
            if line.is_caption():
                texts = list(dict.fromkeys(row.values()))
                self.notes.append(" ".join(texts))
                section, self._carried = section.after(texts), {}
            elif not line.is_summary():
                self._take_line(line, line.section(section, self._stubs(line)))
                if len(self.entries) > MAX_READINGS:
                    raise UserError(f"{line.grid}: has more than the limit of {MAX_READINGS} readings.")
                if not line.position and not line.named("repeat"):  # a form's row for the background
                    self._carried = {}
        return section

    def _stubs(self, line: Line) -> list[str]:
        for column in line.columns.stubs:
            if text := line.text(column):
                for lower in (other.index for other in line.columns.stubs if other.index > column.index):
                    self._carried.pop(lower, None)
                self._carried[column.index] = text
        return [self._carried[column.index] for column in line.columns.stubs if column.index in self._carried]

    def _take_line(self, line: Line, section: Section) -> None:
        if not line.levels and not line.named("file"):
            self._refuse_if_needed(line, section)
            return
        row = self._whose(line, section)
        position = self._position(line, row.kinds) if row else None
        groups = line.columns.groups or [Group(Whose())]
        for group in groups:
            is_filled = any(map(line.text, group.levels.values())) or (
                line.named("file") and group is groups[0]
            )
            whose = group.whose.within(row or Whose())
            if is_filled and not _is_leq(line, group, section):
                why = not_leq(line.grid, section.quantity_text, section.quantity)
                self.passed_over[kind_of(whose.kinds) or "source", position or 0] = why
            elif is_filled:  # one background may serve all positions
                entry = self._entry(line, group, whose, position or 0, section)
                self.entries += [entry] if position else []  # without one, its cells were still checked

    def _label(self, line: Line, name: str) -> str:
        """Of the kind or the period."""
        column = line.columns.named[name]
        self._carried[column.index] = line.text(column) or self._carried.get(column.index, "")
        return self._carried[column.index]

    def _whose(self, line: Line, section: Section) -> Whose | None:
        named = line.columns.named
        kinds: frozenset[str] | None = section.kinds
        if "kind" in named and (line.named("kind") or not meaning(line.named("position")).kinds):
            label = meaning(self._label(line, "kind"))
            if line.named("kind"):
                kinds = line.cell(named["kind"], cells.kind) and section.kinds
            else:
                kinds = label.kinds or kinds or line.cell(named["kind"], cells.kind)
        period: str | None = section.period
        if "period" in named and self._periods != {""}:
            period = (
                meaning(self._label(line, "period")).period or (not line.named("period") and period) or None
            )
            period = period or line.cell(named["period"], cells.period)
        if kinds is None or period is None:
            return None
        placement = line.optional(
            named.get("placement") if "reference" in kinds else None, cells.ordinal, MAX_PLACEMENTS
        )
        repeat = line.optional(named.get("repeat"), cells.ordinal, _MOST_REPEATS)
        return Whose(kinds, period, placement or section.placement, repeat or section.repeat)

    def _position(self, line: Line, kinds: frozenset[str]) -> int | None:
        column, text = line.columns.named.get("position"), line.named("position")
        said = meaning(text)
        number = line.position or (said.number if said.kinds and not said.rest else 0)
        if 0 < number <= MAX_POSITIONS:
            self._last_position = number
            return number
        if not number and kind_of(kinds) in _UNPLACED and (kinds_in(text) or text in _EVERYWHERE):
            return 1  # it serves the whole surface, if the method allows that
        if not text and line.named("repeat") and self._last_position:
            return self._last_position
        if column is None:
            self._faults.add(missing_positions(line.columns))
        elif self._plan or not (said.rest and self._files.job.get("point")):  # a faulty job has no names yet
            cause = f"{quoted(text)} is not a whole number from 1 to {MAX_POSITIONS}."
            line.refuse(column, cause if text else "is empty.")
        return None

    def _refuse_if_needed(self, line: Line, section: Section) -> None:
        """A form has rows for additional positions, and an import leaves those still to be measured."""
        kinds = meaning(self._label(line, "kind")).kinds if "kind" in line.columns.named else section.kinds
        needed = self._plan is None or any(
            series.kind == (kind_of(kinds) or "source")
            and not series.anywhere
            and line.position in [place.number for place in series.positions]
            for series in self._plan.series
        )
        if needed and line.position and "file" not in line.columns.named:
            first = next(iter(line.columns.groups[0].levels.values()))
            line.refuse(first, "is empty, and the row has no levels. Fill the row in, or delete it.")

    def _entry(self, line: Line, group: Group, whose: Whose, position: int, section: Section) -> Entry:
        named = line.columns.named
        given = [column for column in group.levels.values() if line.text(column)]
        files = [column for column in given if line.text(column).lower().endswith(".wav")]
        files += [named["file"]] if line.named("file") else []
        place: Column = [*given, *files][0]
        place = named.get("position", place) if len(line.columns.groups) < 2 else place
        kind, period = kind_of(whose.kinds) or "source", self._period(line, whose)
        reading = Reading(kind, position, (), (), whose.placement, period)
        entry = Entry(reading, line.grid, line.number, place.index, place.label, repeat=whose.repeat)
        entry.subjects = (section.subject, section.label, given[0].subject if given else "")
        entry.remarks = tuple(map(line.text, line.columns.remarks))
        if not files:
            filling.take_levels(entry, line, group, section, self._faults)
        elif len({column.index for column in (*given, *files)}) > 1:
            line.refuse(files[0], "names a file and gives levels too. Keep one of the two.")
        else:
            filling.take_file(entry, line, files[0], self._files)
        filling.take_duration(reading, line, group, section, self._findings)
        filling.take_flags(reading, line, group, self._findings)
        filling.take_extremes(reading, line, group)
        return entry

    def _period(self, line: Line, whose: Whose) -> str:
        """Empty in a method that has no periods."""
        periods = self._periods or {whose.period}
        if not whose.period and len(periods) > 1 and "period" not in line.columns.named:
            self._faults.add(
                f'{line.grid}, {line.grid.row_name(line.columns.table.row)}: there is no column "period" '
                "(时段) for day or night. Add it, or give the job's one period as site.periods."
            )
        return "" if periods == {""} else whose.period or min(periods)


def _is_leq(line: Line, group: Group, section: Section) -> bool:
    """A caption's "maximum" is explained by a column for it, and overruled by headings that say Leq."""
    if section.quantity not in NOT_LEQ or all(
        column.said.quantity == "eq" for column in group.levels.values()
    ):
        return True
    return section.quantity == "max" and bool(line.columns.details("LAmax", group.whose))


def names_of(plan: Plan | None) -> dict[str, int]:
    """The numbers of the points and the work stations that the job names."""
    places = [*plan.positions, *plan.stations] if plan else []
    return {spelling.fold(place.name): place.number for place in places if place.name}


def not_leq(grid: Grid, caption: str, quantity: str) -> str:
    return (
        f"{grid}: {quoted(caption)} says that the levels are {NOT_LEQ[quantity]}. "
        "A result needs the Leq of the sound pressure, as measured."
    )


def missing_positions(columns: Columns) -> str:
    grid = columns.table.grid
    return (
        f'{grid}, {grid.row_name(columns.table.row)}: there is no column "position" (测点), or it is empty. '
        "Add one that gives each reading its number from `lwmeter plan`."
    )
