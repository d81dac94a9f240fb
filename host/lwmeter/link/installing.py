"""Putting the firmware on a board, or bringing it up to date.

main.py goes first and comes back last. So an installation that is cut off leaves a board that starts no
firmware at all, never one that measures with modules of two versions. Nothing under /data is touched.
"""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from lwmeter.errors import UserError
from lwmeter.link.device import Device, Progress, Tally, digest
from lwmeter.link.visit import with_device
from lwmeter.shipped import firmware
from lwmeter.shipped.firmware import FOLDER, LOADER, MAIN, TARGETS

MICROPYTHON = (1, 28)
MPY_VERSION = 6 | 3 << 8  # 6.3, as in sys.implementation._mpy
FORMER_MAIN = "/main-before-lwmeter.py"

_OUR_MAIN = b"from meter import supervisor"
_SPARE_BLOCKS = 4  # for the folder, and because littlefs cannot even remove a file without some


@dataclass
class InstallReport:
    files: int
    size: int
    port: str = ""
    machine: str = ""
    heap: int = 0
    """The bytes that the firmware has to work in."""
    jobs: list[str] = field(default_factory=list)
    """The bands in which that lets it walk a job: none, or "octave" and "third"."""
    needs: dict[str, int] = field(default_factory=dict)
    """The heap that this board needs for the "level" meter, and for a job in "octave" or "third" bands."""
    copied: set[str] = field(default_factory=set)
    removed: set[str] = field(default_factory=set)
    long_jobs: list[str] = field(default_factory=list)
    """The same as `jobs`. The meter itself warns of a job that is too large for it."""
    former_main: str | None = None
    """Where another program's main.py was put."""


def install(
    board: str,
    port: str | None = None,
    progress: Progress | None = None,
    go_on: Callable[[int, int], bool] | None = None,
) -> InstallReport:
    """`board` is one of TARGETS. A Pico with a radio may also be named as such: pico-w, pico2-w.

    Before a meter is upgraded that will have too little heap for a job, `go_on` is told the bytes that it has
    and that it would need. Unless it agrees, nothing is changed.
    """
    board = re.sub(r"^pico[-_ ]?(2?)[-_ ]?w?$", r"pico\1", board)
    if board not in TARGETS:
        raise UserError(f"--board: there is no board '{board}'. Choose from {', '.join(TARGETS)}.")
    image, capacity = firmware.build(board), firmware.module("meter.capacity")
    report = InstallReport(len(image), sum(map(len, image.values())))

    def copy(device: Device, least_heap: int = 0) -> bool:
        _check_board(device, board)
        report.port, report.machine, report.heap = device.port, device.machine, device.heap
        is_short = device.board and device.heap < least_heap
        device.stop_app()
        if is_short and _differing(device, image, _survey(device)):
            return False
        _copy(device, image, report, progress)
        return True

    # The question is asked between two visits, since a meter does not wait long for a silent laptop.
    if not with_device(port, lambda device: copy(device, capacity.A_JOB if go_on else 0)):
        if go_on and not go_on(report.heap, capacity.A_JOB):
            raise UserError(f"{report.port}: nothing was changed.")
        with_device(port, copy)
    report.heap = with_device(port, _check_started)
    report.jobs = report.long_jobs = capacity.bands_for_jobs(report.heap)
    report.needs = {"level": capacity.LEVEL_METER, "octave": capacity.A_JOB, "third": capacity.A_JOB}
    return report


def board_of(device: Device) -> str | None:
    chip = device.machine.rpartition(" with ")[2]
    return next((name for name, target in TARGETS.items() if re.fullmatch(target.chip, chip)), None)


