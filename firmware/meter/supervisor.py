"""One life of the meter, from a reset to the next: set up the board, run the app, log what ended it.

Every life ends in a soft reset. The app asks for one after each job, and then comes back to its menu. After
any other end it offers to resume its session. Whatever fails, the laptop is answered before the app gets
another try, so a faulty firmware can always be synced and replaced.
"""

import time

import micropython

import lwcore  # noqa: F401 - the laptop reads its version
from meter import boards, modules  # noqa: F401 - what is loaded before it stays
from meter.service import Service, StopApp, traceback_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from meter.boards import Board

FAULT_PAUSE_MS = 3000  # long enough to read the notice, and for a laptop to find the port after a reset

_CTRL_C = 3
_SAFE_START = boards.UP | boards.DOWN


def run() -> bool:
    """Whether to start again; False leaves the board to MicroPython's own REPL."""
    service = Service()
    settings: dict[str, Any] = {}
    bookmark = 0
    try:
        try:
            settings, board = _set_up()
            if board.buttons() == _SAFE_START:
                return False
            service.board = board
            bookmark = _run_app(service, board, settings)
        except (Exception, KeyboardInterrupt) as error:
            service.fault = repr(error)
            _log(service.board, traceback_of(error))
            _pause(service, settings)
    except StopApp:
        _notice(service.board, settings, "laptop")
        service.attend()
    if service.board:
        service.board.guard(False)
        service.board.set_bookmark(bookmark)
    return True


def _set_up() -> "tuple[dict[str, Any], Board]":
    # The hang guard is the board's, so until there is a board only Ctrl-C can end a hang.
    micropython.kbd_intr(_CTRL_C)
    try:
        from meter.settings import load

        settings = load(boards.ROOT)
        return settings, boards.create(settings)
    finally:
        micropython.kbd_intr(-1)


def _run_app(service: Service, board: "Board", settings: "dict[str, Any]") -> int:
    board.guard(True)
    if board.hung:
        _log(board, f"Hang: the watchdog reset the meter after {boards.HANG_MS // 1000} s\n", always=True)
        _pause(service, settings)
    from meter import app

    try:
        return app.run(board, settings, service.attend)
    finally:
        board.capture.stop()
        board.beep(False)


def _pause(service: Service, settings: "dict[str, Any]") -> None:
    board = service.board
    _notice(board, settings, "fault")
    ticks_ms = board.ticks_ms if board else time.ticks_ms
    start = ticks_ms()
    while time.ticks_diff(ticks_ms(), start) < FAULT_PAUSE_MS:
        service.attend()
        if board:
            board.idle()
        else:
            time.sleep_ms(10)


def _notice(board: "Board | None", settings: "dict[str, Any]", name: str) -> None:
    if board:
        try:
            from meter.app import notice

            notice(board, settings, name)
        except Exception:  # the screens may be what is broken
            pass


def _log(board: "Board | None", text: str, always: bool = False) -> None:
    print(text)
    try:
        from meter import fault_log

        fault_log.add(board, text, always)
    except Exception:  # a heap or a firmware too broken for it must still answer the laptop
        pass
