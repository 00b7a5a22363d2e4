"""A wide panel's fatigue life to fracture, beside two open packages for crack growth.

Each package steps along the crack, with steps that give it an error near 0.1 %.
"""

import contextlib
import io
import math
from typing import Any

import numpy as np

from ... import MiddleTension, Paris, fatigue_life
from .job import Call, Job, Peer
from .peers import uniform

_C, _M, _TOUGHNESS, _WIDTH, _STEPS = 1e-11, 3.0, 30.0, 100.0, 10_000


def _ours(a0: Any, stress: Any) -> Call:
    part, law = (
        MiddleTension(width=_WIDTH, thickness=0.01, load=stress * _WIDTH * 0.01),
        Paris(_C, _M),
    )
    return lambda: fatigue_life(part, law, a0, load_ratio=0, toughness=_TOUGHNESS, threads=1).cycles


def _beside_damocles(points: int) -> tuple[Call, list[Peer]]:
    a0, stress = uniform(points, (0.0005, 0.002), (80.0, 120.0))

    def prepare() -> Call:
        from damocles.fracture import ParisLaw, ThroughCrack, grow

        case = (a0, stress, ThroughCrack(), ParisLaw(_C, _M), _TOUGHNESS)
        return lambda: grow(*case, n_grid=80, chunk_size=1000).cycles_to_failure

    return _ours(a0, stress), [Peer("damocles", prepare, tolerance=2e-3)]


def _beside_py_fatigue(points: int) -> tuple[Call, list[Peer]]:
    a0, stress = uniform(points, (0.0005, 0.002), (80.0, 120.0))

    def prepare() -> Call:
        from py_fatigue.damage.crack_growth import CalcCrackGrowth
        from py_fatigue.utils import to_numba_dict

        def cycles(length: float, load: float) -> float:
            endless = 2 / (_C * (load * math.sqrt(math.pi)) ** _M * math.sqrt(length))
            history = np.full(_STEPS, load), np.full(_STEPS, endless / _STEPS)
            law = np.array([_M]), np.array([_C]), 0.0, _TOUGHNESS
            crack = to_numba_dict({"initial_depth": length})
            return float(CalcCrackGrowth(*history, *law, "INF_SUR_00", crack).final_cycles)

        def call() -> Any:
            with contextlib.redirect_stdout(io.StringIO()):
                return np.array([cycles(*design) for design in zip(a0, stress, strict=True)])

        return call

    return _ours(a0, stress), [Peer("py-fatigue", prepare, tolerance=2e-3)]


JOBS = [
    Job("fatigue life to fracture, many panels", _beside_damocles, 100_000),
    Job("fatigue life to fracture, a few panels", _beside_py_fatigue, 100, scales=False),
]
