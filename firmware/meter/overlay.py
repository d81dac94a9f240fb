"""Code takes as much heap as its .mpy takes flash, so all of the firmware at once would not fit a board."""

import gc
import sys

# An ESP32 never gets back the memory of native code, so there a module that has any is loaded only once.
_KEPT = () if sys.platform == "rp2" else (
    "meter.dsp", "meter.dsp.thumb", "meter.dsp.viper", "meter.dsp.detectors", "meter.dsp.marks",
    "meter.dsp.envelope", "meter.input_check",
)  # fmt: skip


class Overlay:
    """Modules that are first imported inside `with Overlay():` are let go at its end."""

    def __enter__(self) -> None:
        gc.collect()  # so that what is imported lies together, and leaves one gap
        self._before = tuple(sys.modules)

    def __exit__(self, *_: object) -> None:
        for name in tuple(sys.modules):
            if name not in self._before and name not in _KEPT:
                del sys.modules[name]
                package, _dot, module = name.rpartition(".")
                if hasattr(sys.modules.get(package), module):
                    delattr(sys.modules[package], module)
