import os
from pathlib import Path

import pytest

from lwmeter.shipped import firmware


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
def pico_with(uf2, needs_micropython):
    """Makes an emulated Pico with these files on its flash."""
    from tools.pico.chip import EmulatedPico, littlefs

    return lambda files: EmulatedPico(uf2, littlefs(files))
