"""A standard's requirements in words."""

from collections.abc import Mapping
from typing import Any

from lwcore.findings import INFO
from lwcore.requirements import Outcome
from lwmeter.text import Phrases, findings


def wording(name: str, limits: Mapping[str, Any], language: str = "en") -> str:
    """What the standard asks."""
    words = Phrases(language, "requirements", "findings")
    return words.say(f"requirement.{name}", **{key: _figure(value, words) for key, value in limits.items()})


def evidence(outcome: Outcome, language: str = "en", *, keys: bool = True) -> str:
    """Why it has its state, where that needs saying; with `keys`, also the job's that would show it."""
    words = Phrases(language, "requirements", "findings")
    sentences = [
        findings.message(finding, language, advice=False)
        for finding in outcome.findings
        if finding.severity != INFO and finding.code != "answered-no"
    ]
    if outcome.answered:
        sentences.append(words.say(f"answered.{outcome.state}"))
    if outcome.lacking and keys:
        sentences.append(words.say("lacking", words.say("comma").join(dict.fromkeys(outcome.lacking))))
    return words.say("space").join(sentences)


def message(outcome: Outcome, language: str = "en") -> str:
    parts = wording(outcome.name, outcome.limits, language), evidence(outcome, language)
    return Phrases(language, "requirements").say("space").join(filter(None, parts))


def _figure(value: Any, words: Phrases) -> str:
    if isinstance(value, tuple):
        return words.say("comma").join(_figure(each, words) for each in value)
    if isinstance(value, str):
        return words.say(f"subject.{value}") if f"subject.{value}" in words else value
    return f"{value:g}".replace("-", "−")
