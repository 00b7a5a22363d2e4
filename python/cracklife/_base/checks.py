"""Checks of what a user gives, and errors that say what they are about."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from .errors import InputError
from .numbers import Array, Numbers, numbers, scalar

_MOST_VALUES = 1000
_T = TypeVar("_T")


@contextmanager
def errors_about(subject: object) -> Iterator[None]:
    """Put `subject`, such as a file's name, before any `InputError` from the work inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


def number(
    value: Numbers, unit: str, name: str, low: float = -math.inf, high: float = math.inf
) -> float:
    """One finite number from `low` to `high`."""
    found = scalar(value, unit, name)
    if not (math.isfinite(found) and low <= found <= high):
        bounds = f" from {low:g}" * (low > -math.inf) + f" up to {high:g}" * (high < math.inf)
        raise InputError(f"{name} is {found:g}{unit and ' '}{unit}, but must be finite{bounds}")
    return found


def positive(value: Numbers, unit: str, name: str) -> float:
    found = scalar(value, unit, name)
    if not 0 < found < math.inf:
        raise InputError(f"{name} is {found:g}{unit and ' '}{unit}, but must be finite and above 0")
    return found


def fraction(value: Numbers, name: str) -> float:
    found = scalar(value, "", name)
    if not 0 < found < 1:
        raise InputError(f"{name} is {found}, but must be above 0 and below 1")
    return found


def whole(value: object, name: str, low: int, high: float = math.inf) -> int:
    """An integer, which may be written as a float such as 1e6."""
    if isinstance(value, Real) and not isinstance(value, bool):
        found = int(value) if isinstance(value, int | np.integer) else float(value)
        if low <= found <= high and found % 1 == 0:
            return int(found)
    most = f" to {high:g}" * (high < math.inf)
    raise InputError(f"{name} is {value!r:.80}, but must be a whole number from {low}{most}")


def rising(values: Numbers, unit: str, name: str, fewest: int = 1) -> Array:
    """A copy of values that are finite, not negative, and rise."""
    array = np.atleast_1d(numbers(values, unit, name))
    if array.ndim != 1 or not fewest <= array.size <= _MOST_VALUES:
        raise InputError(
            f"{name} has the shape {array.shape}, but must list {fewest} to {_MOST_VALUES} values"
        )
    sound = np.isfinite(array) & (array >= 0) & (array > np.append(-1, array[:-1]))
    if not sound.all():
        at = int(np.argmin(sound))
        raise InputError(
            f"{name} is {array[at]} at index {at}, but must be finite, at least 0, and rise"
        )
    return array.copy()


def check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if not (isinstance(value, str | int | np.integer | np.bool_) and value in choices):
        listed = ", ".join(map(repr, choices[:-1])) + " or " * (len(choices) > 1)
        raise InputError(f"{name} is {value!r:.80}, but must be {listed}{choices[-1]!r}")


def expect(name: str, value: object, kind: type[_T], wanted: str) -> _T:
    if not isinstance(value, kind):
        raise InputError(f"{name} is {value!r:.80}, but must be {wanted}")
    return value


def measured_range(value: Any, unit: str, name: str) -> tuple[float, float] | None:
    """The (lowest, highest) at which a law was measured, if given."""
    if value is None:
        return None
    ends = np.asarray(numbers(value, unit, name))
    if ends.shape != (2,) or not (np.isfinite(ends).all() and ends[0] <= ends[1]):
        raise InputError(
            f"{name} is {value!r:.80}, but must be two finite numbers, the lower first"
        )
    return float(ends[0]), float(ends[1])


def column(
    value: Numbers,
    unit: str,
    name: str,
    rows: tuple[int, int],
    floor: float = 0,
    rise: bool = False,
) -> Array:
    """A read-only copy of a table's column: from `rows[0]` to `rows[1]` numbers above `floor`."""
    values = np.array(numbers(value, unit, name), ndmin=1)
    if values.ndim != 1 or not rows[0] <= values.size <= rows[1]:
        fewest, most = rows
        count = (
            f"{fewest} to {most} values" if fewest < most else f"one value for each of {most} rows"
        )
        raise InputError(f"{name} has the shape {values.shape}, but needs {count}")
    least = np.append(floor, values[:-1]) if rise else floor
    if (bad := np.flatnonzero(~(np.isfinite(values) & (values > least)))).size:
        wanted = f"finite, above {floor:g} and rising" if rise else f"finite and above {floor:g}"
        raise InputError(f"{name} is {values[bad[0]]} at index {bad[0]}, but must be {wanted}")
    values.flags.writeable = False
    return values
