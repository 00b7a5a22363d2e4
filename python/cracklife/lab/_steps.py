"""Steps in a test's conditions. A rate whose window holds one belongs to neither side of it."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from .._base.numbers import Array
from ._validity import LOAD_RATIO_GAP, TEMPERATURE_GAP, Flag

_LOAD_STEP = 0.10 + 1e-9


def steps(conditions: Mapping[str, Array]) -> Iterator[tuple[Flag, NDArray[np.bool_]]]:
    """Each rule, and whether it is broken between each reading and the next."""
    load, ratio = conditions.get("load", np.ones(1)), conditions.get("load_ratio")
    if load.size > 1:
        yield Flag.LOAD_STEP, _relative_steps(load)
    if ratio is not None and ratio.size > 1:
        yield Flag.CONDITION_STEP, _relative_steps(load * (1 - ratio))
        yield Flag.CONDITION_STEP, _sudden(ratio, LOAD_RATIO_GAP * np.maximum(1, 1 - ratio[1:]))
    if (temperature := conditions.get("temperature")) is not None and temperature.size > 1:
        yield Flag.CONDITION_STEP, np.abs(np.diff(temperature)) > TEMPERATURE_GAP


def _relative_steps(values: Array) -> NDArray[np.bool_]:
    return np.asarray(np.abs(np.diff(values)) > _LOAD_STEP * values[:-1])


def _sudden(values: Array, limit: Array) -> NDArray[np.bool_]:
    """Changes over `limit` that are no part of a ramp, such as R makes at constant K max."""
    change = np.diff(values)
    large = np.abs(change) > limit
    at, padded = np.flatnonzero(large), np.pad(change, 1)
    large[at] = np.maximum(padded[at] / change[at], padded[at + 2] / change[at]) < 1 / 3
    return np.asarray(large)
