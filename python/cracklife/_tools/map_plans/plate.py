"""The edge-cracked plate's maps, which `parts/plate.rs` reads."""

import math
from functools import partial

import numpy as np

from ..._elements import factors as _factors
from ..._elements import recipes as _recipes
from ..._maps.axes import Axis, filling, scattered
from ..._maps.samples import Samples, per_exponent
from ..._maps.sweep import Design
from .plan import EXPONENT, Plan, Solver, training_exponents, unseen_exponents

_DEPTH = Axis("a/W", 1e-5, 0.8, power=0.5)
_INPUTS = (Axis("a/W", 0.0, 0.8, 0.5, 1e-2), Axis("1 - a/W", 0.2, 1.0, power=0.0))
_STATES = ("plane-stress", "plane-strain")


def _solve(quantity: str, state: str, design: Design) -> list[float]:
    a, *n = design
    model = _recipes.edge_cracked_plate(a, state == "plane-strain")
    if quantity == "f":
        return [math.log(_factors.factors(model, a).f1)]
    if quantity == "limit":
        return [-math.log(_factors.factors(model, a, poisson=None, limit=True, density=0.7).limit)]
    return list(np.log(_factors.factors(model, a, n, poisson=None, density=1.3).h).tolist())


def _samples(quantity: str, state: str, unseen: bool, solver: Solver) -> Samples:
    count = 64 if not unseen else 66 if quantity == "h" else 505
    depth = scattered([_DEPTH], count, 1600, 0.0) if unseen else filling([_DEPTH], count, 600, 0.02)
    name, solve = f"plate-{state}-{quantity}", partial(_solve, quantity, state)
    points = np.hstack([depth, 1 - depth])
    if quantity != "h":
        return Samples(points, solver(name, solve, depth))
    n = unseen_exponents(count, 1601, 8) if unseen else training_exponents(count, 601, 9)
    return per_exponent(points, n, solver(name, solve, np.hstack([depth, n])))


def _plan(name: str, quantity: str, state: str) -> Plan:
    inputs = (*_INPUTS, EXPONENT) if quantity == "h" else _INPUTS
    sample = partial(_samples, quantity, state)
    widths = (8, 8) if quantity == "h" else (8,)
    return Plan(name, inputs, [quantity], widths, partial(sample, False), partial(sample, True))


def plans() -> list[Plan]:
    by_state = [_plan(f"plate-{s}-{x}", x, s) for s in _STATES for x in ("h", "limit")]
    return [_plan("plate-f", "f", _STATES[0]), *by_state]
