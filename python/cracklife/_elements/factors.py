"""The dimensionless F, H, kt and limit load of the shipped parts, one design a call.

These are what the fitted maps are swept from. They use one mesh and check no ranges.
"""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .job import ORDER, Answers, Body, Creep, Job, run
from .recipes import disc, disc_loads, t_section


class Status(IntEnum):
    OK = 0
    CLOSED = 1
    NOT_CONVERGED = 2
    #: The tip creeps a million times more slowly than the rest of the part, or less.
    STAGNANT = 3


def status(creep: Creep | None) -> Status:
    """Whether a creep solution's C* can be trusted."""
    if creep is None:
        return Status.NOT_CONVERGED
    if creep.faces_overlap:
        return Status.CLOSED
    return Status.STAGNANT if creep.stagnant else Status.OK


class Factors(NamedTuple):
    """K = F σ0 √(πa) and C* = H A σ0^(n+1) a, where σ0 is the recipe's unit of stress."""

    f1: float
    #: For each n. NaN unless the status is OK.
    h: NDArray[np.float64]
    status: list[Status]
    #: σ0/σy at the limit load, so that σref = σ0 / limit. NaN unless asked for and found.
    limit: float
    answers: Answers


def factors(
    model: Body,
    a: float,
    n: Sequence[float] = (),
    *,
    poisson: float | None = 0.3,
    limit: bool = False,
    density: float = 1.0,
    order: int = ORDER,
) -> Factors:
    """Solve a recipe at each of the rising `n`. With `poisson` None, F is skipped."""
    elastic = [] if poisson is None else [(model.loads, poisson)]
    answers = run(Job(model, elastic, list(n), limit, density, order))
    k1 = answers.elastic[0].tips[0][0][0] if elastic else math.nan
    states = [status(case) for case in answers.creep]
    h = [
        case.tips[0][0] / a if case and state is Status.OK else math.nan
        for case, state in zip(answers.creep, states, strict=True)
    ]
    limit_stress = 1 / (answers.collapse_stress or math.nan)
    return Factors(k1 / math.sqrt(math.pi * a), np.array(h), states, limit_stress, answers)


def disc_unit_factors(
    ratio: float, a: float, edge: str, cracks: int, density: float = 1.0
) -> NDArray[np.float64]:
    """K/√(πa) for a unit of each load, from which any mix follows by superposition.

    In order: ρω²Ro² at ν = 0, its slope in ν, bore pressure, face pressure and rim stress.
    """
    spin = disc_loads(spin=1.0)
    others = [disc_loads(*unit) for unit in np.eye(4)[1:].tolist()]
    cases = [(spin, 0.0), (spin, 0.5)] + [(loads, 0.5) for loads in others]
    answers = run(Job(disc(ratio, a, edge, cracks, spin), cases, density=density))
    k: NDArray[np.float64] = np.array([case.tips[0][0][0] for case in answers.elastic])
    k[1] = 2 * (k[1] - k[0])
    k /= math.sqrt(math.pi * a)
    return k


def t_section_kt(h: float, w: float, r: float, loading: str) -> float:
    model = t_section(h, w, r, 0.0, 0.0, 0.0, loading, 2)
    peak = run(Job(model, [(model.loads, 0.3)], density=2.0)).elastic[0].peak
    assert peak is not None
    return peak[0]
