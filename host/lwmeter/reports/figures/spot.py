"""A spot reading's two plots: its level over time, and its spectrum."""

import math
from collections.abc import Callable, Sequence

from lwcore.findings import INVALID
from lwmeter.document import Figure
from lwmeter.document.canvas import Canvas
from lwmeter.document.model import INK, MUTED, RULE, TONES
from lwmeter.document.text import plain
from lwmeter.records.spot import SpotReading, clock_time
from lwmeter.reports.cells import marked
from lwmeter.reports.figures.stamp import draw_stamp
from lwmeter.reports.words import Words

_HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 43, 12, 166, 2, 35
_BLUE, _PALE, _GRID = "#2f6c9c", "#9dc0dc", "#e1e6eb"
_LETTERING = 2.5
_TIME_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800)  # seconds; then whole hours
_MOST_TIMES = 10


def history(reading: SpotReading, words: Words) -> Figure:
    canvas, intervals, levels = Canvas(_HEIGHT), reading.history(), reading.levels()
    lines = {name: levels[name] for name in ("LAeq", "L10", "L90")}
    y_of = _scale(canvas, words, [*lines.values(), *(interval.LAeq for interval in intervals)])

    def x_of(seconds: float) -> float:
        return _LEFT + (_RIGHT - _LEFT) * seconds / reading.seconds

    least = reading.seconds / _MOST_TIMES
    step = next((step for step in _TIME_STEPS if step >= least), 3600 * math.ceil(least / 3600))
    hours = reading.seconds >= 3600
    for seconds in range(0, int(reading.seconds) + 1, step):
        canvas.line([(x_of(seconds), _BOTTOM), (x_of(seconds), _BOTTOM + 0.8)], RULE)
        canvas.text((x_of(seconds), _BOTTOM + 2.6), clock_time(seconds, hours), _LETTERING)
    label_y = -math.inf
    for name, level in sorted(lines.items(), key=lambda line: -line[1]):
        ink = INK if name == "LAeq" else MUTED
        label_y = max(y_of(level), label_y + 1.3 * _LETTERING)  # steady noise has all three in one place
        canvas.line(
            [(_LEFT, y_of(level)), (_RIGHT, y_of(level)), (_RIGHT + 2, label_y)],
            ink,
            0.15,
            dashed=name != "LAeq",
        )
        canvas.text((_RIGHT + 2.5, label_y), words.symbols[name], _LETTERING, "start", ink)
    for ms in sorted(set(reading.stored.pauses)):
        canvas.line(
            [(x_of(ms / 1000), _TOP), (x_of(ms / 1000), _BOTTOM)], TONES["caution"][0], 0.3, dashed=True
        )
    steps = [(x_of(seconds), y_of(level)) for start, end, level in intervals for seconds in (start, end)]
    canvas.line(steps, _BLUE, 0.4)
    caption = "spot.history_paused" if reading.stored.pauses else "spot.history"
    return _finished(canvas, reading, words, "spot.hours" if hours else "spot.time", caption)


def spectrum(reading: SpotReading, words: Words) -> Figure:
    canvas, bands, tones = Canvas(_HEIGHT), reading.bands(), dict(reading.tones())
    y_of = _scale(canvas, words, [level for band in bands for level in band[1:]])
    pitch = (_RIGHT - _LEFT) / len(bands)
    half = min(0.38 * pitch, 5)
    for index, band in enumerate(bands):
        x, is_tone = _LEFT + pitch * (index + 0.5), band.name in tones
        canvas.rectangle((x - half, y_of(band.Leq)), (x + half, _BOTTOM), "#e9a24b" if is_tone else _PALE)
        canvas.line([(x, y_of(band.Smax)), (x, y_of(band.Smin))], INK)
        for level in (band.Smax, band.Smin):
            canvas.line([(x - 0.8, y_of(level)), (x + 0.8, y_of(level))], INK)
        canvas.text((x, _BOTTOM + 2.6), band.name, 2.1 if pitch < 8 else _LETTERING)
        if is_tone:
            top = max(_TOP, y_of(max(band[1:])) - 2)
            canvas.text((x, top), words("spot.tone"), _LETTERING, ink=TONES["caution"][0], halo=True)
    return _finished(canvas, reading, words, "spot.band", "spot.spectrum")


def _scale(canvas: Canvas, words: Words, levels: Sequence[float]) -> Callable[[float], float]:
    """Draws the levels' grid, and returns where a level lies."""
    span = max(levels) - min(levels)
    step = 5 if span < 20 else 10 * math.ceil(span / 60)
    low, high = step * math.floor((min(levels) - 3) / step), step * math.ceil((max(levels) + 3) / step)

    def y_of(level: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (level - low) / (high - low)

    for level in range(low, high + 1, step):
        canvas.line([(_LEFT, y_of(level)), (_RIGHT, y_of(level))], _GRID, 0.15)
        canvas.text((_LEFT - 1.5, y_of(level)), marked(level, digits=0), _LETTERING, "end", MUTED)
    canvas.text((2, (_TOP + _BOTTOM) / 2), words("spot.level"), _LETTERING, angle=90)
    return y_of


def _finished(canvas: Canvas, reading: SpotReading, words: Words, across: str, caption: str) -> Figure:
    canvas.line([(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)], RULE)
    canvas.text(((_LEFT + _RIGHT) / 2, _BOTTOM + 6.3), words(across), _LETTERING)
    if reading.verdict == INVALID:
        draw_stamp(canvas, words, INVALID, (_RIGHT, 0.5))
    text = words(caption, step=str(reading.stored.step))
    return canvas.figure(plain(text), text)
