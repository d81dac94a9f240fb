"""Finding a port with mocks, and failing to use one with pseudo-terminals that the tests make."""

import errno
import os
import threading
from types import SimpleNamespace

import pytest
import serial
from serial.tools import list_ports

from lwmeter.errors import UserError
from lwmeter.link import ports, wire
from tests.rigs.link import FlashBoard, Pty

PICO, CP2102, MOUSE, BUILT_IN = 0x2E8A, 0x10C4, 0x046D, None


@pytest.fixture
def plugged(monkeypatch):
    def plug(**vendors):
        found = [SimpleNamespace(device=name, vid=vid, description="USB") for name, vid in vendors.items()]
        monkeypatch.setattr(list_ports, "comports", lambda: found)

    return plug


@pytest.fixture
def terminal(monkeypatch):
    if not hasattr(os, "openpty"):
        pytest.skip("this system has no pseudo-terminals")
    monkeypatch.setattr(wire, "ANSWER_SECONDS", 0.6)
    pty = Pty()
    yield pty
    pty.close()


@pytest.mark.parametrize(
    "vendors",
    [
        {"COM1": BUILT_IN, "COM7": PICO},
        {"COM3": MOUSE, "COM7": CP2102},
        {"COM3": CP2102, "COM7": PICO},
    ],
)
def test_the_likeliest_port_is_found(plugged, vendors):
    plugged(**vendors)
    assert ports.find() == "COM7"


@pytest.mark.parametrize(
    ("vendors", "complaint"),
    [
        ({}, "No meter found.*cable that carries data"),
        ({"COM1": BUILT_IN, "COM3": MOUSE}, "Other USB ports: COM3.$"),
        ({"COM3": PICO, "COM4": PICO}, "Several ports.*COM3.*COM4.*--port"),
    ],
)
def test_no_port_is_guessed(plugged, vendors, complaint):
    plugged(**vendors)
    with pytest.raises(UserError, match=complaint):
        ports.find()


@pytest.mark.parametrize(
    ("platform", "typed", "name"),
    [
        ("win32", "com3", "COM3"),
        ("win32", "COM12:", "COM12"),
        ("win32", r"\\.\COM12", "COM12"),
        ("darwin", "/dev/tty.usbmodem1101", "/dev/cu.usbmodem1101"),
        ("darwin", "cu.usbserial-0001", "/dev/cu.usbserial-0001"),
        ("linux", " ttyACM0", "/dev/ttyACM0"),
        ("linux", "/dev/serial/by-id/usb-MicroPython-if00", "/dev/serial/by-id/usb-MicroPython-if00"),
    ],
)
def test_port_names_of_every_system(platform, typed, name):
    assert ports.full_name(typed, platform) == name


@pytest.mark.parametrize(
    ("platform", "error", "remedy"),
    [
        ("linux", serial.SerialException(errno.EACCES, "could not open port"), "usermod -aG dialout"),
        ("linux", serial.SerialException(errno.EBUSY, "could not open port"), "ModemManager"),
        ("darwin", serial.SerialException(errno.ENOENT, "could not open port"), "/dev/cu.usbmodem"),
        ("win32", serial.SerialException("PermissionError(13, 'Access is denied.')"), "Close Thonny"),
        ("win32", serial.SerialException("FileNotFoundError(2, 'The system cannot')"), "looks like COM3"),
    ],
)
def test_a_port_that_does_not_open_gets_its_remedy(platform, error, remedy):
    assert remedy in ports.advice("PORT", error, platform)


@pytest.mark.parametrize("command", [["sync"], ["settings"], ["selftest"], ["install", "--board", "pico"]])
def test_no_meter_is_status_2(lwmeter, command):
    outcome = lwmeter(*command)
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.err.startswith("error: No meter found")


def test_a_missing_port_and_a_plain_file(lwmeter, terminal, tmp_path):
    assert "There is no port" in lwmeter("settings", "--port", tmp_path / "port").err
    (tmp_path / "port").touch()
    assert "is not a serial port" in lwmeter("settings", "--port", tmp_path / "port").err
    assert (tmp_path / "port").read_bytes() == b""


def test_a_busy_port(lwmeter, terminal):
    with serial.Serial(terminal.name, exclusive=True):
        assert "is busy: another program has it open" in lwmeter("settings", "--port", terminal.name).err


def test_a_silent_device(lwmeter, terminal):
    assert "does not answer. If it is another device" in lwmeter("settings", "--port", terminal.name).err


def test_a_device_that_talks_without_end(lwmeter, terminal):
    done = threading.Event()

    def talk():
        while not done.wait(0.02):
            os.write(terminal.fd, b"$GPGGA,,,,,,0,00,,,M,,M,,*66\r\n")

    talker = threading.Thread(target=talk)
    talker.start()
    outcome = lwmeter("settings", "--port", terminal.name)
    done.set()
    talker.join()
    assert "answers, but not as MicroPython does" in outcome.err


def test_a_board_without_the_firmware(needs_micropython, lwmeter, tmp_path):
    with FlashBoard(tmp_path / "littlefs") as board:
        outcome = lwmeter("sync", "--port", board.port, "--to", tmp_path / "archive")
    assert outcome.status == 2
    assert "is not an lwmeter: it is a Raspberry Pi Pico" in outcome.err
    assert not (tmp_path / "archive").exists()
