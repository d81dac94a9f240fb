"""Finding a sheet's header among its title rows, and what each column holds."""

from dataclasses import dataclass, field

from lwcore.levels import OCTAVES, THIRDS, has_thirds
from lwmeter.errors import UserError
from lwmeter.readers import spelling
from lwmeter.readers.problems import Problems, nearest, quoted
from lwmeter.readers.sheets import vocabulary
from lwmeter.readers.sheets.grid import Grid, Row, column_letters
from lwmeter.readers.sheets.vocabulary import REMARK, Heading

SEARCHED_ROWS = 50
CHANNELS = ("A", *THIRDS)

_SUGGESTED = (
    "kind",
    "position",
    "placement",
    "period",
    "seconds",
    "LAeq",
    "LAmax",
    "wav",
    "full_scale",
    *THIRDS,
)
_UNITS = {*vocabulary.A_WEIGHTED, *vocabulary.UNWEIGHTED, *vocabulary.SECONDS, "hz", "m"}


@dataclass
class Header:
    grid: Grid
    row: int
    labels: Row
    body: list[tuple[int, Row]]
    kind: str | None  # of its readings, if the worksheet's name or the title above the header tells
    columns: dict[str, int] = field(default_factory=dict)  # of all but the levels, by name
    # The columns of levels by channel, under their kind of reading; under None if each row tells its kind.
    levels: dict[str | None, dict[str, int]] = field(default_factory=dict)

    def place(self, row: int, column: int) -> str:
        label = f" ({self.labels[column][:30]})" if column in self.labels and row != self.row else ""
        return f"{self.grid}, row {row}, column {column_letters(column)}{label}"


def fitness(cells: list[str]) -> int:
    """How many known columns a row names, if it names the positions or the kinds."""
    if not any(vocabulary.leading_column(cell) for cell in cells):
        return 0
    return len({vocabulary.heading(cell) for cell in cells if cell} - {None, Heading(REMARK)})


def find(grid: Grid) -> Header | None:
    rows = sorted(grid.rows.items())
    scores = [fitness(list(cells.values())) for _, cells in rows[:SEARCHED_ROWS]]
    if not any(scores):
        return None
    index = scores.index(max(scores))
    number, labels = rows[index]
    body = rows[index + 1 :]
    if body and _continues(body[0][1]):
        labels = _joined(labels, body.pop(0)[1])
    elif index and _continues(labels):  # merged cells repeat the upper row's labels in the lower
        labels = _joined(rows[index - 1][1], labels) if scores[index - 1] else labels
    repeated = rows[index][1]  # on each printed page, or between pasted blocks
    title = vocabulary.subtitle(rows[index - 1][1]) if index else None
    kind = title or vocabulary.KINDS.get(spelling.word(grid.worksheet or ""))
    return Header(grid, number, labels, [(n, cells) for n, cells in body if cells != repeated], kind)


def _continues(cells: Row) -> bool:
    """Whether a row holds only headings and units, as the lower row of the standards' forms does."""
    return all(
        (heading is not None and heading.kind is None) or spelling.word(text) in _UNITS
        for text, heading in ((text, vocabulary.heading(text)) for text in cells.values())
    )


def _joined(upper: Row, lower: Row) -> Row:
    """One label a column. An upper label such as "background" spans the columns up to the next one."""
    labels = dict(upper)
    span = ""
    for column in range(max(lower) + 1):
        span = upper.get(column, span)
        text = lower.get(column, "")
        above, below = vocabulary.heading(span), vocabulary.heading(text)
        if below and above and above.kind:
            labels[column] = f"{above.kind} {text}"
        elif below and below.column in spelling.BANDS and vocabulary.is_weighted_band(f"{span} {text}"):
            labels[column] = f"{span} {text}"
        elif spelling.word(text) in _UNITS and column in upper:
            if not spelling.word(upper[column]).endswith(spelling.word(text)):
                labels[column] = f"{upper[column]} {text}"
        elif below:
            labels[column] = text
    return labels


