"""The T-sections' maps, which `parts/tee.rs` reads."""

import math
from functools import partial

import numpy as np

from ...._elements import factors as _factors
from ...._maps.samples import Samples, per_exponent
from ...._maps.sweep import Design
from ..plan import EXPONENT, Plan, Solver, unseen_exponents
from .fillet import QUARTER_TURN, Tee
from .guide import ROUGH, guided_peaks, guided_solves, rounded, solve_at, training_h
from .shapes import CRACKED, SHAPE, TINY, WIDE, map_points, spread_shapes, training_shapes


def _search_h(loading: str, design: Design) -> list[float]:
    """The worst ln H for each n, and then the ψ of each."""
    tee, n = Tee(loading, *design[:5]), design[5:]
    found = []
    for exponent, angles in zip(n, tee.scan(lambda psi: tee.ln_h(psi, n, ROUGH)), strict=True):
        tried = [(float(tee.ln_h(psi, [exponent])[0]), psi) for psi in angles]
        found.append(max((x for x in tried if x[0] > -math.inf), default=(math.nan, math.nan)))
    return [x for column in zip(*found, strict=True) for x in column]


def _unseen_h(loading: str, count: int, solver: Solver) -> Samples:
    shapes, n = spread_shapes(loading, count, 420, True), unseen_exponents(count, 1422)
    found = solver(f"tee-{loading}-worst", partial(_search_h, loading), np.hstack([shapes, n]))
    # H has a cusp at the end of the fillet, which the search's parabolas can round off.
    designs = np.column_stack([shapes, np.full(count, QUARTER_TURN), n])
    at_end = solver(f"tee-{loading}-end", partial(solve_at, loading, 1.0), designs)
    return per_exponent(map_points(shapes), n, np.fmax(found[:, : n.shape[1]], at_end))


def _search_f(loading: str, design: Design) -> list[float]:
    """The greatest F and its ψ."""
    tee = Tee(loading, *design)
    (angles,) = tee.scan(lambda psi: np.log([max(tee.solve(psi, density=ROUGH).f1, 1e-9)]))
    return list(max((tee.solve(psi, density=0.8).f1, psi) for psi in angles))


def _f(loading: str, count: int, unseen: bool, solver: Solver) -> Samples:
    shapes = (
        spread_shapes(loading, count, 430, True)
        if unseen
        else training_shapes(loading, count, 430, count * 3 // 4)
    )
    found = solver(f"tee-{loading}-f", partial(_search_f, loading), shapes)
    return Samples(map_points(shapes), np.log(found[:, :1]))


def _solve_limit(loading: str, design: Design) -> list[float]:
    tee = Tee(loading, *design[:5])
    return [np.fmin.reduce([tee.solve(x, density=0.7, limit=True).limit for x in set(design[5:])])]


def _limit(loading: str, count: int, unseen: bool, solver: Solver) -> Samples:
    """σref/σ0 with the crack where it is worst at n = 20, which is next to perfect plasticity."""
    guide, n = guided_solves(loading, solver)[-1], np.array([20.0])
    shapes = (
        spread_shapes(loading, count, 450, True) if unseen else training_shapes(loading, count, 450)
    )
    psi = []
    for tee in (Tee(loading, *shape) for shape in shapes.tolist()):
        places = [top.place for top in guided_peaks(tee, n, guide, np.empty((0, 8)), 0.2)[:2]]
        psi.append(rounded(tee.angles(np.array([places[0], places[-1]]))))
    designs = np.hstack([shapes, psi])
    limit = solver(f"tee-{loading}-limit", partial(_solve_limit, loading), designs)
    return Samples(map_points(shapes), -np.log(limit))


def _solve_kt(loading: str, design: Design) -> list[float]:
    h, w, r = design
    return [_factors.t_section_kt(h, w, r, loading)[0]]


def _kt(loading: str, count: int, unseen: bool, solver: Solver) -> Samples:
    shapes = (
        spread_shapes(loading, count, 440, True) if unseen else training_shapes(loading, count, 440)
    )
    kt = solver(f"tee-{loading}-kt", partial(_solve_kt, loading), shapes[:, :3])
    return Samples(map_points(shapes)[:, :3], np.log(kt))


def plans() -> list[Plan]:
    return [plan for loading in ("projection", "remote") for plan in _plans(loading)]


def _plans(loading: str) -> list[Plan]:
    name, wide = f"tee-{loading}", loading == "projection"
    return [
        Plan(
            f"{name}-h",
            (*CRACKED, TINY, WIDE, EXPONENT._replace(power=-1.0, shift=1.0), EXPONENT),
            ["h"],
            (),
            partial(training_h, loading),
            partial(_unseen_h, loading, 172),
        ),
        Plan(
            f"{name}-f",
            (*CRACKED, WIDE),
            ["f"],
            (16, 12, 10) if wide else (16, 8),
            partial(_f, loading, 1024 if wide else 500, False),
            partial(_f, loading, 505, True),
        ),
        Plan(
            f"{name}-limit",
            (*CRACKED, WIDE),
            ["reference stress"],
            (12, 10, 8),
            partial(_limit, loading, 1000 if wide else 300, False),
            partial(_limit, loading, 505, True),
        ),
        Plan(
            f"{name}-kt",
            SHAPE,
            ["kt"],
            (8, 8),
            partial(_kt, loading, 200, False),
            partial(_kt, loading, 550, True),
        ),
    ]
