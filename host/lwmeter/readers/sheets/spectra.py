"""The bands of a sheet: taking a weighting off them, and holding them against the A-levels."""

from collections.abc import Iterable
from itertools import groupby
from statistics import median

from lwcore.acoustics.bands import OCTAVES, THIRDS
from lwcore.acoustics.levels import energy_sum
from lwcore.findings import INFO, WARNING, Findings
from lwmeter.readers import weighting
from lwmeter.readers.problems import quoted
from lwmeter.readers.sheets.captions import Certainty, Claim
from lwmeter.readers.sheets.entries import Entry
from lwmeter.readers.sheets.faults import Faults
from lwmeter.readers.weighting import Spectrum

# All in dB.
_CLEARLY = 0.5  # by which one way to read the bands must fit the A-levels better than the other
_FITS = 1.0
_SLACK = 1.0  # for rounding to whole decibels, and for a level that was read at another moment
_OUTSIDE = 4.0  # a shortfall that sound outside the bands explains well enough
_OUTSIDE_BACKGROUND = 8.0  # a background is often a rumble under the lowest band
_ALIKE = 2.0
_CORE = ("250", "4000")  # bands that do not reach these are a selection, and need not add up


def without_weighted_twins(entries: list[Entry]) -> list[Entry]:
    """Of a spectrum that the sheet gives both ways, the unweighted one is kept."""
    plain = {entry.reading.key for entry in entries if entry.bands and not _is_weighted(entry)}
    return [e for e in entries if not (e.bands and _is_weighted(e) and e.reading.key in plain)]


def take_weightings_off(entries: list[Entry], findings: Findings, faults: Faults) -> None:
    claimed: dict[Claim, list[Entry]] = {}
    for entry in entries:
        if entry.claim and entry.claim.weighting != "Z" and entry.bands:
            claimed.setdefault(entry.claim, []).append(entry)
    silent = any(
        entry.typed and entry.bands and not entry.claim and "A" not in entry.levels for entry in entries
    )
    for claim, group in claimed.items():
        if _holds(claim, group, findings, faults):
            findings.add("weighting-removed", INFO, "", subject=claim.weighting)
            for entry in group:
                entry.levels |= weighting.unweighted(entry.bands, claim.weighting)
            if silent:
                findings.add("weighting-partial", WARNING, "", subject=claim.text[:80])


def _is_weighted(entry: Entry) -> bool:
    return entry.claim is not None and entry.claim.weighting != "Z" and entry.claim.certainty > Certainty.HINT


def _holds(claim: Claim, entries: list[Entry], findings: Findings, faults: Faults) -> bool:
    """Forms often print dB(A) over a whole table. The A-levels show whether it holds for the bands."""
    checked = [entry for entry in entries if "A" in entry.levels and _covers_core(entry.bands)]
    if checked:
        as_claimed, as_plain = (
            median(
                abs(weighting.total(weighting.unweighted(e.bands, name), "A") - e.levels["A"])
                for e in checked
            )
            for name in (claim.weighting, "Z")
        )
        if as_claimed < min(_FITS, as_plain - _CLEARLY):
            return True
        if as_plain < min(_FITS, as_claimed - _CLEARLY):
            if claim.certainty == Certainty.SURE:
                findings.add("weighting-contradicted", WARNING, "", subject=claim.text[:80])
            return False
    has_a_level = any("A" in entry.levels for entry in entries)
    if claim.certainty == Certainty.SURE or (
        claim.certainty == Certainty.LIKELY and not entries[0].heads_a_level
    ):
        return True
    if claim.certainty == Certainty.LIKELY and not has_a_level:
        faults.add(
            f"{entries[0].grid}: {quoted(claim.text)} may or may not speak of the bands. "
            f'Fill in the A-levels, or write "{claim.weighting}-weighted bands" or "unweighted bands" '
            "over the table."
        )
    elif claim.certainty == Certainty.LIKELY or not entries[0].heads_a_level:
        findings.add("weighting-unclear", WARNING, "", subject=claim.text[:80])
    return False


def _covers_core(bands: Iterable[str]) -> bool:
    hertz = [float(band) for band in bands]
    return bool(hertz) and min(hertz) <= float(_CORE[0]) and max(hertz) >= float(_CORE[1])


def check_against_a_levels(entries: list[Entry], findings: Findings) -> None:
    """Say where the two disagree, and what most likely caused it."""
    both = [entry for entry in entries if "A" in entry.levels and entry.bands]
    if _look_weighted([entry for entry in both if entry.typed and _covers_core(entry.bands)]):
        findings.add("bands-look-weighted", WARNING, "", abs(median(map(_excess, both))))
        return
    for kind, series in groupby(sorted(both, key=_kind), _kind):
        _check_series(kind, list(series), findings)


def _kind(entry: Entry) -> str:
    return entry.reading.kind


def _excess(entry: Entry) -> float:
    return weighting.total(entry.bands, "A") - entry.levels["A"]


def _look_weighted(entries: list[Entry]) -> bool:
    """Whether the bands add up to the A-level as they stand, and no longer do once they are A-weighted."""
    if not entries:
        return False
    plain = median(abs(energy_sum(entry.bands.values()) - entry.levels["A"]) for entry in entries)
    weighted = median(abs(_excess(entry)) for entry in entries)
    return plain < _CLEARLY and weighted > _CLEARLY + 2 * plain


def _check_series(kind: str, entries: list[Entry], findings: Findings) -> None:
    excesses = list(map(_excess, entries))
    usual = median(excesses)
    for entry, excess in zip(entries, excesses, strict=True):
        if abs(excess) <= _SLACK:
            continue
        least, most = weighting.a_level_range(entry.bands)
        level, at = entry.levels["A"], [entry.reading.position]
        if level >= least - _SLACK and (level <= most + _SLACK or not _covers_core(entry.bands)):
            continue
        if abs(excess - usual) > _ALIKE and not (excess < 0 and "background" in kind):
            findings.add("bands-disagree", WARNING, "", abs(excess), subject=kind, positions=at)
        elif excess > 0:
            findings.add("bands-exceed", WARNING, "", excess, subject=kind, positions=at)
        elif -excess > (_OUTSIDE_BACKGROUND if "background" in kind else _OUTSIDE):
            findings.add("bands-fall-short", WARNING, "", -excess, subject=kind, positions=at)


def make_widths_alike(entries: list[Entry], thirds: bool) -> None:
    """Exports give third-octaves if those are wanted and every reading has them, and otherwise octaves."""
    thirds = thirds and all(weighting.are_thirds(entry.bands) for entry in entries if entry.bands)
    for entry in entries:
        bands: Spectrum = entry.bands
        if weighting.are_thirds(set(bands) & set(THIRDS)) and not thirds:
            own = entry.spectra[0] if entry.spectra else {}
            entry.levels = {n: v for n, v in entry.levels.items() if n not in bands} | (
                own or weighting.octaves_of(bands)
            )


def gaps_in(channels: Iterable[str]) -> tuple[str, list[str]]:
    """The name of the series, and the bands missing within it. Beside A, chosen octaves mislead nobody."""
    names = set(channels)
    thirds = any(name in THIRDS and name not in OCTAVES for name in names)
    series = THIRDS if thirds else OCTAVES
    given = [index for index, band in enumerate(series) if band in names]
    gaps = [band for band in series[given[0] : given[-1]] if band not in names] if given else []
    return "third-octaves" if thirds else "octaves", gaps if thirds or "A" not in names else []
