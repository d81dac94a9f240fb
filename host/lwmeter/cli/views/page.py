"""The look that the everyday commands share: tables, findings, verdicts and levels in the terminal."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path

from rich.cells import cell_len
from rich.text import Text

from lwcore import methods
from lwcore.acoustics.levels import rounded
from lwcore.findings import INFO, INVALID, UPPER_BOUND, VALID, WARNING, Finding
from lwcore.plans.plan import Plan
from lwmeter.cli.views import terminal
from lwmeter.records.measurement import LEAST
from lwmeter.text.findings import message

Cell = str | Text

NOTHING = "-"
_WIDEST = 100  # characters; longer lines of prose are hard to read
_SHORT = 10  # rows of a table that is not worth splitting
_GAP = "  "
_GLUE = "\N{NO-BREAK SPACE}"  # keeps a number and its unit on one line
_STYLES = {VALID: "green", INFO: "dim", WARNING: "yellow", UPPER_BOUND: "yellow", INVALID: "red"}


# For findings about missing evidence: where it goes.
WHERE_TO_GIVE = {
    "calibration-missing": "calibration.before and calibration.after in the job",
    "duration-missing": "the sheet's column seconds",
    "free-field-assumed": "environment.correction in the job",
    "k2-unknown": "environment.room with its absorption or reverberation time, in the job",
    "omission-unexplained": "surface.omit_reasons in the job",
    "windscreen-outdoors": "environment.windscreen in the job",
    "instrument-unverified": "instrument.class in the job, if you have a certificate",
    "maximum-missing": "the sheet's column LAmax",
    "positions-unrecorded": "surface.points in the job",
    "reduction-unverified": "surface.reduction_difference in the job",
    "reference-uncalibrated": "[reference_source] in the job",
    "room-data-missing": "environment.absorption or environment.reverberation_time in the job",
    "room-size-missing": "environment.room in the job",
    "room-untested": "[room_test] in the job",
    "substitution-assumed": "reference_source.placement in the job",
    "weather-assumed": "environment.temperature and environment.pressure in the job",
    "windscreen": "environment.windscreen in the job",
}


class Page:
    """Paragraphs with a blank line between them. A table's lines are never folded or cut."""

    def __init__(self) -> None:
        self._console = terminal.console()
        self.width = min(self._console.width, _WIDEST)
        self.unicode = not self._console.options.ascii_only
        self._started = False

    def lines(self, lines: Iterable[Cell]) -> None:
        texts = [_as_text(line) for line in lines]
        if texts:
            self._console.print(Text("\n").join([Text()] * self._started + texts), soft_wrap=True)
            self._started = True

    def heading(self, *lines: str) -> None:
        """Those of `lines` that are not empty, the first in bold."""
        self.lines(styled(line, "" if index else "bold") for index, line in enumerate(filter(None, lines)))

    def prose(self, *sentences: str) -> None:
        self.lines(line for sentence in sentences for line in self._wrapped(sentence, 0))

    def table(self, alignments: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
        self.lines(table(alignments, header, rows))

    def findings(self, findings: Iterable[Finding]) -> None:
        findings = list(findings)
        indent = max((len(finding.severity) for finding in findings), default=0) + len(_GAP)
        lines, last_where = [], None
        for finding in findings:
            clause = f" [{finding.clause}]" if finding.clause else ""
            first, *rest = self._wrapped(message(finding) + clause, indent)
            where = WHERE_TO_GIVE.get(finding.code)
            lines.append(Text.assemble((finding.severity.ljust(indent), _STYLES[finding.severity]), first))
            lines += [Text(" " * indent + line) for line in rest]
            if where and where != last_where:
                lines.append(styled(f"{'':{indent}}Give it as {where}.", "dim"))
            last_where = where
        self.lines(lines)

    def bar(self, length: float) -> str:
        return ("■" if self.unicode else "#") * max(1, round(length))

    def _wrapped(self, sentence: str, indent: int) -> list[str]:
        width = max(30, self.width - indent)
        glued = re.sub(r"(?<=\d) (?=dB|Hz|[ms]\b)", _GLUE, terminal.plain(sentence))
        lines = textwrap.wrap(glued, width, break_long_words=False, break_on_hyphens=False)
        return [line.replace(_GLUE, " ") for line in lines]


def table(alignments: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> list[Text]:
    """`alignments` has a < or a > for each column. A column with nothing in it is left out."""
    body = [[_as_text(cell) for cell in row] for row in rows]
    used = [n for n in range(len(alignments)) if any(row[n].plain not in ("", NOTHING) for row in body)]
    cells = [[styled(title, "bold") for title in header], *body] if header and body else body
    widths = {n: max(cell_len(row[n].plain) for row in cells) for n in used}
    lines = []
    for row in cells:
        line = Text()
        for n in used:
            padding = " " * (widths[n] - cell_len(row[n].plain))
            line.append(padding if alignments[n] == ">" else "").append_text(row[n])
            line.append(_GAP if alignments[n] == ">" else padding + _GAP)
        line.rstrip()
        lines.append(line)
    return lines


def in_columns(
    alignments: str, header: Sequence[str], rows: Sequence[Sequence[Cell]], width: int
) -> list[Text]:
    """A long, narrow table as several side by side."""
    title, *lines = table(alignments, header, rows)
    each = max(line.cell_len for line in (title, *lines)) + 3 * len(_GAP)
    height = -(-len(lines) // max(1, min(width // each, -(-len(lines) // _SHORT))))
    columns = [[title, *lines[first : first + height]] for first in range(0, len(lines), height)]
    joined = []
    for parts in zip_longest(*columns, fillvalue=Text()):
        joined.append(Text().join(part + " " * (each - part.cell_len) for part in parts))
        joined[-1].rstrip()
    return joined


def _as_text(cell: Cell) -> Text:
    return cell if isinstance(cell, Text) else styled(cell, "")


def styled(text: str, style: str) -> Text:
    return Text.assemble((terminal.plain(text), style))


def verdict(name: str) -> Text:
    return styled(name, _STYLES.get(name, ""))  # a spot reading is merely "measured"


def outcome(passes: bool | None) -> Text:
    word, like = {True: ("pass", VALID), False: ("FAIL", INVALID), None: ("cannot be judged", WARNING)}[
        passes
    ]
    return styled(word, _STYLES[like])


def figure(level: float | None, decimals: int = 1, verdict: str = VALID) -> str:
    """A level as it is reported. An upper bound and an invalid figure always carry their mark."""
    if level is None:
        return NOTHING
    digits = f"{rounded(level, decimals):.{decimals}f}"
    return {UPPER_BOUND: f"<= {digits}", LEAST: f">= {digits}", INVALID: f"({digits})"}.get(verdict, digits)


def title(plan: Plan) -> str:
    return f"{methods.load(plan.job.method).standard}, method {plan.job.method}"


def surface(plan: Plan) -> str:
    """Such as "Box at 1 m, 25.7 m², 9 positions"."""
    shape, count = plan.surface, len(plan.positions)
    if plan.box is None:
        return counted(count, "point")
    name = shape.shape.replace("-", " ").capitalize()
    if shape.distance:
        name += f" at {shape.distance:g} m"
    elif shape.radius:
        name += f" of radius {shape.radius:g} m"
    facts = [
        name,
        f"closed at {' and '.join(shape.reflecting)}" if shape.reflecting else "",
        f"{shape.contour_length:.1f} m long" if shape.contour_length else "",
        f"{shape.area:.1f} m²" if shape.area else "",
        counted(count, "position"),
    ]
    return ", ".join(filter(None, facts))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def typed(path: Path) -> str:
    """A path as it is typed in a command."""
    return f'"{path}"' if re.search(r"[\s&()';]", str(path)) else str(path)


def minute(date: str | None) -> str:
    """The meter's 2026-03-14T09:30:12 as 2026-03-14 09:30. A date that a person typed stays as it is."""
    return f"{date[:10]} {date[11:16]}" if date and date[10:11] == "T" else date or ""
