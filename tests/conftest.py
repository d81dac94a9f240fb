import os
from dataclasses import dataclass
from pathlib import Path

import pytest

from lwmeter.cli import main
from lwmeter.shipped import micropython


def _folder_from(variable, what):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} does not name the folder of {what}")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def examples():
    return _folder_from("LWMETER_EXAMPLES", "independently computed example jobs")


@pytest.fixture(scope="session")
def recordings():
    return _folder_from("LWMETER_RECORDINGS", "the XL2 recordings")


@pytest.fixture(scope="session")
def exports():
    return _folder_from("LWMETER_EXPORTS", "real files from other makers' meters")


@pytest.fixture(scope="session")
def cases():
    return _folder_from("LWMETER_CASES", "inputs with independently found results")


@pytest.fixture(scope="session")
def needs_micropython():
    if not micropython.available():
        pytest.skip("MicroPython's Unix port (the extra 'sim') is not installed")


@pytest.fixture(params=["micropython", "cpython"])
def interpreter(request, monkeypatch):
    """Runs a test twice: with the firmware on MicroPython's Unix port, and on CPython."""
    if request.param == "micropython":
        request.getfixturevalue("needs_micropython")
    monkeypatch.setenv("LWMETER_INTERPRETER", request.param)
    return request.param


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def lwmeter(capsys):
    """Runs a command as a user would type it, in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture(autouse=True)
def _own_settings(tmp_path_factory, monkeypatch):
    """No test sees the details that the developer's own laboratory has stored."""
    monkeypatch.setenv("LWMETER_HOME", str(tmp_path_factory.getbasetemp() / "no-settings"))
