"""What the firmware unloads, or leaves out of a standard, is never missed."""

import ast
from types import CodeType, FunctionType

import pytest

from lwcore import methods
from lwcore.judging.requirement import ON_READINGS, ON_SET_UP
from lwmeter.shipped import firmware
from lwmeter.shipped.cpython.runtime import Runtime

SOURCES = {
    path[1:].removesuffix(".py").removesuffix("/__init__").replace("/", "."): file
    for board in ("pico", "esp32")
    for path, file in firmware.sources(board).items()
    if file.suffix == ".py"
}


@pytest.fixture
def runtime():
    return Runtime()


def imported_at_the_top(module):
    for node in ast.parse(SOURCES[module].read_bytes()).body:
        if isinstance(node, ast.ImportFrom) and node.module in SOURCES:
            yield node.module
            yield from (name for each in node.names if (name := f"{node.module}.{each.name}") in SOURCES)


def test_what_stays_imports_only_what_stays(runtime):
    """Otherwise a module would be in the heap twice."""
    resident = set(runtime.module("meter.modules").RESIDENT) - {"meter.boards.virtual"}
    packages = {name for name, file in SOURCES.items() if file.name == "__init__.py"}
    assert resident <= set(SOURCES)
    assert {name for module in resident for name in imported_at_the_top(module)} <= resident | packages


def test_unloading_leaves_only_what_stays(runtime):
    modules = runtime.module("meter.modules")
    modules.prepare_for_a_job(180_000)
    runtime.module("lwcore.methods").load("gb9068")
    modules.unload()
    left = {name for name, module in runtime.sys.modules.items() if not hasattr(module, "__path__")}
    assert set(modules.OF_A_WALK) - {"lwcore.surfaces"} <= left <= set(modules.RESIDENT)
    assert not hasattr(runtime.module("lwcore.rules"), "k2")


def reached_from(things):
    """The functions and classes that these name, and those that they name in turn."""
    found, waiting = [], list(things)
    while waiting:
        thing = waiting.pop()
        if not isinstance(thing, type | FunctionType) or thing in found:
            continue
        found.append(thing)
        if isinstance(thing, type):
            waiting += [*thing.__bases__, *(getattr(each, "fget", each) for each in vars(thing).values())]
        else:
            waiting += [thing.__globals__.get(name) for name in names_in(thing.__code__)]
    return found


def names_in(code):
    return [
        *code.co_names,
        *(name for c in code.co_consts if isinstance(c, CodeType) for name in names_in(c)),
    ]


@pytest.mark.parametrize("name", methods.NAMES)
@pytest.mark.parametrize(
    ("left_out", "topics"), [("NOT_FOR_LAYING_OUT", ON_SET_UP), ("SET_UP_RULES", ON_READINGS)]
)
def test_nothing_that_is_due_is_left_out(runtime, name, left_out, topics):
    def listed(rules):
        return [(type(rule).__name__, rule.name, rule.clause) for rule in rules if rule.topic in topics]

    modules = runtime.module("meter.modules")
    with modules.Without(getattr(modules, left_out)):
        on_the_meter = runtime.module("lwcore.methods")
        method = on_the_meter.load(name)
        if topics is ON_SET_UP:
            steps = [on_the_meter._module(name, 2).lay_out]
        else:
            steps = [method._calculate, method._note, type(method).judge]
    assert listed(method.requirements) == listed(methods.load(name).requirements)
    due = [type(rule) for rule in method.requirements if rule.topic in topics]
    assert modules._NeverDue not in reached_from(steps + due)
    assert any(rule.topic is None for rule in method.requirements)


def test_a_function_that_was_left_out_fails_aloud(runtime):
    modules = runtime.module("meter.modules")
    with modules.Without(modules.READING_RULES), pytest.raises(ImportError):
        runtime.module("lwcore.judging.verdict").conclude(object())


def test_a_walks_copy_is_equal_and_shares_what_the_original_shared(runtime):
    class Holder:
        pass

    numbers, owner, part, kept = [1, 2.5, "位置"], Holder(), Holder(), Holder()
    owner.numbers, owner.part, owner.kept = numbers, part, kept
    part.numbers, part.table, part.owner = numbers, {("a", 1): {None, True}}, owner
    runtime.module("meter.deep_copy").renew((owner,), (kept,))
    assert owner.numbers == numbers and owner.numbers is not numbers
    assert owner.part is not part and owner.part.table == part.table
    assert owner.part.numbers is owner.numbers and owner.part.owner is owner and owner.kept is kept
