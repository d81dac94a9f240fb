"""An entry's levels, duration, flags and maxima, from the cells of its row."""

from array import array

from lwcore.findings import WARNING, Findings
from lwcore.inputs.flags import OVERLOAD, UNDER_RANGE
from lwcore.inputs.readings import Reading
from lwmeter.errors import UserError
from lwmeter.readers import spelling
from lwmeter.readers.problems import quoted
from lwmeter.readers.sheets import captions, cells, vocabulary
from lwmeter.readers.sheets.captions import Certainty, Claim, Section
from lwmeter.readers.sheets.columns import EXTREMES, Group
from lwmeter.readers.sheets.entries import Entry
from lwmeter.readers.sheets.faults import Faults
from lwmeter.readers.sheets.headings import Column
from lwmeter.readers.sheets.line import Line
from lwmeter.readers.sheets.meaning import meaning
from lwmeter.readers.sheets.named_files import NamedFiles

_MOST_RECORDS = 10_000
_MOST_CHANNELS = 64
_SUSPECT = 300  # s. A spreadsheet takes a typed 0:05 for five minutes


def take_levels(entry: Entry, line: Line, group: Group, section: Section, faults: Faults) -> None:
    entry.heads_a_level = line.columns.heads_a_level
    entry.claim = _claim(line, group, section, faults)
    weighting = entry.claim.weighting if entry.claim else "Z"
    for name, column in group.levels.items():
        if name == "A" or name in cells.USED_BANDS:
            entry.levels[name] = line.cell(column, cells.level, "A" if name == "A" else weighting, name) or 0
        elif (spare := spelling.quantity(line.text(column))) and -99 < spare[0] <= cells.HIGHEST_LEVEL:
            entry.levels[name] = spare[0]  # no standard uses it, but it is a part of the A-level


def _claim(line: Line, group: Group, section: Section, faults: Faults) -> Claim | None:
    """The nearest statement of the bands' weighting: in their headings, their cells, or a caption."""
    above = section.claim
    if headed := next((column.claim for column in group.bands if column.claim), None):
        if above and above.weighting != headed.weighting and meaning(above.text).of_bands:
            faults.add(
                f"{line.grid}: {quoted(above.text)} and {quoted(headed.text)} give the bands different "
                "weightings. Put right the one that is wrong."
            )
        return headed
    units = {cells.weighting_in(line.text(column)) for column in group.bands}
    if len(units) == 1 and (unit := units.pop()):
        return Claim(unit, Certainty.SURE, f"dB({unit})")
    return above


def take_file(entry: Entry, line: Line, column: Column, files: NamedFiles) -> None:
    named = line.columns.named
    try:
        files.take(
            entry,
            line.text(column),
            record=line.optional(named.get("record"), cells.ordinal, _MOST_RECORDS),
            full_scale=line.optional(named.get("full_scale"), cells.full_scale),
            channel=line.optional(named.get("channel"), cells.ordinal, _MOST_CHANNELS),
        )
    except UserError as error:
        line.refuse(column, " ".join(error.problems))


def take_duration(reading: Reading, line: Line, group: Group, section: Section, findings: Findings) -> None:
    """A file's own duration goes before a typed one."""
    for column in line.columns.details("seconds", group.whose) if not reading.seconds else ():
        reading.seconds = line.optional(column, cells.seconds, column.said.unit)
        if (cells.clock(line.text(column)) or 0) >= _SUSPECT and not reading.period:
            findings.add("duration-doubtful", WARNING, "", (reading.seconds or 0) / 60)
    headed = (column.said.seconds for column in group.levels.values() if column.said.seconds)
    reading.seconds = reading.seconds or next(headed, section.seconds)


def take_flags(reading: Reading, line: Line, group: Group, findings: Findings) -> None:
    for name, flag in (("overload", OVERLOAD), ("underrange", UNDER_RANGE)):
        if any(line.optional(column, cells.flag) for column in line.columns.details(name, group.whose)):
            reading.flags |= flag
    if line.named("valid") and spelling.word(line.named("valid")) not in (
        *vocabulary.YES,
        "ok",
        "valid",
        "有效",
        "1",
        "",
    ):
        said = f"{line.columns.named['valid'].label}: {line.named('valid')}"
        findings.add("remark-doubtful", WARNING, "", subject=said[:80], positions=[reading.position])
    for text in (*map(line.text, [*line.columns.remarks, *line.columns.stubs]), line.named("position")):
        if captions.says_overload(text):
            reading.flags |= OVERLOAD
        elif not text.isdecimal() and captions.casts_doubt(text):
            findings.add("remark-doubtful", WARNING, "", subject=text[:80], positions=[reading.position])


def take_extremes(reading: Reading, line: Line, group: Group) -> None:
    columns = [next(iter(line.columns.details(name, group.whose)), None) for name in EXTREMES]
    maximum, high, low = (line.optional(column, cells.level, "A") for column in columns)
    if maximum is not None:
        reading.maximum = round(100 * maximum)
    if high is not None and low is not None:
        reading.high, reading.low = array("h", [round(100 * high)]), array("h", [round(100 * low)])
        if high < low and columns[1]:
            line.refuse(columns[1], "is under LASmin.")
