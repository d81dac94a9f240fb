"""Tables whose positions run across, as on many record forms. They are turned, then read like any other."""

from collections.abc import Collection
from itertools import pairwise

from lwmeter.readers import spelling
from lwmeter.readers.sheets import cells, vocabulary
from lwmeter.readers.sheets.meaning import meaning
from lwmeter.readers.sheets.table import Line, Table, has_data, is_file_name, is_number, is_series
from lwmeter.readers.tables.grid import Grid, Row

_MOST_LABEL_COLUMNS = 5


def has_subheadings(lines: list[Line], index: int) -> bool:
    """Whether the row under positions across has no label of its own, and so parts each position further."""
    if index + 1 == len(lines):
        return False
    positions, row = lines[index][1], lines[index + 1][1]
    first = min(
        (column for column, text in positions.items() if cells.number_in(text)), default=min(positions) + 1
    )
    own = [column for column, text in row.items() if text != positions.get(column)]
    return len(own) > 1 and (
        min(own) >= first or meaning(row[min(own)]).column in ("repeat", "period", "kind")
    )


def runs_across(lines: list[Line], index: int, names: Collection[str]) -> bool:
    """Whether a row numbers the positions, and the rows under it are labelled as levels."""
    first = _first_position(lines[index][1], names)
    if first is None:
        return False
    following = lines[index + 1][1] if index + 1 < len(lines) else {}
    if (
        following
        and not any(map(cells.number_in, lines[index][1].values()))
        and _first_position(following, names)
    ):
        return False  # it gives the kinds of the positions under it
    labels = []
    for _, lower in lines[index + 1 : index + 60]:
        stub = [
            text for column, text in lower.items() if column < first and not _is_number_beside(lower, column)
        ]
        if any(is_number(text) for column, text in lower.items() if column >= first):
            if any(0 < cells.number_in(text) < 8 for text in stub):
                break  # positions run down after all
            labels += stub
    worded = [meaning(text) for text in labels if not is_number(text)]
    whose = {one.kind or one.period or one.repeat for one in worded if not one.rest} - {0, "background"}
    return is_series(labels) or any(one.is_level and not one.kinds for one in worded) or bool(whose)


def _first_position(row: Row, names: Collection[str]) -> int | None:
    """The column at which a row starts to name one position after another. None for a row with a reading."""
    if any(
        is_file_name(text) or ("." in text and is_number(text) and not cells.number_in(text))
        for text in row.values()
    ):
        return None
    if named := [column for column, text in row.items() if names and spelling.fold(text) in names]:
        return None if any(map(is_number, row.values())) else named[0]
    numbers = {column: number for column, text in row.items() if (number := cells.number_in(text))}
    steps = [after - before for before, after in pairwise(numbers.values())]
    corner = meaning(row[min(row)])
    heads_bands = (
        len(row) > 1 and not corner.rest and (corner.of_bands or spelling.word(row[min(row)]) == "hz")
    )
    if heads_bands and not steps:  # the last position with the background, or that alone
        others = [column for column in row if column > min(row)]
        return others[0] if all(n in numbers or meaning(row[n]).kinds for n in others) else None
    if len(set(numbers.values())) == len(numbers) and not any(is_number(row[column]) for column in numbers):
        steps = [after - before for before, after in pairwise(sorted(numbers.values()))]  # P3, P1, P2
    if 1 not in steps or max(steps) > 9:
        return None
    first = min(numbers)
    if min(row) < first and (corner.kinds or corner.period) and len(numbers) < 5:
        return None
    labelled = (
        heads_bands or corner.column == "position" or not any(row[column].isdecimal() for column in numbers)
    )
    return first if labelled or numbers[first] == 1 else None


def _is_number_beside(row: Row, column: int) -> bool:
    """A level left of the first position, as in a column for the background."""
    return is_number(row[column]) and any(not meaning(text).rest for n, text in row.items() if n < column)


def is_over_positions(row: Row, positions: Row) -> bool:
    """Whether a row says something of the positions under it: their kind, or an operating condition."""
    over = [
        text
        for column, text in row.items()
        if column > min(positions) or cells.number_in(positions.get(column, ""))
    ]
    if not over or any(is_number(text) and len(text) > 2 for text in over):
        return False
    key = meaning(row[min(row)]).column if len(over) < len(row) else ""
    return key in ("", vocabulary.REMARK) or not any(meaning(text).rest for text in over)


def turned_table(grid: Grid, lines: list[Line], positions: int) -> list[Table]:
    """`positions` is the line that numbers them."""
    turned = grid.turn(range(lines[0][0], lines[-1][0] + 1))
    body = [row for _, row in lines[positions + 1 + has_subheadings(lines, positions) :] if has_data(row)]
    labels = [
        column
        for column in sorted({column for row in body for column in row})[:_MOST_LABEL_COLUMNS]
        if _holds_labels([row[column] for row in body if column in row])
    ]
    last_label = next((column for column in labels if column + 1 not in labels), min(lines[positions][1]))
    rows = turned.filled_down()
    header = [line for line in rows if line[0] <= last_label + 1]
    rest = rows[len(header) :]
    subheaded = has_subheadings(lines, positions)
    # Without merged cells, a heading holds up to the next one.
    for number, _ in lines[: positions + subheaded]:
        for (_, before), (_, row) in pairwise(rest):
            starts_anew = any(row.get(n - 1) != before.get(n - 1) for n, _ in lines[:positions] if n < number)
            if number - 1 in before and not starts_anew:
                row.setdefault(number - 1, before[number - 1])
    corner = [text for column, text in lines[positions][1].items() if column <= last_label]
    over = (list(row.values()) for _, row in lines[:positions])  # these may be titles after all
    captions = [texts for texts in over if meaning(" ".join(texts)).rest]
    captions += [[text] for text in corner if not meaning(text).column]
    rest = [(number, dict(sorted(row.items()))) for number, row in rest]
    return [Table(turned, header, rest, captions, positions=lines[positions][0] - 1)] if header else []


def _holds_labels(texts: list[str]) -> bool:
    return sum(not is_number(text) or bool(meaning(text).band) for text in texts) > 0.7 * len(texts) and (
        is_series(texts) or not all(map(is_number, texts))
    )
