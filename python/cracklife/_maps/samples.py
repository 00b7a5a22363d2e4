"""The points that a map is fitted to."""

from typing import Any, NamedTuple

import numpy as np

from .._base.numbers import Array


class Samples(NamedTuple):
    """A map's inputs and outputs at some points, one a row."""

    points: Array
    values: Array

    def solved(self) -> "Samples":
        """Without the points that have no answer."""
        keep = np.isfinite(self.values).all(axis=1)
        return Samples(self.points[keep], self.values[keep])


def per_exponent(shapes: Array, n: Array, ln_h: Array, ln_baseline: Any = 0.0) -> Samples:
    """One sample for each n of each design. The baseline is a stress over σ0, for each design."""
    points = np.column_stack([shapes.repeat(n.shape[1], axis=0), n.ravel()])
    values = ln_h / (n + 1) - np.reshape(ln_baseline, (-1, 1))
    return Samples(points, values.reshape(-1, 1))
