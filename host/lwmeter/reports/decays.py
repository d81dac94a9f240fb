"""The room's reverberation times as the meter measured them: a table, and each band's curves."""

import math
from collections.abc import Sequence
from typing import Any

from lwcore.acoustics.reverberation.decays import BANDS, Decays
from lwcore.formats.decay_curve import curve
from lwmeter.audio.decay_summary import BandTime, summarise
from lwmeter.document import Block, Cell, Figure, Heading, Paragraph, Table, Text
from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import INK, MUTED, RULE, TEXT_WIDTH_MM
from lwmeter.document.text import plain
from lwmeter.reports.cells import marked
from lwmeter.reports.words import Words

Record = dict[str, Any]

_COLUMNS, _MOST_ROWS = 4, 3
_LEFT, _GAP, _PLOT_HEIGHT, _ROW_HEIGHT = 11, 4, 24, 34
_PLOT_WIDTH = (TEXT_WIDTH_MM - _LEFT - 2 - (_COLUMNS - 1) * _GAP) / _COLUMNS
_TOP, _DEEPEST = 5, -45  # dB
_CURVE, _FITTED, _LETTERING = "#5b93bd", "#eef2f5", 2.4


def blocks(records: Sequence[Record], language: str) -> list[Block]:
    """Nothing, if the room was not measured."""
    if not records:
        return []
    words = Words(language, "decays")
    impulses = sum(record["source"] == "impulse" for record in records)
    counts = {"count": len(records), "impulses": impulses, "noises": len(records) - impulses}
    made: list[Block] = [
        Heading(words.plain("decays.heading")),
        Paragraph(words("decays.method", **{name: str(count) for name, count in counts.items()})),
    ]
    for bands in ("third", "octave"):
        if taken := [record for record in records if record["bands"] == bands]:
            times = summarise(taken, bands)
            made += [_table(times, bands, words), *_notes(records, times, bands, words)]
            made += _figures(taken, times, bands, words)
    return made


def _table(times: dict[str, BandTime], bands: str, words: Words) -> Table:
    def seconds(value: float | None, time: BandTime) -> Cell:
        text: Text = "—" if value is None else f"({value:.2f})" if time.doubt else marked(value, digits=2)
        return Cell(text, align="center", tone="caution" if time.doubt else None)

    columns = (bands, "t20", "deviation", "t30", "count", "doubt")
    rows = [[Cell(words(f"decays.column.{name}"), "head", align="center") for name in columns]]
    rows += [
        [
            Cell(band, "label", align="center"),
            *(seconds(value, time) for value in (time.t20, time.deviation, time.t30)),
            Cell("0" if time.doubt else str(len(time.counted)), align="center"),
            Cell(words(f"decays.remark.{time.doubt}") if time.doubt else "", align="center"),
        ]
        for band, time in times.items()
    ]
    return Table([1] * len(columns), rows, header_rows=1, dense=True)


def _notes(records: Sequence[Record], times: dict[str, BandTime], bands: str, words: Words) -> list[Block]:
    doubts = dict.fromkeys(time.doubt for time in times.values() if time.doubt)
    notes = [
        words("decays.note", remark=words(f"decays.remark.{d}"), why=words(f"decays.doubt.{d}"))
        for d in doubts
    ]
    room = Decays()
    for record in records:
        room.add(record)
    if borrowed := [band for band in room.times(bands) if times[band].doubt]:
        notes.append(words("decays.borrowed", bands=", ".join(borrowed)))
    return [Paragraph(note, note=True) for note in notes]


