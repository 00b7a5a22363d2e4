"""The T-section paper's equations 10 and 19, and a creep life over them.

The peers have no range checks, and their life has the fewest fixed nodes that reach 1e-8 on these
samples, with no estimate of its error.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ... import CreepGrowth, TSection, c_star, creep_life, q_star, rene80
from ..._base.numbers import Array
from .job import Call, Comparison, Job, Peer
from .peers import blocked, compiled, in_jax, memory_bound, uniform

_D, _N, _Q = 0.06, 4.6, 0.85
_IN_N = (math.pow(_N, 1.096) - 2.766) / (math.pow(_N, 2.295) + 0.797)
_C0, _C1 = 15.717e-3 * _IN_N, 3.606e-7 * _IN_N
#: C* over Q* (a/d) σ^(n+1).
_SCALE = _D / (1000 * math.pow(0.17, _N))
_SHAPES = ((0.5, 3.0), (1.5, 3.0), (0.05, 0.2))
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)

_KT_TEXT = "(0.91*h**2.11 + 0.26*w**1.44 - 0.57*r**0.92 + 0.14) / (h**1.68 * w**0.25 * r**0.49)"
_Q_TEXT = f"({_C0} + {_C1} * kt**4.163 * x**-0.547) / (2.366 * kt**-2.682 - 1.331e-2 * x**1.277)"


def _tee(h: Any, w: Any, r: Any, stress: Any) -> TSection:
    sizes = {"head_height": h * _D, "head_width": w * _D, "fillet_radius": r * _D}
    return TSection(shank_width=_D, stress=stress, loading="projection", **sizes)


def _ln_kt_in(xp: Any) -> Callable[..., Any]:
    """`xp` is NumPy or `jax.numpy`."""

    def ln_kt(h: Any, w: Any, r: Any) -> Any:
        lh, lw, lr = xp.log(h), xp.log(w), xp.log(r)
        top = 0.91 * xp.exp(2.11 * lh) + 0.26 * xp.exp(1.44 * lw) - 0.57 * xp.exp(0.92 * lr) + 0.14
        return xp.log(top) - 1.68 * lh - 0.25 * lw - 0.49 * lr

    return ln_kt


def _c_star(ln_kt: Any, x: Any, stress: Any) -> Any:
    lx = np.log(x)
    top = _C0 + _C1 * np.exp(4.163 * ln_kt - 0.547 * lx)
    bottom = 2.366 * np.exp(-2.682 * ln_kt) - 1.331e-2 * np.exp(1.277 * lx)
    return top / bottom * (_SCALE * x * stress ** (_N + 1))


def _hours_in(xp: Any) -> Callable[..., Any]:
    """`xp` is NumPy or `jax.numpy`."""

    def hours(ln_kt: Any, x0: Any, x1: Any, stress: Any, b: Any) -> Any:
        low, high = xp.log(x0), xp.log(x1)
        middle, half = 0.5 * (high + low), 0.5 * (high - low)
        above, below = _C1 * xp.exp(4.163 * ln_kt), 2.366 * xp.exp(-2.682 * ln_kt)
        load, total = (_N + 1) * xp.log(stress), 0.0
        for i in range(5):
            u = middle + half * _NODES[i]
            factor = (_C0 + above * xp.exp(-0.547 * u)) / (below - 1.331e-2 * xp.exp(1.277 * u))
            total = total + _WEIGHTS[i] * xp.exp((1 - _Q) * u - _Q * (xp.log(factor) + load))
        return total * half * (_D * math.pow(_SCALE, -_Q)) / b

    return hours


_ln_kt, _hours = _ln_kt_in(np), _hours_in(np)


def _peers(formula: Callable[..., Any], columns: list[Array], tolerance: float) -> list[Peer]:
    """NumPy and Numba for a `formula` of ln kt and of the columns after the three of the shape."""

    def in_numpy() -> Call:
        return partial(blocked, lambda h, w, r, *rest: formula(_ln_kt(h, w, r), *rest), columns)

    def in_numba() -> Call:
        ln_kt = compiled(_ln_kt, elementwise=3)
        rest = compiled(formula, elementwise=len(columns) - 2)
        return lambda: rest(ln_kt(*columns[:3]), *columns[3:])

    return [Peer("NumPy, in blocks", in_numpy, tolerance), Peer("Numba", in_numba, tolerance)]


def _scattered_c_star(points: int) -> Comparison:
    h, w, r, x, stress = columns = uniform(points, *_SHAPES, (0.008, 0.042), (0.08, 0.12))

    def in_numexpr() -> Call:
        import numexpr

        numexpr.set_num_threads(1)

        def call() -> Any:
            kt = numexpr.evaluate(_KT_TEXT, {"h": h, "w": w, "r": r})
            text = f"{_SCALE} * {_Q_TEXT} * x * stress**{_N + 1}"
            return numexpr.evaluate(text, {"kt": kt, "x": x, "stress": stress})

        return call

    def as_printed() -> Any:
        kt = (0.91 * h**2.11 + 0.26 * w**1.44 - 0.57 * r**0.92 + 0.14) / (
            h**1.68 * w**0.25 * r**0.49
        )
        q = (_C0 + _C1 * kt**4.163 * x**-0.547) / (2.366 * kt**-2.682 - 1.331e-2 * x**1.277)
        return q * (_SCALE * x * stress ** (_N + 1))

    case = (_tee(h, w, r, stress), x * _D, rene80(930))
    ours = partial(c_star, *case, method="published", threads=1)
    return ours, [
        Peer("NumPy, as printed", lambda: as_printed, 1e-12),
        *_peers(_c_star, columns, 1e-12),
        Peer("numexpr", in_numexpr, 1e-12),
        memory_bound(columns),
    ]


def _fill_grid(above: Array, below: Array, left: Array, right: Array, out: Array) -> None:
    for i in range(above.size):
        for j in range(left.size):
            out[i, j] = (_C0 + above[i] * left[j]) / (below[i] + right[j])


def _q_star_grid(points: int) -> Comparison:
    side = max(1, math.isqrt(points))
    h, x = np.linspace(0.5, 3, points // side), np.linspace(0.008, 0.042, side)

    def axes() -> tuple[Array, Array, Array, Array]:
        kt = np.exp(_ln_kt(h, 2.5, 0.09))
        return _C1 * kt**4.163, 2.366 * kt**-2.682, x**-0.547, -1.331e-2 * x**1.277

    def in_numpy() -> Any:
        above, below, left, right = axes()
        return (_C0 + above[:, None] * left) / (below[:, None] + right)

    def in_numba() -> Call:
        fill = compiled(_fill_grid)

        def call() -> Array:
            out = np.empty((h.size, x.size))
            fill(*axes(), out)
            return out

        return call

    part = _tee(h[:, None], 2.5, 0.09, 0.1)
    return partial(q_star, part, x * _D, rene80(930), method="published", threads=1), [
        Peer("NumPy", lambda: in_numpy, 1e-12),
        Peer("Numba", in_numba, 1e-12),
        Peer("np.full", lambda: partial(np.full, (h.size, x.size), 1.5)),
    ]


def _creep_life(points: int) -> Comparison:
    columns = uniform(points, *_SHAPES, (0.008, 0.015), (0.03, 0.042), (0.08, 0.12), (0.01, 0.1))
    h, w, r, x0, x1, stress, b = columns
    case = (_tee(h, w, r, stress), rene80(930), CreepGrowth(b, _Q), x0 * _D, x1 * _D)

    def whole_in(xp: Any) -> Callable[..., Any]:
        return lambda h, w, r, *rest: _hours_in(xp)(_ln_kt_in(xp)(h, w, r), *rest)

    jax = Peer("JAX", partial(in_jax, whole_in, columns), 2e-8)
    peers = [*_peers(_hours, columns, 2e-8), jax, memory_bound(columns, 2)]
    return lambda: creep_life(*case, method="published", threads=1).hours, peers


JOBS = [
    Job("published C*, scattered designs", _scattered_c_star),
    Job("published Q*, grid", _q_star_grid, points=10_000_000),
    Job("published creep life", _creep_life),
]
