"""Straight paths from point sources to receivers, many at a time."""

import numpy as np

from lwmeter.substation.model.spectra import Array

_NEAREST = 0.01  # m; keeps a map's point that falls on a source finite


class Paths:
    """Each attribute has one value for each path."""

    def __init__(self, sources: Array, receivers: Array) -> None:
        self.x, self.y, self.z = sources
        self.dx, self.dy, self.dz = receivers - sources
        plan_squared = self.dx**2 + self.dy**2
        self.plan: Array = np.sqrt(plan_squared)
        self.length: Array = np.maximum(np.sqrt(plan_squared + self.dz**2), _NEAREST)
        self._moment = self.y * self.dx - self.x * self.dy

    def __len__(self) -> int:
        return len(self.length)

    def left_of(self, corners: Array) -> Array:
        """corners × paths: how far each corner (2 × n) lies left of each path, times the path's length."""
        left: Array = np.outer(corners[1], self.dx)
        left -= np.outer(corners[0], self.dy)
        left -= self._moment
        return left
