"""Findings in words."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from lwcore.findings import Finding
from lwcore.levels import rounded
from lwmeter.text import catalogue


@cache
def _words(language: str) -> dict[str, Any]:
    """lwcore's findings, and beside them those of each topic named findings_*."""
    words = dict(catalogue(language, "findings"))
    for file in sorted((Path(__file__).parent / language).glob("findings_*.toml")):
        words["finding"] = words["finding"] | catalogue(language, file.stem)["finding"]
    return words


def message(finding: Finding, language: str = "en") -> str:
    """What was found, in which bands, and what would help."""
    words = _words(language)
    value, limit = finding.value or 0, finding.limit or 0
    text: str = words["finding"][finding.code].format(
        tenths=f"{rounded(value, 1):.1f}",  # as it met the limit
        value=f"{round(value, 3):g}",
        limit=f"{round(limit, 2):g}",
        subject=words["subject"].get(finding.subject, finding.subject),
        positions=_ranges(finding.positions, words["comma"]),
        at=words["at"].format(_ranges(finding.positions, words["comma"])) if finding.positions else "",
    )
    if finding.bands:
        text = words["bands"].format(words["comma"].join(sorted(finding.bands, key=int)), text)
    elif finding.channels:
        text = words["weighted"].format(text)
    if finding.advice:
        steps = [words["advice"][step].format(finding.instead) for step in finding.advice]
        text += words["help"].format(words["or"].join(steps))
    return text


def _ranges(numbers: Sequence[int], comma: str) -> str:
    """1, 2, 3, 4, 7 as "1–4, 7"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return comma.join(f"{run[0]}–{run[-1]}" if len(run) > 2 else comma.join(map(str, run)) for run in runs)
