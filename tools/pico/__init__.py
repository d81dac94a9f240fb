"""The whole firmware on an emulated Pico, for tools/bench_meter.py and the tests in tests/meter/pico."""

import tools.dsp  # noqa: F401 - it makes the firmware importable
