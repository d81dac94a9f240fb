"""Code takes as much heap as its .mpy takes flash, and the filters and the judge do not fit a board together.

So whatever is not resident is unloaded in two places: as the filters come and go (`meter.context`), and as
the judge does (`meter.flows.judge`). A flow imports any other part inside the function that calls it.
"""

import gc
import sys

# These stay once they are loaded: the home menu, a job's dialogue, and the classes of what a walk holds.
RESIDENT = tuple(sys.modules) + (
    "meter.modules", "meter.service", "meter.supervisor", "meter.app", "meter.context", "meter.keys",
    "meter.text", "meter.fonts", "meter.dsp.sizes", "meter.screens.display", "meter.screens.widgets",
    "meter.storage.files", "meter.storage.calibration", "meter.storage.shelf", "lwcore.heartbeat",
    "meter.boards.virtual",

    "meter.flows.job", "meter.flows.guide", "meter.flows.position", "meter.flows.judge",
    "meter.flows.flash_writes", "meter.screens.progress", "meter.screens.signals", "meter.storage.log",

    "lwcore.acoustics.bands", "lwcore.acoustics.levels", "lwcore.findings", "lwcore.shallow_copy",
    "lwcore.inputs.flags", "lwcore.inputs.job", "lwcore.inputs.readings", "lwcore.surfaces",
    "lwcore.plans.plan", "lwcore.formats.records", "lwcore.formats.session",
    "lwcore.formats.stored_series", "lwcore.formats.vlq", "lwcore.judging.tally", "lwcore.walk.state",
)  # fmt: skip
if sys.platform != "rp2":  # an ESP32 gets the memory of native code back only at a reset
    RESIDENT += (
        "meter.dsp.thumb", "meter.dsp.viper", "meter.dsp.detectors", "meter.dsp.marks", "meter.dsp.envelope",
        "meter.input_check",
    )  # fmt: skip


def unload() -> None:
    """A module that is running stays in the heap until it returns. Packages hold nothing, and stay."""
    for name in tuple(sys.modules):
        if name not in RESIDENT and not hasattr(sys.modules[name], "__path__"):
            del sys.modules[name]
            package, _dot, module = name.rpartition(".")
            if hasattr(sys.modules.get(package), module):
                delattr(sys.modules[package], module)
    gc.collect()
