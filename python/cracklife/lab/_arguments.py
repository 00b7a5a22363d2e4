"""Arguments as plain arrays, and the native formulas that take them."""

import numpy as np
from numpy.typing import ArrayLike

from .._base.labels import inherit_labels
from .._base.numbers import Array, numbers
from .._native import lab_formula


def floats(name: str, value: object, unit: str) -> Array:
    """An aligned, contiguous array in `unit`, with NaN where the value is masked."""
    array: Array = inherit_labels(np.asarray(numbers(value, unit, name), order="C"), value)
    return array


def formula(name: str, *arguments: ArrayLike) -> Array:
    """A formula of the native laboratory module, along columns of one size or of size 1."""
    return lab_formula(name, [np.ascontiguousarray(a, np.float64) for a in arguments])