def assign_columns(header: Header, problems: Problems) -> None:
    """Fill in the header's columns. One that is empty in every row counts as absent."""
    if {"1", "2", "3"} <= set(header.labels.values()):
        raise UserError(
            f"{header.grid}, row {header.row}: the positions run across, but each needs a row of its own. "
            "In a spreadsheet, copy the table and use Paste Special, Transpose."
        )
    filled: dict[int, list[str]] = {}
    for _, cells in header.body:
        if len(cells) > 1:  # not a footnote
            for column, text in cells.items():
                filled.setdefault(column, []).append(text)
    for column, texts in sorted(filled.items()):
        heading = _heading(header, column, texts, problems)
        if heading is None or heading.column == REMARK:
            continue
        if heading.column in spelling.BANDS and heading.column not in CHANNELS:
            continue  # many meters give more bands than any of the standards uses
        group = header.levels.setdefault(heading.kind, {}) if heading.column in CHANNELS else header.columns
        if (first := group.setdefault(heading.column, column)) != column:
            problems.add(
                f"{header.place(header.row, column)}: {quoted(header.labels[column])} "
                f"stands twice, also in column {column_letters(first)}."
            )
    for kind, group in header.levels.items():
        header.levels[kind] = {channel: group[channel] for channel in CHANNELS if channel in group}
    _check_levels(header, problems)


def _heading(header: Header, column: int, texts: list[str], problems: Problems) -> Heading | None:
    label = header.labels.get(column, "")
    heading = vocabulary.heading(label)
    if heading == Heading("time"):
        return None if any(":" in spelling.fold(text) for text in texts) else Heading("seconds")
    if heading and not heading.kind:
        return heading
    # Words under an unknown heading are the user's remarks. Numbers there may be a misspelt band.
    has_numbers = any(spelling.quantity(text) for text in texts)
    if heading:
        return heading if has_numbers else None
    close = nearest(label, _SUGGESTED, 0.7)
    place = header.place(header.row, column)
    if vocabulary.is_weighted_band(label):
        problems.add(f"{place}: {quoted(label)} is an A-weighted band. The bands must be unweighted.")
    elif vocabulary.lacks_weighting(label):
        problems.add(f'{place}: {quoted(label)} does not tell its weighting. If it is A, head it "LAeq".')
    elif label and (has_numbers or close):
        advice = (
            f'Did you mean "{close}"?' if close else 'Head A-weighted levels "A", and your own data "note".'
        )
        problems.add(f"{place}: {quoted(label)} is not a known heading. {advice}")
    elif has_numbers and column > min(header.labels):  # further left it numbers the rows
        row = next(
            n for n, cells in header.body if len(cells) > 1 and spelling.quantity(cells.get(column, ""))
        )
        problems.add(
            f"{header.place(row, column)}: holds a number, but the column has no heading. "
            "Has a decimal comma split a cell in two?"
        )
    return None


def _check_levels(header: Header, problems: Problems) -> None:
    place = f"{header.grid}, row {header.row}"
    if "position" not in header.columns and header.body:
        problems.add(f'{place}: there is no column "position" (测点), or it is empty.')
    if set(header.levels) - {None} and ("kind" in header.columns or {None, "source"} <= set(header.levels)):
        problems.add(f"{place}: give the kind of reading either in each row or in the headings, not in both.")
    for channels in header.levels.values():
        thirds = has_thirds(channels)
        series = THIRDS if thirds else OCTAVES
        given = [index for index, band in enumerate(series) if band in channels]
        gaps = [band for band in series[given[0] : given[-1]] if band not in channels] if given else []
        # Beside A, a few chosen octaves mislead nobody.
        if gaps and (thirds or "A" not in channels):
            problems.add(
                f"{place}: the {'third-octaves' if thirds else 'octaves'} have a gap: "
                f"there are no levels for {', '.join(gaps)} Hz."
            )
