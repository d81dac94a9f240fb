"""The random choices of one job."""

import random
from typing import Any

Job = dict[str, Any]  # by dotted key, such as "source.length"; None is a key left out


class Dice(random.Random):
    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        # One fault hides what a sound test would show, so many jobs have few or none.
        self._carelessness = self.pick(0, 0.3, 0.3, 1, 1, 2.5)

    def pick(self, *choices: Any) -> Any:
        return self.choice(choices)

    def chance(self, share: float) -> bool:
        return self.random() < share

    def slip(self, share: float) -> bool:
        """A chance of something that may spoil the test."""
        return self.chance(share * self._carelessness)

    def maybe(self, share: float, *choices: Any) -> Any:
        return self.choice(choices) if self.chance(share) else None

    def between(self, low: float, high: float, decimals: int = 2) -> float:
        return round(self.uniform(low, high), decimals)

    def near(self, *limits: float, step: float = 0.1) -> float:
        """On one of the limits, a step to either side, or where rounding to that step decides the side."""
        steps = self.pick(0, 0, 0, 1, 1, -1, -1, 0.4, 0.5, -0.5, -0.6)
        return round(self.choice(limits) + steps * step, 4)

    def metres(self, *limits: float) -> float:
        return self.near(*limits, step=0.001)
