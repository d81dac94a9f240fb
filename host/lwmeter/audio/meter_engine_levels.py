"""The listener behind `meter_engine.Meter`. This is MicroPython: the firmware's chain, and its levels."""

from meter.dsp.chain import FLOOR, Chain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Listener:
    def __init__(self, bands: str, microphone: "Any") -> None:
        self._chain = Chain(bands, microphone)
        self.process = self._chain.process
        self.reset = self._chain.reset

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
        }


def _heard(level: float) -> "float | None":
    return level if level > FLOOR else None
