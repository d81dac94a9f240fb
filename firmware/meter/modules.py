"""Code takes as much heap as its .mpy takes flash, and a board has no room for filters and standard together.

So whatever is not resident is unloaded before a job or a walk starts, as the filters come and go
(`meter.context`), and round each use of a standard (`Without`). A flow imports any other part inside the
function that calls it. Beside running filters there is little room, so two lists name what goes at once.
"""

import gc
import sys

# These are lists, since a constant tuple would hold each name as a string of its own.

# The classes of all that a walk holds.
OF_A_WALK = [
    "lwcore.acoustics.bands", "lwcore.acoustics.levels", "lwcore.findings", "lwcore.shallow_copy",
    "lwcore.inputs.flags", "lwcore.inputs.job", "lwcore.inputs.readings", "lwcore.surfaces",
    "lwcore.plans.plan", "lwcore.formats.records", "lwcore.formats.session", "lwcore.formats.stored_series",
    "lwcore.formats.vlq", "lwcore.judging.tally", "lwcore.walk.state",
]  # fmt: skip
# These stay once they are loaded, and so does whatever was loaded before this module.
RESIDENT = list(sys.modules) + OF_A_WALK + [
    "meter.modules", "meter.service", "meter.supervisor", "meter.app", "meter.capacity", "meter.context",
    "meter.keys", "meter.text", "meter.fonts", "meter.dsp.sizes", "meter.screens.display",
    "meter.screens.widgets", "meter.storage.files", "meter.storage.calibration", "meter.storage.shelf",
    "meter.boards.virtual", "lwcore.heartbeat",
    "meter.deep_copy", "meter.flows.job", "meter.flows.guide", "meter.flows.position", "meter.flows.judge",
    "meter.flows.flash_writes", "meter.screens.progress", "meter.screens.signals", "meter.storage.log",
]  # fmt: skip
if sys.platform != "rp2":  # an ESP32 gets the memory of native code back only at a reset
    RESIDENT += [
        "meter.dsp.thumb", "meter.dsp.viper", "meter.dsp.detectors", "meter.dsp.marks", "meter.dsp.envelope",
        "meter.input_check",
    ]  # fmt: skip

# A standard lists all its rules in one module. Laying out asks some of them, and judging the others.
SET_UP_RULES = [
    "lwcore.rules.certificates", "lwcore.rules.free_field", "lwcore.rules.omissions", "lwcore.rules.record",
    "lwcore.rules.room", "lwcore.rules.surface", "lwcore.rules.tester", "lwcore.rules.weather",
]  # fmt: skip
READING_RULES = [
    "lwcore.rules.background", "lwcore.rules.instruments", "lwcore.rules.record",
    "lwcore.rules.spectrum", "lwcore.judging.corrections", "lwcore.judging.result",
    "lwcore.judging.spectrum", "lwcore.judging.verdict",
]  # fmt: skip
# What else laying out can do without.
NOT_FOR_LAYING_OUT = READING_RULES + ["lwcore.plans.questions", "lwcore.judging.sums"]
# What only saves a spot reading.
SPOT_SAVING = ["meter.flows.save_spot", "meter.storage.spots", "lwcore.formats.spot"]
# What only lays the filters out. It would hold 5 KB for as long as they run.
FILTER_DESIGN = [
    "meter.dsp.layout", "meter.dsp.weighting", "meter.dsp.coefficients", "meter.dsp.octave_bands",
    "meter.dsp.third_bands",
]  # fmt: skip

_JOB_PEAK = 156_000  # bytes, as a rule
_LEAST_GARBAGE, _MOST_GARBAGE = 12_000, 40_000  # between two collections


def prepare_for_a_job(heap: int) -> None:
    """Before anything else, so that what stays lies together at the near end of the heap."""
    unload()
    for name in ["meter.names"] + OF_A_WALK:
        __import__(name)
    # Collections take much of each wait. But garbage that reaches the heap's far end breaks that up too.
    gc.threshold(max(_LEAST_GARBAGE, min((heap - _JOB_PEAK) // 2, _MOST_GARBAGE)))


def unload(only: "list[str] | None" = None) -> None:
    """A module that is running stays in the heap until it returns. Packages hold nothing, and stay."""
    for name in only or tuple(sys.modules):
        if name in sys.modules and name not in RESIDENT and not hasattr(sys.modules[name], "__path__"):
            del sys.modules[name]
            package, _dot, module = name.rpartition(".")
            if hasattr(sys.modules.get(package), module):
                delattr(sys.modules[package], module)
    gc.collect()


class Without:
    """A block in which a standard is loaded without the modules `left_out`, which saves 19 KB either way.

    tests/meter/test_modules.py shows that no rule which is due is ever among them.
    """

    def __init__(self, left_out: "list[str]") -> None:
        self._left_out = left_out

    def __enter__(self) -> None:
        unload()
        for name in self._left_out:
            sys.modules[name] = _EmptyModule()  # type: ignore[assignment]

    def __exit__(self, *_: object) -> None:
        unload()


class _NeverDue:
    """Any rule of a module that is left out. Called as anything else, it fails."""

    topic = None

    def __init__(self, clause: str, **_: object) -> None:
        if not isinstance(clause, str):
            raise ImportError("left out")


class _EmptyModule:
    def __getattr__(self, name: str) -> type:
        if name[:2] == "__":
            raise AttributeError(name)
        return _NeverDue
