"""The variables of a map, and designs that fill their box."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .._base.numbers import Array


class Axis(NamedTuple):
    """A variable and its range, with a coordinate in which the answer is nearly straight.

    The coordinate is `(x + shift)^power`. A power of 0 stands for the logarithm.
    """

    name: str
    low: float
    high: float
    power: float = 1.0
    shift: float = 0.0

    def coordinate(self, values: ArrayLike) -> Array:
        shifted = np.asarray(values, float) + self.shift
        return np.asarray(shifted**self.power if self.power else np.log(shifted))

    def fraction(self, values: ArrayLike) -> Array:
        """How far along the coordinate's range these values lie."""
        first, last = self.coordinate([self.low, self.high])
        return np.asarray((self.coordinate(values) - first) / (last - first))

    def at(self, fractions: ArrayLike) -> Array:
        """The values at these fractions of the coordinate's range. Beyond 0 and 1, the ends."""
        fractions = np.asarray(fractions, float)
        first, last = self.coordinate([self.low, self.high])
        along = first + (last - first) * fractions.clip(0, 1)
        values = (along ** (1 / self.power) if self.power else np.exp(along)) - self.shift
        # Eight digits are the same on every machine, so a sweep resumes anywhere.
        values = np.reshape([float(f"{value:.8g}") for value in values.flat], values.shape)
        values = values.clip(self.low, self.high)
        return np.where(fractions <= 0, self.low, np.where(fractions >= 1, self.high, values))


def _stretch(unit: Array, margin: ArrayLike) -> Array:
    margin = np.asarray(margin, float)
    return np.asarray((unit - margin) / (1 - 2 * margin))


def place(axes: Sequence[Axis], fractions: Array) -> Array:
    """The designs at these fractions of each axis, one a row."""
    return np.column_stack([axis.at(f) for axis, f in zip(axes, fractions.T, strict=True)])


def sobol_designs(axes: Sequence[Axis], count: int, seed: int, margin: ArrayLike = 0.07) -> Array:
    """Sobol designs to fit to, with the share `margin` of them on each face of the box.

    A greater `count` keeps the designs of a smaller one.
    """
    unit = scipy.stats.qmc.Sobol(len(axes), seed=seed).random_base2(max(count - 1, 1).bit_length())
    return place(axes, _stretch(unit[:count], margin))


def corner_designs(axes: Sequence[Axis], count: int, seed: int) -> Array:
    """Designs that crowd towards the corners and edges, which `sobol_designs` seldom nears."""
    unit = sobol_designs([Axis(axis.name, 0.0, 1.0) for axis in axes], count, seed, 0.0)
    return place(axes, 0.5 + 0.5 * np.tanh(8 * (unit - 0.5)))


def random_designs(axes: Sequence[Axis], count: int, seed: int, margin: ArrayLike = 0.04) -> Array:
    """Independent random designs to test at. One in ten is a corner of the box."""
    unit = np.random.default_rng(seed).random((count, len(axes)))
    unit[::10] = unit[::10].round()
    return place(axes, _stretch(unit, margin))


def stratified(axis: Axis, count: int, strata: int, seed: int, margin: float = 0.04) -> Array:
    """Stratified samples: each row has a random value from each equal part of the range."""
    jitter = np.random.default_rng(seed).random((count, strata))
    return axis.at(_stretch((np.arange(strata) + jitter) / strata, margin))
