"""The edge-cracked plate's maps, which `parts/plate.rs` reads."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..._elements.factors import factors
from ..._elements.recipes import edge_cracked_plate
from ..._maps.axes import Axis
from ..._maps.samples import Samples, per_exponent
from ..._maps.sweep import Design
from .plan import EXPONENT, Plan, Solver, crack_depths

_DEPTH = Axis("a/W", 1e-5, 0.8, power=0.5)
_INPUTS = (Axis("a/W", 0.0, 0.8, 0.5, 1e-2), Axis("1 - a/W", 0.2, 1.0, power=0.0))
_STATES = ("plane-stress", "plane-strain")


def _solve(quantity: str, state: str, design: Design) -> list[float]:
    a, *n = design
    model = edge_cracked_plate(a, state == "plane-strain")
    if quantity == "f":
        return [math.log(factors(model, a).f1)]
    if quantity == "limit":
        return [-math.log(factors(model, a, poisson=None, limit=True, density=0.7).limit)]
    return list(np.log(factors(model, a, n, poisson=None, density=1.3).h).tolist())


def _samples(quantity: str, state: str, count: int, unseen: bool, solver: Solver) -> Samples:
    depth, n = crack_depths(_DEPTH, count, 600, unseen)
    name, solve = f"plate-{state}-{quantity}", partial(_solve, quantity, state)
    points = np.hstack([depth, 1 - depth])
    if quantity != "h":
        return Samples(points, solver(name, solve, depth))
    return per_exponent(points, n, solver(name, solve, np.hstack([depth, n])))


def plans() -> Iterator[Plan]:
    yield Plan("plate-f", _INPUTS, ["f"], (8,), partial(_samples, "f", _STATES[0]), (64, 505))
    for state in _STATES:
        h, limit = partial(_samples, "h", state), partial(_samples, "limit", state)
        yield Plan(f"plate-{state}-h", (*_INPUTS, EXPONENT), ["h"], (8, 8), h, (64, 66))
        yield Plan(f"plate-{state}-limit", _INPUTS, ["limit"], (8,), limit, (64, 505))
