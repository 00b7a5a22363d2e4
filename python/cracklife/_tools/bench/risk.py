"""Monte Carlo, against NumPy's sampling with the quickest of the peers' lives."""

from collections.abc import Callable
from functools import partial
from math import log, sqrt
from typing import Any

import numpy as np

from ... import MiddleTension, Paris, fatigue_life, risk
from ..._base.numbers import Array
from .job import Comparison, Job, Peer
from .peers import compiled, failed_shares
from .specimens import cycles_formula

#: The correlation of ln C and m.
_RHO = -0.95
_TIMES = np.geomspace(2e5, 2e6, 32)


def _numpy_sampling(samples: int, cycles: Callable[..., Any]) -> Array:
    def lives(u: Array) -> Any:
        c, m = np.exp(log(1e-11) + 0.4 * u[0]), 3 + 0.1 * (_RHO * u[0] + sqrt(1 - _RHO**2) * u[1])
        return cycles(2e-3 * np.exp(0.2 * u[2]), 0.03, 100 + 5 * u[3], c, m)

    return failed_shares(lives, samples, _TIMES)


def _monte_carlo(samples: int) -> Comparison:
    part = MiddleTension(width=0.1, thickness=0.01, load=0.1)
    life = fatigue_life(part, Paris(1e-11, 3), 2e-3, 0.03, load_ratio=0)
    inputs = {
        "C": risk.LogNormal(1e-11, 0.4),
        "m": risk.Normal(3, 0.1),
        "a0": risk.LogNormal(2e-3, 0.2),
        "load": risk.Normal(0.1, 0.005),
    }
    options: dict[str, Any] = {"correlation": {("C", "m"): _RHO}, "samples": samples, "threads": 1}
    formula, sampled = cycles_formula(False), partial(_numpy_sampling, samples)
    return lambda: risk.monte_carlo(life, inputs, _TIMES, **options).probability, [
        Peer("NumPy", lambda: partial(sampled, formula)),
        Peer("NumPy and Numba", lambda: partial(sampled, compiled(formula, elementwise=5))),
    ]


JOBS = [Job("Monte Carlo, four random inputs", _monte_carlo, points=4_000_000)]
