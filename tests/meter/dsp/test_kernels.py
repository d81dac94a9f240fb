"""Each processor's machine code leaves the very words in memory that the integer model does."""

import contextlib
import json
import struct
import subprocess

import pytest
from unicorn import UcError

from lwmeter.shipped import micropython
from tests.meter.dsp.signals import CHAINS, expected, medley, trace
from tools.dsp import esp32
from tools.dsp.rp2040 import Rp2040

ON_MICROPYTHON = """
import json, micropython, sys
from meter.dsp.chain import BLOCK, Chain
chain = Chain(sys.argv[1], sys.argv[2])
block = bytearray(4 * BLOCK)
while sys.stdin.buffer.readinto(block):
    micropython.heap_lock()
    chain.process(block)
    micropython.heap_unlock()
    print(json.dumps(list(chain.memory)))
"""


@pytest.mark.parametrize("filters", ["thumb", "viper"])
@pytest.mark.parametrize("chain", CHAINS, ids="-".join)
def test_the_rp2040s_code(chain, filters):
    with Rp2040(filters) as processor:
        assert trace(*chain, processor.kernels) == expected(*chain)


@pytest.mark.parametrize("chain", CHAINS, ids="-".join)
def test_the_same_code_on_the_pico_2s_processor(chain):
    with Rp2040(m33=True) as processor:
        assert trace(*chain, processor.kernels) == expected(*chain)


@pytest.mark.parametrize("m33", [False, True])
def test_the_two_processors_are_really_different(m33):
    processor = Rp2040(m33=m33)
    division = processor.place(bytes.fromhex("b0fbf1f07047"))  # udiv, which only the Cortex-M33 has; bx lr
    processor._cpu.mem_write(processor.CODE, bytes(processor.image))
    with contextlib.nullcontext() if m33 else pytest.raises(UcError):
        processor.execute(struct.pack("<7I", division | 1, *[0] * 6), viper=False)


@pytest.mark.skipif(not esp32.available(), reason=esp32.MISSING)
@pytest.mark.parametrize("chain", CHAINS, ids="-".join)
def test_the_esp32s_code(chain):
    with esp32.Esp32() as processor:
        assert trace(*chain, processor.kernels) == expected(*chain)


@pytest.mark.parametrize("chain", CHAINS, ids="-".join)
def test_the_virtual_meters_code_with_the_heap_locked(needs_micropython, tmp_path, chain):
    script = tmp_path / "chain.py"
    script.write_text(ON_MICROPYTHON)
    run = subprocess.run(
        micropython.command(str(script), *chain),
        env=micropython.environment(),
        input=b"".join(medley()),
        capture_output=True,
    )
    assert run.returncode == 0, run.stdout[-500:] + run.stderr
    assert [json.loads(line) for line in run.stdout.splitlines()] == expected(*chain)
