"""Screens that run while the microphone does: the start delay, a reading, and a calibration.

Each draws what stands still once, then only the rows that change, so the analyser never waits long.
"""

from meter.boards import OK
from meter.keys import BACK
from meter.screens import widgets
from meter.screens.display import CENTRE, HEIGHT, LINE, RIGHT, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.analyser import Analyser
    from meter.calibrator import Calibrator
    from meter.context import Context, Facts
    from meter.recorder import Recorder

REFRESH_MS = 500  # a faster figure cannot be read
FIGURES, ROW = 15, 40  # the top rows of large figures, and of a line between them and the footer
MOST_GAPS = 3  # in a row
PRECIOUS_TICKS = 600  # a longer reading is not thrown away by one slip of a finger
COMPLETE, STOPPED, OCTAVES = "complete", "stopped", "octaves"  # how a reading ends
_BAR = 4


def key_within(ctx: "Context", ms: int) -> int:
    start = ctx.board.ticks_ms()
    key = 0
    while not key and ctx.elapsed_ms(start) < ms:
        key = ctx.poll()
    return key


def microphone_works(ctx: "Context", analyser: "Analyser") -> bool:
    """Say what is wrong with the microphone until it is right again, or the technician gives up."""
    shown = None
    while analyser.fault:
        if analyser.fault != shown:
            shown = analyser.fault
            widgets.page(ctx.display, ctx.words("microphone." + shown), alarm=True)
            widgets.footer(ctx, "", "back")
            ctx.show("microphone", fault=shown, busy=True)
        if ctx.poll() == BACK:
            return False
    return True


def delay(ctx: "Context", title: str, seconds: int) -> bool:
    """Count down, while the technician steps away or raises the pole."""
    for left in range(seconds, 0, -1):
        start = ctx.board.ticks_ms()
        if left == seconds:
            widgets.header(ctx.display, title)
            ctx.display.text(ctx.words("delay"), 0, widgets.FOOTER)
            widgets.footer(ctx, "", "stop")
        ctx.display.clear(16, 32)
        ctx.display.text(str(left), WIDTH // 2, 20, CENTRE, font=ctx.display.digits)
        ctx.show("delay", left=left, busy=True)
        while ctx.elapsed_ms(start) < 1000:
            if ctx.poll() == BACK:
                return False
    return True


def measuring(
    ctx: "Context", analyser: "Analyser", title: str, seconds: int, facts: "Facts", octaves: bool = False
) -> str:
    """Integrate for `seconds` of unbroken signal. After a gap or a microphone fault it starts again.

    With `octaves`, a board that keeps losing frames offers to go on in octaves.
    """
    # Only a boundary survey has periods. For a machine's test, percentiles would merely fill the flash.
    from meter.recorder import Recorder  # here, since a calibration has no room for it

    recorder = Recorder(analyser, seconds, counts=bool(facts.get("period")))
    analyser.begin()
    earlier = analyser.gaps
    while microphone_works(ctx, analyser):
        gaps = analyser.gaps - earlier
        if gaps >= MOST_GAPS:
            answer = after_gaps(ctx, analyser, octaves)
            if answer != "retry":
                return answer or STOPPED
            analyser.start()
            earlier, gaps = analyser.gaps, 0
        if analyser.broken:
            analyser.begin()
        if analyser.seconds >= seconds:
            return COMPLETE
        again = gaps > 0 and not recorder.ticks
        widgets.header(ctx.display, ctx.words("gap") if again else title, alarm=again)
        ctx.keep_up()
        ctx.display.text(ctx.words("level.pause"), 0, widgets.FOOTER)
        ctx.keep_up()
        widgets.footer(ctx, "", "halt")
        ctx.show("measuring", facts, seconds=seconds, gaps=gaps, busy=True)
        key = _follow(ctx, recorder, seconds, earlier + gaps)
        if key == BACK and recorder.ticks < PRECIOUS_TICKS:
            break
        if key and not _carries_on(ctx, recorder, title):
            break
    return STOPPED


def after_gaps(ctx: "Context", analyser: "Analyser", octaves: bool) -> "str | None":
    """Pause, and say why. Answers "retry", OCTAVES or None."""
    analyser.pause()
    from meter.screens.gaps import explain

    return explain(ctx, analyser, octaves)


def calibrating(ctx: "Context", analyser: "Analyser", calibrator: "Calibrator", level: int) -> bool:
    """Until the calibrator's tone has been judged."""
    display = ctx.display
    drawn = state = None
    while calibrator.state not in ("done", "implausible"):
        if analyser.fault:
            if not microphone_works(ctx, analyser):
                return False
            state = None
        if calibrator.state != state:
            state = calibrator.state
            widgets.header(display, ctx.words("calibrating"), f"{level} dB")
            display.text(ctx.words("calibrating." + state), 0, 44)
            ctx.show("calibrating", kind="calibration", level=level, state=state, busy=True)
            drawn = None
        if drawn is None or ctx.elapsed_ms(drawn) >= REFRESH_MS:
            drawn = ctx.board.ticks_ms()
            widgets.level(display, analyser.fast() if analyser.settled else None, "LAF")
            display.clear(HEIGHT - _BAR, _BAR)
            widgets.bar(display, HEIGHT - _BAR, _BAR, calibrator.progress)
        if ctx.poll() == BACK:
            return False
        calibrator.update()
    return True


def _follow(ctx: "Context", recorder: "Recorder", seconds: int, gaps: int) -> int:
    """Show the level until the reading is complete or spoilt, or until OK or BACK, which is returned."""
    analyser = recorder.analyser
    tick = second = -1
    while analyser.gaps == gaps and not analyser.broken and not analyser.fault:
        # Most turns of this loop come between two ticks, and must cost next to nothing.
        if recorder.ticks != tick:
            tick = recorder.ticks
            if analyser.seconds >= seconds:
                break
            if (tick + 9) // 10 != second:  # at the first tick, and then once a second
                second = (tick + 9) // 10
                _progress(ctx, analyser, tick // 10, seconds)
        key = ctx.poll()
        if key == BACK or (key == OK and tick):  # a double tap on "Measure" must not pause
            return key
    return 0


def _progress(ctx: "Context", analyser: "Analyser", done: int, seconds: int) -> None:
    display = ctx.display
    display.clear(LINE + 1, widgets.FOOTER - LINE - 1)
    display.canvas.fill_rect(0, LINE + 1, int(WIDTH * done / seconds), 2, 1)
    widgets.level(display, analyser.slow("A") if analyser.settled else None, "LAS", y=FIGURES)
    ctx.keep_up()
    display.text(f"Leq {analyser.leq('A'):.1f}" if analyser.seconds else "Leq", 0, ROW)
    display.text(f"{int(seconds) - done} s", WIDTH, ROW, RIGHT)
    if analyser.seconds and analyser.chain.overload:
        display.canvas.fill_rect(55, ROW, 36, LINE, 1)
        display.text(ctx.words("overload"), 73, ROW, CENTRE, lit=0)


def _carries_on(ctx: "Context", recorder: "Recorder", title: str) -> bool:
    recorder.analyser.pause()
    from meter.screens.pause import paused

    while paused(ctx, recorder, ("discard",)) != "discard":
        if delay(ctx, title, round(ctx.settings["start_delay"])):
            recorder.analyser.resume()
            return True
    return False
