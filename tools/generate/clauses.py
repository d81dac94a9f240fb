"""Writes each method's requirements into its page in docs/standards, between the marks that name it."""

import inspect
import re
from pathlib import Path

from lwcore import methods
from lwcore.findings import INVALID, UPPER_BOUND, WARNING
from lwcore.judging.requirement import Requirement
from lwcore.judging.terms import UNBREAKABLE
from lwmeter.text.rules import wording

PAGES = Path(__file__).parents[2] / "docs" / "standards"
_MARKED = re.compile(r"(<!-- requirements of (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
_MEANING = {INVALID: "Invalid", UPPER_BOUND: "Upper bound", WARNING: "Warning"}


def table(method: str) -> str:
    rows = ["| Clause | Requirement | Name | Applies | If broken | If not shown |", "|" + " --- |" * 6]
    for rule in methods.load(method).requirements:
        if rule.listed:
            words, applies = wording(rule.name, rule.limits), inspect.getdoc(type(rule).applies)
            cells = rule.clause, words, f"`{rule.name}`", applies, _if_broken(rule), _if_not_shown(rule)
            rows.append("| " + " | ".join(map(str, cells)) + " |")
    return "\n".join(rows) + "\n"


def _if_broken(rule: Requirement) -> str:
    if rule.severity == UNBREAKABLE:
        return "–"
    others = [_MEANING[severity].lower() for severity in rule.exceptions if severity != rule.severity]
    return _MEANING[rule.severity] + "".join(f"; in some cases {other}" for other in others)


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
