"""The Pico's board module alone, on the emulated chip."""

import ast
import itertools
import random

import pytest

from tools.pico.chip import PINS
from tools.pico.parts import FifoMicrophone, WireMicrophone

CREATE = """
import gc, struct, time
import lwbundle
lwbundle.mount()
from meter.boards import create
BLOCK = 512
board = create({})
capture = board.capture
"""


@pytest.fixture
def pico(pico_with, compiled):
    pico = pico_with({path: content for path, content in compiled.items() if path != "/main.py"})
    pico.execute(CREATE)
    return pico


def value(pico, code):
    return ast.literal_eval(pico.execute(code))


@pytest.mark.parametrize("wired", [0, 1])
def test_the_pio_program_speaks_i2s(pico, wired):
    sent = [random.Random(index).getrandbits(32) for index in range(2000)]
    microphone = WireMicrophone(pico.mcu, PINS, wired, itertools.cycle(sent))
    # It spins, since rp2040py's PIO falls behind while the processor sleeps.
    pico.stepwise = True
    first_block = """
capture.start({})
while not (block := capture.read()):
    pass
capture.stop()
print(struct.unpack("<%dI" % BLOCK, block))
"""
    heard = list(value(pico, first_block.format(wired)))[1:]  # the first word began before the clock did
    assert heard == sent[sent.index(heard[0]) :][: len(heard)]
    assert microphone.clocks_per_slot == {32}
    assert set(value(pico, first_block.format(1 - wired))[1:]) == {0}


def test_lost_frames_are_counted_exactly_also_where_the_count_wraps(pico):
    microphone = FifoMicrophone(pico.mcu)
    microphone.words = itertools.count()
    script = """
taken = 0
while capture.read():
    pass
result = [capture.lost]
for stall in (10, 63, 90, 300, 10, 300, 63):
    time.sleep_ms(stall)
    while block := capture.read():
        first, last = (struct.unpack_from("<I", block, at)[0] for at in (0, 4 * BLOCK - 4))
        if taken:
            assert (first, last) == (origin + taken + capture.lost, first + BLOCK - 1), (first, last, taken)
        else:  # the PIO may have pushed a word or two before the stand-in took over
            origin = last + 1 - BLOCK - capture.lost
        taken += BLOCK
    result.append(capture.lost)
print(result)
"""
    # Go on from a third of a second before the count of blocks wraps.
    pico.execute("capture.start(0)")
    counter = next(
        channel for channel in pico.mcu.dma.channels if channel._data_size == 1 and channel._ring_mask
    )
    counter._read_addr += 0x8000 - 32
    lost = value(pico, script)
    assert counter._read_addr & 0x7FFF < 100
    assert [after > before for before, after in itertools.pairwise(lost)] == [0, 0, 1, 1, 0, 1, 0]


def test_the_blocks_are_let_go_and_had_again_from_a_heap_in_pieces(pico):
    FifoMicrophone(pico.mcu).words = itertools.count()
    script = """
def used():
    gc.collect()
    return gc.mem_alloc()
pieces = [None] * 120
try:
    for at in range(len(pieces)):
        pieces[at] = bytearray(2300)
except MemoryError:
    pass
for at in range(0, len(pieces), 2):
    pieces[at] = None
before = used()
capture.start(0)
held, firsts = used() - before, []
while len(firsts) < 20:
    if block := capture.read():
        firsts.append(struct.unpack_from("<I", block, 4 * BLOCK - 4)[0])
block = None
capture.release()
print((held, used() - before, {after - first for first, after in zip(firsts, firsts[1:])}))
"""
    held, kept, steps = value(pico, script)
    assert 16_384 < held < 17_500 and steps == {512}
    assert kept < 4000  # a stale word on the stack may hold one block


def test_display_buttons_buzzer_and_clock(pico):
    pico.hold("down", True)
    script = """
frame = bytearray(i % 251 for i in range(1024))
for page in range(8):
    board.show_page(frame, page)
board.beep(True)
unset = board.now()
board.set_clock(2027, 3, 4, 5, 6, 7)
print((board.name, board.buttons(), unset, board.now()))
"""
    assert value(pico, script) == ("pico", 4, None, "2027-03-04T05:06:07")
    assert pico.panel.visible() == bytes(i % 251 for i in range(1024))
    assert pico.mcu.gpio[PINS["buzzer"]].value.name == "HIGH"


def test_only_a_hang_counts_as_one(pico):
    pico.execute("board.guard(True); board.guard(False)")
    pico.run(9)
    assert pico.resets == 0

    pico.execute("board.guard(True)")
    pico.run(9)
    assert pico.resets == 1
    assert value(pico, CREATE + "print((board.hung, create({}).hung))") == (True, False)

    pico.send(b"board.guard(True); board.restart()\x04")
    pico.run_until(lambda: pico.resets == 2, 1)
    assert value(pico, CREATE + "print(board.hung)") is False
