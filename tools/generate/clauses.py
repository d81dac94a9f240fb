"""Writes each method's requirements into its page in docs/standards, between the marks that name it."""

import re
from pathlib import Path

from lwcore import methods
from lwmeter.text.requirements import wording

PAGES = Path(__file__).parents[2] / "docs" / "standards"
_MARKED = re.compile(r"(<!-- requirements of (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
_MEANING = {"invalid": "Invalid", "upper-bound": "Upper bound", "warning": "Warning"}


def table(method: str) -> str:
    rows = ["| Clause | Requirement | Name | If broken |", "| --- | --- | --- | --- |"]
    for check, clause, severity, listed, limits in methods.load(method).requirements():
        topic, name = check.split(".")
        meaning = {"tester": "Tester's", "record": "Blank"}.get(topic, _MEANING[severity])
        if listed:
            rows.append(f"| {clause} | {wording(name, limits)} | `{name}` | {meaning} |")
    return "\n".join(rows) + "\n"


def methods_on(page: str) -> list[str]:
    return [found[2] for found in _MARKED.finditer(page)]


def filled(page: str) -> str:
    return _MARKED.sub(lambda found: found[1] + table(found[2]) + found[3], page)


if __name__ == "__main__":
    for path in PAGES.glob("*.md"):
        path.write_text(filled(path.read_text(encoding="utf-8")), encoding="utf-8")