def _figures(records: Sequence[Record], times: dict[str, BandTime], bands: str, words: Words) -> list[Figure]:
    """Small plots on one scale of time, so that the bands can be compared by eye."""
    shown = [band for band, time in times.items() if time.t20]
    span, tick = _time_scale(0.75 * max((times[band].t20 or 0 for band in shown), default=1))
    figures = []
    for first in range(0, len(shown), _COLUMNS * _MOST_ROWS):
        part = shown[first : first + _COLUMNS * _MOST_ROWS]
        height = math.ceil(len(part) / _COLUMNS) * _ROW_HEIGHT
        canvas = Canvas(height + 4)
        for n, band in enumerate(part):
            plot = _Plot(canvas, n % _COLUMNS, n // _COLUMNS, span)
            plot.frame(band, times[band], tick)
            plot.curves(
                [curve(records[k], BANDS[bands].index(band)) for k in times[band].counted], times[band]
            )
        canvas.text((2, height / 2), words("decays.decibels"), _LETTERING, angle=90)
        canvas.text((TEXT_WIDTH_MM / 2, height + 2), words("decays.seconds"), _LETTERING)
        caption = words("decays.caption")
        figures.append(canvas.figure(plain(caption), caption))
    return figures


def _time_scale(seconds: float) -> tuple[float, float]:
    """An axis that holds `seconds`, and the step of its ticks."""
    power = 10 ** math.floor(math.log10(seconds / 4))
    tick = next(step * power for step in (1, 2, 5, 10) if 4 * step * power >= seconds)
    return tick * math.ceil(seconds / tick), tick


class _Plot:
    def __init__(self, canvas: Canvas, column: int, row: int, span: float) -> None:
        self._canvas, self._column, self._span = canvas, column, span
        self._left, self._top = _LEFT + column * (_PLOT_WIDTH + _GAP), 5 + row * _ROW_HEIGHT

    def frame(self, band: str, time: BandTime, tick: float) -> None:
        canvas, span = self._canvas, self._span
        canvas.rectangle(self._at(0, -5), self._at(span, -25), _FITTED)
        canvas.line([self._at(0, _TOP), self._at(0, _DEEPEST), self._at(span, _DEEPEST)], RULE)
        for count in range(round(span / tick) + 1):
            x, y = self._at(count * tick, _DEEPEST)
            canvas.line([(x, y), (x, y + 0.7)], RULE)
            if count < round(span / tick):  # the last would run into the next plot's first
                canvas.text((x, y + 2.3), f"{count * tick:g}", _LETTERING, ink=MUTED)
        for level in range(0, _DEEPEST, -10):
            x, y = self._at(0, level)
            canvas.line([(x - 0.7, y), (x, y)], RULE)
            if not self._column:
                canvas.text((x - 1.2, y), str(marked(level, digits=0)), _LETTERING, "end", MUTED)
        figure = f"({time.t20:.2f} s)" if time.doubt else f"{time.t20:.2f} s"
        canvas.text((self._left + 1, self._top - 1.8), f"{band} Hz", _LETTERING, "start")
        canvas.text((self._left + _PLOT_WIDTH, self._top - 1.8), figure, _LETTERING, "end")

    def curves(self, curves: list[list[Point]], time: BandTime) -> None:
        assert time.t20
        for points in curves:
            inside = [(at, min(max(level, _DEEPEST), _TOP)) for at, level in points if at <= self._span]
            self._canvas.line([self._at(*point) for point in inside], _CURVE, 0.22)
        # The curves need not start together, so the line goes through the middle of what was fitted.
        if fitted := [(at, level) for points in curves for at, level in points if -25 <= level <= -5]:
            zero = sum(at + level * time.t20 / 60 for at, level in fitted) / len(fitted)
            ends = (min(max(zero + depth * time.t20 / 60, 0), self._span) for depth in (0, 40))
            line = [self._at(at, max(_DEEPEST, 60 * (zero - at) / time.t20)) for at in ends]
            self._canvas.line(line, INK, 0.25, dashed=True)

    def _at(self, seconds: float, level: float) -> Point:
        down = (_TOP - level) / (_TOP - _DEEPEST)
        return self._left + _PLOT_WIDTH * seconds / self._span, self._top + _PLOT_HEIGHT * down
