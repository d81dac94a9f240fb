"""The Picos that no emulator runs: the board's module on a model of each chip's registers."""

import os
import re
from pathlib import Path

import pytest

# By the Pico SDK's names.
SHARED = {
    "REG_ALIAS_CLR_BITS": 0x3000,
    "WATCHDOG_CTRL_OFFSET": 0,
    "WATCHDOG_CTRL_ENABLE_BITS": 0x4000_0000,
    "WATCHDOG_SCRATCH0_OFFSET": 0x0C,
    "WATCHDOG_SCRATCH4_OFFSET": 0x1C,
    "WATCHDOG_NON_REBOOT_MAGIC": 0x6AB7_3121,
    "DREQ_PIO0_RX0": 4,
    "DMA_CH0_AL2_WRITE_ADDR_TRIG_OFFSET": 0x2C,
    "SRAM_BASE": 0x2000_0000,
    "PICO_VSYS_PIN": 29,
    "CYW43_DEFAULT_PIN_WL_CS": 25,
}
CHIPS = {
    "RP2040": SHARED | {"WATCHDOG_BASE": 0x4005_8000, "COUNT_BITS": 0xFFFF_FFFF},
    "RP2350": SHARED | {"WATCHDOG_BASE": 0x400D_8000, "COUNT_BITS": 0x0FFF_FFFF},
}
BOARDS = [
    "Raspberry Pi Pico with RP2040",
    "Raspberry Pi Pico W with RP2040",
    "Raspberry Pi Pico2 with RP2350",
    "Raspberry Pi Pico 2 W with RP2350",
]
START = """
import sys, fake_rp2
fake_rp2.plug_in({name!r}, {chip!r})
from meter import boards
switch_on = boards.create
"""


@pytest.fixture(params=BOARDS)
def name(request):
    return request.param


@pytest.fixture
def pico(esp32, name):
    return lambda script: esp32(START.format(name=name, chip=CHIPS[name[-6:]]) + script)


@pytest.mark.parametrize(("chip", "board"), [("RP2040", "pico_w"), ("RP2350", "pico2_w")])
def test_the_models_registers_are_those_of_the_sdk(chip, board):
    if not os.environ.get("PICO_SDK_PATH"):
        pytest.skip("PICO_SDK_PATH does not name the Pico SDK")
    source = Path(os.environ["PICO_SDK_PATH"], "src")
    registers = source / chip.lower() / "hardware_regs/include/hardware/regs"
    files = [registers / f"{each}.h" for each in ("addressmap", "watchdog", "dreq", "dma")]
    files += [source / "rp2_common/hardware_watchdog/watchdog.c", source / f"boards/include/boards/{board}.h"]
    defined = {}
    for each, text in re.findall(r"#define (\w+) +(.+)", "".join(file.read_text("utf-8") for file in files)):
        if numbers := [int(number, 0) for number in re.findall(r"\b(0x[0-9a-f]+|[1-9]\d*|0)u?\b", text)]:
            defined[each] = numbers[0] << numbers[-1] * ("<<" in text)
    defined["COUNT_BITS"] = defined.get("DMA_CH0_TRANS_COUNT_COUNT_BITS", defined["DMA_CH0_TRANS_COUNT_BITS"])
    assert {each: defined[each] for each in CHIPS[chip]} == CHIPS[chip]


def test_it_knows_itself_and_keeps_its_usual_clock(pico, name):
    expected = ["pico2", 150_000_000] if "RP2350" in name else ["pico", 125_000_000]
    assert pico("result = switch_on({}).name, world.cpu_hz") == expected


def test_a_bookmark_lasts_for_one_start_and_is_not_what_the_boot_rom_left(pico):
    script = """
sys.modules["machine"].mem32.scratch0 = 2
board = switch_on({})
board.set_bookmark(4007)
result = board.bookmark, switch_on({}).bookmark, switch_on({}).bookmark
"""
    assert pico(script) == [0, 4007, 0]


def test_frames_are_counted_where_the_count_wraps(pico):
    script = """
capture = switch_on({}).capture
capture.start(0)
taken = 0
for ms in (50, 300_000, 50, 300_000, 300_000, 50):
    world.advance(ms)
    while capture.read():
        taken += 512
result = taken + capture.lost
"""
    assert 0 <= 900_150 * 48 - pico(script) < 512


def test_only_a_hang_counts_as_one(pico):
    script = """
board = switch_on({})
board.guard(True)
board.guard(False)
world.advance(9000)
result = [world.bitten]
board.guard(True)
world.reset_cause = 3
result += [switch_on({}).hung, switch_on({}).hung]
"""
    assert pico(script) == [False, True, False]


def test_the_boards_own_divider_shows_its_supply(pico, name):
    script = """
world.microvolts = 1_300_000
board = switch_on({"pins": {"battery": 29}, "battery_divider": 3})
result = board.battery(), world.driven.get(25)
"""
    volts, gpio_25 = pico(script)
    assert volts == pytest.approx(3.9, abs=0.01)
    assert bool(gpio_25) == (" W " in name)  # without a radio it is the LED
