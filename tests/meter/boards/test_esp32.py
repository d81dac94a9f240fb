"""The ESP32 board, and all that it shares with the Pico, on a fake chip."""

import numpy as np
import pytest

COUNTER = np.arange(20 * 48_000) << 8
DRAIN = """
import struct
from meter.dsp.chain import BLOCK
capture = make_board().capture
expected = skipped = 0
def drain():
    global expected, skipped
    while block := capture.read():
        for at in (0, BLOCK // 2 - 1, BLOCK // 2, BLOCK - 1):
            number = (struct.unpack_from("<i", block, 4 * at)[0] >> 8) - at
            skipped += number - expected
            expected = number
        expected += BLOCK
def run(ms):
    for _ in range(ms):
        world.advance(1)
        drain()
"""


@pytest.mark.parametrize(("pieces", "cover"), [([110_592], 34), ([4_000_000], 66)], ids=["plain", "psram"])
def test_no_stall_loses_frames_unnoticed(esp32, pieces, cover):
    script = """
result = []
for stall in range(20, 130, 2):
    capture.start(0)
    expected, skipped = int(world.frames), 0
    run(20 + stall % 11)
    world.advance(stall)
    run(30)
    result.append((stall, skipped, capture.lost))
"""
    told, outcomes = esp32(
        f"world.pieces = {pieces}" + DRAIN + script + "result = capture.cover_ms, result", COUNTER
    )
    assert told == cover
    for stall, skipped, lost in outcomes:
        assert bool(skipped) == bool(lost) and abs(skipped - lost) <= 300, stall
        assert lost == 0 or stall > cover
    assert outcomes[-1][1] > 0


def test_buffers_lost_while_flash_holds_off_the_interrupt_are_noticed(esp32):
    script = """
capture.start(0)
run(30)
world.interrupts_off = True
world.advance(20)
world.interrupts_off = False
run(30)
result = skipped, capture.lost
"""
    skipped, lost = esp32(DRAIN + script, COUNTER)
    assert skipped >= 768
    assert lost == pytest.approx(skipped, abs=512)


def test_the_right_slot_can_be_read(esp32):
    script = "capture.start(1); run(50); result = expected, skipped"
    assert esp32(DRAIN + script, 0, COUNTER[:4800]) == [2048, 0]


@pytest.mark.parametrize("address", [0x3C, 0x3D])
@pytest.mark.parametrize("controller", ["ssd1306", "sh1106"])
def test_the_display_starts_blank_and_shows_the_frame(esp32, controller, address):
    script = f"""
        world.panel = Panel({controller!r}, {address})
        board = make_board(display={controller!r})
        blank = world.panel.visible() == bytes(1024)
        frame = bytearray(i * 7 % 251 for i in range(1024))
        for page in (7, 0, 1, 2, 3, 4, 6, 5):
            board.show_page(frame, page)
        result = blank, world.panel.visible() == frame, board.display_ok
    """
    assert esp32(script) == [True, True, True]


def test_a_display_that_came_loose_is_set_up_again(esp32):
    script = """
        board = make_board()
        frame = bytearray(i % 251 for i in range(1024))
        world.panel = None
        board.show_page(frame, 0)
        missed = not board.display_ok
        world.panel = Panel()
        world.advance(1500)
        board.show_page(frame, 3)
        result = missed, board.display_ok, world.panel.visible() == frame
    """
    assert esp32(script) == [True, True, True]


def test_buttons_buzzer_and_battery_follow_the_settings(esp32):
    script = """
        board = make_board(pins={"up": 4, "buzzer": 13, "battery": 35}, battery_divider=3)
        quiet = world.driven[13]
        board.beep(True)
        world.microvolts = 1_250_000
        held = []
        for world.low in ((), (4,), (19,), (23,), (18,), (4, 23)):
            held.append(board.buttons())
        result = held, quiet, world.driven[13], board.battery(), world.cpu_hz, board.uid
    """
    assert esp32(script) == [[0, 1, 2, 4, 0, 5], 0, 1, 3.75, 240_000_000, "240ac4010203"]


def test_the_optional_parts_may_be_missing(esp32):
    script = (
        "board = make_board(pins={'buzzer': None}); board.beep(True); result = board.battery(), world.driven"
    )
    assert esp32(script) == [None, {}]


def test_the_date_is_unknown_until_it_is_set(esp32):
    script = "board = make_board(); was = board.now(); board.set_clock(2027, 3, 4, 5, 6, 7)"
    script += "; result = was, board.now()"
    assert esp32(script) == [None, "2027-03-04T05:06:07"]


def test_the_hang_guard(esp32):
    script = """
        board = make_board()
        result = [board.hung]
        board.guard(True)
        release = lambda: board.guard(False)
        for action, ms in ((board.feed, 7000), (board.feed, 7000), (int, 2000), (release, 3.6e6)):
            action()
            world.advance(ms)
            result.append(world.bitten)
        board.guard(True)
        world.reset_cause = 3
        result.append(make_board().hung)
    """
    assert esp32(script) == [False, False, False, True, False, True]


def test_a_bookmark_lasts_for_one_start(esp32):
    script = """
        board = make_board()
        board.guard(True)
        result = [make_board().bookmark]
        board.set_bookmark(4007)
        result += [make_board().bookmark, make_board().bookmark]
    """
    assert esp32(script) == [0, 4007, 0]


def test_a_power_on_that_an_early_chip_calls_a_watchdog_reset_is_no_hang(esp32):
    assert esp32("world.reset_cause = 3; result = make_board().hung") is False


@pytest.mark.parametrize(
    ("low", "share"), [("{21}", 0), ("{22}", 0), ("set()", 0.06)], ids=["sda", "scl", "logic"]
)
def test_a_stuck_bus_neither_trips_the_hang_guard_nor_holds_the_meter_up(esp32, low, share):
    script = f"""
        board = make_board()
        board.guard(True)
        frame = bytearray(i % 251 for i in range(1024))
        world.bus_stuck, world.low = True, {low}
        began, bitten = world.us, False
        for _ in range(300):
            board.feed()
            for page in range(8):
                board.show_page(frame, page)
            bitten |= world.bitten
            world.advance(500)
        held_up, noticed = 1 - 150e6 / (world.us - began), not board.display_ok
        world.bus_stuck, world.low = False, set()
        world.advance(150_000)
        board.show_page(frame, 0)
        result = bitten, held_up, noticed, world.panel.visible() == frame
    """
    bitten, held_up, noticed, recovered = esp32(script)
    assert not bitten and held_up <= share + 1e-9 and noticed and recovered


def test_the_capture_keeps_its_buffers_while_the_heap_takes_all_the_rest(esp32):
    script = """
capture.start(0)
run(30)
capture.stop()
for _ in range(5):
    world.grow_heap()
world.advance(3000)
capture.start(1)
capture.start(0)
expected, skipped = int(world.frames), 0
run(50)
result = max(world.pieces), skipped, capture.lost
"""
    assert esp32(DRAIN + script, COUNTER) == [0, 0, 0]


def test_the_heap_is_what_it_can_really_grow_to(esp32):
    script = """
        told = make_board().heap
        while max(world.pieces) > 4096:
            world.grow_heap()
        result = told, world.heap
    """
    told, grown = esp32(script)
    assert grown - 6000 < told < grown
