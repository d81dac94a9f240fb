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
from meter import boards
BLOCK = 512
board = boards.create({})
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


def test_lost_frames_are_counted_exactly_also_across_the_channels_turns(pico):
    microphone = FifoMicrophone(pico.mcu)
    microphone.words = itertools.count()
    script = """
taken = 0
while capture.read():
    pass
result = [capture.lost]
for stall in (10, 64, 90, 300, 10, 300, 64):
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
    # Go on from a third of a second before the first channel's turn ends.
    pico.execute("capture.start(0)")
    channel = next(channel for channel in pico.mcu.dma.channels if channel.active)
    channel._trans_count = channel._trans_count % 4096 + 4 * 4096
    lost = value(pico, script)
    assert not channel.active
    assert [after > before for before, after in itertools.pairwise(lost)] == [0, 0, 1, 1, 0, 1, 0]


def test_the_ring_wastes_no_heap(pico):
    script = """
gc.collect()
before = gc.mem_alloc()
other = type(capture)(16, 18)
gc.collect()
print(gc.mem_alloc() - before)
"""
    assert 16_384 < value(pico, script) < 17_500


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
    assert value(pico, CREATE + "print((board.hung, boards.create({}).hung))") == (True, False)

    pico.send(b"board.guard(True); board.restart()\x04")
    pico.run_until(lambda: pico.resets == 2, 1)
    assert value(pico, CREATE + "print(board.hung)") is False
