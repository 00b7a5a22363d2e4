"""The splines of a tabulated part: the rows that they pass through, and how far to trust them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.errors import warn
from .._base.numbers import Array

#: A longer table is thinned: its rounding would make a spline through every row ripple.
_ALL_ROWS = 200
_MOST_KNOTS = 400
_TOLERANCE, _TOLERABLE = 2e-5, 0.01
#: A row at a = 0 stands for these shares of the next row's length.
_TOWARDS_ZERO = np.geomspace(2.0**-12, 1, 37)[:-1]


def splines(breaks: Array, columns: Array) -> dict[str, Any]:
    from scipy.interpolate import CubicSpline

    highest_first = CubicSpline(breaks, columns).c
    return {"breaks": breaks.tolist(), "functions": highest_first[::-1].transpose(2, 1, 0).tolist()}


def without_zero(lengths: Array, columns: dict[str, Array]) -> tuple[Array, dict[str, Array]]:
    """Splines in ln a cannot reach a first row at a = 0, so rows that lead towards it replace it.

    A row that has no finite, positive values there, as F from K = 0 has not, is simply left out.
    """
    from scipy.interpolate import PchipInterpolator

    if not all(np.all(np.isfinite(v) & (v > 0)) for v in columns.values()):
        return lengths[1:], {name: values[1:] for name, values in columns.items()}
    added = lengths[1] * _TOWARDS_ZERO
    return np.r_[added, lengths[1:]], {
        name: np.concatenate([PchipInterpolator(lengths, values)(added), values[1:]])
        for name, values in columns.items()
    }


def knots(name: str, lengths: Array, logs: Array) -> NDArray[np.intp]:
    """The rows that a spline needs in order to follow all the others."""
    from scipy.interpolate import CubicSpline

    ln_a = np.log(lengths)
    if lengths.size <= _ALL_ROWS:
        return np.arange(lengths.size)
    # Fourth differences of a smooth, dense table are its rounding, which is not worth following.
    noise = np.median(np.abs(np.diff(logs, 4, axis=0)).max(axis=1)) if lengths.size > 400 else 0
    rows = np.unique(np.searchsorted(ln_a[:-1], np.linspace(ln_a[0], ln_a[-1], 25)))
    while True:
        misses = np.abs(CubicSpline(ln_a[rows], logs[rows])(ln_a) - logs).max(axis=1)
        worst = np.maximum.reduceat(misses, rows[:-1])
        split = np.flatnonzero(worst > max(_TOLERANCE, noise))
        split = split[np.argsort(-worst[split])][: _MOST_KNOTS - rows.size]
        if not split.size:
            break
        rows = np.union1d(rows, (rows[split] + rows[split + 1]) // 2)
    if misses.max() > _TOLERABLE:
        warn(
            f"{name} is too rough to follow: the curve is {np.expm1(misses.max()):.1%} from the "
            f"row at a = {lengths[misses.argmax()]:.4g} m"
        )
    return rows


def watch_roughness(name: str, lengths: Array, logs: Array, ratio: float) -> None:
    """A spline swings about a mistyped row, or a table too coarse for its curve."""
    from scipy.interpolate import CubicSpline

    ln_a, misses = np.log(lengths), np.zeros(len(lengths))
    for row in range(1, len(lengths) - 1):
        near = [i for i in range(max(row - 3, 0), min(row + 4, len(lengths))) if i != row]
        misses[row] = np.abs(CubicSpline(ln_a[near], logs[near])(ln_a[row]) - logs[row]).max()
    if misses.max() > np.log(ratio):
        warn(
            f"{name} near a = {lengths[misses.argmax()]:.4g} m is far from the curve through the "
            "other rows, so values between rows are unsure: check the table, or add rows there"
        )
