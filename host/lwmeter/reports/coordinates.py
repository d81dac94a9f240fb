"""Where the microphones and the reference source stand, as tables."""

from collections.abc import Mapping, Sequence

from lwcore.inputs.readings import Reading
from lwcore.plans.plan import Plan
from lwcore.surfaces import Position
from lwmeter.document import Block, Cell, Number, Paragraph, Table, Text
from lwmeter.reports.cells import centred, head, level_cell
from lwmeter.reports.words import Words


def tables(plan: Plan, words: Words, taken: Mapping[int, Reading] | None = None) -> list[Block]:
    """`taken` are the machine's readings, whose A-levels then stand beside their positions."""
    outer = [position for series in plan.series if series.kind == "outer" for position in series.positions]
    groups = [
        ("microphones", "", sorted(plan.positions, key=lambda position: position.number), taken or {}),
        ("outer", "", outer, {}),
        ("placements", "R", plan.placements, {}),
        ("stations", "W", plan.stations, {}),
    ]
    blocks: list[Block] = [
        _table(words, words(f"coordinates.{name}"), prefix, positions, readings)
        for name, prefix, positions, readings in groups
        if positions
    ]
    return [*blocks, Paragraph(words("coordinates.origin"), note=True)]


def _table(
    words: Words, title: Text, prefix: str, positions: Sequence[Position], taken: Mapping[int, Reading]
) -> Table:
    """In two halves, side by side."""
    slow = any(reading.high for reading in taken.values())
    names = ["$x$ / m", "$y$ / m", "$z$ / m"] + ["$L_Aeq$"] * bool(taken) + ["$L_ASmax$", "$L_ASmin$"] * slow
    heading = [head(words("coordinates.number")), *(head(words.formula(name)) for name in names)]
    rows = []
    for position in positions:
        place = [centred(Number(metres, 2)) for metres in (position.x, position.y, position.z)]
        levels = _levels(taken.get(position.number))[: len(names) - 3]
        rows.append([Cell(f"{prefix}{position.number}", "label", align="center"), *place, *levels])
    if len(rows) > 1:
        half = (len(rows) + 1) // 2
        rows.append([Cell(columns=len(heading))])
        rows = [left + right for left, right in zip(rows[:half], rows[half:], strict=False)]
        heading *= 2
    return Table([1] * len(heading), [[head(title, len(heading))], heading, *rows], header_rows=2, dense=True)


def _levels(reading: Reading | None) -> list[Cell]:
    if reading is None:
        return [level_cell(None)] * 3
    extremes = [levels[0] / 100 if levels else None for levels in (reading.high, reading.low)]
    return [level_cell(level) for level in (reading.level("A"), *extremes)]
