"""The four views of the plain level meter."""

from lwcore.acoustics.bands import has_thirds
from lwcore.acoustics.tones import prominent
from meter.screens import live, plots, widgets
from meter.screens.display import RIGHT, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from meter.context import Context
    from meter.history import History

VIEWS = ("level", "spectrum", "figures", "statistics")
_TONE_TICKS = 30  # a shorter Leq of noise is too uneven in the low bands; and it is looked at so often
_CALM_MS = 60_000  # without a gap, after which the next one is the first in a row


class LevelScreen:
    def __init__(self, ctx: "Context", history: "History", calibrated: bool) -> None:
        self.gaps = 0
        """In a row."""
        self._ctx, self._history, self._analyser = ctx, history, history.analyser
        self._title = "level" if calibrated else "level.uncalibrated"
        self._thirds = has_thirds(self._analyser.channels)
        self._top = self._gap_at = self._tone_at = 0
        self._gaps_seen = self._analyser.gaps
        self._tone: str | None = None

    def watch(self, view: str) -> int:
        """Until a key is pressed, which is returned, the microphone fails, or there are too many gaps."""
        ctx, analyser = self._ctx, self._analyser
        title, pause = ctx.words(self._title), ctx.words("level.pause")
        key = 0
        while not key and not analyser.fault and self.gaps < live.MOST_GAPS:
            ctx.keep_up()
            self._look_for_tone()
            slow, leq = (analyser.slow("A"), analyser.leq("A")) if analyser.seconds else (None, None)
            alarm = plots.alarm(ctx, analyser.flags)
            corner = (
                f"{plots.figure(slow)} dBA" if view == "spectrum" else plots.duration(self._history.ticks)
            )
            widgets.header(ctx.display, alarm or title, corner, bool(alarm))
            ctx.keep_up()
            if view == "level":
                widgets.level(ctx.display, slow, "LAS", y=live.FIGURES)
                if self._tone:
                    ctx.display.text(ctx.words("level.tone", band=self._tone), 0, live.ROW)
                ctx.keep_up()
                ctx.display.text("LAeq " + plots.figure(leq), 0, widgets.FOOTER)
                ctx.display.text(pause, WIDTH, widgets.FOOTER, RIGHT)
            elif view == "figures":
                self._figures()
            elif view == "statistics":
                self._statistics()
            elif slow is not None:
                self._top = plots.spectrum(ctx, self._each_band(analyser.slow), self._top)
            ctx.show("level", view=view, LAS=slow, LAeq=leq, tone=self._tone)
            key = live.key_within(ctx, live.REFRESH_MS)
            self._count_gaps()
        return key

    def _count_gaps(self) -> None:
        new, self._gaps_seen = self._analyser.gaps - self._gaps_seen, self._analyser.gaps
        if new:
            calm = not 0 <= self._ctx.elapsed_ms(self._gap_at) < _CALM_MS
            self.gaps = new if calm else self.gaps + new
            self._gap_at = self._ctx.board.ticks_ms()

    def _each_band(self, level: "Callable[[str], float]") -> "list[float]":
        levels = []
        for band in self._analyser.channels[3:]:
            levels.append(level(band))
            if not len(levels) % 8:
                self._ctx.keep_up()
        return levels

    def _look_for_tone(self) -> None:
        analyser, at = self._analyser, self._history.ticks // _TONE_TICKS
        if at != self._tone_at and self._thirds:
            self._tone = None
            if at and analyser.seconds:
                tones = prominent(dict(zip(analyser.channels[3:], self._each_band(analyser.leq))))
                self._tone = tones[0][0] if tones else None
                self._ctx.keep_up()
            self._tone_at = at if analyser.seconds else -1

    def _figures(self) -> None:
        analyser = self._analyser
        levels = None
        if analyser.seconds:
            levels = [analyser.leq("A"), analyser.leq("C"), analyser.leq("Z"), analyser.peak()]
            levels += [analyser.high("A"), analyser.low("A"), analyser.fast_max(), analyser.fast_min()]
        plots.columns(self._ctx, plots.FIGURES, levels)

    def _statistics(self) -> None:
        ctx = self._ctx
        levels = [level / 100 for level in self._history.percentiles() or ()]
        ctx.keep_up()
        plots.columns(ctx, plots.PERCENTILES, levels)
        ctx.display.text(plots.tone(ctx, self._thirds, self._tone), 0, widgets.FOOTER)
