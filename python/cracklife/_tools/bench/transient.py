"""The life under C(t), against the steady life and against SciPy."""

import math
from functools import partial
from typing import Any

import numpy as np

from ... import CreepGrowth, MiddleTension, Norton, creep_life
from ..._base.numbers import Array
from .job import Comparison, Job, Peer
from .lives import steady_lives
from .maps import scattered_discs
from .peers import uniform

_WIDTH, _A, _N, _MODULUS, _B, _Q = 0.1, 1.47e-29, 10.147, 150e3, 0.02, 0.85


def _solved(a0: float, af: float, stress: float) -> float:
    """In w = t^(1 − q), where the start is smooth, with C* by the reference stress."""
    from scipy.integrate import solve_ivp

    def slope(a: float, w: Array) -> list[float]:
        k_squared = stress * stress * math.pi * a / math.cos(math.pi * a / _WIDTH)
        steady = _A * (stress / (1 - 2 * a / _WIDTH)) ** (_N - 1) * k_squared
        hours = max(w[0], 0) ** (1 / (1 - _Q))
        return [(1 - _Q) / (_B * (steady * hours + k_squared / ((_N + 1) * _MODULUS)) ** _Q)]

    w = solve_ivp(slope, (a0, af), [0.0], method="DOP853", rtol=1e-8, atol=1e-12).y[0, -1]
    return float(w ** (1 / (1 - _Q)))


def _panels(points: int) -> Comparison:
    a0, af, stress = columns = uniform(points, (0.002, 0.005), (0.015, 0.03), (100.0, 150.0))
    part = MiddleTension(width=_WIDTH, thickness=0.01, load=stress * _WIDTH * 0.01)
    case = (part, Norton(_A, _N, youngs_modulus=_MODULUS), CreepGrowth(_B, _Q), a0, af)
    life = partial(creep_life, *case, method="reference-stress", transient=True, threads=1)

    def one_by_one() -> Any:
        return np.array([_solved(*design) for design in np.transpose(columns).tolist()])

    return lambda: life().hours, [Peer("SciPy's solve_ivp", lambda: one_by_one, 1e-5)]


def _discs(points: int) -> Comparison:
    part, a, material, _ = scattered_discs(points)
    case, steady = (part, material, CreepGrowth(_B, _Q), a, 10 * a), steady_lives(points, _Q)
    ours = partial(creep_life, *case, transient=True, threads=1)
    return lambda: ours().hours, [Peer("the steady life", lambda: steady)]


JOBS = [
    Job("transient life, panels", _panels, 500, scales=False),
    Job("transient life, scattered discs", _discs, 100_000),
]
