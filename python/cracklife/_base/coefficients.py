"""The coefficient of a power law, whose unit depends on its exponent."""

import numpy as np

from .errors import InputError
from .labels import inherit_labels
from .numbers import Numbers, Values, common_shape, numbers, own_unit
from .units import factor


def coefficient(value: Numbers, exponent: Values, rate: str, force: str, name: str) -> Values:
    """The c of `rate = c × force^exponent` in these units, from a bare number or a quantity."""
    if own_unit(value, name) is None:
        return numbers(value, "", name)
    if not isinstance(exponent, float):
        raise InputError(f"{name} has a unit, which needs a single exponent: use from_units")
    if not np.isfinite(exponent):
        raise InputError(f"the exponent of {name} is {exponent}, but must be finite")
    return numbers(value, f"{rate}/({force})^{exponent!r}", name)


def rescaled(
    name: str, value: Numbers, exponent: Numbers, rate: tuple[str, str], force: tuple[str, str]
) -> Values:
    """The coefficient after a change of units. `rate` and `force` are (their unit, ours)."""
    given = {name: numbers(value, "", name), "exponent": numbers(exponent, "", "the exponent")}
    common_shape(given)
    scale = factor(*force, f"the driving force of {name}")
    with np.errstate(all="ignore"):  # an absurd result is refused when it is used
        converted = given[name] * factor(*rate, "rate") / np.power(scale, given["exponent"])
    return numbers(inherit_labels(converted, *given.values()), "", name)
