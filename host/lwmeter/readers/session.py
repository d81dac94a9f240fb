"""A session file. lwcore knows the format; this names the file in what goes wrong."""

import codecs
import io
import re
from pathlib import Path
from typing import Any

from lwcore import SESSION_SUFFIX, NewerFormat
from lwcore.acoustics.reverberation.decays import Decays
from lwcore.formats.replay import read_session
from lwcore.formats.session import Session
from lwcore.inputs.readings import Reading
from lwmeter.errors import UserError
from lwmeter.readers.job_keys import JOB
from lwmeter.readers.text import MEGABYTE, InputFile, read_bytes
from lwmeter.readers.toml.schema import Either, Field, ListOf, Number, Table

MAX_BYTES = 10 * MEGABYTE  # more than a meter's flash holds

_RECORD = re.compile(rb'[0-9a-f]{8} \{"')
_WHOLE = (
    "n", "position", "placement", "ms", "flags", "maximum", "peak", "pauses", "level", "nominal", "offset",
)  # fmt: skip
_TEXTS = ("period", "stage", "reason", "time")
_SHORT = 2**15  # a level in hundredths of a decibel fits 16 bits


class _CheckedSession(Session):
    """A record with a sound checksum, and a value that no meter writes, counts as damaged."""

    def apply(self, record: dict[str, Any], at: int = 0) -> Reading | None:
        levels = [record.get("maximum", 0), *record.get("percentiles", (0, 0, 0))]
        if not (
            all(type(record.get(key, 0)) is int and abs(record.get(key, 0)) < 2**31 for key in _WHOLE)
            and all(isinstance(record.get(key), str | None) for key in _TEXTS)
            and all(isinstance(record.get(key, ""), str) for key in ("meter", "firmware"))
            and len(levels) == 4
            and all(type(level) is int and abs(level) < _SHORT for level in levels)
            and all(-15_000 <= level <= 20_000 for level in record.get("leq", ()))
            and 0 <= record.get("flags", 0) < 32
            and 0 <= record.get("ms", 0)
            and 0 <= record.get("erased", 0) < 2**31
            and _fits(record.get("job", {}), JOB)
        ):
            raise ValueError(record["type"])
        if record["type"] == "decay":
            Decays().add(record)
        return super().apply(record, at)


def _fits(value: Any, field: Field | None) -> bool:
    """A key that only newer firmware knows has no `field`, and may hold anything."""
    if isinstance(field, Either):
        return any(_fits(value, option) for option in field.options)
    if field is None or not field.takes(value):
        return field is None
    if isinstance(field, Table):
        return all(_fits(item, field.field_for(key)[1]) for key, item in value.items())
    if isinstance(field, ListOf):
        return field.least <= len(value) <= field.most and all(_fits(item, field.item) for item in value)
    return not (isinstance(field, Number) and field.fault(value))


def is_session(path: Path) -> bool:
    """By its ending, or by its first record if it was renamed."""
    if path.suffix.lower() in (SESSION_SUFFIX, ".toml", ".csv", ".xlsx", ".xls", ".ods"):
        return path.suffix.lower() == SESSION_SUFFIX
    try:
        with path.open("rb") if path.is_file() else io.BytesIO() as file:
            return _RECORD.match(file.read(16)) is not None
    except OSError:
        return False


def read(path: Path) -> tuple[Session, InputFile]:
    """The sound records. The session lists its damaged lines, and its result reports them."""
    content = read_bytes(path, MAX_BYTES)
    try:
        session = read_session(io.BytesIO(_as_written(content)), _CheckedSession())
    except NewerFormat as error:
        raise UserError(f"{path}: {error}. Upgrade lwmeter on this computer.") from error
    if not session.records:
        raise UserError(f"{path}: is not an lwmeter session, or none of its records is sound.")
    return session, InputFile.of(path, content)


def _as_written(content: bytes) -> bytes:
    """Undo what Notepad does on saving. The checksums then tell whether anything else was changed."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace").encode()
    return content.removeprefix(codecs.BOM_UTF8)
