"""Plays the key scripts in keys/ on the virtual meter, and writes the manual's pictures of its screens.

    python tools/generate/screenshots.py

`shot walk-review` puts a screen into docs/images/meter-walk.png, English above and Chinese below. The tests
play the same scripts and compare, so run this after a change to a screen, and look at the difference.
"""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from PIL import Image

from lwmeter.virtual import VirtualMeter, display, sound
from lwmeter.virtual.bench import Facts

SCRIPTS = sorted((Path(__file__).parent / "keys").glob("*.keys"))
IMAGES = Path(__file__).parents[2] / "docs" / "images"
LANGUAGES = ("en", "zh")
STRIP = ("walk-position", "walk-measuring", "result-level", "level-spectrum")  # for the README

_SCALE, _BEZEL, _GAP = 2, 3, 4
_COLOURS = np.array([(12, 14, 18, 255), (225, 240, 255, 255), (0, 0, 0, 0)], np.uint8)  # dark, lit, between
_MACHINE = sound.shaped({63: -4, 250: 0, 1000: -5, 4000: -14, 16000: -32}) + sound.line(200, -2)

Shots = Mapping[str, bytes]


class Workshop:
    """A scene with plain levels, so that the pictures change only when the meter does."""

    def __init__(self) -> None:
        self._playing: object = None
        self._has_faltered = False

    def __call__(self, screen: str, facts: Facts) -> sound.Pressure | None:
        if screen not in ("calibrating", "position", "home") or screen == self._playing == "calibrating":
            return None
        self._playing = screen
        if screen == "calibrating":
            return sound.tone(facts["level"] + 0.4)
        if facts.get("kind") == "background":
            return sound.noise(58)
        level = 78 + 0.3 * facts.get("position", 0)
        if facts.get("position") == 4 and not self._has_faltered:
            self._has_faltered, level = True, 62
        return sound.synthesise(sound.at_a_level(_MACHINE, level))


def play(script: Path, language: str) -> Shots:
    with (
        tempfile.TemporaryDirectory() as folder,
        VirtualMeter(Path(folder), scene=Workshop(), settings={"language": language}) as meter,
    ):
        meter.run(script.read_text(encoding="utf-8"))
        return meter.panel.shots


def pictures(script: Path) -> dict[str, list[Shots]]:
    """By file name, the shots of each language."""
    played = [play(script, language) for language in LANGUAGES]
    topics = {name.split("-")[0] for name in played[0]}
    return {
        f"meter-{topic}.png": [
            {name: frame for name, frame in shots.items() if name.startswith(topic + "-")} for shots in played
        ]
        for topic in topics
    }


def compose(rows: Sequence[Shots]) -> Image.Image:
    def framed(frame: bytes) -> sound.Words:
        panel = np.pad(display.pixels(frame).astype(np.int32), _BEZEL)
        return np.pad(panel, ((0, _GAP), (0, _GAP)), constant_values=2)

    sheet = np.block([[framed(frame) for frame in shots.values()] for shots in rows])[:-_GAP, :-_GAP]
    return Image.fromarray(_COLOURS[sheet.repeat(_SCALE, axis=0).repeat(_SCALE, axis=1)])


def all_pictures() -> dict[str, Image.Image]:
    sheets = {name: rows for script in SCRIPTS for name, rows in pictures(script).items()}
    english = {name: frame for rows in sheets.values() for name, frame in rows[0].items()}
    sheets["meter.png"] = [{name: english[name] for name in STRIP}]
    return {name: compose(rows) for name, rows in sheets.items()}


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    for name, picture in sorted(all_pictures().items()):
        picture.save(IMAGES / name, optimize=True)
        print(IMAGES / name)


if __name__ == "__main__":
    main()
