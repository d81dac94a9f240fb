import functools
import shutil

import pytest
from serial.tools import list_ports

from lwmeter.link import install
from lwmeter.shipped import firmware
from lwmeter.virtual import VirtualMeter
from tests.rigs.link import FlashBoard


@pytest.fixture(autouse=True)
def no_real_ports(monkeypatch):
    """A meter that is plugged into this computer must never be found."""
    monkeypatch.setattr(list_ports, "comports", list)
    monkeypatch.delenv("LWMETER_PORT", raising=False)


@pytest.fixture(scope="session")
def build():
    return functools.cache(firmware.build)


@pytest.fixture(autouse=True)
def build_once(build, monkeypatch):
    monkeypatch.setattr(firmware, "build", build)


@pytest.fixture
def meter(needs_micropython, tmp_path):
    """The whole firmware, at its home menu. Its flash is a folder, which tests may fill and look into."""
    with VirtualMeter(tmp_path / "flash") as meter:
        (meter.data / "sessions").mkdir(parents=True, exist_ok=True)
        meter.run("wait home")
        yield meter


@pytest.fixture(scope="session")
def installed_flash(needs_micropython, build, tmp_path_factory):
    image = tmp_path_factory.mktemp("installed") / "littlefs"
    with FlashBoard(image) as board, pytest.MonkeyPatch.context() as patch:
        patch.setattr(firmware, "build", build)
        install("pico", board.port)
    return image


@pytest.fixture
def pico(installed_flash, tmp_path):
    """A board that `lwmeter install` has made a meter, on littlefs."""
    with FlashBoard(shutil.copy(installed_flash, tmp_path / "littlefs")) as board:
        yield board
