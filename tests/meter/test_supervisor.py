"""The whole firmware in mid-job, against what its serial port and its own faults can do to it."""

import os
import shutil
import subprocess
import sys
import time
from datetime import datetime

import pytest

from lwcore.formats.replay import read_session
from lwmeter.link import push, sync
from lwmeter.link.visit import with_device
from lwmeter.virtual import VirtualMeter, sound

JOB = """
method = "gb4980-survey"
source = { length = 1.6, width = 0.9, height = 1.1 }
measurement = { bands = "none" }
environment = { correction = "free-field" }
"""
# `fault` strikes once, when the technician starts the next reading.
ON_MEASURING = """
import os
from meter.boards import virtual
virtual.HANG_MS = 3000
showing = virtual.VirtualBoard.showing
def strike(board, screen, facts):
    showing(board, screen, facts)
    if screen == "measuring" and "struck" not in os.listdir("/"):
        open("/struck", "w").close()
        {fault}
virtual.VirtualBoard.showing = strike
"""
BROKEN_APP = "import meter.app\nmeter.app.run = lambda *_: {fault}\n"


def steady(screen, facts):
    return sound.tone(45 if facts["kind"] == "background" else 80) if screen == "position" else None


@pytest.fixture(scope="module")
def begun(needs_micropython, tmp_path_factory):
    """A flash with the background and one position measured, and the facts of the position that is next."""
    folder = tmp_path_factory.mktemp("begun")
    (folder / "job.toml").write_text(JOB)
    with VirtualMeter(folder / "flash", scene=steady) as meter:
        push(meter.port, folder / "job.toml")
        meter.run("wait home\nchoose pushed\nwalk calibrator\nchoose skip")
        meter.run("walk review kind=source\nwalk position")
        return folder / "flash", meter.panel.facts


@pytest.fixture
def in_job(begun, tmp_path):
    def switch_on(**options):
        return VirtualMeter(shutil.copytree(begun[0], tmp_path / "flash"), scene=steady, **options)

    return switch_on


def resume(meter, begun):
    """Go on to the next position, which must be the one that was left, with nothing stored lost."""
    meter.run("wait resume\nwalk position")
    assert meter.panel.facts["position"] == begun[1]["position"]
    assert stored(meter.flash) == stored(begun[0])


def stored(flash):
    return (flash / "data/sessions/0001.lws").read_bytes()


def readings(content):
    return content.count(b'"type":"source"')


def screens(meter):
    return [screen for screen, _ in meter.panel.history]


def send(meter, data):
    port = os.open(meter.port, os.O_WRONLY | os.O_NOCTTY)
    os.write(port, data)
    os.close(port)


def log(meter):
    return (meter.data / "crash.log").read_text()


