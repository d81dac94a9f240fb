"""Each processor's machine code leaves the very words in memory that the integer model does."""

import json
import subprocess

import pytest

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
