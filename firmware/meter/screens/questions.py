"""A question of lwcore as a menu or a number."""

from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lwcore.plans.questions import Question
    from meter.context import Context


def ask(ctx: "Context", question: "Question", offered: "Any") -> "Any":
    """The answer, or None to go back. `offered` stands in for the default, if it is a possible answer."""
    facts = {"key": question.key}
    text = _words(ctx, question.key)
    if not question.choices:
        value = offered if type(offered) in (int, float) else question.default
        limits = question.low, question.high
        return widgets.number(ctx, "question", text, value, limits, question.decimals, question.unit, facts)
    names = [name for name, _ in question.choices]
    values = [value for _, value in question.choices]
    selected = names[values.index(offered if offered in values else question.default)]
    name = widgets.menu(
        ctx, "question", text, names, lambda name: ctx.words.find("choice." + name) or name, selected, facts
    )
    return values[names.index(name)] if name else None


def title(ctx: "Context", key: str) -> str:
    return _words(ctx, key).split("|")[0]


def _words(ctx: "Context", key: str) -> str:
    """The questions of a table by band share their words."""
    table, _, band = key.rpartition(".")
    text = ctx.words.find("ask." + key) or ctx.words.find(f"ask.{table}.*")
    return text.format(band=band) if text else key
