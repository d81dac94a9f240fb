"""The laboratory's details, stored once. They are copied into jobs, so that an old report never changes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lwcore.formats.replay import job_of
from lwcore.formats.session import Session
from lwcore.inputs.job import Job
from lwmeter.errors import UserError
from lwmeter.files import store
from lwmeter.readers import picture, spelling
from lwmeter.readers.laboratory_keys import DEVICES, FORMAT, LABORATORY
from lwmeter.readers.problems import choices, quoted
from lwmeter.readers.text import read_bytes
from lwmeter.readers.toml.document import MAX_BYTES, Document
from lwmeter.readers.toml.place import Keys
from lwmeter.records import editing, home
from lwmeter.records.draft import Draft
from lwmeter.records.editing import Changes

Device = dict[str, Any]

_EMPTY = f"# The laboratory's details, which lwmeter offers for each job.\nformat = {FORMAT}\n".encode()


@dataclass(frozen=True)
class Laboratory:
    path: Path
    content: bytes
    version: str
    values: dict[str, Any]

    @property
    def name(self) -> str:
        return self.values.get("name", "")

    @property
    def logo(self) -> Path | None:
        return self.path.parent / self.values["logo"] if "logo" in self.values else None

    @property
    def people(self) -> list[str]:
        return list(filter(None, self.values.get("people", ())))

    def devices(self, kind: str) -> list[Device]:
        return self.values.get(kind, [])

    def options(self, kind: str, session: Session | None = None) -> list[tuple[str, str]]:
        """For a list to choose from: what `chosen` knows each instrument by, and its title."""
        suitable = ((n, each) for n, each in enumerate(self.devices(kind)) if suits(kind, each, session))
        return [(f"{n} {title(device)}", title(device)) for n, device in suitable]

    def chosen(self, kind: str, option: str) -> Device | None:
        """None if no option was chosen."""
        offered = [known for known, _ in self.options(kind)]
        if option and option not in offered:
            raise UserError(f"{self.path}: has changed in the meantime. Choose the instrument again.")
        return self.devices(kind)[offered.index(option)] if option else None

    def change(self, changes: Changes) -> None:
        content = editing.edited(self.content, self.path, changes)
        Document(self.path, content, LABORATORY).problems.refuse_if_any()
        editing.replace(self.path, self.version, content)

    def add_logo(self, name: str, content: bytes) -> str:
        picture.decode(content, Path(name))
        return store(self.path.with_name(f"logo{Path(name).suffix.lower()}"), content).name

    def letterhead(self, draft: Draft, job: Job) -> dict[Keys, Any]:
        """The name and the logo for a job that has none, unless it is another laboratory's."""
        changes: dict[Keys, Any] = {}
        if job.get("test.laboratory", self.name) == self.name:
            if self.name and not job.get("test.laboratory"):
                changes["test", "laboratory"] = self.name
            if self.logo and not job.get("test.logo"):
                content = read_bytes(self.logo, picture.MAX_BYTES)
                changes["test", "logo"] = draft.add_picture(self.logo.name, content)
        return changes

    def find(self, name: str) -> tuple[str, Device]:
        """The one instrument of that serial number, model or name, and its kind."""
        stored = [(kind, device) for kind in DEVICES for device in self.devices(kind)]
        for key in ("serial", "model", "name"):
            found = [each for each in stored if each[1].get(key, "").casefold() == name.strip().casefold()]
            if len(found) > 1:
                raise UserError(f"{self.path}: has several instruments {quoted(name)}. Give a serial number.")
            if found:
                return found[0]
        known = [device[key] for _, device in stored for key in ("serial", "model") if key in device]
        advice = choices(name, known) if known else "Enter it in `lwmeter app`, under Laboratory."
        raise UserError(f"{self.path}: has no instrument {quoted(name)}. {advice}")

    def learn(self, job: Job) -> None:
        """Store the name, people and instruments of a job that are not stored yet."""
        if self.name and job.get("test.laboratory", self.name) != self.name:
            return
        changes: dict[Keys, Any] = {}
        if not self.name and job.get("test.laboratory"):
            changes["name",] = job.get("test.laboratory")
        named = filter(None, (job.get("test.operator"), job.get("test.reviewer")))
        if (people := list(dict.fromkeys([*self.people, *named]))) != self.people:
            changes["people",] = people
        for kind in DEVICES:
            device = {key: value for key, value in job.get(kind, {}).items() if _is_stored(kind, key)}
            if device.get("serial") not in {None, *(each.get("serial") for each in self.devices(kind))}:
                changes[kind, len(self.devices(kind))] = device
        if changes:
            self.change(changes)


def load() -> Laboratory:
    """An empty one if nothing is stored yet."""
    path = home.folder() / "laboratory.toml"
    version = editing.version(path)
    content = read_bytes(path, MAX_BYTES) if version and path.stat().st_size else _EMPTY
    document = Document(path, content, LABORATORY)
    if isinstance(stored := document.unchecked.get("format"), int) and stored > FORMAT:
        raise UserError(f"{path}: is of format {stored}, from a newer lwmeter. Upgrade this one.")
    document.problems.refuse_if_any()
    return Laboratory(path, content, version, document.values)


def title(device: Device) -> str:
    return " ".join(device[key] for key in ("maker", "model", "serial") if key in device) or device.get(
        "name", ""
    )


def suits(kind: str, device: Device, session: Session | None) -> bool:
    """A session was measured by an lwmeter. Another meter's name and class must not stand on its report."""
    return not (session and kind == "instrument") or "lwmeter" in " ".join(map(str, device.values())).lower()


def copied(kind: str, device: Device, job: Job, session: Session | None = None) -> dict[Keys, Any]:
    """The changes that put a stored instrument in the place of the job's.

    Levels that the meter recorded for a reference source stand: the test was judged by them on the spot.
    """
    if not suits(kind, device, session):
        raise UserError(f"{title(device)} did not take this session's readings: an lwmeter did.")
    has_levels = session and any(map(_is_level, job_of(session).get(kind, ())))
    keys = [key for key in {**job.get(kind, {}), **device} if _is_stored(kind, key)]
    return {(kind, key): device.get(key) for key in keys if not (has_levels and _is_level(key))}


def fill_in(draft: Draft, names: Iterable[str]) -> Draft:
    """The job with the letterhead, and with the instruments that `names` pick."""
    laboratory, setup = load(), draft.setup()
    setup.problems.refuse_if_any()
    changes: dict[Keys, Any] = {}
    for kind, device in [laboratory.find(name) for name in names]:
        changes |= copied(kind, device, setup.job, setup.session)
    return draft.changed(changes | laboratory.letterhead(draft, setup.job))


def as_json(laboratory: Laboratory) -> Mapping[str, Any]:
    logo = str(laboratory.logo) if laboratory.logo else None
    about = {"file": str(laboratory.path), "name": laboratory.name or None, "logo": logo}
    return about | {"people": laboratory.people} | {kind: laboratory.devices(kind) for kind in DEVICES}


def _is_stored(kind: str, key: str) -> bool:
    """Whether a job's key tells of the instrument itself, and not of how one test used it."""
    return key in DEVICES[kind].fields or _is_level(key)


def _is_level(key: str) -> bool:
    return key == "A" or key in spelling.BANDS
