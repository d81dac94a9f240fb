"""Forms for the keys of a TOML file. Its schema says how each is typed and what fits.

A form carries what the file held when it was shown, so that only what the user changed is written, also
when the file has been edited elsewhere since.
"""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flask import abort, request
from markupsafe import Markup

from lwcore.inputs.job import Job
from lwmeter.app.speech import html, t, words
from lwmeter.readers import spelling
from lwmeter.readers.job import MISSING
from lwmeter.readers.job_keys import JOB
from lwmeter.readers.toml.place import Keys, Layout
from lwmeter.readers.toml.schema import MAX_TEXT, Choice, Either, Field, Flag, ListOf, Number, Table, Text
from lwmeter.readers.toml.writing import written

_PROSE = ("description", "mounting", "location", "auxiliary", "impression", "remarks", "nearby")
_BETWEEN = "; "  # the numbers of a list


class Unfit(ValueError):
    """What is wrong with a typed value, in the user's language."""


@dataclass
class Input:
    key: str
    label: Markup
    field: Field
    options: dict[str, tuple[str, Any]]  # of a choice, by their text: what each is called, and its value
    text: str = ""
    value: Any = None
    is_changed: bool = False
    error: str = ""
    placeholder: str = ""
    suggestions: Sequence[str] = ()

    @property
    def number(self) -> Number | None:
        """What each of its numbers must be, if it takes any."""
        field = self.field.options[0] if isinstance(self.field, Either) else self.field
        field = field.item if isinstance(field, ListOf) else field
        return field if isinstance(field, Number) else None

    @property
    def unit(self) -> str:
        """Unless the label has it."""
        return self.number.unit if self.number and "/" not in self.label.striptags() else ""

    @property
    def parts(self) -> list[str]:
        """The text of each box: a room has three."""
        if isinstance(self.field, ListOf) and self.field.least == self.field.most:
            return (self.text.split(_BETWEEN) + [""] * self.field.most)[: self.field.most]
        return [self.text]

    @property
    def is_prose(self) -> bool:
        return self.key.rpartition(".")[2] in _PROSE or "\n" in self.text


class Form:
    def __init__(self, stored: Job, schema: Table = JOB, *, is_sent: bool | None = None) -> None:
        self.inputs: dict[str, Input] = {}
        self.is_sent = request.method == "POST" if is_sent is None else is_sent
        self._stored, self._schema = stored, schema

    def add(
        self, key: str, *, offered: Any = None, choices: Sequence[tuple[str, Any]] = (), label: str = ""
    ) -> Input:
        """`offered` stands in the box of a key that has no value yet. `choices` are names and values."""
        field, stored = _field(self._schema, key), self._held(key)
        assert field is not None, key
        options = _options(key, field, choices, stored)
        box = self.inputs[key] = Input(key, _label(label or key), field, options)
        box.text, box.value = _text(stored), stored
        if self.is_sent and key in request.form:
            parts = [part.strip().replace("\r\n", "\n") for part in request.form.getlist(key)]
            typed = _BETWEEN.join(parts) if any(parts) else ""
            if typed != self.was_shown.get(key, box.text) and (not options or typed in options):
                self._take(box, typed)
        if offered is not None and not box.text and (choices or not (self.is_sent and key in request.form)):
            self._take(box, _text(offered))
        return box

    @property
    def shown(self) -> str:
        """For the hidden input "shown"."""
        return json.dumps({key: _text(self._held(key)) for key in self.inputs}, ensure_ascii=False)

    @cached_property
    def was_shown(self) -> Mapping[str, str]:
        return shown_before()

    @property
    def changes(self) -> dict[Keys, Any]:
        """One number for all bands becomes a table when a band is changed, so the others are written too."""
        boxes = [box for box in self.inputs.values() if not box.error]
        changed = {box.key for box in boxes if box.is_changed}
        split = {_parent(key) for key in changed if self._for_all_bands(key) is not None}
        kept = [box for box in boxes if box.key in changed or _parent(box.key) in split]
        return {tuple(box.key.split(".")): box.value for box in kept}

    @property
    def has_errors(self) -> bool:
        return any(box.error for box in self.inputs.values())

    def take_errors(self, document: Layout, wanted: Callable[[str], bool] = bool) -> bool:
        """Show each `wanted` cause that was found in the file at its input. False if one has none here."""
        all_placed = True
        for keys, cause in document.refused.items():
            box = next(filter(None, (self.inputs.get(".".join(map(str, keys[:n]))) for n in (3, 2, 1))), None)
            if box is None:
                all_placed = False
            elif not box.error and wanted(cause):
                box.error = t("form.missing") if is_missing(cause) else t("form.refused", cause=cause)
        return all_placed and len(document.refused) >= len(document.problems)

    def _held(self, key: str) -> Any:
        for_all = self._for_all_bands(key)
        return self._stored.get(key) if for_all is None else for_all

    def _for_all_bands(self, key: str) -> float | None:
        """The one number that the file gives in place of the table that this band is in."""
        held = self._stored.get(_parent(key)) if key.rpartition(".")[2] in spelling.BANDS else None
        return held if isinstance(held, int | float) else None

    def _take(self, box: Input, text: str) -> None:
        box.text, box.is_changed, box.value = text, True, None
        try:
            box.value = _value(box) if text else None
        except Unfit as error:
            box.error = str(error)


