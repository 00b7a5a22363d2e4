"""A wide panel's fatigue life to fracture, against two open packages for crack growth.

Each package steps along the crack, with steps that give it an error near 0.1 %.
"""

import contextlib
import io
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ... import MiddleTension, Paris, fatigue_life
from ..._base.numbers import Array
from .job import Call, Comparison, Job, Peer
from .peers import uniform

_C, _M, _TOUGHNESS, _WIDTH, _STEPS = 1e-11, 3.0, 30.0, 100.0, 10_000


def _compare(name: str, prepare: Callable[[Array, Array], Call], points: int) -> Comparison:
    a0, stress = uniform(points, (0.0005, 0.002), (80.0, 120.0))
    part = MiddleTension(width=_WIDTH, thickness=0.01, load=stress * _WIDTH * 0.01)
    life = partial(fatigue_life, part, Paris(_C, _M), a0, load_ratio=0, toughness=_TOUGHNESS)
    return lambda: life(threads=1).cycles, [Peer(name, partial(prepare, a0, stress), 2e-3)]


def _damocles(a0: Array, stress: Array) -> Call:
    from damocles.fracture import ParisLaw, ThroughCrack, grow

    case = (a0, stress, ThroughCrack(), ParisLaw(_C, _M), _TOUGHNESS)
    return lambda: grow(*case, n_grid=80, chunk_size=1000).cycles_to_failure


def _py_fatigue(a0: Array, stress: Array) -> Call:
    from py_fatigue.damage.crack_growth import CalcCrackGrowth
    from py_fatigue.utils import to_numba_dict

    def cycles(length: float, load: float) -> float:
        longest = 2 / (_C * (load * math.sqrt(math.pi)) ** _M * math.sqrt(length))
        history = np.full(_STEPS, load), np.full(_STEPS, longest / _STEPS)
        law = np.array([_M]), np.array([_C]), 0.0, _TOUGHNESS
        crack = to_numba_dict({"initial_depth": length})
        return float(CalcCrackGrowth(*history, *law, "INF_SUR_00", crack).final_cycles)

    def call() -> Array:
        with contextlib.redirect_stdout(io.StringIO()):
            return np.array([cycles(*design) for design in zip(a0, stress, strict=True)])

    return call


_MANY, _FEW = partial(_compare, "damocles", _damocles), partial(_compare, "py-fatigue", _py_fatigue)
JOBS = [
    Job("fatigue life to fracture, many panels", _MANY, 100_000),
    Job("fatigue life to fracture, a few panels", _FEW, 100, scales=False),
]
