import ast
import inspect
import re
from collections import defaultdict

import pytest

from lwcore import methods
from lwcore.findings import INVALID, Findings
from lwcore.inputs.job import Job
from lwcore.judging import advice, method, verdict
from lwcore.judging.requirement import Requirement
from lwcore.plans.plan import Plan
from lwcore.rules import instruments
from lwcore.walk import outlook
from lwmeter.shipped import micropython
from lwmeter.text import LANGUAGES, catalogue, flattened, rules
from lwmeter.text.findings import READERS_TOPICS, message, remedy
from lwmeter.text.rules import wording

HOST = micropython.CORE.parents[1] / "host" / "lwmeter"
SAYING = ("add", "breaks", "lacks", "notes", "says", "at_most", "at_least", "Remark")
PASSING_ON = ("extend", "needs_windscreen")  # their third argument is a code
OF_JOB_FILES = ("value-overridden", "example-value", "key-unused")  # the meter never shows these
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


def strings_within(thing, seen):
    """Those in a rule's class, and in the functions and tables that it uses."""
    if isinstance(thing, str):
        yield thing
    elif isinstance(thing, tuple):
        for item in thing:
            yield from strings_within(item, seen)
    elif inspect.isclass(thing):
        for base in thing.__mro__[: thing.__mro__.index(Requirement)]:
            yield from strings_within(tuple(v for key, v in vars(base).items() if key != "name"), seen)
    elif inspect.iscode(thing):
        yield from strings_within(thing.co_consts, seen)
    elif inspect.isfunction(thing) and thing not in seen:
        seen.add(thing)
        used = inspect.getclosurevars(thing).globals.values()
        yield from strings_within((thing.__code__, *(v for v in used if not inspect.isclass(v))), seen)


def fields(text):
    return set(re.findall("{(.*?)}", text))


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_finding_has_words_once_and_no_words_are_left_over(language):
    codes = [code for _, _, code, _ in rules.findings(language)]
    codes += [code for topic in READERS_TOPICS for code in catalogue(language, topic)["finding"]]
    assert sorted(codes) == sorted(codes_in_the_source())


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_finding_has_words_for_the_report_and_for_the_meter(language):
    for _, _, code, texts in rules.findings(language):
        assert set(texts) - {"remedy"} == ({"report"} if code in OF_JOB_FILES else {"report", "meter"}), code
        assert fields(texts["report"]) <= {"tenths", "value", "limit", "subject", "positions", "at"}, code
        assert fields(texts.get("meter", "")) <= {"value", "limit"}, code
        assert not fields(texts.get("remedy", "")), code


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_deviation_of_a_method_has_a_remedy(language):
    findings, notes = Findings(), codes_in_the_source()
    for _, _, code, _ in rules.findings(language):
        if not notes[code]:
            assert remedy(advised(findings.add(code, INVALID, ""), "another-method", True), language), code


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_step_of_advice_has_words_and_no_words_are_left_over(language):
    steps = {step: set(texts) for step, texts in catalogue(language, "rules")["advice"].items()}
    assert steps == {step: {"report", "meter"} for each in advice._STEPS.values() for step in each}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_requirement_has_words_and_no_words_are_left_over(language):
    listed = [(rule.name, rule.limits) for rule in RULES if rule.listed]
    assert {name for name, _ in listed} == set(catalogue(language, "rules")["rule"])
    for name, limits in listed:
        assert "{" not in wording(name, limits, language)


def test_a_finding_stands_with_a_rule_that_can_give_it():
    gives = defaultdict(set)
    for rule in RULES:
        owner = ("rule", rule.name) if rule.name else ("unnamed", type(rule).__name__)
        gives[owner].update(strings_within(type(rule), set()))
    for section, name, code, _ in rules.findings("en"):
        if section == "other":
            assert not [owner for owner in gives if code in gives[owner]], code
        else:
            assert code in gives[section, name], (name, code)


def test_the_codes_that_the_core_looks_out_for_are_those_of_findings():
    named = (*advice._STEPS, *method._FORECASTS, *verdict._JUDGED_IN_A, *verdict._OF_THE_ROOM)
    assert {*named, *outlook._UNFINISHED, *outlook._OF_A_WHOLE_SERIES} <= set(codes_in_the_source())


@pytest.mark.parametrize("topic", ["rules", *READERS_TOPICS])
def test_both_languages_have_the_same_texts_in_the_same_order_with_the_same_fields(topic):
    english, chinese = (
        [(key, fields(text)) for key, text in flattened(catalogue(language, topic))] for language in LANGUAGES
    )
    assert english == chinese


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
