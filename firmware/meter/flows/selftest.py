"""The self-test from the meter's menu, and its report. `meter.selftest` does the testing."""

from meter import selftest
from meter.screens import signals, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from meter.context import Context

_PATIENCE_MS = 15_000  # for the buttons: one of them may be what is broken


def self_test(ctx: "Context") -> None:
    signals.done(ctx)  # every pixel, and the buzzer
    _report(ctx, selftest.listen(ctx, _PATIENCE_MS))


def _report(ctx: "Context", results: "dict[str, Any]") -> None:
    words, problems = ctx.words, results["problems"]
    load = results["load"]
    figures = (
        ("level", results["level"]),
        ("rate", results["rate"]),
        ("load", None if load is None else round(100 * load)),
        ("stall", results["stall_ms"]),
        ("lost", results["lost"]),
        ("buttons", sum(state == "pressed" for state in results["buttons"].values())),
        ("flash", results["free_flash"] // 1024),
        ("heap", results["free_heap"] // 1024),
        ("battery", results["battery"] and round(results["battery"], 1)),
    )
    lines = [words("selftest.failed" if problems else "selftest.passed")]
    lines += [words("problem." + problem) for problem in problems]
    lines += [
        words("selftest." + name, value=value, most=results["buffer_ms"])
        for name, value in figures
        if value is not None
    ]
    lines.append(words("selftest.jobs." + (results["jobs"] or ["none"])[-1]))
    lines += [results["board"], "MicroPython " + results["micropython"]]
    widgets.message(ctx, "selftest-result", "|".join(lines), results, alarm=bool(problems))
