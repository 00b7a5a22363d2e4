"""Seven-point growth rates, against the closed form in NumPy and in Numba."""

from typing import Any

import numpy as np

from ..._base.numbers import Array
from ...lab import growth_rate
from .job import Call, Comparison, Job, Peer
from .peers import BLOCK, memory_bound


def _numpy(cycles: Array, length: Array) -> Array:
    fitted, rate = np.empty((2, length.size - 6))
    for start in range(0, rate.size, BLOCK):
        end = min(start + BLOCK, rate.size)
        n0, a0 = cycles[start + 3 : end + 3], length[start + 3 : end + 3]
        s1, s2, s3, s4, t0, t1, t2 = np.zeros((7, end - start))
        for j in (0, 1, 2, 4, 5, 6):
            u, y = cycles[start + j : end + j] - n0, length[start + j : end + j] - a0
            square = u * u
            s1 += u
            s2 += square
            s3 += square * u
            s4 += square * square
            t0 += y
            t1 += u * y
            t2 += square * y
        offset, rate[start:end] = _solve(s1, s2, s3, s4, t0, t1, t2)
        fitted[start:end] = a0 + offset
    return np.asarray(rate)


def _solve(s1: Any, s2: Any, s3: Any, s4: Any, t0: Any, t1: Any, t2: Any) -> tuple[Any, Any]:
    """The parabola's value and slope at 0, from the sums of u^k and of y u^k."""
    m1, m2 = s1 / 7, s2 / 7
    p, q, r = s2 - m1 * s1, s3 - m1 * s2, s4 - m2 * s2
    v, w = t1 - m1 * t0, t2 - m2 * t0
    inverse = 1 / (p * r - q * q)
    slope, bend = (v * r - w * q) * inverse, (w * p - v * q) * inverse
    return t0 / 7 - slope * m1 - bend * m2, slope


def _numba(cycles: Array, length: Array) -> Call:
    import numba

    jit: Any = numba.njit(fastmath=True, error_model="numpy", inline="always")
    solve = jit(_solve)

    def loop(cycles: Array, length: Array, fitted: Array, rate: Array) -> None:
        for i in range(rate.size):
            s1 = s2 = s3 = s4 = t0 = t1 = t2 = 0.0
            for j in range(7):
                u, y = cycles[i + j] - cycles[i + 3], length[i + j] - length[i + 3]
                square = u * u
                s1, s2, s3, s4 = s1 + u, s2 + square, s3 + square * u, s4 + square * square
                t0, t1, t2 = t0 + y, t1 + u * y, t2 + square * y
            offset, rate[i] = solve(s1, s2, s3, s4, t0, t1, t2)
            fitted[i] = length[i + 3] + offset

    compiled = jit(loop)

    def call() -> Array:
        fitted, rate = np.empty(length.size - 6), np.empty(length.size - 6)
        compiled(cycles, length, fitted, rate)
        return rate

    return call


def _build(points: int) -> Comparison:
    """A synthetic accelerating crack, read at uneven intervals with noise."""
    rng, readings = np.random.default_rng(0), points + 6
    cycles = np.cumsum(rng.integers(200, 1800, readings), dtype=float)
    length = 0.01 / (1 - 0.5 * cycles / cycles[-1]) ** 2 + rng.normal(0, 1e-3 / readings, readings)
    return lambda: growth_rate(cycles, length, threads=1).rate, [
        Peer("NumPy", lambda: lambda: _numpy(cycles, length), tolerance=1e-9),
        Peer("Numba", lambda: _numba(cycles, length), tolerance=1e-9),
        memory_bound([cycles, length], 2),
    ]


JOBS = [Job("7-point growth rates", _build)]
