"""The firmware compiles for both chips, and is found wherever the package is."""

import ast
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import pytest

import lwmeter
from lwmeter.errors import UserError
from lwmeter.link import installing
from lwmeter.shipped import firmware
from lwmeter.shipped.micropython import CORE, FIRMWARE

# From py/persistentcode.h
ARMV6M, XTENSAWIN = 4, 10


def modules_in(image):
    bundle = image[firmware.MODULES]
    (count,) = struct.unpack_from("<I", bundle)
    return [bundle[start:] for start in struct.unpack_from(f"<{count}I", bundle, 4 + 4 * count) if start]


@pytest.mark.parametrize(("board", "chip"), [("pico", ARMV6M), ("esp32", XTENSAWIN), ("esp32-s3", XTENSAWIN)])
def test_it_compiles_to_the_chips_machine_code_in_the_version_that_install_asks_for(build, board, chip):
    headers = {content[:4] for content in modules_in(build(board))}
    version, sub_version = installing.MPY_VERSION & 0xFF, installing.MPY_VERSION >> 8
    bytecode, machine_code = 0, chip << 2 | sub_version
    assert headers == {bytes([ord("M"), version, features, 31]) for features in (bytecode, machine_code)}


def test_every_module_goes_to_some_board_but_the_virtual_ones():
    shipped = {file for board in firmware.TARGETS for file in firmware.sources(board).values()}
    written = {*(FIRMWARE / "meter").rglob("*.py"), *CORE.rglob("*.py")}
    assert {file.stem.split("_")[0] for file in written - shipped} == {"virtual"}


@pytest.mark.parametrize("board", firmware.TARGETS)
def test_no_module_needs_one_that_its_board_is_not_given(board):
    sources = firmware.sources(board)
    given = {path[1:-3].removesuffix("/__init__").replace("/", ".") for path in sources if path[-3:] == ".py"}
    needed = {
        node.module
        for file in sources.values()
        if file.suffix == ".py"
        for node in ast.parse(file.read_bytes()).body
        if isinstance(node, ast.ImportFrom) and node.module.startswith(("meter", "lwcore"))
    }
    assert needed <= given


def test_what_does_not_compile_is_named():
    with pytest.raises(UserError, match=r"meter\.new: mpy-cross cannot compile it for armv6m.*line 1"):
        firmware.compile_module("match 1:\n    case 1: pass\n", "meter.new", "armv6m")


def test_the_same_firmware_comes_from_a_package_laid_out_as_the_wheel_is(build, tmp_path):
    site = tmp_path / "site-packages"
    no_caches = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(lwmeter.__file__).parent, site / "lwmeter", ignore=no_caches)
    shutil.copytree(CORE, site / "lwcore", ignore=no_caches)
    shutil.copytree(FIRMWARE, site / "lwmeter/_firmware", ignore=no_caches, dirs_exist_ok=True)
    program = (
        "import sys; from lwmeter.shipped import firmware\n"
        "print(firmware.module('meter.settings').__file__, *firmware.sources('pico').values(), sep='\\n')\n"
        "open('bundle', 'wb').write(firmware.build('pico')[firmware.MODULES])"
    )
    environment = os.environ | {"PYTHONPATH": str(site)}
    used = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, env=environment, text=True)
    assert all(Path(file).is_relative_to(site) for file in used.splitlines())
    assert (tmp_path / "bundle").read_bytes() == build("pico")[firmware.MODULES]
