"""A plan in the terminal: the sketch, the coordinates, and what to expect."""

from collections.abc import Iterator

from lwcore.acoustics.levels import millimetres
from lwcore.findings import INVALID, UPPER_BOUND
from lwcore.plans.plan import Plan
from lwcore.surfaces import Position
from lwmeter.cli.views import page as _page
from lwmeter.cli.views import sketch
from lwmeter.cli.views.page import Page, counted, figure, styled
from lwmeter.records import as_json, measurement, planning

_DOUBTS = {
    INVALID: "As it stands, this test will be invalid.",
    UPPER_BOUND: "As it stands, this test will give only an upper bound.",
    planning.ROOM: "This room is unlikely to give a valid result.",
}
_PLACINGS = {
    "substitution": "with the machine taken away",
    "top": "on top of the machine",
    "beside": "beside the machine",
}


def show(plan: Plan, notes: list[str]) -> None:
    page = Page()
    page.heading(measurement.machine_of(plan.job), _page.title(plan), _page.surface(plan))
    if plan.box:
        page.lines(sketch.from_above(plan, page.width, page.unicode))
    for title, places in _groups(plan):
        if places:
            page.lines([styled(title, "bold"), *_coordinates(plan, places, page.width)])
    page.table("<<", (), _outlook(plan))
    page.findings(plan.findings)
    if doubt := planning.doubt(plan):
        page.lines([styled(_DOUBTS[doubt], "bold red")])
    page.prose(*notes)


def _groups(plan: Plan) -> Iterator[tuple[str, list[Position]]]:
    if plan.box is None:
        yield "Named points", [place for place in plan.positions if place.name]
        return
    yield "Microphone", plan.positions
    yield "Only if the levels vary too much for those", as_json.additional_positions(plan)
    yield "Second surface", as_json.outer_positions(plan)
    yield f"Reference source, {_PLACINGS.get(plan.placing)}", plan.placements
    yield "Work stations", plan.stations


def _coordinates(plan: Plan, places: list[Position], width: int) -> list[_page.Cell]:
    if plan.box is None:
        return [*_page.table("><", (), [(str(place.number), place.name) for place in places])]
    rows = [[str(place.number), *map(_metres, (place.x, place.y, place.z)), place.name] for place in places]
    return [*_page.in_columns(">>>><", ("No.", "x/m", "y/m", "z/m", ""), rows, width)]


def _metres(length: float) -> str:
    """To the centimetre, a half rounded away from zero, so that mirrored positions read alike."""
    centimetres = (millimetres(abs(length)) + 5) // 10
    return f"{(centimetres if length > 0 else -centimetres) / 100:.2f}"


def _outlook(plan: Plan) -> Iterator[tuple[str, str]]:
    count, minutes = planning.effort(plan)
    yield "Readings", f"{count} of {plan.seconds} s each, {counted(minutes, 'minute')} in all"
    if plan.predicted_k2 is not None:
        yield "K2A", f"{figure(plan.predicted_k2)} dB, predicted from the room's data"
    elif plan.correction == "free-field":
        yield "K2A", "0 dB in a free field"
    elif plan.correction:
        yield "K2A", "not predicted; for that, give environment.room and environment.absorption"
