"""A virtual meter with its screen and three buttons, for training with no hardware."""

from functools import lru_cache
from typing import Any

from flask import Blueprint, abort, current_app, redirect, render_template, request, url_for
from flask.blueprints import BlueprintSetupState
from werkzeug.wrappers import Response

from lwcore import methods
from lwcore.plans.plan import Plan
from lwmeter.app import training
from lwmeter.app.speech import language, t
from lwmeter.document import Figure
from lwmeter.reports.words import Words

blueprint = Blueprint("virtual", __name__, url_prefix="/virtual")


@blueprint.record
def _set_up(state: BlueprintSetupState) -> None:
    desk = state.app.extensions["desk"]
    state.app.extensions["training"] = its = training.Training(desk)
    desk.closing.callback(its.switch_off, unplug=False)


def _training() -> training.Training:
    found: training.Training = current_app.extensions["training"]
    return found


@blueprint.get("")
def page() -> str:
    its = _training()
    return render_template(
        "virtual.html",
        interpreter=its.meter and its.meter.interpreter,
        speed=its.speed,
        speeds=training.SPEEDS,
        methods=[(name, t(f"methods.{name}")) for name in methods.NAMES],
        folder=training.FOLDER,
        **_state() | _site(),
    )


@blueprint.get("/screen")
def screen() -> str | Response:
    if not _training().meter:  # it was switched off in another tab
        return redirect(url_for(".page"))
    return render_template("virtual_screen.html", **_state())


@blueprint.get("/site")
def site() -> str | tuple[str, int]:
    shown = _site()
    if request.args.get("edition") == shown["edition"]:
        return "", 204
    return render_template("virtual_site.html", **shown)


@blueprint.post("/power/<any(on, off, cut):change>")
def power(change: str) -> Response:
    its = _training()
    if change == "on":
        its.switch_on(language())
    elif change == "off":
        its.switch_off()
    else:
        its.cut_power()
    return redirect(url_for(".page"), 303)


@blueprint.post("/key")
def key() -> tuple[str, int]:
    """`press` is a tap. A longer one is `hold` with the button's name, and then `hold` with none."""
    pressed, held = request.form.get("press"), request.form.get("hold")
    if pressed in training.KEYS:
        _training().press(str(pressed))
    elif held in ("up", "down", "ok", ""):
        _training().hold(held or None)
    else:
        abort(400)
    return "", 204


@blueprint.post("/speed")
def speed() -> tuple[str, int]:
    chosen = request.form.get("speed", type=int)
    if chosen is None or chosen not in training.SPEEDS:
        abort(400)
    _training().set_speed(chosen)
    return "", 204


@blueprint.post("/example")
def example() -> str:
    method = request.form.get("method", "")
    if method not in methods.NAMES:
        abort(400)
    return render_template("virtual_sent.html", sent=_training().send_example(method))


def _state() -> dict[str, Any]:
    meter, scene = _training().meter, _training().scene
    if not (meter and scene):
        return {"on": False}
    from lwmeter.virtual import display

    screen, facts = scene.place
    if screen == "position":
        kind = facts["kind"]
        screen = "background" if "background" in kind else "reference" if kind == "reference" else "source"
    return {
        "on": True,
        "panel": meter.panel,
        "pixels": display.outline(meter.panel.frame),
        "hears": t(f"virtual.hears.{screen}", number=facts.get("position", ""), level=facts.get("level", "")),
        "machine": scene.site.machine,
    }


def _site() -> dict[str, Any]:
    """The drawing of the job that is on the meter. `edition` changes with it."""
    scene = _training().meter and _training().scene
    plan = scene.site.plan if scene and scene.job_begun else None
    return {
        "on": bool(scene),
        "edition": str(id(plan)),
        "drawing": _drawing(plan, language()) if plan and plan.box else None,
    }


@lru_cache(maxsize=2)
def _drawing(plan: Plan, tongue: str) -> Figure:
    from lwmeter.reports.figures.positions import draw_positions

    return draw_positions(plan, Words(tongue))
