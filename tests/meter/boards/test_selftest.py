import pytest

from tests.meter.boards.sounds import tone

SELFTEST = """
from meter import selftest
from meter.dsp.chain import Chain
from meter.dsp.sizes import BLOCK
process = Chain.process
def slow_process(chain, block):
    process(chain, block)
    world.advance({load} * BLOCK / 48)
Chain.process = slow_process
{fault}
board = make_board()
board.root = "."
board.guard(True)
results = selftest.run(board, {{"microphone": "none", "language": "en"}})
result = results, world.bitten
"""
TONE = tone(1000, 60)


@pytest.fixture
def selftest(esp32):
    def run(fault="", load=0.5, left=TONE, right=0):
        results, bitten = esp32(SELFTEST.format(fault=fault, load=load), left, right)
        assert not bitten
        return results

    return run


def test_a_sound_meter(selftest):
    results = selftest()
    assert results["problems"] == []
    assert (results["microphone"], results["display"], results["lost"]) == ("ok", True, 0)
    assert results["level"] == pytest.approx(60, abs=0.1)
    assert results["rate"] == pytest.approx(48_000, abs=25)
    assert results["filter_load"] == pytest.approx(0.5, abs=0.02)
    # Each second also has a collection of 7 ms or so, and four pages of the display at 3.6 ms.
    assert results["load"] == pytest.approx(0.52, abs=0.01)
    assert 5 <= results["stall_ms"] <= 15 and results["buffer_ms"] == 34
    assert results["buttons"] == {"up": "untested", "ok": "untested", "down": "untested"}
    assert results["free_flash"] > 0


@pytest.mark.parametrize(
    ("case", "problems"),
    [
        ({"left": 0}, ["no-signal"]),
        ({"left": 0, "right": TONE}, ["wrong-slot"]),
        ({"left": tone(1000, 130)}, ["overload"]),
        ({"fault": "world.panel = None"}, ["display"]),
        ({"fault": "world.low.add(19)"}, ["button-stuck"]),
        ({"fault": "world.rate = 48_816"}, ["clock"]),
        # A heap in slow PSRAM. While it is still empty, a collection would be quick enough.
        ({"fault": "world.pieces, world.collecting_us_per_kb = [4_000_000], 800"}, ["stall", "lost"]),
        ({"load": 0.9}, ["load"]),
        ({"load": 1.5}, ["load", "lost"]),
    ],
    ids=lambda value: "+".join(value) if isinstance(value, list) else "",
)
def test_each_fault_is_named_alone(selftest, case, problems):
    assert selftest(**case)["problems"] == problems


def test_a_button_counts_once_it_was_both_down_and_up(selftest):
    pressing = """
advance = world.advance
def pressing(ms):
    advance(ms)
    world.low = {18, 23} if 1e6 < world.us < 1.1e6 else {23}
world.advance = pressing
"""
    assert selftest(pressing)["buttons"] == {"up": "pressed", "ok": "untested", "down": "stuck"}


@pytest.mark.parametrize(("pieces", "jobs"), [([4_000_000], ["octave", "third"]), ([50_000], [])])
def test_it_tells_which_jobs_the_heap_allows(selftest, pieces, jobs):
    assert selftest(f"world.pieces = {pieces}")["jobs"] == jobs
