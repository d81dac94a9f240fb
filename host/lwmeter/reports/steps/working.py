"""A calculation written down for an auditor: each step as a formula, then with its numbers put in.

A formula is markup that names quantities as `{name}` and multiplies with `*`. It is set twice, once with
their symbols and once with their values, so the two cannot disagree. The values come from the `Result`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from lwcore.findings import VALID
from lwcore.judging.result import Level
from lwmeter.document import Block, Cell, Heading, Number, Span, Table, Text, markup
from lwmeter.document.text import join, unbroken
from lwmeter.reports import details
from lwmeter.reports.bands import Row, band_tables, key_to_marks
from lwmeter.reports.cells import NOTHING, TONES, centred, exact, head, level_cell, marked
from lwmeter.reports.report import Report

Value = float | Callable[[Level], float | None] | None  # one for the test, or one for each channel
_DIMENSIONS = ("d", "r", "a", "b", "c", "R", "H", "s1", "s2", "s3")
_UNKNOWN = (Span("?"),)


@dataclass
class Step:
    name: str
    label: Text
    symbol: Text
    unit: str
    value: Value
    formula: Text = ""  # none if it is given
    numbers: Text = ""
    judged: bool = False  # a result: it bears the mark of its channel's verdict, or of the test's
    verdict: str = VALID  # of a step that is no result


class Working:
    def __init__(self, report: Report, clauses: Mapping[str, str]) -> None:
        """`clauses` gives the standard's clause and formula for the steps, by their names."""
        self.report, self.words, self.result = report, report.words, report.result
        self._clauses = clauses
        self._steps: list[Step] = []
        self._symbols: dict[str, Text] = {}
        self._numbers: dict[str, Text] = {"S0": "1"}
        # The channel that is worked in full: the one that gives the result, or else a band in the middle.
        bands = report.plan.bands
        example = "1000" if "1000" in bands else bands[len(bands) // 2] if bands else "A"
        self.level = self.result.levels[example if self.result.from_bands else "A"]

    def knows(self, name: str) -> bool:
        return name in self._numbers

    def given(self, name: str, value: Value, unit: str, index: str = "", label: str = "") -> None:
        self._add(name, value, unit, index, label)

    def derive(
        self,
        name: str,
        formula: str,
        value: Value,
        unit: str = "dB",
        *,
        index: str = "",
        label: str = "",
        numbers: Text = "",
        remark: Text = "",
        judged: bool = False,
    ) -> Step:
        """`index` is added to the symbol's own, and `label` names the step where `name` does not.

        `numbers` is the worked line of a sum. A `remark` replaces it where the formula does not hold.
        """
        symbolic = self.words.formula(formula.replace("*", " "), **self._symbols)
        worked = numbers or self._substitute(formula)
        step = self._add(name, value, unit, index, label, derived=True)
        step.formula, step.judged = symbolic, judged
        step.numbers = remark or (join("= ", worked) if worked else "")
        return step

    @contextmanager
    def aside(self, *kept: str) -> Iterator[None]:
        """Steps on another surface. Afterwards the names mean what they did before, but for those `kept`."""
        symbols, numbers = dict(self._symbols), dict(self._numbers)
        yield
        self._symbols = symbols | {name: self._symbols[name] for name in kept}
        self._numbers = numbers | {name: self._numbers[name] for name in kept}

    def _substitute(self, formula: str) -> Text:
        """Empty if a quantity in it could not be had."""
        unknown = dict.fromkeys(self.words.symbols, _UNKNOWN)
        worked = markup(formula.replace("*", " × "), **{**unknown, **self._numbers})
        return "" if any(span.text == "?" for span in worked) else worked

    def blocks(self) -> list[Block]:
        words, channel = self.words, self.level.channel
        givens = [
            (join(step.label, step.symbol, separator=" "), self._result(step))
            for step in self._steps
            if not step.formula and not callable(step.value)
        ]
        steps = [step for step in self._steps if step.formula or callable(step.value)]
        heading = [head(words(f"steps.{name}")) for name in ("number", "quantity", "formula", "result")]
        rows = [self._row(number, step) for number, step in enumerate(steps, 1)]
        return [
            *details.fields(self.report, (), givens),
            Heading(words.plain("steps.weighted" if channel == "A" else "steps.band", band=channel)),
            Table([9, 47, 98, 22], [heading, *rows], header_rows=1),
            *self._all_channels(steps),
            *key_to_marks(self.report),
        ]

    def _add(self, name: str, value: Value, unit: str, index: str, label: str, derived: bool = False) -> Step:
        symbol = self.words.symbols[name]
        if index:
            comma = "," if symbol[-1].script else ""
            symbol = (*symbol, Span(comma + index, script="sub"))
        text = self.words(f"step.{label or name}", index=index)
        if f"step.on.{index}" in self.words and name in _DIMENSIONS:
            text = self.words(f"step.on.{index}", label=text)
        step = Step(label or name, text, symbol, unit, value)
        self._steps.append(step)
        number = self._number(step, self.level, derived)
        self._symbols[name] = symbol
        self._numbers[name] = _UNKNOWN if number is None else f"({number})" if number.rounded < 0 else number
        return step

    @staticmethod
    def _number(step: Step, level: Level, derived: bool) -> Number | None:
        value = step.value(level) if callable(step.value) else step.value
        if value is None:
            return None
        return Number(value, 2) if step.unit == "dB" or (derived and step.unit != "m") else exact(value, 3)

    def _result(self, step: Step) -> Text:
        number = self._number(step, self.level, bool(step.formula))
        if number is None:
            return NOTHING
        return join(
            marked(number.value, self._verdict(step), number.digits),
            self.words.formula(step.unit),
            separator=" ",
        )

    def _verdict(self, step: Step) -> str:
        if not step.judged:
            return step.verdict
        return self.level.verdict if callable(step.value) else self.report.standing

    def _row(self, number: int, step: Step) -> list[Cell]:
        clause = self._clauses.get(step.name)
        label = (
            self.words("steps.in_clause", label=step.label, clause=unbroken(clause)) if clause else step.label
        )
        lines = [join(step.symbol, step.formula, separator=" = "), step.numbers]
        if not step.formula:
            lines = [
                self.words("steps.given_by_band" if step.name == "Ck" else "steps.given", symbol=step.symbol)
            ]
        verdict = self._verdict(step)
        tone = None if verdict == VALID else TONES[verdict]
        return [
            centred(Number(number, 0)),
            Cell(label, "label"),
            Cell(join(*lines, separator="\n")),
            Cell(self._result(step), "total" if step.judged else "value", align="right", tone=tone),
        ]

    def _all_channels(self, steps: Sequence[Step]) -> list[Block]:
        if not self.report.plan.bands:
            return []

        def row(number: int, step: Step) -> Row:
            def cell(channel: str) -> Cell:
                level = self.result.levels[channel]
                value = self._number(step, level, bool(step.formula))
                if value is None or not step.judged:
                    return centred(value or NOTHING)
                return level_cell(value.value, level.verdict, value.digits)

            name = join(step.symbol, self.words.formula(step.unit), separator=" / ")
            return Row([centred(Number(number, 0)), Cell(name, "label")], cell)

        rows = [row(number, step) for number, step in enumerate(steps, 1) if callable(step.value)]
        leading = [(self.words("steps.number"), 9.0), (self.words("steps.quantity"), 22.0)]
        channels = self.report.plan.bands if self.result.from_bands else self.result.channels
        tables = band_tables(self.report, leading, rows, channels, narrowest_mm=12.5)
        return [Heading(self.words.plain("steps.all_bands")), *tables]


def terms(formulas: Sequence[str]) -> str:
    """A sum, with its middle left out if it is long."""
    return " + ".join(formulas if len(formulas) <= 10 else [*formulas[:3], "…", formulas[-1]])
