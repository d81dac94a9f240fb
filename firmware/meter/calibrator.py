"""When a sound is a calibrator's tone, and what it says of the microphone."""

from lwcore.inputs.flags import GAP, OVERLOAD
from meter.analyser import NOMINAL_OFFSET

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.analyser import Analyser

_WINDOW_SECONDS = 0.5
_WINDOWS = 6  # in a row must hold the same tone

# All in dB.
_QUIETEST = 79  # by the nominal sensitivity; less is a calibrator that is off, or not yet on the microphone
_OFF_PITCH = 0.3  # between A and the 1 kHz band. A's slope alone makes that at 900 and 1100 Hz
_RUMBLE = 1.0  # C over the 1 kHz band
_WAVER = 0.2  # of F in a window, and of the windows' levels. Noise within the band wavers by 1 and more
_PLAUSIBLE = 4.0  # the INMP441's tolerance is 3; samples shifted by one bit are 6 off


class Calibrator:
    """Call `update` after each poll of the analyser, until `state` is "done" or "implausible".

    Before that it is "waiting" (no sound, or an unsteady tone), "noise" (loud, but no 1 kHz tone) or
    "measuring". Nothing is adjusted here. A `check` finds no level implausible: any drift is to be recorded.
    """

    def __init__(self, analyser: "Analyser", level: float, check: bool = False) -> None:
        self.state = "waiting"
        self.measured = 0.0
        """The tone's level at the analyser's present offset."""
        self.offset = analyser.offset
        """The offset at which the tone would read `level`."""
        self._analyser = analyser
        self._level = level
        self._check = check
        self._levels: list[float] = []
        analyser.begin()

    @property
    def progress(self) -> float:
        return len(self._levels) / _WINDOWS

    @property
    def error(self) -> float:
        """By how many dB the microphone is more sensitive than its data sheet says."""
        return NOMINAL_OFFSET - self.offset

    def update(self) -> None:
        analyser = self._analyser
        if self.state in ("done", "implausible"):
            return
        if not analyser.settled:
            self.state = "waiting"
            self._levels.clear()
        elif analyser.seconds >= _WINDOW_SECONDS:
            self.state = self._judge_window()
            if self.state != "measuring":
                self._levels.clear()
            else:
                self._add(analyser.leq("A"), bool(analyser.flags & OVERLOAD))
            analyser.begin()

    def _judge_window(self) -> str:
        analyser = self._analyser
        a, c, band = analyser.leq("A"), analyser.leq("C"), analyser.leq("1000")
        if c - analyser.offset + NOMINAL_OFFSET < _QUIETEST or analyser.flags & GAP:
            return "waiting"
        if abs(a - band) > _OFF_PITCH or c - band > _RUMBLE:
            return "noise"
        return "waiting" if analyser.fast_max() - analyser.fast_min() > _WAVER else "measuring"

    def _add(self, level: float, clipped: bool) -> None:
        levels = self._levels
        levels.append(level)
        while max(levels) - min(levels) > _WAVER:
            levels.pop(0)
        if len(levels) == _WINDOWS:
            self.measured = sum(levels) / _WINDOWS
            self.offset = self._analyser.offset + self._level - self.measured
            plausible = abs(self.error) <= _PLAUSIBLE and not clipped
            self.state = "done" if plausible or self._check else "implausible"
