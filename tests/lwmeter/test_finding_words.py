import ast
import re

import pytest

from lwcore import checks
from lwcore.findings import INVALID, Findings
from lwmeter.shipped import micropython
from lwmeter.text import LANGUAGES, catalogue
from lwmeter.text.findings import message


def codes_in_the_source():
    codes = {code for _, code, _ in checks._FLAGS} | {"position-near-source", "position-near-wall"}
    for path in [
        *micropython.CORE.rglob("*.py"),
        micropython.CORE.parents[1] / "host/lwmeter/records/measurement.py",
    ]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("findings.add"):
                named = [n.value for n in ast.walk(node.args[0]) if isinstance(n, ast.Constant)]
                codes.update(named)
    return codes | {"positions-close"}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_finding_has_words_and_no_words_are_left_over(language):
    assert set(catalogue(language, "findings")["finding"]) == codes_in_the_source()


def test_both_languages_give_the_same_figures():
    english, chinese = (catalogue(language, "findings")["finding"] for language in LANGUAGES)
    for code, text in english.items():
        assert set(re.findall("{.*?}", text)) == set(re.findall("{.*?}", chinese[code])), code


def test_a_message_names_bands_positions_the_worst_figure_and_what_would_help():
    findings = Findings(instead="gb4980-survey")
    for band, position, margin in (("250", 7, 5.5), ("125", 1, 4.25), ("125", 2, 5), ("125", 3, 5)):
        findings.add(
            "background-close",
            INVALID,
            "5.1.1",
            margin,
            6,
            subject="source",
            channel=band,
            positions=[position],
        )
    assert [message(finding) for finding in findings] == [
        "125, 250 Hz: The level of the machine at position 1–3, 7 is only 4.3 dB above the background; "
        "it takes 6 dB. What would help: a quieter background, or the method gb4980-survey."
    ]
