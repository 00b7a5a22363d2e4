"""A crack's weight function, from elastic solves with polynomials of pressure on its faces.

`rust/core/src/loading/weight_function.rs` defines P. With v = √(1 - x/a), a pressure p gives
K = √(πa) (2√2/π) ∫ p P dv, so each solve gives one moment of P.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from .._base.numbers import Array
from .job import Body, Job, Loads, run

#: How many places along the crack hold P, beside the tip.
PLACES = 4
#: How many polynomials are solved, and in how many straight pieces each is applied.
_POLYNOMIALS, _PIECES = 9, 128


def output_names(places: int = PLACES) -> list[str]:
    """Each place's x/a. They crowd towards the mouth and the tip, as Chebyshev's nodes do."""
    return [f"{math.cos(k * math.pi / (2 * places + 1)) ** 2:.4f}" for k in range(1, places + 1)]


def _polynomials(v: Array) -> Array:
    """Legendre's of even degree, as columns. P is even in v."""
    return np.asarray(legvander(v, 2 * _POLYNOMIALS - 2)[:, ::2])


@cache
def _pressures() -> tuple[Array, Array, Array]:
    """Places x/a, each pressure at them, and each one's moments with the polynomials."""
    v = np.cos(np.linspace(0, math.pi / 2, _PIECES + 1))
    places, pressures = 1 - v**2, _polynomials(v).T
    nodes, weights = leggauss(4)
    halves = -np.diff(v)[:, None] / 2
    inside = (v[1:, None] + halves * (nodes + 1)).ravel()
    applied = np.array([np.interp(1 - inside**2, places, pressure) for pressure in pressures])
    return places, pressures, applied * (halves * weights).ravel() @ _polynomials(inside)


def ln_weights(
    body: Body, density: float, places: int = PLACES, poisson: float = 0.3
) -> tuple[Array, float]:
    """ln P at the places of `output_names`, and the F of a uniform pressure."""
    assert body.crack is not None
    a, (along, pressures, moments) = math.dist(*body.crack[:2]), _pressures()
    loads = [Loads(face_profile=np.column_stack([a * along, p]).tolist()) for p in pressures]
    job = Job(body._replace(loads=Loads()), [(x, poisson) for x in loads], density=density)
    f = np.array([case.tips[0][0][0] for case in run(job).elastic]) / math.sqrt(math.pi * a)
    terms = np.linalg.solve(moments, f * math.pi / math.sqrt(8))
    wanted = np.sqrt(1 - np.array(output_names(places), float))
    with np.errstate(invalid="ignore"):
        return np.log(_polynomials(wanted) @ terms), float(f[0])
