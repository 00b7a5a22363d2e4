"""The laboratory specimens' maps of H, which `parts/specimen.rs` reads."""

import math
from functools import partial

import numpy as np

from ..._base.numbers import Array
from ..._elements import factors as _factors
from ..._elements import recipes as _recipes
from ..._maps.axes import Axis, filling, scattered
from ..._maps.samples import Samples, per_exponent
from ..._maps.sweep import Design
from .plan import EXPONENT, Plan, Solver, training_exponents, unseen_exponents

_COMPACT = Axis("a/W", 0.2, 0.975)
_MIDDLE = Axis("2a/W", 1e-5, 0.95, power=0.5)
_INPUTS = {
    "compact": (_COMPACT, Axis("1 - a/W", 0.025, 0.8, power=0.0)),
    "middle": (Axis("2a/W", 0.0, 0.95, 0.5, 1e-5), Axis("1 - 2a/W", 0.05, 1.0, power=0.0)),
}


def _solve(kind: str, plane_strain: bool, design: Design) -> list[float]:
    a = design[0] if kind == "compact" else design[0] / 2
    recipe = _recipes.compact_tension if kind == "compact" else _recipes.middle_tension
    h = _factors.factors(recipe(a, plane_strain), a, design[1:], poisson=None, density=1.5).h
    return [math.log(x) if x > 0 else math.nan for x in h]


def _ln_baseline(kind: str, depth: Array) -> Array:
    """The ligament bends in a compact specimen, and only stretches in the other."""
    return np.asarray(-np.log1p(-depth) * (2 if kind == "compact" else 1))


def _h(kind: str, state: str, count: int, unseen: bool, solver: Solver) -> Samples:
    axes = [_COMPACT if kind == "compact" else _MIDDLE]
    if unseen:
        depth, n = scattered(axes, count, 1500, 0.0), unseen_exponents(count, 1501, rungs=8)
    else:
        depth, n = filling(axes, count, 500, 0.02), training_exponents(count, 501, rungs=9)
    solve = partial(_solve, kind, state == "plane-strain")
    ln_h = solver(f"{kind}-{state}-h", solve, np.hstack([depth, n]))
    return per_exponent(np.hstack([depth, 1 - depth]), n, ln_h, _ln_baseline(kind, depth))


def plans() -> list[Plan]:
    return [
        Plan(
            f"{kind}-{state}-h",
            (*_INPUTS[kind], EXPONENT),
            ["h"],
            (8, 8),
            partial(_h, kind, state, 64, False),
            partial(_h, kind, state, 66, True),
        )
        for kind in ("compact", "middle")
        for state in ("plane-stress", "plane-strain")
    ]
