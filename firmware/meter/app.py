"""The meter as the technician meets it: the offer to resume, and the home menu."""

from lwcore import heartbeat
from meter import capacity, modules
from meter.context import Context
from meter.screens import widgets
from meter.storage import shelf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from meter.boards import Board

_ENTRIES = (
    "resume", "new", "last", "pushed", "level", "calibrate", "sessions", "spots", "settings", "selftest",
)  # fmt: skip
_JOB_SOURCES = ("new", "last", "pushed")
_FOR_JOBS = _JOB_SOURCES + ("resume", "sessions")


def run(board: "Board", settings: "dict[str, Any]", attend: "Callable[[], None]") -> int:
    """Until the meter is to start afresh. Returns the bookmark by which it then finds its place in the menu.

    `attend` feeds the hang guard and answers the laptop.
    """
    ctx = Context(board, settings, attend)
    heartbeat.listener = board.feed  # a long walk takes a board seconds to work out
    walks = board.heap >= capacity.ANY_JOB
    if 0 < board.bookmark <= len(_ENTRIES):
        choice = _home(ctx, _ENTRIES[board.bookmark - 1])
    else:
        _check_settings(ctx)
        choice = "resume" if walks and shelf.under_way(board.root) else _home(ctx, None)
    try:
        # A job leaves the heap in pieces, and full of names that MicroPython never forgets.
        while not (walks and choice in _FOR_JOBS):
            _open(ctx, choice)
            choice = _home(ctx, choice)
        _walk(ctx, choice)
    except MemoryError:
        ctx.unload_filters()
        widgets.warning(ctx, "memory")
    widgets.working(ctx)
    return _ENTRIES.index(choice) + 1


def notice(board: "Board", settings: "dict[str, Any]", name: str) -> None:
    """Say why the app is not running: "laptop" or "fault"."""
    ctx = Context(board, settings, board.feed)
    widgets.page(ctx.display, ctx.words("stopped." + name), alarm=name == "fault")
    ctx.show(name, busy=True)


def _check_settings(ctx: Context) -> None:
    from meter.settings import sound

    if not sound(ctx.board.root):
        widgets.warning(ctx, "settings")


def _home(ctx: Context, last_choice: "str | None") -> str:
    ctx.unload_filters()
    from meter.storage import jobs

    root = ctx.board.root
    ready = {"resume": shelf.under_way(root), "last": jobs.has_last(root), "pushed": jobs.pushed(root)}
    options = [entry for entry in _ENTRIES if ready.get(entry, True)]
    selected = "resume" if ready["resume"] and last_choice in _JOB_SOURCES else last_choice
    choice = None
    while not choice:
        volts = ctx.board.battery()
        corner = "" if volts is None else f"{volts:.1f} V"
        choice = widgets.menu(
            ctx, "home", "lwmeter", options, ctx.words.under("home"), selected, corner=corner
        )
        selected = None
    return choice


def _open(ctx: Context, choice: str) -> None:
    if choice == "level":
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
    else:  # on a board that has no room for a standard
        what = "sessions" if choice == "sessions" else "jobs"
        text = ctx.words("heap." + what, has=ctx.board.heap // 1000, needs=(capacity.ANY_JOB + 999) // 1000)
        widgets.choice(ctx, "warning", text, ("back",), {"warning": "heap-" + what}, True)


def _walk(ctx: Context, choice: str) -> None:
    widgets.working(ctx)
    modules.load_for_a_job()
    from meter.flows.job import lead

    name = _session_for(ctx, choice)
    if name:
        lead(ctx, name, resumed=choice not in _JOB_SOURCES)


def _session_for(ctx: Context, choice: str) -> "str | None":
    if choice == "resume":
        return shelf.under_way(ctx.board.root)
    if choice == "sessions":
        from meter.flows.browse import browse

        return browse(ctx)
    from meter.flows.setup import set_up

    return set_up(ctx, choice)
