"""The virtual board and the bench round it, under small programs that stand in for the firmware."""

import textwrap
import time
from datetime import datetime

import numpy as np
import pytest
from mpremote.transport_serial import SerialTransport

from lwmeter.link import wire  # noqa: F401 - it teaches pyserial the port of a meter on CPython
from lwmeter.virtual import ScriptError, VirtualMeter, display, sound

pytestmark = pytest.mark.usefixtures("interpreter")

BOARD = "from meter import boards\nboard = boards.create({})\n"
IDLE = "\nwhile True:\n    board.idle()\n"
COUNTER = """
value, held = 0, 0
board.showing("number", {"value": value})
while not held & boards.OK:
    board.idle()
    pressed, held = board.buttons() & ~held, board.buttons()
    if pressed:
        value += (pressed == boards.UP) * 0.5 - (pressed == boards.DOWN) * 0.5
        board.showing("number", {"value": value})
board.showing("done", {"value": value})
"""


def running(tmp_path, program, **options):
    return VirtualMeter(tmp_path / "flash", prelude=BOARD + textwrap.dedent(program) + IDLE, **options)


def test_a_script_steps_to_a_number(tmp_path):
    with running(tmp_path, COUNTER) as meter:
        meter.run("wait number  # a comment\nup 4\n\nenter -1\nwait done value=-1.0")
        values = [facts["value"] for screen, facts in meter.panel.history if screen == "number"]
    assert values == [0, 0.5, 1, 1.5, 2, 1.5, 1, 0.5, 0, -0.5, -1, -1]


def test_a_faulty_script_names_its_line(tmp_path):
    complaints = {
        "jump": "the verbs are",
        "up many": "many",
        "sleep": "seconds",
        "hold left 1": "the buttons are",
        "enter 0.7": "do not reach 0.7",
        "choose level": "not on offer",
        "wait home": "in vain",
    }
    with running(tmp_path, COUNTER) as meter:
        for line, complaint in complaints.items():
            with pytest.raises(ScriptError, match=f"line 2.*{complaint}"):
                meter.run(f"wait number\n{line}")


def test_only_pages_that_were_sent_reach_the_display(tmp_path):
    program = """
        import framebuf
        frame = bytearray(1024)
        canvas = framebuf.FrameBuffer(frame, 128, 64, framebuf.MONO_VLSB)
        canvas.pixel(100, 11, 1)
        canvas.pixel(5, 60, 1)
        board.show_page(frame, 1)
        board.showing("dots", {})
    """
    with running(tmp_path, program) as meter:
        meter.run("wait dots\nshot dots")
    frame = meter.panel.shots["dots"]
    assert np.argwhere(display.pixels(frame)).tolist() == [[11, 100]]
    assert display.text(frame)[5][100] == "▄"
    assert display.small_text(frame)[2][50] == "\N{BRAILLE PATTERN DOTS-7}"
    assert display.png(frame).startswith(b"\x89PNG")


def test_capture_delivers_every_word_in_time_and_counts_what_a_late_reader_loses(tmp_path):
    program = """
        import struct
        from meter.dsp.chain import BLOCK
        def read():
            while (block := board.capture.read()) is None:
                board.idle()
            return struct.unpack_from("<i", block)[0] // BLOCK
        board.capture.start(boards.LEFT)
        firsts = [read() for _ in range(48000 // BLOCK * 2)]
        milliseconds = board.ticks_ms()
        for _ in range(100):
            board.show_page(bytearray(1024), 0)
        skipped = (read() - firsts[-1] - 1) * BLOCK
        board.showing("read", dict(firsts=firsts, ms=milliseconds, skipped=skipped, lost=board.capture.lost))
    """
    with running(tmp_path, program) as meter:
        meter.play(iter([np.arange(3 * sound.RATE, dtype=np.int32)]))
        meter.run("wait read")
    facts = meter.panel.facts
    assert facts["firsts"] == list(range(len(facts["firsts"])))
    assert facts["ms"] == pytest.approx(2000, abs=22)
    assert facts["lost"] == facts["skipped"] == pytest.approx((0.300 - 0.075) * 48000, abs=600)


def test_the_date_survives_a_soft_reset_but_not_a_power_cut(tmp_path):
    program = """
        board.showing("date", {"now": board.now()})
        while not board.buttons():
            board.idle()
        while board.buttons():
            board.idle()
        raise SystemExit
    """
    with running(tmp_path, program, clock=datetime(2026, 3, 1, 23, 59, 30)) as meter:
        meter.run("wait date now=2026-03-01T23:59:30\nsleep 60\nok\nwait date now=2026-03-02T00:00:30")
        meter.reset()
        meter.run("wait date")
        assert meter.panel.facts == {"now": None}


@pytest.mark.parametrize("hang", ["board.idle()", "pass"])
def test_the_guard_resets_a_hung_firmware(tmp_path, hang):
    program = f"""
        import meter.boards.virtual
        meter.boards.virtual.HANG_MS = 500
        board.showing("start", {{"hung": board.hung}})
        if not board.hung:
            board.guard(True)
            while True:
                {hang}
    """
    with running(tmp_path, program) as meter:
        meter.run("wait start hung=True")
    assert [facts["hung"] for _, facts in meter.panel.history] == [False, True]


@pytest.mark.parametrize("speed", [1, 5])
def test_a_running_clock_keeps_to_its_speed_or_under(tmp_path, speed):
    with running(tmp_path, "board.showing('up', {})", realtime=True) as meter:
        meter.run("wait up")
        meter.set_speed(speed)
        start, end = time.monotonic(), meter.panel.seconds + speed
        while meter.panel.seconds < end:
            time.sleep(0.02)
        assert time.monotonic() - start > 0.6


def test_a_file_is_renamed_over_another(tmp_path):
    program = """
        import os
        os.mkdir("/data")
        for name in ("old", "new"):
            with open("/data/" + name, "w") as file:
                file.write(name)
        os.rename("/data/new", "/data/old")
        board.showing("renamed", {})
    """
    with running(tmp_path, program) as meter:
        meter.run("wait renamed")
    assert {path.name: path.read_text() for path in meter.data.iterdir()} == {"old": "new"}


def test_mpremote_finds_a_board_whose_root_is_the_flash_folder(tmp_path):
    (tmp_path / "outside").touch()
    with VirtualMeter(tmp_path / "flash", prelude="raise ImportError('no firmware')") as meter:
        transport = SerialTransport(meter.port, timeout=30)
        transport.enter_raw_repl(soft_reset=True)
        content = bytes(range(256)) * 8
        transport.fs_writefile("/bytes", content)
        assert transport.fs_readfile("bytes") == content
        assert not transport.fs_exists(str(tmp_path / "outside"))
        transport.close()
    assert (tmp_path / "flash/bytes").read_bytes() == content


def test_a_power_cut_lets_the_firmware_write_nothing_more(tmp_path):
    program = """
        board.showing("up", {})
        try:
            while True:
                board.idle()
        finally:
            open("/last-words", "w").close()
    """
    with running(tmp_path, program) as meter:
        meter.run("wait up")
        meter.reset()
        meter.run("wait up")
    assert list(meter.flash.iterdir()) == []


def test_a_slow_laptop_is_no_load_on_the_board(tmp_path):
    program = """
        import time
        start = board.ticks_us()
        time.sleep_ms(20)
        board.showing("timed", {"us": time.ticks_diff(board.ticks_us(), start)})
    """
    with running(tmp_path, program) as meter:
        meter.run("wait timed")
    assert meter.panel.facts == {"us": 0}
