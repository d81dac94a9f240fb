"""A finding of lwcore in words: what was found, what it does to the result, and what would help."""

from lwcore.acoustics.bands import OCTAVES, THIRDS, has_thirds
from lwcore.findings import INFO
from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lwcore.findings import Finding
    from lwcore.inputs.readings import Reading
    from meter.context import Context, Facts

_MOST_LISTED = 6


def finding(ctx: "Context", found: "Finding") -> bool:
    words = ctx.words
    figures = {"value": _figure(found.value), "limit": _figure(found.limit)}
    lines = [
        _severity(ctx, found),
        words("finding." + found.code, **figures),
    ]
    if found.bands:
        lines.append(words("finding-bands", bands=_band_ranges(found.bands)))
    if found.positions and not found.code.startswith("session-"):  # those are lines of a file
        name = words.find("kind." + found.subject) or words.find("kind.source." + found.subject)
        lines.append(f"{name or words('positions')} #{listed(found.positions)}")
    instead = words("method." + found.instead) if found.instead else ""
    lines += [words("advice." + advice, method=instead) for advice in found.advice]
    facts = {"code": found.code, "severity": found.severity}
    clause = found.clause.split(",")[0].split(" ")[-1]  # the corner has room for one number
    return widgets.message(ctx, "finding", "|".join(lines), facts, found.severity != INFO, clause)


def each(ctx: "Context", found: "Sequence[Finding]") -> None:
    """One after the other, until the technician has had enough."""
    for one in found:
        if not finding(ctx, one):
            return


def review(
    ctx: "Context", title: str, reading: "Reading", found: "Sequence[Finding]", selected: str, facts: "Facts"
) -> "str | None":
    """A reading that has just been taken, and the gravest of the findings that it brings."""
    assert reading.low and reading.high
    level, troubled = reading.level("A"), bool(found) and found[0].severity != INFO
    widgets.header(ctx.display, title, alarm=troubled)
    widgets.level(ctx.display, level, "LAeq", y=widgets.BODY)
    swing = ctx.words("swing", low=reading.low[0] / 100, high=reading.high[0] / 100)
    ctx.display.text(_severity(ctx, found[0]) if troubled else swing, 0, widgets.NOTE)
    facts = dict(facts, level=level, flags=reading.flags, findings=[one.code for one in found])
    options = ("accept", "repeat", "why") if found else ("accept", "repeat")
    return widgets.buttons(ctx, "review", options, facts, selected)


def _severity(ctx: "Context", found: "Finding") -> str:
    return ctx.words(("severity.bands." if found.bands else "severity.") + found.severity)


def _band_ranges(bands: "Sequence[str]") -> str:
    """Neighbours as a range, such as 125-500, 4k."""
    scale = THIRDS if has_thirds(bands) else OCTAVES
    ranges: list[list[str]] = []
    for before, band in zip(("",) + scale, scale):
        if band in bands and before in bands:
            ranges[-1][1:] = [_band_name(band)]
        elif band in bands:
            ranges.append([_band_name(band)])
    return listed(["-".join(ends) for ends in ranges])


def _band_name(band: str) -> str:
    return f"{int(band) / 1000:g}k" if len(band) > 3 else band


def _figure(value: "float | None") -> str:
    """A whole number as it is; else one decimal, or two for what is likely to be a short length."""
    if value is None:
        return "?"
    return f"{value:.{2 if abs(value) < 1 else 1}f}".rstrip("0").rstrip(".")


def listed(items: "Sequence[object]") -> str:
    if len(items) > _MOST_LISTED:
        return ", ".join(map(str, items[: _MOST_LISTED - 1])) + " .."
    return ", ".join(map(str, items))
