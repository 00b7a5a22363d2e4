"""The T-sections' maps, which `parts/tee.rs` reads."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...._elements.factors import t_section_kt
from ...._elements.recipes.tees import QUARTER_TURN
from ...._maps.samples import Samples, per_exponent
from ...._maps.sweep import Design
from ..plan import EXPONENT, Branch, Plan, Solver, unseen_exponents
from .fillet import Tee
from .guide import DESIGNS, ROUGH, guided_peaks, guided_solves, rounded, solve_at, training_h
from .shapes import CRACKED, SHAPE, TINY, WIDE, map_points, shapes_for


def _search_h(loading: str, design: Design) -> list[float]:
    """The worst ln H for each n, and then the ψ of each."""
    tee, n = Tee(loading, *design[:5]), design[5:]
    found = []
    for exponent, angles in zip(n, tee.scan(lambda psi: tee.ln_h(psi, n, ROUGH)), strict=True):
        tried = [(float(tee.ln_h(psi, [exponent])[0]), psi) for psi in angles]
        found.append(max((x for x in tried if x[0] > -math.inf), default=(math.nan, math.nan)))
    return [x for column in zip(*found, strict=True) for x in column]


def _h(loading: str, count: int, unseen: bool, solver: Solver) -> Samples | list[Branch]:
    if not unseen:
        return training_h(loading, count, solver)
    shapes, n = shapes_for(loading, count, 420, True), unseen_exponents(count, 1422)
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
    shapes = shapes_for(loading, count, 430, unseen, count * 3 // 4)
    found = solver(f"tee-{loading}-f", partial(_search_f, loading), shapes)
    return Samples(map_points(shapes), np.log(found[:, :1]))


def _solve_limit(loading: str, design: Design) -> list[float]:
    tee = Tee(loading, *design[:5])
    return [np.fmin.reduce([tee.solve(x, density=0.7, limit=True).limit for x in set(design[5:])])]


def _limit(loading: str, count: int, unseen: bool, solver: Solver) -> Samples:
    """σref/σ0 with the crack where it is worst at n = 20, which is next to perfect plasticity."""
    guide, n = guided_solves(loading, DESIGNS[loading], solver)[-1], np.array([20.0])
    shapes = shapes_for(loading, count, 450, unseen)
    psi = []
    for tee in (Tee(loading, *shape) for shape in shapes.tolist()):
        places = [top.place for top in guided_peaks(tee, n, guide, np.empty((0, 8)), 0.2)[:2]]
        psi.append(rounded(tee.angles(np.array([places[0], places[-1]]))))
    designs = np.hstack([shapes, psi])
    limit = solver(f"tee-{loading}-limit", partial(_solve_limit, loading), designs)
    return Samples(map_points(shapes), -np.log(limit))


def _solve_kt(loading: str, design: Design) -> list[float]:
    h, w, r = design
    return [t_section_kt(h, w, r, loading)]


def _kt(loading: str, count: int, unseen: bool, solver: Solver) -> Samples:
    shapes = shapes_for(loading, count, 440, unseen)
    kt = solver(f"tee-{loading}-kt", partial(_solve_kt, loading), shapes[:, :3])
    return Samples(map_points(shapes)[:, :3], np.log(kt))


def plans() -> Iterator[Plan]:
    h_inputs = (*CRACKED, TINY, WIDE, EXPONENT._replace(power=-1.0, shift=1.0), EXPONENT)
    inputs = (*CRACKED, WIDE)
    for loading, f_widths, f_designs, limit_designs in (
        ("projection", (16, 12, 10), 1024, 1000),
        ("remote", (16, 8), 500, 300),
    ):
        h, f, limit, kt = (partial(samples, loading) for samples in (_h, _f, _limit, _kt))
        name, counts = f"tee-{loading}", (limit_designs, 505)
        yield Plan(f"{name}-h", h_inputs, ["h"], (), h, (DESIGNS[loading], 172))
        yield Plan(f"{name}-f", inputs, ["f"], f_widths, f, (f_designs, 505))
        yield Plan(f"{name}-limit", inputs, ["reference stress"], (12, 10, 8), limit, counts)
        yield Plan(f"{name}-kt", SHAPE, ["kt"], (8, 8), kt, (200, 550))
