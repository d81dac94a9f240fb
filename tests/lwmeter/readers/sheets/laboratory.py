"""One test's true levels, and the means to lay them out as laboratories do.

A sheet is written as text with | between the cells. A cell < is merged with the one to its left, and ^ with
the one above; in a CSV file, those are empty. {s1} stands for the source's levels at position 1, A first.
"""

import io
import math
import re
from pathlib import Path

import openpyxl

from lwcore import methods
from lwmeter.errors import UserError
from lwmeter.readers.sheets import sheet
from tests.lwcore import support

BANDS = ("125", "250", "500", "1000", "2000", "4000", "8000")
A_WEIGHTS = (-16.1, -8.6, -3.2, 0, 1.2, 1.0, -1.1)  # IEC 61672-1
C_WEIGHTS = (-0.2, 0, 0, 0, -0.2, -0.8, -3.0)
SHAPE = (84.0, 80.5, 75.2, 70.3, 66.1, 60.4, 54.7)
OFFSETS = {"b": -21.0, "s1": 0.0, "s2": 1.3, "s3": -0.6}
KEYS = {"b": ("background", 1), "s1": ("source", 1), "s2": ("source", 2), "s3": ("source", 3)}


def energy_sum(levels):
    return 10 * math.log10(sum(10 ** (level / 10) for level in levels))


def spectrum(name, weights=(0,) * 7, shift=0.0):
    return [
        round(level + OFFSETS[name] + weight + shift, 1) for level, weight in zip(SHAPE, weights, strict=True)
    ]


def a_level(name, shift=0.0):
    return round(energy_sum(spectrum(name, A_WEIGHTS)) + shift, 1)


def truth(channels=("A", *BANDS), names=KEYS, shift=0.0):
    levels = {n: dict(zip(("A", *BANDS), (a_level(n), *spectrum(n)), strict=True)) for n in names}
    return {KEYS[n]: {channel: levels[n][channel] + shift for channel in channels} for n in names}


def _cells(match):
    """{s1} all; {s1.A} the A-level; {s1.z} the bands; {s1.a}, {s1.c} weighted; {s1.500} one; +2 adds."""
    name, part, shift = match[1], match[2] or "", float(match[3] or 0)
    weights = {"a": A_WEIGHTS, "c": C_WEIGHTS}.get(part[:1], (0,) * 7)
    bands = spectrum(name, weights, shift)
    if band := part.lstrip("acz"):
        return str(a_level(name, shift) if band == "A" else bands[BANDS.index(band)])
    return "|".join(map(str, bands if part else [a_level(name, shift), *bands]))


def rows(text):
    """A line with {band} stands once for each band, and one with {s} once for each position."""
    lines = []
    for line in text.strip("\n").split("\n"):
        line = line.strip(" ").replace("{bands}", "|".join(BANDS))
        if "{band}" in line:
            lines += [line.replace("{band}", band).replace("#}", band + "}") for band in BANDS]
        elif "{n}" in line:
            lines += [re.sub(r"\{s(?=[.}+-])", f"{{s{n}", line).replace("{n}", n) for n in "123"]
        else:
            lines.append(line)
    return [re.sub(r"\{(b|s\d)(?:\.(\w+))?([+-][\d.]+)?\}", _cells, line).split("|") for line in lines]


def as_csv(text):
    lines = (",".join("" if c in "<^" else f'"{c}"' if "," in c else c for c in row) for row in rows(text))
    return "\n".join(lines).encode()


def as_xlsx(text=None, **worksheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cells in ({"Sheet1": text} if text else worksheets).items():
        page, table = book.create_sheet(title), rows(cells)
        for row in table:
            page.append([None if c in "<^" else float(c) if re.fullmatch(r"-?[\d.]+", c) else c for c in row])
        for y, row in enumerate(table):
            for x in (x for x, cell in enumerate(row) if cell not in "<^"):
                right = next(n for n in range(x, len(row)) if row[n + 1 : n + 2] != ["<"])
                bottom = next(n for n in range(y, len(table)) if [*table, []][n + 1][x : x + 1] != ["^"])
                if (right, bottom) != (x, y):
                    page.merge_cells(None, y + 1, x + 1, bottom + 1, right + 1)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def read(content, job=None, name="r"):
    """With the plan of a machine of which only the first three positions are wanted."""
    job = job or support.job("gb4980", surface__omit=[4, 5, 6, 7, 8, 9])
    return sheet.from_content(content, Path(name), job, methods.plan(job))


def refusal(content, job=None):
    try:
        found = read(content, job)
    except UserError as error:
        return list(error.problems)
    raise AssertionError(f"was read as {levels(found)}")


def levels(found):
    return {
        (r.kind, r.position): {channel: r.level(channel) for channel in r.channels} for r in found.readings
    }


def codes(found):
    return sorted({finding.code for finding in found.findings})
