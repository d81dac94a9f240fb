"""The firmware on the emulated Pico, cycle by cycle. `pytest -s` prints the figures."""

import ast
import json

import pytest

from lwmeter.virtual import sound
from tools import bench
from tools.dsp.rp2040 import Rp2040
from tools.pico.handheld import PicoMeter

TIME_A_BLOCK = """
import gc, micropython, time
import lwbundle
lwbundle.mount()
from meter.dsp.chain import Chain
BLOCK = 512
import machine
machine.freq(125_000_000)
class Empty:
    @staticmethod
    @micropython.viper
    def unpack(record: int, target: int, block: ptr32, memory: ptr32) -> int:
        return 0
for name in ("fir", "weigh", "halve", "band", "tally", "smooth"):
    exec("@micropython.viper\\ndef kernel(first: int, count: int, memory: ptr32) -> int:\\n return 0")
    setattr(Empty, name, kernel)
def cycles(kernels):
    chain, block = Chain({bands!r}, "inmp441", kernels), bytes(range(256)) * 8
    gc.collect()
    start = time.ticks_us()
    for _ in range(10):
        micropython.heap_lock()
        chain.process(block)
        micropython.heap_unlock()
    return time.ticks_diff(time.ticks_us(), start) * 125 / 10 / BLOCK
print((cycles(None), cycles((Empty, Empty))))
"""


@pytest.mark.parametrize("bands", bench.BANDS)
def test_no_frame_is_lost_while_the_display_updates_and_the_collector_runs(pico_with, compiled, bands):
    settings = {"language": "zh", "bands": bands}
    pico = pico_with(compiled | {"/data/settings.json": json.dumps(settings).encode()})
    meter = PicoMeter(pico)
    meter.play(sound.tone(94))
    meter.run("wait home\nchoose level\nsleep 2.2\nshot level")
    collections = meter.heap.collections
    meter.run("down\nsleep 1.2\nshot spectrum\ndown\nsleep 1.2\nshot figures")

    assert meter.lost == 0
    assert meter.panel.facts["LAeq"] == pytest.approx(94, abs=0.05)
    assert len(set(meter.panel.shots.values())) == 3 and meter.heap.collections > collections


@pytest.mark.parametrize("bands", bench.BANDS)
def test_the_benchmark_counts_what_the_whole_chip_takes(pico_with, compiled, bands):
    """Two emulators that share no code: Unicorn with a table of timings, and the whole chip."""
    pico = pico_with({path: content for path, content in compiled.items() if path != "/main.py"})
    whole, interpreter = ast.literal_eval(pico.execute(TIME_A_BLOCK.format(bands=bands)))
    counted = bench.profile(Rp2040(counting=True), bands)
    print(f"{bands}: {whole:.0f} cycles a sample, {interpreter:.0f} in the interpreter; counted {counted}")
    assert whole == pytest.approx(counted["total"], rel=0.05)
    assert interpreter <= counted["interpreter"]
