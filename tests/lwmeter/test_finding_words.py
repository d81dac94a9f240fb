import ast
import re

import pytest

from lwcore import methods
from lwcore.findings import INVALID, Findings
from lwcore.inputs.job import Job
from lwcore.judging import advice, method, verdict
from lwcore.plans.plan import Plan
from lwcore.rules import instruments
from lwcore.walk import outlook
from lwmeter.shipped import micropython
from lwmeter.text import LANGUAGES, catalogue
from lwmeter.text.findings import message, remedy
from lwmeter.text.requirements import wording

HOST = micropython.CORE.parents[1] / "host" / "lwmeter"
SAYING = ("add", "breaks", "lacks", "notes", "says", "at_most", "at_least", "Remark")
PASSING_ON = ("extend", "needs_windscreen")  # their third argument is a code
TOPICS = ("findings", "findings_inputs", "findings_recordings")
RULES = [rule for name in methods.NAMES for rule in methods.load(name).requirements]


def codes_in_the_source():
    """With whether each is only ever a note."""
    codes = {code: False for _, code, _ in instruments._FLAGS}
    codes |= {"recording-unfinished": False, "recording-cut-short": False}
    codes |= dict.fromkeys(("position-near-source", "positions-close", "position-near-wall"), False)
    folders = (micropython.CORE, HOST / "readers", HOST / "audio")
    for path in [
        HOST / "records/measurement.py",
        *(path for folder in folders for path in folder.rglob("*.py")),
    ]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            name = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
            last, at = name.rpartition(".")[2], 2 * (name in PASSING_ON)
            says = last in SAYING and (last != "add" or name.endswith(("findings.add", "doubts.add")))
            if (says or at) and len(node.args) > at and isinstance(node.args[at], ast.Constant):
                code = node.args[at].value
                note = last == "notes" or code.startswith("more-") or "INFO" in map(ast.unparse, node.args)
                codes[code] = codes.get(code, True) and note
    return codes


def advised(finding, instead, adjustable):
    plan = Plan(Job(), None, None)
    plan.instead, plan.adjustable = instead, adjustable
    return advice.given(finding, plan)


def findings_in(language):
    return {code: text for topic in TOPICS for code, text in catalogue(language, topic)["finding"].items()}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_finding_has_words_and_no_words_are_left_over(language):
    assert set(findings_in(language)) == set(codes_in_the_source())


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_deviation_of_a_method_has_a_remedy(language):
    findings, own = Findings(), catalogue(language, "findings")["finding"]
    for code, note in codes_in_the_source().items():
        if code in own and not note:
            assert remedy(advised(findings.add(code, INVALID, ""), "another-method", True), language), code


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_requirement_has_words_and_no_words_are_left_over(language):
    listed = [(rule.name, rule.limits) for rule in RULES if rule.listed]
    assert {name for name, _ in listed} == set(catalogue(language, "requirements")["requirement"])
    for name, limits in listed:
        assert "{" not in wording(name, limits, language)


def test_the_codes_that_the_core_looks_out_for_are_those_of_findings():
    named = (*advice._STEPS, *method._FORECASTS, *verdict._JUDGED_IN_A, *verdict._OF_THE_ROOM)
    assert {*named, *outlook._UNFINISHED, *outlook._OF_A_WHOLE_SERIES} <= set(codes_in_the_source())


def test_both_languages_give_the_same_figures():
    english, chinese = (
        findings_in(language) | catalogue(language, "requirements")["requirement"] for language in LANGUAGES
    )
    for code, text in english.items():
        assert set(re.findall("{.*?}", text)) == set(re.findall("{.*?}", chinese[code])), code


def test_a_message_names_bands_positions_the_worst_figure_and_what_would_help():
    findings = Findings()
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
    assert [message(advised(finding, "gb4980-survey", False)) for finding in findings] == [
        "125, 250 Hz: The level of the machine at position 1–3, 7 is only 4.3 dB above the background; "
        "it takes 6 dB. What would help: a quieter background, or the method gb4980-survey."
    ]
