"""Whether a job fits this board, asked before it starts or goes on."""

from meter import capacity
from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context


def bands_that_fit(ctx: "Context", wanted: str, may_change: bool = True, readings: int = 0) -> "str | None":
    """`wanted`, or "octave" if only those fit and the technician agrees. Else None, after saying why."""
    board = ctx.board
    possible = capacity.bands_for_jobs(board.name, board.heap, readings)
    if wanted in possible:
        return wanted
    short = "third" if possible else "jobs"
    needed = capacity.needs(board.name, wanted if possible else "octave", readings)
    text = ctx.words("heap." + short, has=board.heap // 1000, needs=(needed + 999) // 1000)
    options = ("octaves", "back") if possible and may_change else ("back",)
    answer = widgets.choice(ctx, "warning", text, options, {"warning": "heap-" + short}, True)
    return "octave" if answer == "octaves" else None
