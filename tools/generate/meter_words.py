"""Writes the meter's lines for findings and advice, from each language's rules.toml in lwmeter/text."""

from pathlib import Path

from lwmeter.text import LANGUAGES, catalogue, rules

TEXTS = Path(__file__).parents[2] / "firmware" / "meter" / "text"


def path_of(language: str) -> Path:
    return TEXTS / f"{language}-rules.txt"


def topic(language: str) -> str:
    entries = {f"advice.{step}": texts for step, texts in catalogue(language, "rules")["advice"].items()}
    entries |= {f"finding.{code}": texts for _, _, code, texts in rules.findings(language)}
    lines = [f"# Written by tools/generate/meter_words.py. Edit host/lwmeter/text/{language}/rules.toml."]
    lines += [f"{key} = {texts['meter']}" for key, texts in entries.items() if "meter" in texts]
    for line in lines:
        if "\n" in line:
            raise SystemExit(f"{line!r} has a line break. On the meter, | starts a new line.")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for each in LANGUAGES:
        path_of(each).write_text(topic(each), encoding="utf-8", newline="\n")
