"""Copying a meter's sessions and spot readings into a folder."""

import functools
import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from lwcore import SESSION_SUFFIX, NewerFormat
from lwcore.formats import spot
from lwcore.formats.replay import read_session
from lwmeter.errors import UserError
from lwmeter.files import write_atomically
from lwmeter.link.archive import Archive, Place
from lwmeter.link.device import DATA, Device, Progress, Tally, digest
from lwmeter.link.visit import with_meter
from lwmeter.link.wire import BoardError

SESSIONS = f"{DATA}/sessions"
SPOTS = f"{DATA}/spots"
FAULT_LOG = "crash.log"


@dataclass
class Copy:
    """A file of the meter's, and its verified copy."""

    name: str
    path: Path
    status: Literal["new", "grown", "unchanged"]
    sha256: str
    unfinished: bool = False
    empty: bool = False
    """Whether it has no reading."""
    damage: str | None = None
    deleted: bool = False


@dataclass
class SyncReport:
    port: str = ""
    meter: str = ""
    firmware: str | None = None
    clock_set: bool = False
    copies: dict[str, Copy] = field(default_factory=dict)
    """By path on the meter."""
    problems: list[str] = field(default_factory=list)
    """Files that the meter could not read. The others are copied all the same."""

    @property
    def sessions(self) -> list[Copy]:
        return [copy for path, copy in self.copies.items() if path.startswith(SESSIONS)]

    @property
    def spots(self) -> list[Copy]:
        return [copy for path, copy in self.copies.items() if path.startswith(SPOTS)]

    @property
    def fault_log(self) -> Copy | None:
        return self.copies.get(f"{DATA}/{FAULT_LOG}")


def sync(
    port: str | None, folder: Path, *, delete: bool = False, progress: Progress | None = None
) -> SyncReport:
    """Copy what `folder` lacks and set the meter's clock. With no `port`, the meter is looked for."""
    if folder.exists() and not folder.is_dir():
        raise UserError(f"{folder}: is a file; sessions need a folder.")
    report = SyncReport()

    def work(device: Device) -> None:
        report.port, report.meter = device.port, device.uid[-6:] or "000000"
        report.firmware, report.clock_set = device.firmware, bool(device.board)
        _copy_all(device, Archive(folder, report.meter), report, progress)
        if delete:
            _delete(device, report)

    with_meter(port, work)
    return report


def _copy_all(device: Device, archive: Archive, report: SyncReport, progress: Progress | None) -> None:
    sizes = {
        f"{folder}/{name}": size
        for folder, suffix in ((SESSIONS, SESSION_SUFFIX), (SPOTS, spot.SUFFIX))
        for name, size in device.entries(folder).items()
        if size is not None and name.lower().endswith(suffix)
    }
    if size := device.entries(DATA).get(FAULT_LOG):
        sizes[f"{DATA}/{FAULT_LOG}"] = size
    report.problems.clear()
    tally = Tally(sum(sizes.values()), progress)
    for path, size in sizes.items():
        name = path.removeprefix(DATA + "/").removeprefix("sessions/").replace("spots/", "spot-")
        try:
            place = archive.place(name, size, functools.cache(functools.partial(device.sha256, path)))
            copy = _copy(device, path, size, place, name, tally)
        except BoardError as error:
            if error.errno is None:
                raise
            report.problems.append(f"{name} was not copied: {error.explanation}")
            continue
        earlier = report.copies.get(path)
        if earlier and earlier.path == copy.path and earlier.status != "unchanged":
            copy.status = earlier.status  # it was copied before the link broke
        report.copies[path] = copy


def _copy(device: Device, path: str, size: int, place: Place, name: str, tally: Tally) -> Copy:
    known = place.content or b""
    tally.add(len(known))
    if place.content is not None and len(known) == size:
        copy = Copy(name, place.path, "unchanged", digest(known))
        content = known
    else:
        content = device.read(path, size, known, tally.add)
        write_atomically(place.path, content)
        copy = Copy(name, place.path, "new" if place.content is None else "grown", digest(content))
    if path.startswith(SESSIONS):
        _examine(copy, content)
    elif path.startswith(SPOTS):
        _examine_spot(copy, content)
    return copy


def _examine(copy: Copy, content: bytes) -> None:
    try:
        session = read_session(io.BytesIO(content))
    except NewerFormat as error:
        copy.unfinished, copy.damage = True, str(error)  # for all that can be known
        return
    copy.unfinished, copy.empty = bool(session.setup) and not session.ended, not session.last
    if not session.records:
        copy.damage = "damaged: no sound record" if content else "damaged: the file is empty"
    elif session.damaged:
        copy.damage = f"damaged at line {', '.join(map(str, session.damaged))}"
    elif session.torn and not session.ended:  # in a finished session, the meter has written that line again
        copy.damage = f"damaged: line {', '.join(map(str, session.torn))} is cut off"


def _examine_spot(copy: Copy, content: bytes) -> None:
    try:
        spot.decode(content)
    except spot.Newer as error:
        copy.damage = str(error)
    except (ValueError, RecursionError) as error:
        copy.damage = f"damaged: {error}"


def _delete(device: Device, report: SyncReport) -> None:
    """Remove what the folder and the meter both hold at this moment, byte for byte.

    A job that is under way or paused stays, since it can only be finished on the meter. One that was
    given up for another before its first reading goes.
    """
    going = {
        path: copy
        for path, copy in report.copies.items()
        if not copy.unfinished or (copy.empty and copy is not report.sessions[-1])
    }
    if going:
        device.stop_app()
    for path, copy in going.items():
        try:
            stored = digest(copy.path.read_bytes())
        except OSError:
            stored = None
        if stored == copy.sha256 and not copy.deleted:
            copy.deleted = device.remove(path, copy.sha256)
