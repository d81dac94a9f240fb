"""settings.json: how this meter is built and how its owner likes it. Runs on the laptop too."""

from meter.boards import detect, wiring
from meter.dsp.coefficients import MICROPHONES
from meter.storage import files
from meter.text import LANGUAGES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

DEFAULTS: "dict[str, Any]" = {
    "language": "en",
    "microphone": "inmp441",
    "bands": "octave",
    "start_delay": 0,
    "calibrator": 94,
    "display": "ssd1306",
    "pins": {},
    "battery_divider": wiring.BATTERY_DIVIDER,
    "battery_low": 3.5,
}
CHOICES: "dict[str, tuple[Any, ...]]" = {
    "language": LANGUAGES,
    "microphone": tuple(sorted(MICROPHONES)),
    "bands": ("octave", "third"),
    "calibrator": (94, 114),
    "display": wiring.DISPLAYS,
}
RANGES = {"start_delay": (0, 60), "battery_divider": (1, 10), "battery_low": (0, 15)}


def check(values: "dict[str, Any]", board: str = "", stored: bool = False) -> "list[str]":
    """What is wrong with `values`, in words. Pins are checked against `board`, by default this one.

    `wiring.pins` says what it allows in values that are `stored`.
    """
    problems = (_problem(key, values[key], board or detect(), stored) for key in sorted(values))
    return [problem for problem in problems if problem]


def load(root: str) -> "dict[str, Any]":
    """Never fails: a setting that is missing or wrong has its default, and `sound` tells of it."""
    stored = files.recall(root + "/settings.json")
    return {
        key: stored[key] if key in stored and not check({key: stored[key]}, stored=True) else default
        for key, default in DEFAULTS.items()
    }


def sound(root: str) -> bool:
    """Whether `load` took all that the file says."""
    try:
        return not check(files.load(root + "/settings.json") or {}, stored=True)
    except ValueError:
        return False


def change(root: str, key: str, value: "Any") -> None:
    """The file's other settings stay as they are, even those that `load` does not take."""
    path = root + "/settings.json"
    files.save(path, dict(files.recall(path), **{key: value}))


def _problem(key: str, value: "Any", board: str, stored: bool) -> "str | None":
    if key not in DEFAULTS:
        return f"{key} is not a setting; there are {', '.join(sorted(DEFAULTS))}"
    fitted = key == "microphone" and isinstance(value, dict)
    if key in CHOICES and not fitted and value not in CHOICES[key]:
        return f"{key} must be one of {', '.join(map(str, CHOICES[key]))}, not {value}"
    if key in RANGES:
        lowest, highest = RANGES[key]
        if type(value) not in (int, float) or not lowest <= value <= highest:
            return f"{key} must be a number from {lowest} to {highest}, not {value}"
    try:
        if key == "pins":
            wiring.pins(board, value, stored)
        elif fitted:
            from meter.dsp.weighting import equaliser

            equaliser(value)
    except ValueError as error:
        return str(error)
    return None
