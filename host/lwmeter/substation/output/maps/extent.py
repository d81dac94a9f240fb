"""How much of a site a map shows."""

from dataclasses import replace

import numpy as np

from lwmeter.substation.assessment import noise_map
from lwmeter.substation.assessment.noise_map import Extent
from lwmeter.substation.model.site import Site

_SURROUNDINGS = 0.3  # on each side, as a share of what the sources and receivers span


def of(*sites: Site) -> Extent:
    """The sources and receivers, and what stands near. An imported town would leave the station a dot."""
    whole = np.reshape(noise_map.extent_of(*sites), (2, 2))
    if all(site.all_receivers() for site in sites):
        bare = (replace(site, barriers=[], buildings=[], foliage=[], plant=[]) for site in sites)
        low, high = np.reshape(noise_map.extent_of(*bare), (2, 2))
        margin = _SURROUNDINGS * max(high - low)
        whole = np.clip(whole, low - margin, high + margin)
    x0, y0, x1, y1 = whole.ravel().tolist()
    return x0, y0, x1, y1