def wait_for(condition):
    """For what the meter does by the computer's clock."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_modem_prober_does_not_even_disturb_the_reading(in_job, begun, tmp_path):
    with in_job() as meter:
        resume(meter, begun)
        meter.run("ok\nwait measuring\nsleep 1")
        for probe in b"\x01", b"AT\r", b"\x03", b"AT+GCAP\r", b"\x7e\x00\x78\xf0\x7e", b"\x03\x03":
            send(meter, probe)
            meter.run("sleep 0.3")
        meter.run("wait review\nwalk position")
        assert "raw REPL" in meter.console
        assert not any(facts.get("gaps") for _, facts in meter.panel.history)
        assert screens(meter).count("resume") == 1
        report = sync(meter.port, tmp_path / "archive")
    copy = report.sessions[0].path.read_bytes()
    assert copy.startswith(stored(begun[0]))
    assert readings(copy) == 2
    assert not read_session(copy.splitlines(keepends=True)).damaged
    assert report.fault_log is None


@pytest.mark.parametrize(
    "noise",
    [
        b"\x01AT\x04",
        b"\x01\x04",
        b"\x01\x05A\x01import",
        bytes(range(256)) * 2,
        b"\x01" + b"x" * 17000 + b"\x04",
    ],
    ids=["a command", "a soft reset", "half a paste", "every byte", "no end"],
)
def test_whatever_comes_down_the_cable_the_job_goes_on(in_job, begun, tmp_path, noise):
    with in_job(prelude="import meter.service\nmeter.service.PATIENCE_MS = 1000") as meter:
        resume(meter, begun)
        send(meter, noise)
        meter.run("sleep 5\nwalk review\nwalk position")
        report = sync(meter.port, tmp_path / "archive")
    assert report.sessions[0].path.read_bytes().startswith(stored(begun[0]))
    assert readings(stored(meter.flash)) == 2
    assert report.fault_log is None


def test_a_sync_in_mid_job_leaves_the_meter_at_its_position(in_job, begun, tmp_path):
    with in_job() as meter:
        resume(meter, begun)
        shown = len(meter.panel.history)
        sync(meter.port, tmp_path / "archive", delete=True)
        assert len(meter.panel.history) == shown
        meter.run("walk review\nwalk position")
        (copy,) = sync(meter.port, tmp_path / "archive").sessions
    assert (copy.status, readings(copy.path.read_bytes())) == ("grown", 2)


@pytest.mark.parametrize(
    ("fault", "logged"),
    [
        ("1 / 0", "in strike\nZeroDivisionError"),
        ("raise KeyboardInterrupt", "KeyboardInterrupt"),
        ("while True: pass", "Hang: the watchdog"),
        ("while True: board.idle()", "Hang: the watchdog"),
    ],
)
def test_an_exception_or_a_hang_is_logged_and_the_job_goes_on(
    in_job, begun, tmp_path, lwmeter, fault, logged
):
    with in_job(prelude=ON_MEASURING.format(fault=fault)) as meter:
        resume(meter, begun)
        meter.run("ok\nwait fault")
        resume(meter, begun)
        meter.run("walk review\nwalk position")
        outcome = lwmeter("sync", "--port", meter.port, "--to", tmp_path / "archive")
    assert readings(stored(meter.flash)) == 2
    assert "has logged a fault" in outcome.out
    assert logged in (tmp_path / "archive/000001-crash.log").read_text()


def test_a_fault_at_every_start_is_logged_once_a_day_and_sync_still_works(in_job, begun, tmp_path):
    with in_job(prelude=BROKEN_APP.format(fault="1 / 0"), clock=datetime(2026, 3, 1, 23, 59, 50)) as meter:
        meter.run("sleep 20")
        assert screens(meter).count("fault") > 4
        days = [line[4:14] for line in log(meter).splitlines() if line.startswith("---")]
        assert days == ["2026-03-01", "2026-03-02"]
        assert sync(meter.port, tmp_path / "archive").sessions[0].path.read_bytes() == stored(begun[0])


def test_a_full_log_drops_its_oldest_entries(in_job):
    meter = in_job(prelude=BROKEN_APP.format(fault="1 / 0"))
    (meter.data / "crash.log").write_text("".join(f"--- entry {n}\n{'x' * 990}\n" for n in range(4)))
    with meter:
        meter.run("wait fault")
    assert log(meter).startswith("--- entry 1\n")
    assert "--- date unknown" in log(meter)
    assert len(log(meter)) <= 4096


@pytest.mark.parametrize(
    "prelude",
    [
        "import meter.boards\nmeter.boards.create = lambda settings: 1 / 0",
        "import meter.boards.virtual as v\nv.VirtualBoard.buttons = lambda self: 5",
        "raise ImportError",
    ],
    ids=["no board", "UP and DOWN held", "no firmware"],
)
def test_sessions_are_synced_from_a_meter_that_does_not_start(in_job, begun, tmp_path, lwmeter, prelude):
    with in_job(prelude=prelude) as meter:
        outcome = lwmeter("sync", "--port", meter.port, "--to", tmp_path / "archive")
    assert "Its clock was not set" in outcome.out
    assert (tmp_path / "archive/000000-0001.lws").read_bytes() == stored(begun[0])
    assert screens(meter) == []


def test_mpremote_works_on_the_running_meter(in_job, begun, tmp_path):
    with in_job() as meter:
        meter.run("wait resume")
        command = ["connect", meter.port, "fs", "cp", ":/data/sessions/0001.lws", str(tmp_path / "copy")]
        subprocess.run([sys.executable, "-m", "mpremote", *command], check=True, capture_output=True)
        wait_for(lambda: "laptop" in screens(meter))
        resume(meter, begun)
    assert (tmp_path / "copy").read_bytes() == stored(begun[0])


def test_listening_to_a_silent_cable_allocates_nothing(in_job):
    program = (
        "import gc, meter.service\n"
        "def garbage(attend):\n"
        " attend()\n"
        " before = gc.mem_alloc()\n"
        " for _ in range(100): attend()\n"
        " return gc.mem_alloc() - before\n"
        "print(garbage(meter.service.Service().attend))"
    )
    with in_job() as meter:
        assert int(with_device(meter.port, lambda device: device.wire.run(program))) == 0
