"""Background corrections K1: the stepped tables and the formula, position by position or on the means."""

from lwcore.levels import decibels, energy, tenths


class Rule:
    """It holds for a margin over the background from `least` dB. Above `most`, K1 is 0."""

    def __init__(self, least: int, most: int = 10, per_position: bool = False) -> None:
        self.least = least
        self.most = most
        self.per_position = per_position

    def correction(self, margin: float) -> float:
        raise NotImplementedError

    def too_close(self, margin: float) -> bool:
        return tenths(margin) < 10 * self.least


class Table(Rule):
    """The stepped table of GB/T 4980 and GB/T 16538.

    It lists whole decibels; the steps here close the gaps. Below `least` its first correction is used,
    so that an invalid test still shows a figure.
    """

    def __init__(self, least: int) -> None:
        super().__init__(least, per_position=True)

    def correction(self, margin: float) -> float:
        found = max(tenths(margin), 10 * self.least)
        return (
            0.0
            if found > 100
            else 0.5
            if found >= 85
            else 1.0
            if found >= 55
            else 2.0
            if found >= 35
            else 3.0
        )


class Formula(Rule):
    """K1 = -10 lg(1 - 10^(-0.1 ΔL)). Below `least` it stays at its largest, which gives an upper bound."""

    def correction(self, margin: float) -> float:
        if tenths(margin) > 10 * self.most:
            return 0.0
        if self.too_close(margin):
            return tenths(self.correction(self.least)) / 10  # the standards' 1.3 and 3
        return -decibels(1 - energy(-margin))
