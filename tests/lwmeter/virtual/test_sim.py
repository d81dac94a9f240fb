"""`lwmeter sim`, with a script, in a pipe and in a terminal."""

import json
import os
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile

from lwmeter import link, load
from lwmeter.cli.views import keyboard
from lwmeter.shipped import micropython
from lwmeter.virtual import VirtualMeter, sim
from lwmeter.virtual.demo import JOBS
from tests.lwmeter.virtual.helpers import WITHOUT_POSIX, hurry, legacy_code_page

LWMETER = [sys.executable, "-c", "from lwmeter.cli import main; main()"]
PATIENCE = 120
SURVEY = "wait home\nchoose new\nchoose gb4980-survey\nwalk\n"
# The recordings' spectrum in the octaves is to be seen, and no reference source was recorded.
FREE_FIELD = """
    wait home
    choose new
    choose gb4980
    walk question key=environment.correction
    choose free-field
    walk
"""


def script(folder, text):
    (folder / "test.keys").write_text(text, "utf-8")
    return folder / "test.keys"


@contextmanager
def running(*arguments, command=LWMETER, **options):
    with subprocess.Popen([*command, "sim", *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def serving(*arguments, **options):
    """The port of a `sim` that has played its script and is waiting for the laptop."""
    with running(
        *arguments, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True, **options
    ) as process:
        yield next(line for line in process.stdout if " is on " in line).split()[-1]
        process.terminate()
        assert process.wait(PATIENCE) == 0


@pytest.mark.parametrize("command", ["sim", "demo"])
@pytest.mark.parametrize(("name", "complaint"), [("micropython", "'.[sim]'"), ("java", "or cpython")])
def test_an_interpreter_that_is_not_there_is_named(lwmeter, monkeypatch, tmp_path, command, name, complaint):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(micropython, "available", lambda: False)
    outcome = lwmeter(command, "--interpreter", name, "--flash" if command == "sim" else "--out", "new")
    assert outcome.status == 2
    assert complaint in outcome.err
    assert not list(tmp_path.iterdir())


def test_on_any_laptop_a_job_keyed_in_finds_a_machine_of_its_size_and_the_commands_reach_it(
    lwmeter, tmp_path
):
    keys = script(tmp_path, SURVEY.replace("walk", "enter 0.8\nwalk\nshot result"))
    options = ("--script", keys, "--stay", "--shots", tmp_path, "--flash", tmp_path / "flash")
    with serving(*options, command=WITHOUT_POSIX, env=legacy_code_page()) as port:
        assert lwmeter("sync", "--port", port, "--to", tmp_path / "archive").status == 0
        assert lwmeter("settings", "--port", port, "language=zh").status == 0
        assert lwmeter("push", "--port", port, JOBS / "iso3746.toml").status == 0
        second = lwmeter("sim", "--flash", tmp_path / "flash", "--script", keys)
    assert (second.status, "another virtual meter" in second.err) == (2, True)
    assert '"zh"' in (tmp_path / "flash/data/settings.json").read_text("utf-8")
    assert len(list((tmp_path / "flash/data/jobs").iterdir())) == 1
    (session,) = (tmp_path / "archive").glob("*.lws")
    test = load(session)
    assert test.job.get("source.length") == 0.8
    assert abs(test.result().LWA - 92) < 2
    assert (tmp_path / "result.png").read_bytes().startswith(b"\x89PNG")


def test_the_xl2_recordings_come_out_as_a_session_and_a_report(lwmeter, tmp_path, monkeypatch, recordings):
    hurry(monkeypatch, sim)
    files = ("--wav", recordings / "xl2-tone.wav", "--background", recordings / "xl2-pink-quiet.wav")
    keys, flash = script(tmp_path, FREE_FIELD), tmp_path / "flash"
    assert lwmeter("sim", "--script", keys, "--flash", flash, *files, "--full-scale", 128.1).status == 0
    with VirtualMeter(flash) as meter:
        (copy,) = link.sync(meter.port, tmp_path).sessions
    readings = load(copy.path).session.readings
    source, background = readings.series("source").values(), readings.series("background")[1]
    assert [reading.level("A") for reading in source] == pytest.approx([94.0] * 9, abs=0.2)
    assert background.level("A") == pytest.approx(36.4, abs=0.2)
    assert background.high[0] / 100 == pytest.approx(36.5, abs=0.2)
    octaves = [background.level(band) for band in background.channels[3:]]
    assert octaves == pytest.approx([29.4, 29.2, 29.3, 29.1, 29.2, 29.3, 29.3, 29.6], abs=0.3)

    # The box at 1 m round a cube of 1 m has 33 m².
    result = json.loads(lwmeter("compute", copy.path, "--json").out)
    assert result["verdict"] == "valid"
    assert result["LWA"] == pytest.approx(94 + 10 * np.log10(33), abs=0.2)
    assert lwmeter("report", copy.path, "-o", tmp_path / "report.html").status == 0
    assert f"{result['LWA']:.1f}" in (tmp_path / "report.html").read_text("utf-8")


def test_several_recordings_go_round_the_positions_and_the_flash_is_kept(lwmeter, tmp_path, monkeypatch):
    hurry(monkeypatch, sim)
    files = []
    for level, rate in ((80, 44_100), (77, 96_000)):
        files += ["--wav", tmp_path / f"{level}.wav"]
        samples = np.sqrt(2) * 10 ** ((level - 100) / 20) * np.sin(2 * np.pi * 1000 * np.arange(rate) / rate)
        soundfile.write(files[-1], samples, rate, "PCM_24")
    keys, flash = script(tmp_path, SURVEY), tmp_path / "flash"
    outcome = lwmeter("sim", "--script", keys, "--flash", flash, *files, "--full-scale", 100)
    assert outcome.status == 0, outcome.err
    assert "shows result" in outcome.out

    with VirtualMeter(flash) as meter:
        meter.run("wait home")
        (copy,) = link.sync(meter.port, tmp_path).sessions
    source = load(copy.path).session.readings.series("source")
    assert [source[number].level("A") for number in (1, 2, 3, 4)] == pytest.approx([80, 77, 80, 77], abs=0.1)


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        ("wait home\nchoose tea", (), "test.keys, line 2, 'choose tea': tea is not on offer"),
        ("shot ../outside", (), "a picture's name"),
        ("sleep nan", (), "seconds"),
        ("ok", ("--wav", "missing.wav"), "give both --wav and --full-scale"),
        ("ok", ("--wav", "missing.wav", "--full-scale", 120), "missing.wav: cannot be read"),
        ("ok", ("--wav", "missing.wav", "--full-scale", -26), "from 0 to 200 dB"),
        ("ok", ("--flash", "."), "holds other files"),
        ("ok", ("--flash", "test.keys"), "cannot be the meter's flash"),
        ("ok", ("--speed", "nan"), "--speed"),
    ],
)
def test_bad_input_is_named(lwmeter, tmp_path, monkeypatch, text, options, complaint):
    monkeypatch.chdir(tmp_path)
    outcome = lwmeter("sim", "--script", script(tmp_path, text), *options)
    assert outcome.status == 2
    assert complaint in outcome.err


