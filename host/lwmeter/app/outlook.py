"""What the pages show of a plan."""

from dataclasses import dataclass

from lwcore.plans.plan import Plan
from lwmeter.app.speech import language
from lwmeter.document import Figure
from lwmeter.records import planning
from lwmeter.reports.figures.positions import draw_positions
from lwmeter.reports.words import Words


@dataclass(frozen=True)
class Outlook:
    plan: Plan
    drawing: Figure | None  # a boundary survey's points have no coordinates
    readings: int
    minutes: int
    doubt: str | None


def outlook(plan: Plan) -> Outlook:
    drawing = draw_positions(plan, Words(language())) if plan.box else None
    return Outlook(plan, drawing, *planning.effort(plan), planning.doubt(plan))
