"""A distribution of SciPy, as a table of its quantiles against the standard normal score."""

import warnings
from typing import Any, TypeAlias

import numpy as np
import scipy

from .._base.errors import InputError
from .._base.numbers import Array

#: Knots, and between each two a cubic's coefficients, the constant first.
Table: TypeAlias = tuple[Array, Array]

#: One sample in 1e23 lies beyond these scores.
_SCORES = np.linspace(-10, 10, 4001)
#: SciPy's generic tails hold about this far.
_TRUSTED_SCORE = 7.0
#: The most probability that a table may misplace, and the most as a share of the tail.
_MISPLACED, _MISPLACED_SHARE = 2e-6, 1e-3
_HALVINGS, _MOST_KNOTS = 12, 50_000
#: A gap with more than this share on both sides parts two populations. One further out is an
#: empty bin in a histogram's tail.
_POPULATION = 0.1


def monotone_table(knots: Array, values: Array) -> Table:
    with np.errstate(all="ignore"):  # slopes that underflow are rightly taken for 0
        return knots, np.ascontiguousarray(
            scipy.interpolate.PchipInterpolator(knots, values).c[::-1].T
        )


def straight_table(knots: Array, values: Array) -> Table:
    cubics = np.zeros((knots.size - 1, 4))
    cubics[:, 0], cubics[:, 1] = values[:-1], np.diff(values) / np.diff(knots)
    return knots, cubics


def _excess(frozen: Any, scores: Array, values: Array) -> Array:
    """The probability below each value less that below its score, from the nearer tail."""
    upper, excess = scores >= 0, np.empty(scores.shape)
    excess[upper] = scipy.special.ndtr(-scores[upper]) - frozen.sf(values[upper])
    excess[~upper] = frozen.cdf(values[~upper]) - scipy.special.ndtr(scores[~upper])
    return excess


def _bisected(frozen: Any, scores: Array) -> Array:
    """Quantiles from the distribution function alone."""
    first, middle, third = frozen.ppf(np.array([0.25, 0.5, 0.75]))
    near, reach = np.full(scores.shape, middle), np.where(scores < 0, -1, 1) * (third - first)
    for _ in range(200):
        if not (short := _excess(frozen, scores, middle + reach) * reach < 0).any():
            break
        near[short] = middle + reach[short]
        reach[short] *= 2
    far = middle + reach
    for _ in range(45):
        between = 0.5 * (near + far)
        short = _excess(frozen, scores, between) * reach < 0
        near, far = np.where(short, between, near), np.where(short, far, between)
    return near


def _quantiles(frozen: Any, scores: Array) -> Array:
    """SciPy's own, but for those that its search lost in a far tail, as `invgauss` does."""
    tail, upper = scipy.special.ndtr(-np.abs(scores)), scores >= 0
    values = np.append(frozen.ppf(tail[~upper]), frozen.isf(tail[upper]))
    if not np.isfinite(values[np.abs(scores) <= _TRUSTED_SCORE]).all():
        raise InputError("the distribution has no finite quantiles: check its parameters")
    # Next to the end of a bounded support, the right quantile is off by rounding alone.
    rounding, slack = (
        1e-9 * np.abs(values),
        0.01 * tail + 1e-15 * (np.abs(scores) <= _TRUSTED_SCORE),
    )
    lost = ~(np.abs(_excess(frozen, scores, values)) <= slack)
    if lost.any():
        low, high = (
            _excess(frozen, scores[lost], (values + x)[lost]) for x in (-rounding, rounding)
        )
        lost[lost] = ~((low <= slack[lost]) & (high >= -slack[lost]))
    if lost.any():
        # A tail is smooth, and some distribution functions are slow, so few are searched for.
        sought = lost & ((np.abs(scores) <= _TRUSTED_SCORE) | (np.arange(scores.size) % 100 == 0))
        values[sought] = _bisected(frozen, scores[sought])
        if (between := lost & ~sought).any():
            values[between] = scipy.interpolate.PchipInterpolator(
                scores[~between], values[~between]
            )(scores[between])
    return values


def _in_order(scores: Array, values: Array) -> Array:
    """Rounding in a far tail must not turn the table back."""
    lower = np.minimum.accumulate(values[scores < 0][::-1])[::-1]
    return np.append(lower, np.maximum.accumulate(values[scores >= 0]))


def _refuse_two_populations(frozen: Any, scores: Array, values: Array) -> None:
    inner = scipy.special.ndtr(-np.abs(scores[:-1])) > _POPULATION
    start, width = values[:-1][inner], np.diff(values)[inner]
    empty = frozen.cdf(start + 0.4 * width) == frozen.cdf(start + 0.6 * width)
    if (gap := empty & (width > 1e-6 * width.sum()) & (width > 1e-12 * np.abs(start))).any():
        raise InputError(
            f"the distribution has a gap near {(start + 0.5 * width)[gap][0]:.6g}, with much of it "
            "on either side: assess the two parts apart, or draw values and give them as Empirical"
        )


def quantile_table(frozen: Any) -> Table:
    """Knots are added where the density jumps, as at the edges of a histogram's bins."""
    if np.ndim(frozen.ppf(0.5)):
        raise InputError("the distribution has arrays for parameters, but must have numbers")
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # of the quantiles that are mended here
        scores, values = _SCORES, _in_order(_SCORES, _quantiles(frozen, _SCORES))
        for _ in range(_HALVINGS):
            step, cubics = np.diff(scores), monotone_table(scores, values)[1]
            allowed = np.minimum(
                _MISPLACED, _MISPLACED_SHARE * scipy.special.ndtr(-np.abs(scores[:-1]))
            )
            tried = np.diff(values) > 1e-12 * np.abs(values[1:])
            tried &= np.abs(scores[:-1]) < _TRUSTED_SCORE
            coarse = np.zeros(step.size, bool)
            for into in (0.25 * step, 0.75 * step):
                between: Any = np.polynomial.polynomial.polyval(into, cubics.T, tensor=False)
                excess = _excess(frozen, (scores[:-1] + into)[tried], between[tried])
                coarse[tried] |= np.abs(excess) > allowed[tried]
            if not coarse.any() or scores.size > _MOST_KNOTS:
                break
            added, places = (scores[:-1] + 0.5 * step)[coarse], np.flatnonzero(coarse) + 1
            scores = np.insert(scores, places, added)
            values = _in_order(scores, np.insert(values, places, _quantiles(frozen, added)))
        _refuse_two_populations(frozen, scores, values)
    return monotone_table(scores, values)
