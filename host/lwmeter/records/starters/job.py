"""The text of a new job file: for a test that is yet to be made, or for the details of a synced session."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lwcore import methods
from lwcore.inputs.job import Job
from lwmeter.readers.job import EXAMPLE
from lwmeter.readers.job_keys import JOB, field_of
from lwmeter.readers.toml.schema import Choice, Field, ListOf, Number, Table, Text
from lwmeter.readers.toml.writing import written
from lwmeter.records.starters import example
from lwmeter.records.starters.example import Example

_COMMENT_COLUMN = 32
_BEFOREHAND = ("surface", "measurement", "reference_source", "work_station")  # of no use afterwards
_UNITS = "# Lengths are in metres and levels in dB. A line that starts with # is switched off."


@dataclass
class _Line:
    value: Any
    on: bool = True
    made_up: bool = False
    choices: Sequence[Any] = ()  # if they are fewer than the key's own
    remark: str = ""


def for_method(made: Example, sheet: str, details: Sequence[str]) -> str:
    """Only what a plan cannot do without is made up. Other figures are switched off, not to pass as true."""
    method = made.job.method
    lines = {key: _unfilled(key) for key in [*details, *example.offered(method)]}
    if "reference_source.A" in lines:
        lines |= {key: _unfilled(key) for key in _calibration_keys(made.job)}
    for table, values in made.job.data.items():
        for name, value in values.items() if isinstance(values, dict) else ():
            key = f"{table}.{name}"
            question = made.questions.get(key)
            choices = [choice for _, choice in question.choices] if question else []
            needed = made.is_needed(table, name)
            on = needed or bool(choices) or table == "surface"
            lines[key] = _Line(value, on, needed and key not in made.given, choices)
    head = [
        f"# {example.title(method)}",
        _UNITS,
        f"# Replace each value marked {EXAMPLE}, or delete the mark if it happens to be right.",
        "",
        f"method = {written(method)}",
        _commented(f"readings = {written(sheet)}", "a sheet (.csv, .xlsx) or a synced session"),
    ]
    return _text(head, lines)


def for_values(job: Job, sheet: str, details: Sequence[str]) -> str:
    """A job whose values a person gave, so that nothing in it is made up."""
    lines = {key: _unfilled(key) for key in [*details, *example.offered(job.method)]}
    for table, values in job.data.items():
        if isinstance(values, dict):
            lines |= {f"{table}.{name}": _Line(value) for name, value in values.items()}
    head = [f"# {example.title(job.method)}", _UNITS, "", f"method = {written(job.method)}"]
    return _text([*head, f"readings = {written(sheet)}"], lines)


def added_afterwards(method: str) -> list[str]:
    """The keys that can still be of use when the readings have been taken."""
    return [key for key in example.offered(method) if key.partition(".")[0] not in _BEFOREHAND]


def for_session(meter: Job, session: str, details: Sequence[str]) -> str:
    """What the meter recorded is shown switched off: the file adds to the session, and repeats none of it."""
    recorded = {
        f"{table}.{name}": _Line(value, on=False, remark="from the meter")
        for table, values in meter.data.items()
        if isinstance(values, dict)
        for name, value in values.items()
        if field_of(f"{table}.{name}")
    }
    lines = {key: _unfilled(key) for key in [*details, *added_afterwards(meter.method)]} | recorded
    head = [
        f"# {example.title(meter.method)}",
        "# The report's details for a synced session, which itself stays as it is.",
        _UNITS,
        "# If you switch on and change what the meter recorded, the report says so.",
        "",
        f"readings = {written(session)}",
    ]
    return _text(head, lines)


def _calibration_keys(job: Job) -> list[str]:
    return [f"reference_source.{band}" for band in methods.plan(job).bands]


def _unfilled(key: str) -> _Line:
    """An empty text counts as not given, so its line can be on, ready to be typed into."""
    field = field_of(key)
    assert field is not None, key
    if isinstance(field, Text):
        return _Line("")
    return _Line(field.example, on=False)


def _text(head: list[str], lines: Mapping[str, _Line]) -> str:
    paragraphs = [head]
    for table, field in JOB.fields.items():
        if isinstance(field, Table):
            paragraphs.append(list(_table(table, field, lines)))
        elif table in lines and isinstance(field, ListOf):
            paragraphs.append(list(_entry(table, field)))
    return "\n\n".join("\n".join(paragraph) for paragraph in paragraphs if paragraph) + "\n"


def _table(table: str, schema: Table, lines: Mapping[str, _Line]) -> Iterator[str]:
    figures = [name for name, field in schema.fields.items() if not isinstance(field, Text)]
    order = dict.fromkeys([*figures, *(schema.bands if schema.by_band else ()), *schema.fields])
    names = [name for name in order if f"{table}.{name}" in lines]
    if names:
        yield _commented(f"[{table}]", schema.help)
    last_help = ""
    for name in names:
        line, field = lines[f"{table}.{name}"], schema.field_for(name)[1]
        assert field is not None
        by_band = line.value if line.made_up and isinstance(line.value, dict) else None
        values = (
            {f"{name}.{band}": value for band, value in by_band.items()} if by_band else {name: line.value}
        )
        for key, value in values.items():
            help = line.remark or _help(field, line.choices)
            is_repeat = help == last_help and key[-1].isdigit()  # said once for all bands
            yield _assignment(key, value, line, "" if is_repeat else help)
            last_help = help


def _entry(table: str, entries: ListOf) -> Iterator[str]:
    assert isinstance(entries.item, Table)
    yield _commented(f"# [[{table}]]", entries.help)
    for name, field in entries.item.fields.items():
        yield _commented(f"# {name} = {written(field.example)}", _help(field, ()))


def _assignment(name: str, value: Any, line: _Line, help: str) -> str:
    text = "" if value is None else written(value)
    comment = f"{EXAMPLE} {text}: {help}" if line.made_up else help
    return _commented(f"{'' if line.on else '# '}{name} = {text}", comment)


def _help(field: Field, choices: Sequence[Any]) -> str:
    item = field.item if isinstance(field, ListOf) else field
    if isinstance(item, Choice):
        fits = " | ".join(choices if choices and item is field else item.options)
    elif isinstance(item, Number) and choices:
        fits = " | ".join(f"{choice:g}" for choice in sorted(choices)) + f" {item.unit}"
    else:
        fits = item.unit if isinstance(item, Number) else ""
    return f"{field.help} ({fits})" if field.help and fits else field.help or fits


def _commented(text: str, comment: str) -> str:
    return f"{text:<{_COMMENT_COLUMN - 1}} # {comment}".rstrip() if comment else text