def shown_before() -> Mapping[str, str]:
    try:
        shown = json.loads(request.form.get("shown", "{}"))
    except (ValueError, RecursionError):
        abort(400)
    return shown if isinstance(shown, dict) else abort(400)


def is_missing(cause: str) -> bool:
    return cause.startswith(MISSING)


def takes(key: str) -> bool:
    """Whether a job's key can be typed into a form. Lists of tables and of points stay with the file."""
    field = _field(JOB, key)
    inner = field.item if isinstance(field, ListOf) else field
    return isinstance(inner, Number | Text | Flag | Either) or isinstance(field, Choice | Table)


def _parent(key: str) -> str:
    return key.rpartition(".")[0]


def _field(field: Field | None, key: str) -> Field | None:
    for name in key.split("."):
        field = field.options[-1] if isinstance(field, Either) else field
        field = field.field_for(name)[1] if isinstance(field, Table) else None
    return field


def _label(key: str) -> Markup:
    table, _, name = key.rpartition(".")
    if name in spelling.BANDS:
        said = t(f"by_band.{table}", band=name) if f"by_band.{table}" in words() else f"{name} Hz"
        return html(said)
    phrases = (f"labels.{key}", f"field.{key}", f"field.{name}")
    return html(next((words()(phrase) for phrase in phrases if phrase in words()), key))


def _options(
    key: str, field: Field, choices: Sequence[tuple[str, Any]], stored: Any
) -> dict[str, tuple[str, Any]]:
    options: dict[str, tuple[str, Any]] = {}
    if not choices and isinstance(field, Flag | Choice):
        options[""] = ("", None)
        is_flag = isinstance(field, Flag)
        choices = [("yes", True), ("no", False)] if is_flag else [(name, name) for name in field.options]  # type: ignore[union-attr]
    for name, value in choices:
        phrases = (f"choices.{key}.{name}", f"choices.{name}", f"{key.rpartition('.')[2]}.{name}", name)
        options[_text(value)] = next((t(phrase) for phrase in phrases if phrase in words()), name), value
    if options and stored is not None:
        options.setdefault(_text(stored), (_text(stored), stored))
    return options


def _text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, float):
        return f"{value:.7g}"  # the meter's floats have no more digits
    if isinstance(value, list):
        return _BETWEEN.join(map(_text, value)) or "[]"
    if isinstance(value, dict):
        return _BETWEEN.join(f"{key}: {_text(each)}" for key, each in value.items())
    return written(value)


def _value(box: Input) -> Any:
    field, text = box.field, box.text
    if box.options:
        return box.options[text][1]
    if isinstance(field, Either):
        field = field.options[-1] if re.search("[:：]", text) else field.options[0]
    if isinstance(field, Table):
        pairs = [re.split("[:：]", part, maxsplit=1) for part in re.split("[;；]", text) if part.strip()]
        known = [(*field.field_for(pair[0].strip()), pair[-1]) for pair in pairs]
        if not all(isinstance(each, Number) for _, each, _ in known) or min(map(len, pairs), default=0) < 2:
            raise Unfit(t("form.by_band"))
        return {name: _number(typed, each) for name, each, typed in known if isinstance(each, Number)}
    if isinstance(field, ListOf) and box.number:
        parts = box.parts if len(box.parts) > 1 else re.findall(r"[^\s,;，；、]+", text)
        return [_number(part, box.number) for part in parts]
    if isinstance(field, Number):
        return _number(text, field)
    if len(text) > MAX_TEXT:
        raise Unfit(t("form.long", limit=MAX_TEXT))
    return text


def _number(text: str, field: Number) -> float:
    value, unit = spelling.quantity(text.strip()) or (None, "")
    is_grouped = re.search(r"[1-9]\d{0,2}[,，]\d{3}(?!\d)", text)  # 2,950 r/min is not 2.95
    if value is None or is_grouped or unit not in ("", spelling.word(field.unit)) or field.fault(value):
        limits = {"low": f"{field.low:.7g}", "high": f"{field.high:.7g}", "unit": field.unit}
        raise Unfit(t("form.whole" if field.whole else "form.number", **limits).replace(" .", "."))
    return int(value) if value.is_integer() else value
