"""Checks that the functions here share."""

from numbers import Real

import numpy as np

from .._base.errors import InputError
from .._base.numbers import Array, Numbers, numbers, scalar

MOST_TIMES = 1000


def whole(name: str, value: object, low: int, high: int) -> int:
    """An integer, which may be written as a float such as 1e6."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = int(value) if isinstance(value, int | np.integer) else float(value)
        if low <= number <= high and number == int(number):
            return int(number)
    raise InputError(f"{name} is {value!r:.80}, but must be a whole number from {low} to {high:g}")


def fraction(name: str, value: Numbers) -> float:
    number = scalar(value, "", name)
    if not 0 < number < 1:
        raise InputError(f"{name} is {number}, but must be above 0 and below 1")
    return number


def positive(name: str, value: Numbers, unit: str) -> float:
    number = scalar(value, unit, name)
    if not 0 < number < np.inf:
        raise InputError(f"{name} is {number}, but must be finite and above 0")
    return number


def rising(name: str, values: Numbers, unit: str, fewest: int = 1) -> Array:
    """A copy of values that are finite, not negative, and rise."""
    array = np.atleast_1d(numbers(values, unit, name))
    if array.ndim != 1 or not fewest <= array.size <= MOST_TIMES:
        raise InputError(
            f"{name} has the shape {array.shape}, but must list {fewest} to {MOST_TIMES} values"
        )
    sound = np.isfinite(array) & (array >= 0) & (array > np.append(-1, array[:-1]))
    if not sound.all():
        at = int(np.argmin(sound))
        raise InputError(
            f"{name} is {array[at]} at index {at}, but must be finite, at least 0, and rise"
        )
    return array.copy()
