"""The meter as the technician meets it: the offer to resume, and the home menu."""

from meter.context import Context
from meter.overlay import Overlay
from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from meter.boards import Board

_JOB_SOURCES = ("new", "last", "pushed")


def run(board: "Board", settings: "dict[str, Any]", heartbeat: "Callable[[], None]") -> None:
    """Never returns. `heartbeat` feeds the hang guard and answers the laptop."""
    ctx = Context(board, settings, heartbeat)
    heartbeat.listener = board.feed  # a long walk takes a board seconds to work out
    with Overlay():
        _check_settings(ctx)
        choice = "resume" if _under_way(ctx) else None
    with Overlay():
        _load_names()
    while True:
        try:
            with Overlay():
                _open(ctx, choice)
        except MemoryError:  # a restart would lead back into the same job, and never to the home menu
            widgets.warning(ctx, "memory")
        ctx.unload_filters()
        with Overlay():
            choice = _home(ctx, choice)


def notice(board: "Board", settings: "dict[str, Any]", name: str) -> None:
    """Say why the app is not running: "laptop" or "fault"."""
    ctx = Context(board, settings, board.feed)
    widgets.page(ctx.display, ctx.words("stopped." + name), alarm=name == "fault")
    ctx.show(name, busy=True)


def _load_names() -> None:
    """At 620 names MicroPython takes 4 KB in one piece. Now there is one; in mid-job there may be none."""
    import lwcore.checks.levels
    import lwcore.checks.readings
    import lwcore.outlook
    import lwcore.power
    import lwcore.replay  # noqa: F401

    import meter.flows.directing
    import meter.flows.opening
    import meter.flows.reviewing
    import meter.flows.steps  # noqa: F401


def _check_settings(ctx: Context) -> None:
    from meter.settings import sound

    if not sound(ctx.board.root):
        widgets.warning(ctx, "settings")


def _home(ctx: Context, last_choice: "str | None") -> "str | None":
    from meter.storage import jobs, shelf

    root = ctx.board.root
    ready = {"resume": shelf.under_way(root), "last": jobs.has_last(root), "pushed": jobs.pushed(root)}
    entries = (
        "resume", "new", "last", "pushed", "level", "calibrate", "sessions", "spots", "settings", "selftest",
    )  # fmt: skip
    options = [entry for entry in entries if ready.get(entry, True)]
    selected = "resume" if ready["resume"] and last_choice in _JOB_SOURCES else last_choice
    volts = ctx.board.battery()
    corner = "" if volts is None else f"{volts:.1f} V"
    return widgets.menu(ctx, "home", "lwmeter", options, ctx.words.under("home"), selected, corner=corner)


def _open(ctx: Context, choice: "str | None") -> None:
    if choice == "resume":
        _walk(ctx, _under_way(ctx), resumed=True)
    elif choice and choice in _JOB_SOURCES:
        _walk(ctx, _set_up(ctx, choice), resumed=False)
    elif choice == "sessions":
        _walk(ctx, _browse(ctx), resumed=True)
    elif choice == "level":
        ctx.load_filters(ctx.settings["bands"])  # first, since laying them out takes heap for a moment
        from meter.flows.level import level_meter

        level_meter(ctx)
    elif choice == "spots":
        from meter.flows.spots import browse

        browse(ctx)
    elif choice == "calibrate":
        from meter.flows.calibrate import calibrate

        calibrate(ctx)
    elif choice == "settings":
        from meter.flows.preferences import preferences

        preferences(ctx)
    elif choice == "selftest":
        from meter.flows.selftest import self_test

        self_test(ctx)


def _under_way(ctx: Context) -> "str | None":
    with Overlay():
        from meter.storage import shelf

        return shelf.under_way(ctx.board.root)


def _set_up(ctx: Context, source: str) -> "str | None":
    with Overlay():
        from meter.flows.setup import set_up

        return set_up(ctx, source)


def _browse(ctx: Context) -> "str | None":
    with Overlay():
        from meter.flows.browse import browse

        return browse(ctx)


def _walk(ctx: Context, name: "str | None", resumed: bool) -> None:
    if name:
        widgets.working(ctx)
        from meter.flows.job import lead

        lead(ctx, name, resumed)
