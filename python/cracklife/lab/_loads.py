"""The maximum load and the load ratio, from whichever measures of the load a machine logs."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from .._base.numbers import Array

#: The measures that serve only to find those two.
AUXILIARY = ("min_load", "mean_load", "load_range", "load_amplitude")
_NOISE = 0.02


def peaks_and_valleys(cycles: Array, load: Array) -> tuple[NDArray[np.intp], Array, Array] | None:
    """For a log with several rows a cycle: each cycle's first row, and its highest and lowest load.

    A cycle with a single row has neither. Returns None for any other log.
    """
    new = np.r_[True, ~(np.abs(np.diff(cycles)) < 1)]
    if new.all():
        return None
    # A count of half cycles rises by 0.5 a row, so one run of rows may hold many cycles.
    first = cycles[np.maximum.accumulate(np.where(new, np.arange(new.size), 0))]
    new[1:] |= np.diff(np.floor(np.abs(cycles - first))) != 0
    starts = np.flatnonzero(new)
    high, low = np.fmax.reduceat(load, starts), np.fmin.reduceat(load, starts)
    swings = high - low > _NOISE * np.abs(high)
    if 2 * np.count_nonzero(swings) <= np.count_nonzero(~np.isnan(high + cycles[starts])):
        return None
    return starts, np.where(swings, high, np.nan), np.where(swings, low, np.nan)


def maximum_and_minimum(known: Mapping[str, Array]) -> tuple[Array | None, Array | None]:
    """The maximum load, and the minimum if the loads give it without the load ratio."""
    high, low, mean = (known.get(role) for role in ("load", "min_load", "mean_load"))
    span, ratio = known.get("load_range"), known.get("load_ratio")
    if span is None and "load_amplitude" in known:
        span = 2 * np.abs(known["load_amplitude"])
    if low is None and mean is not None and span is not None and "load_range" not in known:
        low = mean - span / 2
    with np.errstate(divide="ignore", invalid="ignore"):
        if high is None and span is not None and mean is not None:
            high = mean + span / 2
        elif high is None and span is not None and low is not None:
            high = low + span
        elif high is None and mean is not None and low is not None:
            high = 2 * mean - low
        elif high is None and ratio is not None and span is not None:
            high = np.nan_to_num(span / (1 - ratio), nan=np.nan, posinf=0, neginf=0)
            return high, None
        elif high is None and ratio is not None and mean is not None:
            # Near R = -1 the mean says next to nothing of the maximum.
            return np.where(ratio > -0.8, 2 * mean / (1 + ratio), np.nan), None
    if high is not None and low is None and span is not None:
        low = high - span
    elif high is not None and low is None and mean is not None:
        low = 2 * mean - high
    return high, low
