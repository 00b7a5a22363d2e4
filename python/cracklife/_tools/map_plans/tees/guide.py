"""The worst H at each training design.

A search of the fillet at every design would cost ten solves. So a rough *guide* to H at any ψ is
fitted first, and each design is solved only where the guide puts its peaks. Those solves improve
the guide, which then asks for any that it missed, and makes up the small step from a solve to each
n's own peak. The unseen designs get a full search instead.
"""

import math
from functools import partial
from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np

from ...._base.numbers import Array
from ...._elements.recipes.tees import QUARTER_TURN
from ...._maps.axes import Axis
from ...._maps.fit import fit
from ...._maps.network import Map
from ...._maps.samples import Samples, per_exponent
from ...._maps.sweep import Design
from ..plan import EXPONENT, Branch, Solver, h_tolerance, training_exponents
from .fillet import Tee, peaks
from .shapes import CRACKED, TINY, map_points, shapes_for, spread_shapes

_GAP = Axis("gap", 0.0, 1e4, power=-0.5, shift=1.0)
_ALONG = (*CRACKED, TINY, Axis("ψ", 0.0, QUARTER_TURN))
#: The gap to the shoulder, over the crack's length, matters only where a pressure starts there.
_GUIDED = {
    "projection": (*_ALONG, _GAP, _GAP._replace(power=0.0), EXPONENT),
    "remote": (*_ALONG, EXPONENT),
}

DESIGNS = {"projection": 1500, "remote": 800}
ROUGH = 0.6
#: For each round, in ln H: how far below its peak a solve may lie, and how far below the highest
#: peak another may lie and still be solved.
_ROUNDS = ((0.1, 0.15), (0.02, 0.2), (0.015, 0.15))
#: In ln H, away from any solve.
_GUIDE_ERROR = 0.05
#: Peaks near the shank, mid-fillet, near the shoulder and at its very start overtake each other,
#: and no one network follows the kinks. So each stretch between these ψ has a branch this wide.
_STRETCHES: dict[str, tuple[list[float], list[tuple[int, ...]]]] = {
    "projection": ([0.61, 1.33], [(20, 16, 12), (20, 16, 12), (20, 16, 12), (12, 12, 8)]),
    "remote": ([0.61], [(18, 14, 12), (18, 14, 12)]),
}
_PLACES = np.linspace(0, 1, 91)


def _guide_points(loading: str, shapes: Array, psi: Array) -> Array:
    gap = (QUARTER_TURN - psi).clip(0) * shapes[:, 2] / shapes[:, 3]
    return np.column_stack([map_points(shapes), psi, *[gap] * (loading == "projection")])


def solve_at(loading: str, density: float, design: Design) -> list[float]:
    """The design is a shape, ψ and the n, of which those that are 0 are skipped."""
    n, ln_h = np.array(design[6:]), np.full(len(design) - 6, math.nan)
    ln_h[n > 0] = Tee(loading, *design[:5]).ln_h(design[5], n[n > 0].tolist(), density)
    return list(ln_h.tolist())


def rounded(psi: Array) -> Array:
    return np.asarray(psi.round(6).clip(0, QUARTER_TURN))


def _survey(loading: str, solver: Solver) -> Samples:
    count = 2048 if loading == "projection" else 1024
    shapes = spread_shapes(loading, count, 400, False, extra=True)
    psi = rounded(np.array([Tee(loading, *row[:5]).angles(row[5]) for row in shapes]))
    n = training_exponents(len(shapes), 402, strata=4)
    designs = np.column_stack([shapes[:, :5], psi, n])
    ln_h = solver(f"tee-{loading}-survey", partial(solve_at, loading, ROUGH), designs)
    return per_exponent(_guide_points(loading, shapes, psi), n, ln_h).solved()


def _guide(loading: str, stage: int, solved: Array, solver: Solver) -> Map:
    """Fitted to the survey and to `solved`, and saved, since it decides the next designs.

    A row of `solved` is a design of `solve_at`, and then its ln H at each n.
    """
    path = solver.folder / f"tee-{loading}-guide-{stage}.json"
    if not path.exists():
        survey, (n, ln_h) = _survey(loading, solver), np.hsplit(solved[:, 6:], 2)
        near = per_exponent(_guide_points(loading, solved, solved[:, 5]), n, ln_h).solved()
        points, values = map(np.vstack, zip(survey, near, strict=True))
        allowed = h_tolerance(points[:, -1])
        allowed[: len(survey.points)] *= 3
        start = _guide(loading, stage - 1, solved, solver) if stage else None
        inputs, widths = _GUIDED[loading], (26, 22, 16) if stage else (16, 14, 12)
        options: dict[str, Any] = {"widths": widths, "steps": 60 + 20 * stage, "start": start}
        fit(inputs, ["h"], points, values, tolerance=allowed, **options).save(path)
    return Map.load(path)


def _guided(tee: Tee, psi: Array, n: Array, guide: Map) -> Array:
    """The guide's ln H, with a row for each n."""
    at = _guide_points(tee.loading, np.tile(tee[1:], (len(psi), 1)), psi)
    points = np.column_stack([np.tile(at, (len(n), 1)), n.repeat(len(psi))])
    return np.asarray(guide(points).reshape(len(n), len(psi)) * (n[:, None] + 1))


class _Peak(NamedTuple):
    #: Which of the design's n it belongs to.
    n_index: int
    place: float
    height: float
    #: The guide's step to the top from the nearest solve on its slopes.
    step: float