def _check_board(device: Device, board: str) -> None:
    if device.board == "virtual":
        raise UserError(f"{device.port} is the virtual meter, which always runs this lwmeter's firmware.")
    found, target = board_of(device), TARGETS[board]
    if found != board:
        remedy = (
            f"Use --board {found}." if found else "lwmeter runs on the RP2040, RP2350, ESP32 and ESP32-S3."
        )
        if device.machine.endswith("RP2350-RISCV"):
            remedy = "Put MicroPython's ARM build on it, from https://micropython.org/download/RPI_PICO2/."
        raise UserError(f"{device.port} is a {device.machine}, not the board '{board}'. {remedy}")
    wanted = MPY_VERSION | target.mpy_architecture << 10
    if device.python != "micropython" or device.version < MICROPYTHON or device.mpy & 0x3FFF != wanted:
        download = target.download + "_W" * (" W " in device.machine)
        raise UserError(
            f"{device.port} runs {device.python} {'.'.join(map(str, device.version))}, which this firmware "
            f"does not suit. Put MicroPython {'.'.join(map(str, MICROPYTHON))} on it, from "
            f"https://micropython.org/download/{download}/. If it holds sessions, sync it first."
        )


def _copy(device: Device, image: dict[str, bytes], report: InstallReport, progress: Progress | None) -> None:
    present = _survey(device)
    changed = _differing(device, image, present)
    stale = [path for path in present if path not in image]
    if not changed and not stale:
        return
    changed = [path for path in changed if path != MAIN] + [MAIN]
    going = [path for path in present if path in stale or path in changed]
    _check_room(device, [len(image[path]) for path in changed], [present[path] for path in going])
    if size := present.get(MAIN):
        report.former_main = _keep_foreign_main(device, size) or report.former_main
    for path in sorted(going, key=lambda path: path != MAIN):
        device.remove(path)
    report.removed.update(stale)

    tally = Tally(sum(len(image[path]) for path in changed), progress)
    for path in changed:
        if path == MAIN:
            _verify(device, {name: content for name, content in image.items() if name != MAIN})
        device.write(path, image[path], tally.add)
        report.copied.add(path)


def _survey(device: Device) -> dict[str, int]:
    """The sizes of the firmware's files on the board, and of what a cut-off installation left of them."""
    found = {f"{FOLDER}/{name}": size for name, size in device.entries(FOLDER).items()}
    for name, size in device.entries("/").items():
        if f"/{name}".removesuffix(".part") in (MAIN, LOADER):
            found[f"/{name}"] = size
    return {path: size for path, size in found.items() if size is not None}


def _differing(device: Device, image: dict[str, bytes], present: dict[str, int]) -> list[str]:
    return [
        path
        for path, content in image.items()
        if present.get(path) != len(content) or not device.call("holds", path.encode(), digest(content))
    ]


def _check_room(device: Device, coming: list[int], going: list[int]) -> None:
    """Refuse while the old firmware still works, sooner than run out of flash half way."""
    block, free = device.call("space")

    def blocks(sizes: list[int]) -> int:
        return sum(math.ceil(size / (block - 8)) for size in sizes)  # littlefs keeps pointers in each

    short = blocks(coming) - blocks(going) + _SPARE_BLOCKS - free
    if short > 0:
        raise UserError(
            f"{device.port}: the flash lacks {short * block // 1024} KiB for the firmware, so nothing was "
            "changed. 'lwmeter sync --delete' makes room on a meter; on a new board, remove other files."
        )


def _keep_foreign_main(device: Device, size: int) -> str | None:
    content = device.read(MAIN, size)
    if _OUR_MAIN in content:
        return None
    device.write(FORMER_MAIN, content)
    return FORMER_MAIN


def _verify(device: Device, image: dict[str, bytes]) -> None:
    if wrong := _differing(device, image, _survey(device)):
        raise UserError(
            f"{device.port}: {', '.join(wrong)} did not stay as written. Run the command again; "
            "if this comes back, the board's flash is worn out."
        )


def _check_started(device: Device) -> int:
    """Returns the heap that it has."""
    device.set_clock()
    if device.fault:
        raise UserError(
            f"{device.port}: the firmware is installed and verified, but stops with {device.fault}. "
            "'lwmeter sync' fetches its log of faults."
        )
    if not device.board:
        raise UserError(
            f"{device.port}: the firmware is installed and verified, but did not start. Let go of the "
            "buttons and switch it off and on. If it stays dark, 'lwmeter sync' fetches its log of faults."
        )
    return device.heap
