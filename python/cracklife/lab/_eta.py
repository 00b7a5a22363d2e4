"""ASTM E1457's η, from the finite-element solution of the specimen in steady creep.

One solve gives both C* and the power P V̇ of the load, and η is their ratio.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial import Chebyshev

from .._base.errors import InputError
from .._base.numbers import Array

# The a/W within which the solution is trusted, and the step in a/W that one more solve covers.
_DEPTHS = {"ct": (0.25, 0.85), "mt": (0.05, 0.45)}
_STEP = 0.1
_GIVE = "give --eta instead"


def h_factor(kind: str, n: float) -> float:
    """The standard's H, for the whole ligament's area."""
    return (n if kind == "ct" else n - 1) / (n + 1)


def eta(kind: str, depth: Array, n: float, state: str) -> Array:
    """η at each a/W, or NaN outside the range. It varies slowly, so a few solves span a test."""
    least, most = _DEPTHS[kind]
    inside = (depth >= least) & (depth <= most)
    if not inside.any():
        raise InputError(f"finite elements give η for a/W from {least} to {most}: {_GIVE}")
    low, high = depth[inside].min(), max(depth[inside].max(), depth[inside].min() + 1e-3)
    degree = 2 + int((high - low) / _STEP * (1 if kind == "ct" else 2))

    def solve(nodes: Array) -> Array:
        return np.array([_solve(kind, float(x), n, state == "plane-strain") for x in nodes])

    curve = Chebyshev.interpolate(solve, degree, domain=[low, high])
    return np.where(inside, curve(depth), np.nan)


@lru_cache(maxsize=256)
def _solve(kind: str, depth: float, n: float, plane_strain: bool) -> float:
    from .._elements.factors import Status, status
    from .._elements.job import MAX_EXPONENT, Job, run
    from .._elements.recipes import compact_tension, middle_tension

    if n > MAX_EXPONENT:
        raise InputError(f"finite elements give η for n up to {MAX_EXPONENT:g}: {_GIVE}")
    recipe = compact_tension if kind == "ct" else middle_tension
    model = recipe(depth, plane_strain)
    (creep,) = run(Job(model, exponents=[n])).creep
    if creep is None or status(creep) is not Status.OK:
        raise InputError(f"finite elements found no η at a/W = {depth:.3g} and n = {n:g}: {_GIVE}")
    if kind == "ct":
        power, ligament = 2 * creep.load_power, 1 - depth
    else:
        # Only what the crack adds counts: the rest grows with the length of the panel.
        half_length = max(corner[0][1] for corner in model.loops[0])
        uncracked = 2 * half_length * (0.75 ** ((n + 1) / 2) if plane_strain else 1)
        power, ligament = 4 * creep.load_power - uncracked, 1 - 2 * depth
    return float(creep.tips[0][0] * ligament / (power * h_factor(kind, n)))
