"""The result as the meter works it out."""

from meter.flows import judge
from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.walk.state import Walk
    from meter.context import Context


def show_result(ctx: "Context", name: str, walk: "Walk", options: "tuple[str, ...]") -> "str | None":
    """Returns the option chosen, other than "details"."""
    try:
        result = judge.result_of(ctx, walk)
    except MemoryError:
        widgets.warning(ctx, "no-result")
        return None
    from meter.screens.result import show

    return show(ctx, name, result, walk.session.ended, options)
