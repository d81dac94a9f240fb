"""The firmware as the laptop holds it: compiled for a board, or imported for the meter's own rules."""

import binascii
import functools
import importlib
import importlib.util
import itertools
import re
import struct
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lwmeter.errors import UserError
from lwmeter.shipped.micropython import CORE, FIRMWARE
from lwmeter.shipped.mpy_names import names_in, with_names
from lwmeter.shipped.shrinking import Shrunk

MAIN = "/main.py"
LOADER = "/lwbundle.mpy"
FOLDER = "/lwmeter"
MODULES = f"{FOLDER}/modules.bin"

# An .mpy file's header, its number of names in groups of 7 bits, and a 0 for its number of constants.
_NO_CONSTANTS = re.compile(rb"M...[\x80-\xff]*[\x00-\x7f]\x00", re.DOTALL)
_LOADER_MODULE = "lwbundle"
_MOUNT_POINT = b"/m"  # the loader's. MicroPython interns the path of each module that it imports
_NAMES, _STANDARDS = "meter.names", "lwcore.standards"
# What main.py and link/on_board.py use, the parts for which the tests of install have stand-ins, and what the
# benchmarks reach in the signal chain.
_ENTRANCES = (
    "lwbundle", "lwcore", "meter.supervisor", "meter.selftest", "meter.settings",
    "meter.app", "meter.boards.pico", "meter.boards.esp32", "Pico", "Esp32",
    "mount", "run", "load", "VERSION",
    "blocks", "memory", "totals", "channels", "process",
)  # fmt: skip
_PACKAGES = {"/meter": FIRMWARE / "meter", "/lwcore": CORE}


@dataclass(frozen=True)
class Target:
    architecture: str
    mpy_architecture: int  # the board's number in sys.implementation._mpy
    chip: str  # a pattern for the end of sys.implementation._machine
    download: str  # the name of its MicroPython on micropython.org
    modules: tuple[str, ...]  # those that some other board has no use for


_PICO = ("/meter/boards/pico", "/meter/dsp/thumb")
_ESP32 = ("/meter/boards/esp32", "/meter/dsp/viper")
TARGETS = {
    "pico": Target("armv6m", 4, "RP2040", "RPI_PICO", _PICO),
    # Its Cortex-M33 calls itself armv7emsp, and runs the Pico's machine code.
    "pico2": Target("armv6m", 7, "RP2350", "RPI_PICO2", _PICO),
    "esp32": Target("xtensawin", 10, r"ESP32(?!-?[CHPS]\d).*", "ESP32_GENERIC", _ESP32),
    "esp32-s3": Target("xtensawin", 10, "ESP32-?S3.*", "ESP32_GENERIC_S3", _ESP32),
}
_NEVER = ("/meter/boards/virtual", "/meter/fonts/LICENSE")


def sources(board: str) -> dict[str, Path]:
    """What `board` needs of the two packages, by the path that it is imported from."""
    own = TARGETS[board].modules
    others = (module for target in TARGETS.values() for module in target.modules if module not in own)
    unwanted = (*_NEVER, *others)
    found = {
        f"{folder}/{file.relative_to(package).as_posix()}": file
        for folder, package in _PACKAGES.items()
        for file in sorted(package.rglob("*"))
        if file.suffix in (".py", ".txt", ".bin")
    }
    return {path: file for path, file in found.items() if not path.startswith(unwanted)}


def shrunk(board: str) -> Shrunk:
    """The modules as they are compiled. It also knows what the names in a board's tracebacks stand for."""
    files = {_module_name(path): file for path, file in sources(board).items() if file.suffix == ".py"}
    files[_LOADER_MODULE] = FIRMWARE / "lwbundle.py"
    return _shrink(tuple((name, file.read_bytes()) for name, file in files.items()))


@functools.lru_cache(maxsize=len(TARGETS))
def _shrink(written: tuple[tuple[str, bytes], ...]) -> Shrunk:
    return Shrunk(dict(written), keep=_ENTRANCES)


def build(board: str) -> dict[str, bytes]:
    """Contents by path on the board. main.py comes last, and stays source: MicroPython runs no main.mpy."""
    architecture, program = TARGETS[board].architecture, shrunk(board)
    image, modules, places = {}, {}, {}
    for path, file in sources(board).items():
        if file.suffix == ".py":
            name = _module_name(path)
            short = program.modules[name]
            places[name] = (path[:-3] if short == name else f"/{short}") + ".mpy"
            modules[places[name]] = compile_module(program.sources[name], short, architecture)
        else:
            assert f"{FOLDER}/{file.name}" not in image, "fonts and texts share one folder on the board"
            image[f"{FOLDER}/{file.name}"] = file.read_bytes()
    shared = [place for name, place in places.items() if program.sources[name] and _STANDARDS not in name]
    names = {name for place in shared for name in (*names_in(modules[place]), _MOUNT_POINT + place.encode())}
    modules[places[_NAMES]] = with_names(modules[places[_NAMES]], sorted(names))
    image[MODULES] = bundle(modules)
    image[LOADER] = compile_module(program.sources[_LOADER_MODULE], _LOADER_MODULE, architecture)
    image[MAIN] = (FIRMWARE / "main.py").read_bytes()
    return image


def bundle(modules: dict[str, bytes]) -> bytes:
    """The format that firmware/lwbundle.py describes and reads."""
    folders = dict.fromkeys(sorted({path.rpartition("/")[0] for path in modules}), 0)
    first = 4 + 8 * (len(folders) + len(modules))
    starts = folders | dict(
        zip(modules, itertools.accumulate(map(len, modules.values()), initial=first), strict=False)
    )
    keys = [binascii.crc32(path.encode()) for path in starts]
    assert len(set(keys)) == len(keys), "two paths have the same checksum: rename one"
    return struct.pack(f"<{1 + 2 * len(keys)}I", len(keys), *keys, *starts.values()) + b"".join(
        modules.values()
    )


def module(name: str) -> Any:
    """A firmware module that also runs on CPython, such as "meter.settings"."""
    if "meter" not in sys.modules:  # not through sys.path, where main.py would shadow somebody's `main`
        spec = importlib.util.spec_from_file_location("meter", FIRMWARE / "meter" / "__init__.py")
        assert spec is not None
        sys.modules["meter"] = importlib.util.module_from_spec(spec)
    return importlib.import_module(name)


def _module_name(path: str) -> str:
    return path[1:].removesuffix(".py").removesuffix("/__init__").replace("/", ".")


@functools.lru_cache(maxsize=1024)
def compile_module(source: str, name: str, architecture: str) -> bytes:
    """Without assertions and line numbers. The file is called `name`, which the board interns anyway."""
    import mpy_cross

    with tempfile.TemporaryDirectory() as scratch:
        # Plain names in a folder of their own: mpy-cross on Windows opens no path outside the code page.
        Path(scratch, "module.py").write_bytes(source.encode())
        arguments = (f"-march={architecture}", "-O3", "-s", name, "module.py")
        process = mpy_cross.run(*arguments, cwd=scratch, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        complaint = " ".join(process.communicate()[0].decode(errors="replace").split())
        if process.returncode:
            raise UserError(f"{name}: mpy-cross cannot compile it for {architecture}: {complaint}")
        compiled = Path(scratch, "module.mpy").read_bytes()
    # An empty table of constants points at the next block of the heap, which is then never collected.
    if _NO_CONSTANTS.match(compiled):
        return compile_module(source + '\n_0 = b""\n', name, architecture)
    return compiled
