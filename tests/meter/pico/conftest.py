import os
import subprocess
from pathlib import Path

import pytest

from lwmeter.shipped import firmware, micropython


@pytest.fixture(scope="session")
def uf2():
    if not os.environ.get("LWMETER_UF2"):
        pytest.skip("LWMETER_UF2 does not name a UF2 file of MicroPython 1.28 for RPI_PICO")
    return Path(os.environ["LWMETER_UF2"])


@pytest.fixture(scope="session")
def compiled(uf2):
    """What `lwmeter install` would copy, by path."""
    return firmware.build("pico")


@pytest.fixture
def pico_with(uf2, needs_micropython, tmp_path):
    """Makes an emulated Pico with these files on its flash, far faster than its USB could put them there."""
    from tests.meter.pico.emulator import EmulatedPico

    def make(files, fast=False):
        folder, image = tmp_path / "files", tmp_path / "littlefs"
        for path, content in files.items():
            file = folder / path.lstrip("/")
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
        script = Path(__file__).with_name("make_flash.py")
        subprocess.run(
            micropython.command("-X", "heapsize=8M", str(script), str(folder), str(image)), check=True
        )
        return EmulatedPico(uf2, image.read_bytes(), fast)

    return make
