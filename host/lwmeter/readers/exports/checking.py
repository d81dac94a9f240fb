"""A file's own check of how it was read: its bands must add up to its A-level."""

from lwmeter.readers import weighting
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.values import Cells
from lwmeter.readers.weighting import Spectrum

_SLACK = 0.7  # dB, for rounding and for the skirts of real filters
_LIKELIER = 0.2  # dB by which a weighting must fit better than none, to be taken for the file's


def _agrees(record: Record) -> bool:
    """Bands that the meter has A-weighted add up exactly. Others depend on where in each the sound lies."""
    exact = weighting.total(record.bands, "A")
    least, most = (exact, exact) if record.weighting == "A" else weighting.a_level_range(record.bands)
    return least - _SLACK <= record.LAeq <= most + _SLACK


def take_unlabelled(record: Record, bands: Spectrum, row: Cells) -> None:
    """Give `record` bands whose weighting the file does not state. The totals show which it is."""
    totals = {name: record.levels[f"L{name}eq"] for name in "ACZ" if f"L{name}eq" in record.levels}
    if "A" not in totals:
        raise row.refusal("has no LAeq to show how its bands are weighted. Export it with LAeq.")

    def misfit(candidate: str) -> float:
        plain = weighting.unweighted(bands, candidate)
        gaps = {name: weighting.total(plain, name) - level for name, level in totals.items()}
        # Sound under the lowest band is missing from the bands' C and Z totals, so those may fall short.
        excess = sum(max(0, gaps[name]) for name in gaps if name != "A")
        return abs(gaps["A"]) + excess + (0 if candidate == "Z" else _LIKELIER)

    record.take_bands(bands, min("ZAC", key=misfit))
    confirm(record, row)


def confirm(record: Record, row: Cells) -> None:
    if not record.bands or "LAeq" not in record.levels:
        raise row.refusal(
            "needs both an A-level and bands, so that lwmeter can check that it reads this layout rightly. "
            "Export both, or type the levels into the sheet."
        )
    if not _agrees(record):
        raise row.refusal(
            f"its bands add up to {weighting.total(record.bands, 'A'):.1f} dB(A), but its A-level is "
            f"{record.LAeq:.1f} dB, so lwmeter may be misreading the file. Type the levels into the sheet."
        )
