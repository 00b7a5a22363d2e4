"""Single numbers and points, converted and checked."""

import math

from .._base.errors import InputError
from .._base.numbers import Numbers, numbers, scalar
from .job import Point

#: MPa. No solid carries more, so a greater stress is a mistake in units.
GREATEST_STRESS = 1e4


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
        raise InputError(
            f"{name} is {found:g}{unit and ' '}{unit}, but must be positive and finite"
        )
    return found


def pair(value: Numbers, unit: str, name: str) -> Point:
    found = numbers(value, unit, name)
    if isinstance(found, float) or found.shape != (2,) or not all(map(math.isfinite, found)):
        raise InputError(f"{name} is {value!r:.80}, but must be two finite numbers, x and y")
    return float(found[0]), float(found[1])


def plausible(stress: float, name: str) -> float:
    if not abs(stress) <= GREATEST_STRESS:
        raise InputError(
            f"{name} is {stress:g} MPa: no solid carries more than 10 GPa, so check the units: "
            "bare numbers are in m, MPa, MN, kg/m³ and rad/s"
        )
    return stress
