"""Confidence limits, and quantiles from a histogram. `tail` is the chance beyond one limit."""

import numpy as np
import scipy
from numpy.typing import NDArray

from .._base.numbers import Array
from ._tally import life_bins


def binomial(count: Array, samples: int, tail: float) -> tuple[Array, Array]:
    """Clopper and Pearson's exact limits of a proportion."""
    low = scipy.special.betaincinv(np.maximum(count, 1), samples - count + 1, tail)
    high = scipy.special.betaincinv(count + 1, np.maximum(samples - count, 1), 1 - tail)
    return np.where(count > 0, low, 0.0), np.where(count < samples, high, 1.0)


def variance(total: Array, squares: Array, samples: int) -> Array:
    """That of a sum of weights."""
    return np.maximum(squares - total**2 / samples, 1e-24 * total**2)


def weighted(
    total: Array, squares: Array, samples: int, tail: float, unseen: Array | float
) -> tuple[Array, Array]:
    """Limits of a mean weight, from the gamma distribution of the same mean and variance.

    The upper limit allows for one more failure of the weight `unseen`, which keeps it honest when
    the failures are few (after Fay and Feuer, Statistics in Medicine, 1997).
    """

    def limit(mean: Array, spread: Array, level: float) -> Array:
        with np.errstate(invalid="ignore", divide="ignore"):
            value = scipy.special.gammaincinv(mean**2 / spread, level) * spread / mean / samples
        return np.minimum(np.where(spread > 0, value, mean / samples), 1.0)

    spread = variance(total, squares, samples)
    return limit(total, spread, tail), limit(total + unseen, spread + unseen**2, 1 - tail)


def ranked(counts: NDArray[np.uint64], rank: Array) -> tuple[Array, Array, Array]:
    """The lives of these ranks, from 0 to the number of samples, and the edges of their bins.

    Ranks past the counts are infinite, as are the lives in the last bin.
    """
    edges = np.append(life_bins(), np.inf)
    passed = np.append(0, np.cumsum(counts, dtype=np.float64))
    at = np.clip(np.searchsorted(passed, rank) - 1, 0, counts.size - 1)
    low, high = edges[at], edges[at + 1]
    with np.errstate(invalid="ignore", divide="ignore"):
        life = low + (high - low) * (rank - passed[at]) / counts[at]
    life = np.where(at == 0, 0.0, np.where(np.isinf(high), np.inf, life))
    return life, np.where(np.isinf(high), life, low), high
