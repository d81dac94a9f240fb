"""Writes each method's requirements into its page in docs/standards, between the marks that name it."""

import inspect
import re
from pathlib import Path

from lwcore import methods
from lwcore.findings import INVALID, UPPER_BOUND, WARNING
from lwcore.judging.requirement import Requirement
from lwmeter.text.rules import wording

PAGES = Path(__file__).parents[2] / "docs" / "standards"
_MARKED = re.compile(r"(<!-- requirements of (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
_HEADINGS: tuple[str, ...] = ("Clause", "Requirement", "Name", "Applies", "If broken", "If not shown", "Note")
_MEANING = {INVALID: "Invalid", UPPER_BOUND: "Upper bound", WARNING: "Warning"}


def table(method: str) -> str:
    rows = [_HEADINGS, ("---",) * len(_HEADINGS)]
    rows += [_row(rule) for rule in methods.load(method).requirements if rule.listed]
    return "".join("| " + " | ".join(row) + " |\n" for row in rows)


def _row(rule: Requirement) -> tuple[str, ...]:
    applies, note = (inspect.getdoc(method) or "" for method in (type(rule).applies, type(rule).examine))
    assert note or not rule.exceptions, f"{rule.name} must say when its exceptions hold"
    words, if_broken = wording(rule.name, rule.limits), _MEANING.get(rule.severity, "–")
    return rule.clause, words, f"`{rule.name}`", applies, if_broken, _if_not_shown(rule), note


def _if_not_shown(rule: Requirement) -> str:
    if rule.asks_tester:
        return "Tester's" + (f", or {_MEANING[rule.unshown].lower()}" if rule.unshown else "")
    return _MEANING.get(rule.unshown, "–")


def methods_on(page: str) -> list[str]:
    return [found[2] for found in _MARKED.finditer(page)]


def filled(page: str) -> str:
    return _MARKED.sub(lambda found: found[1] + table(found[2]) + found[3], page)


if __name__ == "__main__":
    for path in PAGES.glob("*.md"):
        path.write_text(filled(path.read_text(encoding="utf-8")), encoding="utf-8")
