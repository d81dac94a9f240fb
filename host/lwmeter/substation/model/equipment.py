"""Tables B.1 and B.2: typical main transformers and shunt reactors, for plant not yet ordered."""

from dataclasses import dataclass, replace

from lwmeter.substation.model.spectra import Array, energy


@dataclass(frozen=True)
class Equipment:
    LpA: float  # at 1 m and half height
    LWA: float
    spectrum: tuple[float, ...]  # unweighted pressure levels at that place
    size: tuple[float, float, float]  # length, width, height

    @property
    def power(self) -> Array:
        return energy([band + self.LWA - self.LpA for band in self.spectrum])


# Cooling: onan is natural, onaf natural or with fans, ofaf forced oil with fans.
EQUIPMENT = {
    "transformer-110": Equipment(63.7, 82.9, (45.7, 58.3, 57.9, 65.6, 55.6, 48.2, 46.1, 40.3), (5, 4, 3.5)),
    "transformer-220-onan": Equipment(
        65.2, 88.5, (48.9, 59.3, 60.4, 67.1, 56.1, 51.5, 46.9, 43.2), (10, 8.5, 3.5)
    ),
    "transformer-220-onaf": Equipment(
        67.9, 91.2, (49.1, 62.4, 65.6, 69.7, 57.8, 55.2, 47.4, 42.2), (10, 8.5, 3.5)
    ),
    "transformer-330": Equipment(69.7, 93.3, (50.4, 65.1, 68.5, 71.5, 58.4, 57.3, 48.5, 40.3), (10.4, 8, 4)),
    "transformer-500-onaf": Equipment(
        72.4, 95.5, (52.3, 72.7, 71.3, 74.3, 60.3, 58.1, 49.7, 41.5), (8, 7, 5)
    ),
    "transformer-500-ofaf": Equipment(
        74.4, 97.5, (55.1, 74.2, 72.6, 76.3, 63.5, 60.2, 51.6, 45.3), (8, 7, 5)
    ),
    "transformer-750": Equipment(75.2, 98.6, (68.2, 76.2, 75.4, 76.3, 65.9, 62.6, 53.7, 45), (10, 7, 4.5)),
    "transformer-1000": Equipment(80.4, 108.3, (79.1, 83.4, 79.7, 80.7, 74.4, 67, 61.4, 55.3), (15, 12, 8)),
    "reactor-330": Equipment(64.0, 82.0, (63.4, 65.9, 70.9, 50.6, 56.6, 49.2, 45.7, 44.3), (6, 4, 2)),
    "reactor-500": Equipment(68.7, 88.3, (66.2, 68.3, 75.4, 60.8, 61.5, 53.9, 49.5, 45.2), (5, 4, 4)),
    "reactor-750": Equipment(72.0, 93.4, (70.9, 73.5, 78.7, 64.3, 64.7, 55.7, 51.3, 45.3), (7.5, 5.3, 3.9)),
    "reactor-1000": Equipment(74.0, 99.3, (74.9, 76.2, 80.6, 67.7, 66.2, 58.2, 55.2, 46.7), (12, 8, 6)),
}
# Table B.2 has two sizes at 500 kV. Those above are for one phase.
EQUIPMENT |= {
    f"{name}-3ph": replace(EQUIPMENT[name], size=(16, 5, 5))
    for name in ("transformer-500-onaf", "transformer-500-ofaf")
}
