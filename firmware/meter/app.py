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

    from lwcore.walk.state import Walk
    from meter.boards import Board
    from meter.storage.log import Log

    Opened = tuple[Log, Walk]

_ENTRIES = (
    "resume", "new", "last", "pushed", "level", "calibrate", "sessions", "spots", "settings", "selftest",
)  # fmt: skip
_JOB_SOURCES = ("new", "last", "pushed")
_FOR_JOBS = _JOB_SOURCES + ("resume", "sessions")
_ROW = 16  # a bookmark is the entry of the home menu, and in sixteens the row in the list of sessions


def run(board: "Board", settings: "dict[str, Any]", attend: "Callable[[], None]") -> int:
    """Until the meter is to start afresh. Returns the bookmark by which it then finds its place in the menu.

    `attend` feeds the hang guard and answers the laptop.
    """
    ctx = Context(board, settings, attend)
    heartbeat.listener = board.feed  # a long walk takes a board seconds to work out
    walks = board.heap >= capacity.A_JOB
    row, entry = divmod(board.bookmark, _ROW)
    if row:
        choice = "sessions"
    elif 0 < entry <= len(_ENTRIES):
        choice = _home(ctx, _ENTRIES[entry - 1])
    else:
        _check_settings(ctx)
        choice = "resume" if walks and shelf.under_way(board.root) else _home(ctx, None)
    try:
        while not (walks and choice in _FOR_JOBS):
            _open(ctx, choice)
            choice = _home(ctx, choice)
        # A standard leaves the heap in pieces, and full of names that MicroPython never forgets.
        if choice == "sessions":
            row = _browse(ctx, row)
        else:
            _walk(ctx, choice)
    except MemoryError:
        row = 0
        ctx.unload_filters()
        widgets.warning(ctx, "memory")
    widgets.working(ctx)
    return _ROW * row + _ENTRIES.index(choice) + 1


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
        ctx.load_filters(ctx.settings["bands"])  # before the flow: laying them out takes heap for a moment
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
        text = ctx.words("heap." + what, has=ctx.board.heap // 1000, needs=(capacity.A_JOB + 999) // 1000)
        widgets.choice(ctx, "warning", text, ("back",), {"warning": "heap-" + what}, True)


def _walk(ctx: Context, choice: str) -> None:
    widgets.working(ctx)
    modules.prepare_for_a_job(ctx.board.heap)
    _lead(ctx, _resume(ctx, shelf.under_way(ctx.board.root)) if choice == "resume" else _set_up(ctx, choice))


def _browse(ctx: Context, row: int) -> int:
    """One session is opened in one life. Returns the row to come back to, from 1, or 0 to go home."""
    chosen = _choose_session(ctx, max(0, row - 1))
    if not chosen:
        return 0
    widgets.working(ctx)
    modules.prepare_for_a_job(ctx.board.heap)
    if not _look_at(ctx, chosen[0]):
        return chosen[1] + 1
    _lead(ctx, _resume(ctx, chosen[0]))
    return 0


# Each of these has left the heap again before the next begins.


def _set_up(ctx: Context, source: str) -> "Opened | None":
    from meter.flows.setup import set_up

    return set_up(ctx, source)


def _resume(ctx: Context, name: "str | None") -> "Opened | None":
    from meter.flows.resume import resume

    return resume(ctx, name) if name else None


def _choose_session(ctx: Context, row: int) -> "tuple[str, int] | None":
    from meter.flows.browse import choose_session

    return choose_session(ctx, row)


def _look_at(ctx: Context, name: str) -> bool:
    from meter.flows.look_at import look_at

    return look_at(ctx, name)


def _lead(ctx: Context, opened: "Opened | None") -> None:
    if opened:
        widgets.working(ctx)
        modules.unload()  # so that the dialogue, which stays, lies at the near end of the heap
        from meter.flows.job import lead

        lead(ctx, *opened)
