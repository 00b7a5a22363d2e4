"""Fatigue lives of the laboratory specimens, and a scalar call.

The peers' lives have the fewest fixed nodes that reach 1e-8 on these samples, with no checks.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ... import CompactTension, MiddleTension, Norton, Paris, c_star, fatigue_life
from .job import Comparison, Job, Peer
from .peers import blocked, compiled, in_jax, uniform

_THICKNESS = 0.01
_LAW = ((5e-12, 2e-11), (2.5, 4.0))
_CASES: dict[bool, tuple[float, tuple[tuple[float, float], ...]]] = {
    True: (0.05, ((0.010, 0.015), (0.030, 0.040), (8.0, 12.0), *_LAW)),
    False: (0.1, ((0.001, 0.005), (0.025, 0.040), (80.0, 120.0), *_LAW)),
}


def cycles_formula(compact: bool, xp: Any = np) -> Callable[..., Any]:
    """`xp` is NumPy or `jax.numpy`."""
    width, count = _CASES[compact][0], 9 if compact else 11
    nodes, weights = np.polynomial.legendre.leggauss(count)

    def cycles(a0: Any, af: Any, stress: Any, c: Any, m: Any) -> Any:
        low, high = xp.log(a0 / width), xp.log(af / width)
        middle, half = 0.5 * (high + low), 0.5 * (high - low)
        load, power, total = stress * stress * width, -0.5 * m, 0.0
        for i in range(count):
            x = xp.exp(middle + half * nodes[i])
            if compact:
                top = (2 + x) * (0.886 + x * (4.64 + x * (-13.32 + x * (14.72 - 5.6 * x))))
                ligament = 1 - x
                shape = top * top / (ligament * ligament * ligament)
            else:
                angle = math.pi * x
                shape = angle / xp.cos(angle)
            total = total + weights[i] * x * xp.exp(power * xp.log(load * shape))
        return width * total * half / c

    return cycles


def fatigue_lives(compact: bool, points: int) -> tuple[Callable[..., Any], list[Any]]:
    """`fatigue_life` of scattered specimens on one thread, and the peers' columns."""
    width, ranges = _CASES[compact]
    a0, af, stress, c, m = columns = uniform(points, *ranges)
    kind = CompactTension if compact else MiddleTension
    part = kind(width=width, thickness=_THICKNESS, load=stress * width * _THICKNESS)
    return partial(fatigue_life, part, Paris(c, m), a0, af, load_ratio=0, threads=1), columns


def _fatigue(compact: bool, points: int) -> Comparison:
    (life, columns), formula = fatigue_lives(compact, points), cycles_formula(compact)
    return lambda: life().cycles, [
        Peer("NumPy", lambda: partial(blocked, formula, columns), 2e-8),
        Peer("Numba", lambda: partial(compiled(formula, elementwise=5), *columns), 2e-8),
        Peer("JAX", partial(in_jax, partial(cycles_formula, compact), columns), 2e-8),
    ]


def _two_threads(points: int) -> Comparison:
    life, _ = fatigue_lives(False, points)
    one = Peer("cracklife on one thread", lambda: lambda: life().cycles, 0.0)
    return lambda: life(threads=2).cycles, [one]


def _plain_c_star(
    width: float, thickness: float, load: float, a: float, A: float, n: float
) -> float:
    x, ligament = a / width, width - a
    shape = (2 + x) / (1 - x) ** 1.5 * (0.886 + x * (4.64 + x * (-13.32 + x * (14.72 - 5.6 * x))))
    k = load / (thickness * math.sqrt(width)) * shape
    arm = 2 * a / ligament
    eta = math.sqrt(arm * arm + 2 * arm + 2) - (arm + 1)
    stress = load / (1.072 * eta * ligament * thickness)
    return A * stress ** (n - 1) * k * k  # type: ignore[no-any-return]


def _scalar(points: int) -> Comparison:
    lengths = uniform(points, (0.015, 0.03))[0].tolist()
    part, steel = CompactTension(width=0.05, thickness=0.0125, load=0.005), Norton(1.47e-29, 10.147)

    def plain() -> list[float]:
        return [_plain_c_star(0.05, 0.0125, 0.005, a, 1.47e-29, 10.147) for a in lengths]

    def ours() -> list[Any]:
        return [c_star(part, a, steel, method="reference-stress") for a in lengths]

    return ours, [Peer("plain Python", lambda: plain, 1e-12)]


JOBS = [
    Job("fatigue life, compact tension", partial(_fatigue, True), fewer=(100, 10_000)),
    Job("fatigue life, middle tension", partial(_fatigue, False), fewer=(100, 10_000)),
    Job("fatigue life, two threads", _two_threads),
    Job("scalar C* calls", _scalar, points=100_000, scales=False),
]
