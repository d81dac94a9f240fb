"""An auditor's work: redo the printed steps, with nothing but what is printed."""

import math
import re
from itertools import groupby

import pytest

from lwmeter.document import Table
from lwmeter.document.text import spans
from lwmeter.records.measurement import load
from lwmeter.reports import compose
from tests.lwmeter.reports.cases import CASES, Case
from tests.lwmeter.reports.reading import beside, of_kind, page, row, rows, words


def as_python(text):
    """The line of a formula that has the numbers put in, or None."""
    runs = groupby(spans(text), lambda span: span.script == "super")
    parts = [("**({})" if raised else "{}").format(words(tuple(run))) for raised, run in runs]
    line = "".join(parts).partition("\n= ")[2]
    for printed, python in [
        ("−", "-"),
        ("×", "*"),
        ("[", "("),
        ("]", ")"),
        (" lg", "*lg"),
        ("0.1(", "0.1*("),
    ]:
        line = line.replace(printed, python)
    return line if line and "…" not in line else None


def number(text):
    return float(re.search(r"-?[\d.]+", text.replace("−", "-"))[0])


def worked_steps(document):
    tables = of_kind(page(document, "Calculation"), Table)
    return next(table for table in tables if "Formula" in words(table.rows[0][2].text)).rows[1:]


@pytest.mark.parametrize("name", [name for name in CASES if name != "compressor-unmeasured"])
def test_each_worked_line_gives_its_result(measured, name):
    document, _ = compose(measured(name), "en")
    checked = 0
    for _, label, formula, result in worked_steps(document):
        if line := as_python(formula.text):
            redone = eval(line, {"lg": math.log10, "π": math.pi, "min": min})
            printed = number(words(result.text))
            # Levels enter rounded to 0.01 dB; an absorption area is sensitive to that.
            tolerance = 0.021 if "dB" in words(result.text) else 0.005 * printed
            assert redone == pytest.approx(printed, abs=tolerance), words(label.text)
            checked += 1
        elif " = " in words(formula.text):
            assert "\n" in words(formula.text), f"{words(label.text)} has neither numbers nor a remark"
    assert checked >= 4


def test_the_printed_readings_give_the_printed_sound_power(measured):
    """GB/T 4980's formulas 1 to 4 and Table 2, in a band where the background matters."""
    document, _ = compose(measured("compressor"), "en")
    record = rows(page(document, "D.1, continued"))
    column = -7  # 125 Hz
    background = number(record[2][column])
    machine = [number(cells[column]) for cells in record[3:12]]
    reference = [number(cells[column]) for cells in rows(page(document, "Spectra"))[3:12]]

    def mean(levels):
        margins = [round(level - background, 1) for level in levels]
        corrected = [
            level - (0 if m > 10 else 0.5 if m >= 8.5 else 1)
            for level, m in zip(levels, margins, strict=True)
        ]
        return 10 * math.log10(sum(10 ** (level / 10) for level in corrected) / 9)

    a, b, c = 1.6 / 2 + 1, 0.9 / 2 + 1, 1.1 + 1
    area = 4 * (a * b + b * c + a * c)
    k = mean(reference) + 10 * math.log10(area) - 92
    power = mean(machine) - k + 10 * math.log10(area)
    assert number(beside(document.blocks, "Surface area S / m2")) == round(area, 2)
    assert number(row(document.blocks, "Environmental correction K")[column]) == round(k, 1)
    assert number(row(document.blocks, "Sound power level")[column]) == round(power, 1)


def test_the_table_of_background_corrections_is_told_as_the_standard_has_it(measured):
    document, _ = compose(measured("compressor-survey"), "en")
    rule = words(page(document, "Calculation")[1].text)
    assert (
        "3 dB from 3.0 dB, 2 dB from 3.5 dB, 1 dB from 5.5 dB, 0.5 dB from 8.5 dB, 0 dB from 10.1 dB" in rule
    )


def test_steps_cite_the_standards_formulas(measured):
    document, _ = compose(measured("pump-upper-bound"), "en")
    labels = " ".join(words(cells[1].text) for cells in worked_steps(document))
    assert re.findall(r"\(([AB]\.\d)\)", labels) == ["B.3", "B.4", "B.5", "B.6", "A.4", "A.2", "B.7", "B.8"]


def test_a_way_to_k2_that_the_method_lacks_gives_an_invalid_report(tmp_path):
    job = {"environment.correction": "two-surface", "surface.outer_distance": 2}
    test = load(Case("gb4980-survey", job=job).write(tmp_path))
    assert test.result().verdict == "invalid" and worked_steps(compose(test, "en")[0])
