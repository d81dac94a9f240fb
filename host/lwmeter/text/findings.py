"""Findings in words."""

from collections.abc import Mapping, Sequence
from functools import cache

from lwcore.acoustics.levels import rounded
from lwcore.findings import Finding
from lwmeter.text import Phrases, rules

READERS_TOPICS = ("findings_inputs", "findings_recordings")  # about files: no rule gives these findings


def message(finding: Finding, language: str = "en", *, advice: bool = True) -> str:
    """What was found and in which bands; with `advice`, also what would help."""
    words = Phrases(language, "rules", *READERS_TOPICS)
    value, limit = finding.value or 0, finding.limit or 0
    positions = _ranges(finding.positions, words.say("comma"))
    subject = finding.subject
    if finding.denied is not None:
        subject = rules.wording(subject, finding.denied, language)
    elif f"subject.{subject}" in words:
        subject = words.say(f"subject.{subject}")
    place = _places(language).get(finding.code)
    text = words.say(
        f"{place}.report" if place else f"finding.{finding.code}",
        tenths=f"{rounded(value, 1):.1f}",  # as it met the limit
        value=f"{round(value, 3):g}",
        limit=f"{round(limit, 2):g}",
        subject=subject,
        positions=positions,
        at=words.say("at", positions) if positions else "",
    )
    if finding.bands:
        text = words.say("bands", words.say("comma").join(sorted(finding.bands, key=int)), text)
    elif finding.channels:
        text = words.say("weighted", text)
    return text + (words.say("help", _advice(finding, words)) if advice and finding.advice else "")


def remedy(finding: Finding, language: str = "en") -> str:
    """What to do about a deviation. Empty for a finding that needs nothing done."""
    words = Phrases(language, "rules")
    if finding.advice:
        return words.say("help", _advice(finding, words)).strip()
    place = _places(language).get(finding.code)
    return words.say(f"{place}.remedy") if place and f"{place}.remedy" in words else ""


@cache
def _places(language: str) -> Mapping[str, str]:
    """The key under which each code's texts stand. A finding does not know its rule."""
    return {code: f"{section}.{name}.{code}" for section, name, code, _ in rules.findings(language)}


def _advice(finding: Finding, words: Phrases) -> str:
    steps = (words.say(f"advice.{step}.report", finding.instead) for step in finding.advice)
    return words.say("or").join(steps)


def _ranges(numbers: Sequence[int], comma: str) -> str:
    """1, 2, 3, 4, 7 as "1–4, 7"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return comma.join(f"{run[0]}–{run[-1]}" if len(run) > 2 else comma.join(map(str, run)) for run in runs)
