"""The cheap curve in depth whose constants a map's network gives. `maps/curve.rs` is its kernel."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._base.numbers import Array

#: How many times narrower than its coordinate's range a hinge is, before it is fitted.
_FIRST_SHARPNESS = 3.0
#: How closely `_positive` follows max(0, x): for a rising curve's slopes, and for the rest.
_SLOPE_ROUNDING, _ROUNDING = 0.05, 1.0


def _positive(x: Array, rounding: float) -> Array:
    return np.asarray((x + np.sqrt(x**2 + rounding**2)) / 2)


class Curve(NamedTuple):
    """Each output is a line in the coordinates t of depth, plus hinges h √(1 + (s t + k)²).

    Each t runs from -1 to 1. The constants are every hinge's s, every hinge's k, and then for each
    output the line's level, its slopes and every hinge's h. Arrays have a column for each point.
    """

    #: The positions of the coordinates among the map's inputs.
    inputs: Sequence[int]
    #: For each hinge, which of those coordinates it bends in.
    hinges: Sequence[int]
    #: Whether the curve, of one output, is kept from falling. Its constants are then its first
    #: value and, for each coordinate, one s, the first slope, and each hinge's k and next slope.
    rising: bool = False

    def first_constants(self, outputs: int) -> Array:
        """Hinges that are spread evenly along each coordinate, with little effect."""
        hinges, k = np.array(self.hinges), np.zeros(len(self.hinges))
        rising = [0.0]
        for i in range(len(self.inputs)):
            own = hinges == i
            k[own] = _FIRST_SHARPNESS * np.linspace(1, -1, 2 * own.sum() + 1)[1::2]
            places = np.append(k[own][:1], -np.diff(k[own]))
            rising += [_FIRST_SHARPNESS, 0.1, *(x for place in places for x in (place, 0.1))]
        weights = np.full(outputs * (1 + len(self.inputs) + len(k)), 0.01)
        free = np.concatenate([np.full(len(k), _FIRST_SHARPNESS), k, weights])
        return np.array(rising) if self.rising else free

    def scaling(self, level: Array, factor: float) -> tuple[Array, Array]:
        """The term and the factor that turn the constants of y into those of level + factor y.

        A rising curve takes no factor but 1.
        """
        terms = np.zeros_like(self.first_constants(len(level)))
        first = 0 if self.rising else 2 * len(self.hinges)
        terms[first :: (len(terms) - first) // len(level)] = level
        return terms, np.where(np.arange(len(terms)) < first, 1, factor)

    def __call__(self, constants: Array, t: Array) -> Array:
        if self.rising:
            return self._rising(constants, t)[None]
        _, weights, shapes = self._terms(constants, t)
        return np.asarray(np.einsum("oip,ip->op", weights, shapes))

    def slopes(self, constants: Array, t: Array, output: int) -> Array:
        """One output's derivative by each constant."""
        if self.rising:
            step, value = 1e-7, self._rising(constants, t)
            moved = constants[:, None] + step * np.eye(len(constants))[..., None]
            return np.asarray((self._rising(moved, t) - value) / step)
        u, weights, shapes = self._terms(constants, t)
        by_k = weights[output, -len(u) :] * u / shapes[-len(u) :]
        slopes, first = np.zeros_like(constants), 2 * len(u) + output * len(shapes)
        slopes[: 2 * len(u)] = np.vstack([by_k * t[list(self.hinges)], by_k])
        slopes[first : first + len(shapes)] = shapes
        return slopes

    def _terms(self, constants: Array, t: Array) -> tuple[Array, Array, Array]:
        """Each hinge's s t + k, each output's weights, and the shapes that those weigh."""
        s, k, own = np.split(constants, [len(self.hinges), 2 * len(self.hinges)])
        u = s * t[list(self.hinges)] + k
        shapes = np.vstack([np.ones_like(t[:1]), t, np.sqrt(1 + u**2)])
        return u, own.reshape(-1, *shapes.shape), shapes

    def _rising(self, constants: Array, t: Array) -> Array:
        """The hinges of a coordinate are equally sharp and in order, so slopes only average."""
        rows = iter(constants)
        value, k = next(rows), np.zeros(1)
        for i, along in enumerate(t):
            s, slope = 1 + _positive(next(rows), _ROUNDING), _positive(next(rows), _SLOPE_ROUNDING)
            value = value + slope * (along + 1)
            for j in range(self.hinges.count(i)):
                k = k - _positive(next(rows), _ROUNDING) if j else next(rows)
                before, slope = slope, _positive(next(rows), _SLOPE_ROUNDING)
                rise = _positive(s * along + k, 1.0) - _positive(k - s, 1.0)
                value = value + (slope - before) / s * rise
        return np.asarray(value)
