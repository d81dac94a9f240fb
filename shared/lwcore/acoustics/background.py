"""The background correction K1 in dB, from the margin of a level over its background."""

from lwcore.acoustics.levels import decibels, energy, tenths


def k1(margin: float) -> float:
    """K1 = -10 lg(1 - 10^(-0.1 ΔL))."""
    return -decibels(1 - energy(-margin))


class K1Rule:
    """It holds for a margin from `least` dB. Above `most`, K1 is 0.

    Below `least` K1 stays at its largest, so that a test which fails there still shows a figure. It is taken
    off the means, or off each position by itself if `per_position`.
    """

    def __init__(self, least: int, most: int, per_position: bool = False) -> None:
        self.least = least
        self.most = most
        self.per_position = per_position

    def correction(self, margin: float) -> float:
        raise NotImplementedError

    def too_close(self, margin: float) -> bool:
        return tenths(margin) < 10 * self.least


class Table(K1Rule):
    """Each row is the margin in whole decibels from which a correction holds, and that correction."""

    def __init__(self, *rows: tuple[int, float], most: int) -> None:
        super().__init__(rows[0][0], most, per_position=True)
        self._rows = rows

    def correction(self, margin: float) -> float:
        found, correction = tenths(margin), self._rows[0][1]
        if found > 10 * self.most:
            return 0.0
        for start, step in self._rows:
            if found >= 10 * start - 5:  # a margin between two rows goes to the nearer
                correction = step
        return correction


class Formula(K1Rule):
    def correction(self, margin: float) -> float:
        if tenths(margin) > 10 * self.most:
            return 0.0
        if self.too_close(margin):
            return tenths(k1(self.least)) / 10  # the standards' 1.3 and 3
        return k1(margin)
