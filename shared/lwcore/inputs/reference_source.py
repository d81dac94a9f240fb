"""The reference sound source's calibrated levels."""

from lwcore.acoustics.bands import THIRDS, covers_range, has_thirds
from lwcore.acoustics.levels import a_weighted, as_octaves
from lwcore.inputs.job import Job


def calibrated(job: Job, filters: str) -> dict[str, float]:
    """Its known sound power level by channel. "125" in a table of thirds is not the 125 Hz octave."""
    table = job.get("reference_source", {})
    spectrum = {band: table[band] for band in THIRDS if band in table}
    known = as_octaves(spectrum) if filters == "octave" else dict(spectrum) if has_thirds(spectrum) else {}
    if "A" in table:
        known["A"] = float(table["A"])
    elif covers_range(tuple(spectrum)):
        known["A"] = a_weighted(spectrum)
    return known
