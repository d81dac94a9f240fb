"""Bar charts of the machine against the background, and of its sound power."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lwcore.findings import INVALID, UPPER_BOUND, VALID
from lwcore.judging.result import Result
from lwmeter.document import Figure, Text
from lwmeter.document.canvas import Canvas
from lwmeter.document.model import INK, MUTED, RULE
from lwmeter.document.model import TONES as COLOURS
from lwmeter.document.text import plain, width_in_ems
from lwmeter.reports.cells import TONES, marked
from lwmeter.reports.figures.stamp import draw_stamp
from lwmeter.reports.words import Words

_HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 57, 12, 175, 8, 47
_BAR, _BACKGROUND, _GRID = "#5b93bd", "#3d4750", "#e1e6eb"
_LETTERING = 2.5


@dataclass(frozen=True)
class _Bar:
    name: str
    level: float | None
    verdict: str = VALID
    background: float | None = None


@dataclass(frozen=True)
class _Chart:
    name: str  # of its words
    bars: Sequence[_Bar]
    across: str  # the key of what the bars are
    digits: int = 1


def figures(result: Result, words: Words) -> Iterator[Figure]:
    for chart in _by_band(result) if result.plan.bands else [_by_position(result)]:
        if any(bar.level is not None for bar in chart.bars):
            yield _draw(chart, words, result.verdict)


def _by_band(result: Result) -> list[_Chart]:
    bands = [result.levels[band] for band in result.plan.bands]
    pressure = [
        _Bar(level.channel, level.source.measured, level.verdict, level.source.background)
        for level in bands + [level for level in result.each_level() if level.channel == "A"]
        if level.source
    ]
    power = [_Bar(level.channel, level.power, level.verdict) for level in bands]
    power.append(_Bar("A", result.LWA, result.verdict))
    across = f"bands.{result.plan.filters}"
    return [_Chart("pressure", pressure, across), _Chart("power", power, across, result.decimals)]


def _by_position(result: Result) -> _Chart:
    bars = [
        _Bar(str(number), reading.level("A"), result.verdict, result.background_at(reading, "A")[0])
        for number, reading in sorted(result.readings.series("source").items())
    ]
    return _Chart("positions", bars, "readings.position")


def _draw(chart: _Chart, words: Words, verdict: str) -> Figure:
    canvas = Canvas(_HEIGHT)
    levels = [level for bar in chart.bars for level in (bar.level, bar.background) if level is not None]
    low, high = 10 * math.floor((min(levels) - 5) / 10), 10 * math.ceil((max(levels) + 5) / 10)

    def y_of(level: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (level - low) / (high - low)

    for level in range(low, high + 1, 10 if high - low <= 100 else 20):
        canvas.line([(_LEFT, y_of(level)), (_RIGHT, y_of(level))], _GRID, 0.15)
        canvas.text((_LEFT - 1.5, y_of(level)), str(marked(level, digits=0)), _LETTERING, "end", MUTED)
    canvas.text((2, (_TOP + _BOTTOM) / 2), words(f"plot.{chart.name}.axis"), _LETTERING, angle=90)

    apart = 0.5 * (chart.bars[-1].name == "A")  # the total stands apart from the bands
    pitch = (_RIGHT - _LEFT) / (len(chart.bars) + apart)
    half = min(0.38 * pitch, 7)
    for index, bar in enumerate(chart.bars):
        x = _LEFT + pitch * (index + 0.5 + apart * (bar.name == "A"))
        if index % math.ceil(4.5 / pitch) == 0:
            canvas.text((x, _BOTTOM + 2.6), bar.name, _fitting(bar.name, max(pitch, 4.5)))
        if bar.level is None:
            continue
        _draw_bar(canvas, (x - half, y_of(bar.level), x + half, _BOTTOM), bar.verdict)
        if bar.background is not None:
            canvas.rectangle((x - half / 2, y_of(bar.background)), (x + half / 2, _BOTTOM), _BACKGROUND)
        if pitch > 5:
            value = marked(bar.level, bar.verdict, chart.digits)
            top = y_of(max(bar.level, bar.background or bar.level))
            canvas.text((x, top - 1.9), value, _fitting(value, pitch), ink=_ink(bar.verdict), halo=True)
    canvas.line([(_LEFT, _TOP), (_LEFT, _BOTTOM), (_RIGHT, _BOTTOM)], RULE)
    canvas.text(((_LEFT + _RIGHT) / 2, _BOTTOM + 7), words(chart.across), _LETTERING)
    _draw_key(canvas, chart, words)
    draw_stamp(canvas, words, verdict, (_RIGHT, 0.5))
    caption = words(f"plot.{chart.name}.caption")
    return canvas.figure(plain(caption), caption)


def _draw_bar(canvas: Canvas, edges: tuple[float, float, float, float], verdict: str) -> None:
    """Solid if valid; an upper bound is pale, with an arrow down from its top; hatched if invalid."""
    left, top, right, bottom = edges
    if verdict == VALID:
        canvas.rectangle((left, top), (right, bottom), _BAR)
        return
    ink, fill = COLOURS[TONES[verdict]]
    canvas.rectangle((left, top), (right, bottom), fill, ink)
    if verdict == UPPER_BOUND:
        middle, size = (left + right) / 2, min((right - left) / 2, 1.6)
        canvas.line(
            [(middle - size, top), (middle + size, top), (middle, top + 1.5 * size)],
            None,
            fill=ink,
            closed=True,
        )
    elif verdict == INVALID:
        for step in range(1, math.ceil((right - left + bottom - top) / 2)):
            way = 2.0 * step  # along the top edge and down the right one, and likewise round the other corner
            over, under = max(0, way - (right - left)), max(0, way - (bottom - top))
            canvas.line([(left + way - over, top + over), (left + under, top + way - under)], ink, 0.12)


def _draw_key(canvas: Canvas, chart: _Chart, words: Words) -> None:
    x = float(_LEFT)
    present = {bar.verdict for bar in chart.bars if bar.level is not None}
    entries = [verdict for verdict in (VALID, UPPER_BOUND, INVALID) if verdict in present]
    for entry in entries + ["background"] * any(bar.background is not None for bar in chart.bars):
        if entry == "background":
            canvas.rectangle((x + 0.7, 1.8), (x + 2.5, 4.8), _BACKGROUND)
        else:
            _draw_bar(canvas, (x, 1.8, x + 3.2, 4.8), entry)
        text = words.plain(f"plot.{entry}")
        canvas.text((x + 4.4, 3.3), text, _LETTERING, "start")
        x += 9 + _LETTERING * width_in_ems(text)


def _ink(verdict: str) -> str:
    return INK if verdict == VALID else COLOURS[TONES[verdict]][0]


def _fitting(text: Text, width: float) -> float:
    return min(_LETTERING, 0.92 * width / width_in_ems(plain(text)))
