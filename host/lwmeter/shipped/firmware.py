"""The firmware as the laptop holds it: compiled for a board, or imported for the meter's own rules."""

import importlib
import importlib.util
import itertools
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lwmeter.errors import UserError
from lwmeter.shipped.micropython import CORE, FIRMWARE

MAIN = "/main.py"
LOADER = "/lwbundle.mpy"
FOLDER = "/lwmeter"
MODULES = f"{FOLDER}/modules.bin"

_PACKAGES = {"/meter": FIRMWARE / "meter", "/lwcore": CORE}


@dataclass(frozen=True)
class Target:
    architecture: str
    mpy_architecture: int  # its number in sys.implementation._mpy
    chip: str  # a pattern for the end of sys.implementation._machine
    download: str  # the name of its MicroPython on micropython.org
    modules: tuple[str, ...]  # those that some other board has no use for


_ESP32 = ("/meter/boards/esp32", "/meter/dsp/viper")
TARGETS = {
    "pico": Target("armv6m", 4, "RP2040", "RPI_PICO", ("/meter/boards/pico", "/meter/dsp/thumb")),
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


def build(board: str) -> dict[str, bytes]:
    """Contents by path on the board. main.py comes last, and stays source: MicroPython runs no main.mpy."""
    target = TARGETS[board]
    image, modules = {}, {}
    with tempfile.TemporaryDirectory() as scratch:
        for path, file in sources(board).items():
            if file.suffix == ".py":
                modules[f"{path[:-3]}.mpy"] = compile_module(
                    file, path[1:], target.architecture, Path(scratch)
                )
            else:
                assert f"{FOLDER}/{file.name}" not in image, "fonts and texts share one folder on the board"
                image[f"{FOLDER}/{file.name}"] = file.read_bytes()
        image[MODULES] = bundle(modules)
        image[LOADER] = compile_module(
            FIRMWARE / "lwbundle.py", "lwbundle.py", target.architecture, Path(scratch)
        )
    image[MAIN] = (FIRMWARE / "main.py").read_bytes()
    return image


def bundle(modules: dict[str, bytes]) -> bytes:
    """The format that firmware/lwbundle.py describes and reads."""
    starts = itertools.accumulate(map(len, modules.values()), initial=0)
    index = "\n" + "".join(f"{path} {next(starts)}\n" for path in modules)
    return f"{len(index)}\n{index}".encode() + b"".join(modules.values())


def module(name: str) -> Any:
    """A firmware module that also runs on CPython, such as "meter.settings"."""
    if "meter" not in sys.modules:  # not through sys.path, where main.py would shadow somebody's `main`
        spec = importlib.util.spec_from_file_location("meter", FIRMWARE / "meter" / "__init__.py")
        assert spec is not None
        sys.modules["meter"] = importlib.util.module_from_spec(spec)
    return importlib.import_module(name)


def _without_typing(source: bytes) -> bytes:
    """mpy-cross drops an `if False:` block, whose names would take heap for good. Line numbers stay."""
    return source.replace(b"\nTYPE_CHECKING = False", b"\n").replace(b"\nif TYPE_CHECKING:", b"\nif False:")


def compile_module(file: Path, name: str, architecture: str, scratch: Path) -> bytes:
    import mpy_cross

    # Plain names in the scratch folder, since mpy-cross on Windows cannot open a path outside the code page.
    (scratch / "module.py").write_bytes(_without_typing(file.read_bytes()))
    arguments = (f"-march={architecture}", "-s", name, "module.py")
    process = mpy_cross.run(*arguments, cwd=scratch, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    complaint = " ".join(process.communicate()[0].decode(errors="replace").split())
    if process.returncode:
        raise UserError(f"{file}: mpy-cross cannot compile it for {architecture}: {complaint}")
    return (scratch / "module.mpy").read_bytes()
