"""Setting up a new board: its wiring, the firmware, the settings and the self-test."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from flask import Blueprint, abort, current_app, redirect, render_template, request, url_for
from flask.blueprints import BlueprintSetupState
from werkzeug.wrappers import Response

from lwmeter.app import commissioning
from lwmeter.app.desk import desk
from lwmeter.app.speech import t, words
from lwmeter.errors import UserError
from lwmeter.shipped import firmware

if TYPE_CHECKING:
    from lwmeter.link.configuring import Settings

blueprint = Blueprint("board", __name__, url_prefix="/board")

# The parts to look at, by the self-test's problem.
_PARTS = {
    **dict.fromkeys(("no-signal", "wrong-slot", "overload"), "microphone"),
    "display": "display",
    "button-stuck": "buttons",
}


@blueprint.record
def _set_up(state: BlueprintSetupState) -> None:
    state.app.extensions["commissioning"] = commissioning.Commissioning(state.app.extensions["desk"].cable)


def _work() -> commissioning.Commissioning:
    found: commissioning.Commissioning = current_app.extensions["commissioning"]
    return found


@blueprint.get("")
def page() -> str:
    """The wiring: of the meter that is plugged in, or else the default one of the chosen board."""
    settings = None
    syncing = desk().cable.syncing
    if syncing and syncing.outcome and not _work().busy:
        with suppress(UserError):
            settings = _work().settings()
    board = _board(settings.board if settings else None)
    own = settings if settings and settings.board == board else None
    pins = own.values["pins"] if own else firmware.module("meter.boards.wiring").pins(board, {})
    return _render("board.html", board, pins=pins, own=own)


@blueprint.route("/install", methods=["GET", "POST"])
def install() -> str | Response:
    from lwmeter.link import installing

    board = _board()
    if request.method == "POST":
        desk().cable.look()
        _work().install(board, request.form.get("anyway", ""))
        return redirect(url_for(".install", board=board), 303)
    return _render(
        "board_install.html",
        board,
        task=_work().installing,
        held_back=_work().held_back,
        download=firmware.TARGETS[board].download,
        micropython=".".join(map(str, installing.MICROPYTHON)),
    )


@blueprint.route("/settings", methods=["GET", "POST"])
def settings() -> str:
    desk().cable.look()
    typed, read = request.form.to_dict(), []

    def changes(before: "Settings") -> dict[str, Any]:
        read.append(before)
        return commissioning.changes(before.values, typed)

    problems: tuple[str, ...] = ()
    if desk().cable.port and not _work().busy:
        try:
            read.append(_work().settings(changes))
        except UserError as error:
            problems = error.problems
    fields = commissioning.fields(read[-1].values) if read else []
    return _render(
        "board_settings.html",
        read[-1].board if read and read[-1].board in firmware.TARGETS else _board(),
        fields=fields,
        name_of=_choice,
        typed=typed if problems else {},
        problems=problems,
        errors=commissioning.by_field(problems, [field.name for field in fields]),
        ignored=read[-1].ignored if read else [],
        saved=bool(typed and read and not problems),
    )


@blueprint.route("/selftest", methods=["GET", "POST"])
def selftest() -> str | Response:
    if request.method == "POST":
        desk().cable.look()
        _work().self_test()
        return redirect(url_for(".selftest", board=_board()), 303)
    task = _work().testing
    found = task.outcome if task else None
    codes = found["problems"] if found else []
    return _render(
        "board_selftest.html",
        _board(),
        task=task,
        advice={code: _advice(code, found["pins"]) for code in codes} if found else {},
        faulty={_PARTS.get(code) for code in codes},
    )


def _choice(name: str) -> str:
    """One without words is a part's number, or a number."""
    return t(f"board.choices.{name}") if f"board.choices.{name}" in words() else name.upper()


def _advice(code: str, pins: dict[str, int | None]) -> str:
    """A problem that a newer firmware has found is named as it is."""
    return t(f"board.advice.{code}", **pins) if f"board.advice.{code}" in words() else code


def _board(plugged_in: str | None = None) -> str:
    default = plugged_in if plugged_in in firmware.TARGETS else next(iter(firmware.TARGETS))
    board = request.values.get("board", str(default))
    if board not in firmware.TARGETS:
        abort(404)
    return board


def _render(template: str, board: str, **values: Any) -> str:
    """A poll of a task gets only the part that changes."""
    if "task" in values and "X-Swap" in request.headers:
        template = template.replace(".html", "_state.html")
    values |= {"busy": _work().busy, "training": current_app.extensions["training"].meter}
    return render_template(template, board=board, boards=list(firmware.TARGETS), **values)
