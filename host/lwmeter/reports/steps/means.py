"""Steps from the readings to their means over the positions, corrected for the background."""

from collections.abc import Callable
from itertools import groupby

from lwcore.acoustics.background import Formula
from lwcore.inputs.readings import Reading
from lwcore.judging.result import Level, Mean
from lwmeter.document import Number, Text
from lwmeter.document.text import join
from lwmeter.reports.cells import exact
from lwmeter.reports.readings import mean_of
from lwmeter.reports.steps.working import Working, terms

_K1 = "−10 lg(1 − 10^[−0.1*{margin}])"


def machine(working: Working, name: str) -> None:
    """`name` is what the method calls the corrected mean."""
    working.given("N", len(working.result.readings.series("source")), "")
    series(working, name, "source", label="corrected")


def reference_source(working: Working) -> None:
    """Its mean in each placement, the mean of those, and its calibrated sound power."""
    placements = working.result.readings.placements()
    if len(placements) <= 1:
        series(working, "reference", "reference", max(placements, default=1), others="R")
    else:
        working.given("M", len(placements), "")
        for number in placements:
            series(working, "reference", "reference", number, str(number), f"R{number}", "placement")
        # GB/T 16538 averages the sound powers that the placements give, hence its minus signs.
        sign = "−" if working.result.job.method == "gb16538" else ""
        placed = [working.result.mean(working.level.channel, "reference", number) for number in placements]
        means = [f"10^[{sign}0.1 × {Number(mean.corrected, 2)}]" for mean in placed if mean]
        working.derive(
            "reference",
            f"{sign}10 lg[(1/{{M}}) Σ 10^[{sign}0.1*{{placement}}]]",
            lambda level: level.reference,
            numbers=working.words.formula(f"{sign}10 lg[({terms(means)})/{len(means)}]"),
        )
    working.given("LWr", lambda level: level.calibrated, "dB")


def series(
    working: Working,
    name: str,
    kind: str,
    placement: int = 0,
    index: str = "",
    others: str = "",
    label: str = "",
) -> None:
    """The corrected mean `name` of one series. `others` is the index of the quantities on the way to it."""
    result, channel = working.result, working.level.channel
    taken = result.readings.series(kind, placement)
    readings = [taken[number] for number in sorted(taken)]

    def part(pick: Callable[[Mean], float | None]) -> Callable[[Level], float | None]:
        return lambda level: pick(mean) if (mean := mean_of(result, level, kind, placement)) else None

    def average(term: Callable[[Reading], str]) -> Text:
        if not readings:
            return ""
        return working.words.formula(
            f"10 lg[({terms([f'10^[{term(r)}]' for r in readings])})/{len(readings)}]"
        )

    def as_read(reading: Reading) -> str:
        return f"0.1 × {_level(reading.level(channel))}"

    def less_k1(reading: Reading) -> str:
        k1 = result.background_at(reading, channel)[1]
        return f"0.1({_level(reading.level(channel))} − {exact(k1, 2)})" if k1 else as_read(reading)

    corrected = part(lambda mean: mean.corrected)
    mean = mean_of(result, working.level, kind, placement)
    if result.rule.per_position or mean is None or mean.margin is None:
        formula = _mean("({Li} − {K1i})" if result.rule.per_position else "*{Li}")
        working.derive(name, formula, corrected, index=index, label=label, numbers=average(less_k1))
        return
    measured = part(lambda mean: mean.measured)
    working.derive(
        "measured", _mean("*{Li}"), measured, index=others, label=f"measured_{kind}", numbers=average(as_read)
    )
    if kind != "reference":  # the reference source's readings have the machine's background
        numbers = average(lambda reading: f"0.1 × {_level(result.background_at(reading, channel)[0] or 0)}")
        working.derive(
            "background", _mean("*{Bi}"), part(lambda mean: mean.background), index=others, numbers=numbers
        )
    working.derive("margin", "{measured} − {background}", part(lambda mean: mean.margin), index=others)
    working.derive(
        "K1", _K1, part(lambda mean: mean.k1), index=others, remark=_outside_the_formula(working, mean)
    )
    working.derive(name, "{measured} − {K1}", corrected, index=index, label=label)


def rule_in_words(working: Working) -> Text:
    """How the standard corrects for the background."""
    rule, words = working.result.rule, working.words
    least, largest = exact(rule.least), exact(rule.correction(0))
    if isinstance(rule, Formula):
        formula = words.formula(_K1.replace("*", " "))
        key = "rule.formula_each" if rule.per_position else "rule.formula"
        return words(key, formula=formula, least=least, most=exact(rule.most), largest=largest)
    margins = [tenths / 10 for tenths in range(10 * rule.least, 201)]
    steps = [
        words("rule.step", correction=exact(correction), start=Number(next(run)))
        for correction, run in groupby(margins, rule.correction)
    ]
    return words(
        "rule.table", steps=join(*steps, separator=words.plain("comma")), least=least, largest=largest
    )


def _mean(exponent: str) -> str:
    return f"10 lg[(1/{{N}}) Σ 10^[0.1{exponent}]]"


def _level(value: float) -> Number:
    return Number(value, max(1, exact(value, 2).digits))


def _outside_the_formula(working: Working, mean: Mean) -> Text:
    rule = working.result.rule
    assert isinstance(rule, Formula) and mean.margin is not None
    if rule.too_close(mean.margin):
        return working.words("rule.largest", least=exact(rule.least))
    return "" if mean.k1 else working.words("rule.none", most=exact(rule.most))
