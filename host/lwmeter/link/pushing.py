"""Sending a job that was prepared on the laptop, so that the meter need not ask for it."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from lwcore.findings import INVALID
from lwcore.inputs.job import Job
from lwmeter.errors import UserError
from lwmeter.link.device import DATA, Device, digest
from lwmeter.link.visit import with_meter
from lwmeter.shipped import firmware

JOBS = f"{DATA}/jobs"
LARGEST_JOB = 8192  # bytes: the meter holds the job in its heap, beside the filters and the readings

# What only the test itself can tell. Left in the job, it would pass for the meter's own record.
_NOT_SENT = (("calibration", "before"), ("calibration", "after"), ("test", "date"), ("measurement", "guided"))
_PICTURES = ("logo", "sketch")  # their names hold only beside the job file


@dataclass
class PushReport:
    name: str
    method: str
    warnings: list[str]
    port: str = ""
    replaced: bool = False
    others: int = 0
    """The other jobs that are on the meter."""


def push(port: str | None, path: Path, *, only: bool = False) -> PushReport:
    """A job of the same name and method is replaced. With `only`, all other jobs are removed."""
    job, warnings = _load(path)
    name = _name(job, path)
    version = firmware.module("meter.storage.files").FORMAT
    stored = {"format": version, "name": name, "job": job.data}
    content = json.dumps(stored, ensure_ascii=False, separators=(",", ":")).encode()
    if len(content) > LARGEST_JOB:
        raise UserError(
            f"{path}: is {len(content)} bytes as the meter stores it, and the meter has room for "
            f"{LARGEST_JOB}. Leave out the longest texts: a job file can add them to the synced session."
        )
    # The hash tells apart names that have no Latin letters.
    latin = "-".join(re.findall("[a-z0-9]+", name.lower()))[:24]
    file = f"{latin or 'job'}-{digest(f'{job.method} {name}'.encode())[:6]}.json"
    report = PushReport(name, job.method, warnings)

    def send(device: Device) -> None:
        device.stop_app()
        present = [entry for entry, size in device.entries(JOBS).items() if size is not None]
        others = [entry for entry in present if entry != file and entry.endswith(".json")]
        device.write(f"{JOBS}/{file}", content)
        while only and others:
            device.remove(f"{JOBS}/{others.pop()}")
        report.port, report.replaced, report.others = device.port, file in present, len(others)

    with_meter(port, send)
    return report


def _load(path: Path) -> tuple[Job, list[str]]:
    """The job as the meter is to have it, and warnings."""
    from lwmeter.readers.job import examples
    from lwmeter.records.measurement import read_setup
    from lwmeter.text.findings import message

    setup = read_setup(path)
    plan = setup.checked_plan()  # a job that cannot be planned is refused here, where it can be edited
    tables = setup.job.data
    for table, key in _NOT_SENT:
        tables.get(table, {}).pop(key, None)
    for key in _PICTURES:
        tables.get("test", {}).pop(key, None)
    tables.pop("photo", None)

    warnings = []
    made_up = examples(setup.document) if setup.document else []
    if made_up := [key for key in made_up if tuple(key.split(".")) not in _NOT_SENT]:
        warnings.append(
            f"{path}: {', '.join(made_up)}: still the examples that 'lwmeter new' made up. "
            "The meter will take them as true: correct them and push again."
        )
    if "lwmeter" not in (other := setup.job.get("instrument.model", "lwmeter")).lower():
        warnings.append(
            f"{path}: names the meter {other}. The session will carry that name and its class: "
            "if an lwmeter takes the readings, empty [instrument] and push again."
        )
    if (known := plan.known_faults()).verdict("A") == INVALID:
        gravest = next(iter(known))
        warnings.append(f"{path}: this set-up cannot give a valid result. {message(gravest)}")
    return Job({key: value for key, value in tables.items() if value != {}}), warnings


def _name(job: Job, path: Path) -> str:
    """For the meter's menu. `lwmeter new` calls every job job.toml, so that one goes by its folder."""
    machine = " ".join(" ".join(job.get(f"source.{key}", "") for key in ("name", "model", "serial")).split())
    name = machine or (path.resolve().parent.name if path.stem == "job" else path.stem)
    return name.encode(errors="replace").decode()
