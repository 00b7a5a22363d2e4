"""The points that a map is fitted to or tested at, and its errors there."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base.numbers import Array
from .network import Map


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


def errors(fitted: Map, points: Array, values: Array, gain: ArrayLike = 1.0) -> Array:
    """At each point, the greatest relative error in `exp(gain × output)`. For H, gain is n + 1."""
    misses = (fitted(points) - values) * np.reshape(gain, (-1, 1))
    return np.asarray(abs(np.expm1(misses)).max(axis=1))


def summary(relative_errors: Array) -> dict[str, Any]:
    """The figures that a map's notes keep."""
    levels = np.quantile(relative_errors, [0.5, 0.95, 1.0]).tolist()
    median, most, worst = (float(f"{level:.3g}") for level in levels)
    return {"points": len(relative_errors), "median": median, "95 %": most, "worst": worst}


def r_squared(fitted: Map, points: Array, values: Array, gain: ArrayLike = 1.0) -> float:
    """The share of the variance of `gain × output` that the map explains."""
    gain = np.reshape(gain, (-1, 1))
    unexplained = np.mean(((fitted(points) - values) * gain) ** 2, axis=0)
    return round(1 - float(max(unexplained / np.var(values * gain, axis=0))), 8)
