"""Readings that no growing crack can give: dropouts, spikes, and the break that ends a test."""

import numpy as np

from .._base.numbers import Array
from ._validity import Mask

# A reading is out of line if it is off by this many usual steps, and by this share of its size.
_STEPS, _SHARE = 4, 0.04
# A leap is this many times the steps and the rates beside it, and this share of the size.
_LEAP, _LEAP_SHARE = 5, 0.1
_NEIGHBOURS = 3


def out_of_line(values: Array) -> Mask:
    """The readings that break far out of a rising series. Ordinary noise is left alone."""
    bad = np.zeros(values.size, bool)
    if values.size < 5:
        return bad
    fifth = values.size // 5 + 1
    sample = slice(None, None, 1 + values.size // 100_000)
    if np.median(values[-fifth:][sample]) < np.median(values[:fifth][sample]):
        values = -values  # a gauge may be wired either way
    steps = np.diff(values)
    limit = max(_STEPS * np.median(np.abs(steps[sample])), _SHARE * np.median(abs(values[sample])))
    if not (limit > 0 and steps.min() < -limit):
        return bad
    from scipy.ndimage import median_filter

    # Lone faults go first, so that a spike and a dropout cannot hide one another.
    off = np.abs(values - median_filter(values, 5, mode="nearest"))
    falls = np.r_[False, steps < -limit, False]
    beside_fall = falls[:-1] | falls[1:]
    lone = (off > limit) & beside_fall
    lone[1:-1] &= np.abs(values[2:] - values[:-2]) < off[1:-1]
    bad[lone] = True
    kept = np.flatnonzero(~bad)
    bad[kept] = _runs_out_of_line(values[kept], limit)
    return bad


def _runs_out_of_line(values: Array, limit: float) -> Mask:
    """Wherever high readings come before low ones, the fewer of the two are at fault."""
    highest, lowest = np.maximum.accumulate(values), np.minimum.accumulate(values[::-1])[::-1]
    low, high = values < highest - limit, values > lowest + limit
    clash = highest - lowest > limit
    region = np.cumsum(np.r_[True, clash[1:] != clash[:-1]])
    fewer_low = np.bincount(region, low) <= np.bincount(region, high)
    return np.asarray(np.where(fewer_low[region], low, high))


def after_leap(values: Array, clock: Array) -> int:
    """How many readings lie beyond a leap at the end, after which the series hardly moves."""
    if values.size < _NEIGHBOURS + 2:
        return 0
    steps = np.abs(np.diff(values))
    at = int(np.argmax(steps))
    before = slice(max(at - _NEIGHBOURS, 0), at)
    if at < values.size // 2 or abs(values[-1] - values[at + 1]) > steps[at] / _LEAP:
        return 0
    lasted, leap_lasted = abs(clock[at] - clock[before.start]), abs(clock[at + 1] - clock[at])
    # Where readings are coarse, several in a row are equal, and the next step is no leap.
    usual = max(steps[before].max(), abs(values[at] - values[0]) / at)
    far = steps[at] > max(_LEAP * usual, _LEAP_SHARE * max(abs(values[at]), abs(values[0])))
    fast = steps[at] * lasted >= _LEAP * steps[before].sum() * leap_lasted
    return values.size - at - 1 if far and fast and usual > 0 else 0
