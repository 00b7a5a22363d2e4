"""The laboratory specimens' maps of H, which `parts/specimen.rs` reads."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from ..._base.numbers import Array
from ..._elements.factors import factors
from ..._elements.recipes import compact_tension, middle_tension
from ..._maps.axes import Axis
from ..._maps.samples import Samples, per_exponent
from ..._maps.sweep import Design
from .plan import EXPONENT, Plan, Solver, crack_depths

_COMPACT = Axis("a/W", 0.2, 0.975)
_MIDDLE = Axis("2a/W", 1e-5, 0.95, power=0.5)
_INPUTS = {
    "compact": (_COMPACT, Axis("1 - a/W", 0.025, 0.8, power=0.0)),
    "middle": (Axis("2a/W", 0.0, 0.95, 0.5, 1e-5), Axis("1 - 2a/W", 0.05, 1.0, power=0.0)),
}


def _solve(kind: str, plane_strain: bool, design: Design) -> list[float]:
    a = design[0] if kind == "compact" else design[0] / 2
    recipe = compact_tension if kind == "compact" else middle_tension
    h = factors(recipe(a, plane_strain), a, design[1:], poisson=None, density=1.5).h
    return [math.log(x) if x > 0 else math.nan for x in h]


def _ln_baseline(kind: str, depth: Array) -> Array:
    """The ligament bends in a compact specimen, and only stretches in the other."""
    return np.asarray(-np.log1p(-depth) * (2 if kind == "compact" else 1))


def _h(kind: str, state: str, count: int, unseen: bool, solver: Solver) -> Samples:
    depth, n = crack_depths(_COMPACT if kind == "compact" else _MIDDLE, count, 500, unseen)
    solve = partial(_solve, kind, state == "plane-strain")
    ln_h = solver(f"{kind}-{state}-h", solve, np.hstack([depth, n]))
    return per_exponent(np.hstack([depth, 1 - depth]), n, ln_h, _ln_baseline(kind, depth))


def plans() -> Iterator[Plan]:
    for kind, state in product(("compact", "middle"), ("plane-stress", "plane-strain")):
        inputs, samples = (*_INPUTS[kind], EXPONENT), partial(_h, kind, state)
        yield Plan(f"{kind}-{state}-h", inputs, ["h"], (8, 8), samples, (64, 66))