@pytest.mark.parametrize(("ending", "encoding", "lit"), [(b"q", "utf-8", "⣿"), (b"\x03", "cp1252", "''''")])
def test_in_a_terminal_the_keys_are_the_buttons(tmp_path, ending, encoding, lit):
    fcntl, termios = pytest.importorskip("fcntl"), pytest.importorskip("termios")

    def read_until(condition):
        shown, deadline = b"", time.monotonic() + PATIENCE
        while not condition(shown):
            assert time.monotonic() < deadline, shown[-2000:]
            if select.select([ours], [], [], 0.1)[0]:
                shown += os.read(ours, 65536)
        return shown

    def take_the_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a test run in the background has it ignored
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    ours, theirs = os.openpty()
    before = termios.tcgetattr(theirs)
    flash, keys = (
        tmp_path / "flash",
        script(tmp_path, "wait home\nchoose new\nchoose gb4980-survey\nwait question"),
    )
    with running(
        "--flash", flash, "--script", keys, "--stay",
        stdin=theirs, stdout=theirs, start_new_session=True, preexec_fn=take_the_terminal,
        env=os.environ | {"TERM": "xterm", "PYTHONIOENCODING": encoding},
    ) as process:  # fmt: skip
        read_until(lambda shown: b"quit" in shown and lit.encode() in shown)
        os.write(ours, b"\x1b[5~\x1b[A\x1b[A\x1b[B" + b"\r" * 15)  # ten up, two up, one down, OK
        read_until(lambda _: (flash / "data/last-job.json").exists())
        os.write(ours, ending)
        read_until(lambda _: process.poll() is not None)
    assert process.returncode == 0
    assert termios.tcgetattr(theirs) == before
    assert '"length":1.11' in (flash / "data/last-job.json").read_text("utf-8").replace(" ", "")
    os.close(ours)
    os.close(theirs)


def test_the_keys_of_a_windows_console_are_the_same(monkeypatch):
    """The codes are those that msvcrt.getwch gives for up, the number pad's down, PgUp, F1, Enter and Esc."""
    typed = list("\xe0H\x00P\xe0I\x00;\r\x1bq")
    monkeypatch.setitem(sys.modules, "termios", None)
    monkeypatch.setitem(
        sys.modules, "msvcrt", SimpleNamespace(kbhit=typed.__len__, getwch=lambda: typed.pop(0))
    )
    with keyboard.single_keys(0) as keys:
        assert keys() == ["\x1b[A", "\x1b[B", "\x1b[5~", "", "\r", "\x1b", "q"]
        assert keys() == []
