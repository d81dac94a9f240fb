"""The listener behind `meter_engine.Meter`. This is MicroPython: the firmware's chain, and its levels."""

from meter.dsp.chain import FLOOR, Chain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Listener:
    def __init__(self, bands: str, microphone: "Any", width: float, silent: float) -> None:
        """LAF is counted in classes of `width` dB, and where there is none, at the level `silent`."""
        self._chain = Chain(bands, microphone)
        self._width, self._silent = width, silent
        self._classes: dict[int, int] = {}

    def process(self, block: "Any") -> None:
        self._chain.process(block)
        level = self._chain.fast()
        number = round((level if level > FLOOR else self._silent) / self._width)
        self._classes[number] = self._classes.get(number, 0) + 1

    def reset(self, forget: bool) -> None:
        self._chain.reset(forget)
        self._classes.clear()

    def levels(self) -> "dict[str, Any]":
        chain = self._chain
        return {
            "channels": chain.channels,
            "leq": [_heard(chain.leq(channel)) for channel in chain.channels],
            "slow_max": [_heard(chain.slow_max(channel)) for channel in chain.channels],
            "slow_min": [_heard(chain.slow_min(channel)) for channel in chain.channels],
            "fast_max": _heard(chain.fast_max()),
            "fast_min": _heard(chain.fast_min()),
            "c_peak": _heard(chain.c_peak()),
            "overload": chain.overload,
            "percentiles": list(self._classes.items()),
        }


def _heard(level: float) -> "float | None":
    return level if level > FLOOR else None
