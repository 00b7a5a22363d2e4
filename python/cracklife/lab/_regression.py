"""Least squares in logarithms, with confidence limits that allow for dependent points.

Neighbouring rates share readings, and a specimen's rates share its material. So the limits come
from leaving out whole specimens in turn (a jackknife), or whole runs of a lone specimen's points.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._base.numbers import Array

Codes = NDArray[np.intp]
# Points in a run: twice the usual window, so that most of them share no reading with the next run.
_RUN = 14
_MOST_RUNS = 10


@dataclass(frozen=True)
class Regression:
    """`y = coefficients · (1, x…)`, with the coefficients of each jackknife replicate."""

    coefficients: Array
    replicates: Array
    within: float
    between: float | None
    specimens: int

    def interval(self, values: Array, estimate: float, confidence: float) -> tuple[float, float]:
        """The limits of a quantity, from its value in each replicate."""
        from scipy.special import stdtrit

        count = values.size
        if count < 2 or not np.isfinite(values).all():
            return -math.inf, math.inf
        error = math.sqrt((count - 1) * np.var(values))
        half = float(stdtrit(count - 1, 0.5 + 0.5 * confidence)) * error
        return estimate - half, estimate + half

    def limits(self, index: int, confidence: float) -> tuple[float, float]:
        return self.interval(self.replicates[:, index], float(self.coefficients[index]), confidence)


def _runs(specimen: Codes) -> tuple[Codes, Codes]:
    """Cut each specimen's points, in their order, into runs. Returns their numbers and owners."""
    counts = np.bincount(specimen)
    runs = np.minimum(np.clip(counts // _RUN, 3, _MOST_RUNS), counts)
    owner = np.repeat(np.arange(counts.size), runs)
    place = np.arange(owner.size) - (np.cumsum(runs) - runs)[owner]
    # Run k starts at the first rank that is at least k / runs of the way through.
    start, end = (-(-k * counts[owner] // runs[owner]) for k in (place, place + 1))
    run = np.repeat(np.arange(owner.size), end - start)
    if (specimen[1:] < specimen[:-1]).any():
        run[np.argsort(specimen, kind="stable")] = run.copy()
    return run, owner


def _leave_out(basis: list[Array], y: Array, group: Codes) -> tuple[Array, Array]:
    """The coefficients from all points, and without each group (NaN if they are then unfixed)."""
    normal = np.array([[np.bincount(group, p * q) for p in basis] for q in basis]).T
    right = np.array([np.bincount(group, p * y) for p in basis]).T
    whole = normal.sum(axis=0)
    rest = whole - normal
    fixed = np.linalg.det(rest) > 1e-10 * np.linalg.det(whole)
    replicates = np.full(right.shape, np.nan)
    targets = (right.sum(axis=0) - right)[fixed, :, None]
    replicates[fixed] = np.linalg.solve(rest[fixed], targets)[..., 0]
    return np.linalg.solve(whole, right.sum(axis=0)), replicates


def regress(columns: list[Array], y: Array, specimen: Codes) -> Regression:
    """Fit `y` on `columns` and a constant. `specimen` numbers the specimens from 0, with no gap."""
    means = np.array([column.mean() for column in columns])
    basis = [
        np.broadcast_to(1.0, y.shape),
        *(column - mean for column, mean in zip(columns, means, strict=True)),
    ]
    counts = np.bincount(specimen)
    run, owner = _runs(specimen)
    coefficients, replicates = _leave_out(basis, y, specimen if counts.size > 1 else run)
    residual = y - coefficients[0]
    while len(basis) > 1:  # a long record's columns are let go as soon as they are used
        residual -= coefficients[len(basis) - 1] * basis.pop()
    offsets = np.bincount(specimen, residual) / counts
    residual -= offsets[specimen]
    freedom = y.size - counts.size - len(columns)
    within = math.sqrt(residual @ residual / freedom) if freedom > 0 else math.nan
    between = None
    if counts.size > 1:
        # Part of the offsets' spread is only the noise of each one, which its runs measure.
        runs = np.bincount(owner)
        run_means = np.bincount(run, residual) / np.bincount(run)
        noise = np.bincount(owner, run_means**2) / np.maximum(runs * (runs - 1), 1)
        between = math.sqrt(max(0.0, float(np.var(offsets, ddof=1) - noise.mean())))
    coefficients[0] -= coefficients[1:] @ means
    replicates[:, 0] -= replicates[:, 1:] @ means
    return Regression(coefficients, replicates, within, between, counts.size)
