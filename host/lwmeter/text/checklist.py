"""The lines of the checklist in words."""

from lwcore.findings import INFO
from lwcore.judging.outcome import Outcome
from lwmeter.text import Phrases, findings
from lwmeter.text.rules import wording


def evidence(outcome: Outcome, language: str = "en", *, keys: bool = True) -> str:
    """Why it has its state, where that needs saying; with `keys`, also the job's that would show it."""
    words = Phrases(language, "rules")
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
    parts = wording(outcome.terms.name, outcome.terms.limits, language), evidence(outcome, language)
    return Phrases(language, "rules").say("space").join(filter(None, parts))