def guided_peaks(tee: Tee, n: Array, guide: Map, solved: Array, margin: float) -> list[_Peak]:
    psi, known = tee.angles(_PLACES), solved[:, 6 + len(n) :]
    places, guessed = np.interp(solved[:, 5], psi, _PLACES), _guided(tee, solved[:, 5], n, guide)
    found = []
    for i, ln_h in enumerate(_guided(tee, rounded(psi), n, guide)):
        for place, height in peaks(_PLACES, ln_h, margin):
            near = (abs(places - place) < 0.12) & np.isfinite(known[:, i])
            step = abs(height - guessed[i, near]).min(initial=math.inf)
            found.append(_Peak(i, place, height, step))
    return found


def _next_designs(
    tee: Tee, n: Array, guide: Map, tops: list[_Peak], within: float
) -> list[list[float]]:
    """The fewest designs for `solve_at` that come `within` this much of each peak."""
    psi = rounded(tee.angles(_PLACES))
    ln_h, visits = _guided(tee, psi, n, guide), []
    while tops:
        drops = np.array([top.height - ln_h[top.n_index] for top in tops])
        apart = np.array([abs(_PLACES - top.place) for top in tops])
        near = (apart < 0.1) & (abs(drops) < within) | (apart == apart.min(axis=1)[:, None])
        # The highest n costs most to solve and has the sharpest peak, so it is placed first.
        best = np.argmax(near[-1] * (1 + (near * (1 - 5 * abs(drops)).clip(0.1)).sum(axis=0)))
        met = np.isin(range(len(n)), [top.n_index for top in compress(tops, near[:, best])])
        visits.append([*tee[1:], psi[best], *n * met])
        tops = list(compress(tops, ~near[:, best]))
    return visits


def guided_solves(
    loading: str, count: int, solver: Solver
) -> tuple[Array, Array, list[Array], Map]:
    """The training shapes, the n and the solves of each, and the last guide."""
    shapes = shapes_for(loading, count, 410, False)
    n = training_exponents(len(shapes), 412, strata=5)
    tees, solved = [Tee(loading, *shape) for shape in shapes.tolist()], np.empty((0, 18))

    def own(shape: Array) -> Array:
        return np.asarray(solved[(solved[:, :5] == shape).all(axis=1)])

    for stage, (within, margin) in enumerate(_ROUNDS):
        guide, designs = _guide(loading, stage, solved, solver), []
        for i, tee in enumerate(tees):
            tops = guided_peaks(tee, n[i], guide, own(shapes[i]), margin)
            wanting = [top for top in tops if top.step > within]
            designs += _next_designs(tee, n[i], guide, wanting, within)
        found = solver(f"tee-{loading}-h", partial(solve_at, loading, 0.9), np.array(designs))
        solved = np.vstack([solved, np.hstack([designs, found])])
    return shapes, n, [own(shape) for shape in shapes], guide


def _stretch_tops(tee: Tee, n: Array, solved: Array, guide: Map) -> Array:
    """The greatest ln H on each stretch of the fillet, and the uncertainty in it, for each n."""
    fine = np.linspace(0, 1, 2001)
    angles, known = tee.angles(fine), solved[:, 6 + len(n) :].T
    edges = [0, *_STRETCHES[tee.loading][0], QUARTER_TURN]
    if tee.loading == "projection":  # the cusp, within about a quarter of the crack of the end
        edges.insert(-1, QUARTER_TURN - 1 / (4 * tee.r / tee.a + 5))
    places, guessed = np.interp(solved[:, 5], angles, fine), _guided(tee, solved[:, 5], n, guide)
    found, rows = [], np.arange(len(n))
    for low, high in pairwise(np.interp(edges, angles, fine)):
        along = np.linspace(low, high, 30)
        ln_h = _guided(tee, tee.angles(along), n, guide)
        steps = ln_h.max(axis=1)[:, None] - guessed
        apart = abs(along[ln_h.argmax(axis=1), None] - places)
        errors = np.where(np.isfinite(known), 0.1 * abs(steps) + 0.12 * apart, math.inf)
        best = rows, errors.argmin(axis=1)
        value = np.where(errors[best] < _GUIDE_ERROR, (known + steps)[best], ln_h.max(axis=1))
        found.append([value, errors[best].clip(0, _GUIDE_ERROR)])
    return np.transpose(found, (1, 2, 0))


def training_h(loading: str, count: int, solver: Solver) -> list[Branch]:
    shapes, n, solves, guide = guided_solves(loading, count, solver)
    tees = (Tee(loading, *shape) for shape in shapes.tolist())
    tops = [_stretch_tops(*design, guide) for design in zip(tees, n, solves, strict=True)]
    ln_h, uncertainty = np.concatenate(tops, axis=1)
    # A branch far below the greatest does not decide H, so it may be fitted loosely.
    behind = ln_h.max(axis=1)[:, None] - ln_h
    uncertainty += behind.clip(0, 3) * np.where(uncertainty > 0.01, 0.18, 0.03)
    branches = []
    for k, widths in enumerate(_STRETCHES[loading][1]):
        points, values = per_exponent(map_points(shapes), n, ln_h[:, k].reshape(n.shape))
        keep = (behind[:, k] < 1) | (np.arange(len(points)) % 5 == 0)
        if k == 0:  # beside a crushed shoulder this tip stagnates, and the guide has no data
            keep &= behind[:, k] < 4
        errors = uncertainty[:, k] / (n.ravel() + 1)
        branches.append(Branch(Samples(points[keep], values[keep]), errors[keep], widths))
    return branches
