"""The reference sound source's calibrated levels."""

from lwcore.job import Job
from lwcore.levels import OCTAVES, THIRDS, a_weighted, as_octaves, has_thirds


def calibrated(job: Job, filters: str) -> dict[str, float]:
    """Its known sound power level by channel. "125" in a table of thirds is not the 125 Hz octave."""
    table = job.get("reference_source", {})
    spectrum = {band: table[band] for band in THIRDS if band in table}
    octaves = as_octaves(spectrum)
    known = dict(octaves if filters == "octave" else spectrum if has_thirds(spectrum) else {})
    if "A" in table:
        known["A"] = float(table["A"])
    elif all(octave in octaves for octave in OCTAVES[1:]):
        known["A"] = a_weighted(spectrum)
    return known
