"""From an outline to the text of a part's file: sweep, fit, hunt for errors, and measure."""

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .._base.errors import InputError, warn
from .._base.numbers import Array
from .._base.tasks import Progress
from .._io.formats import json_by_lines
from .._maps.axes import random_designs, sobol_designs, stratified
from .._maps.hunt import climb, peaks
from .._maps.samples import including, summary
from ..fe import Model
from .fitting import (
    NOISE,
    Maps,
    disagreement,
    errors,
    fit_kt,
    fit_maps,
    fit_weights,
    relative_errors,
)
from .part_map import FORMAT
from .sweeping import Solved, Solver, Sweep

#: The share of solves that may fail before the map has holes that nothing checks.
_MOST_FAILURES = 0.03
#: Above this |K_II|/K_I a real crack would turn by some 30 degrees.
_MOST_SHEAR = 0.3
#: The unseen designs' mesh is this much finer, so that their errors include most of the mesh's.
_FINER = 1.4
#: How many Norton exponents are solved on one design's mesh.
_STRATA, _UNSEEN_STRATA = 6, 3
_HUNTS = 2
#: How far the final search looks round the worst so far, in each of its rounds.
_SEARCH_STEPS = (0.1, 0.04)


class Builder:
    """A *case* is a design and then an exponent."""

    def __init__(self, sweep: Sweep, journal: Path, progress: Progress | None, **options: Any):
        self.sweep, self.box = sweep, [*sweep.shape, sweep.crack, sweep.exponent]
        #: The designs that measure the error; those in a hunt; and those that a search follows.
        self.unseen, self.hunted = sweep.designs // 4, sweep.designs // 8
        self.leaders = max(sweep.designs // 64, 1)
        self.uncracked = [
            max(x // 2, 2) if sweep.shape else 1 for x in (sweep.designs, self.unseen)
        ]
        searched = self.hunted + 3 * self.leaders * len(_SEARCH_STEPS)
        total = (
            2 * (sweep.designs + self.unseen)
            + sum(self.uncracked)
            + _HUNTS * self.hunted
            + searched
        )
        self.solver = Solver(sweep, journal, total, progress, **options)
        self.generator = np.random.default_rng(5)
        self.doubts: list[str] = []

    def text(self) -> str:
        sweep, solver, axes = self.sweep, self.solver, self.box[:-1]
        points = sobol_designs(axes, sweep.designs, 1), random_designs(axes, self.unseen, 3)
        # Every outline is drawn and checked before the first solve.
        models = [[sweep.model(point) for point in group.tolist()] for group in points]
        if len(states := {model.state for group in models for model in group}) > 1:
            raise InputError("the outline is in plane stress at some designs, and strain at others")
        densities = sweep.density, sweep.density * _FINER
        unseen_n = stratified(sweep.exponent._replace(power=0.7), self.unseen, _UNSEEN_STRATA, 4)
        n = self._exponents(sweep.designs), unseen_n
        solved, unseen = map(solver.cracked, models, points, n, densities)
        for group in solved, unseen:
            _check(sweep, group)
        shapes = [group[:few] for group, few in zip(points, self.uncracked, strict=True)]
        intact = [group[:few] for group, few in zip(models, self.uncracked, strict=True)]
        ln_kt = list(map(solver.ln_kt, intact, shapes, densities))

        weight, weight_errors = self._weight_function(models, points, densities)

        maps, second = fit_maps(sweep, solved), fit_maps(sweep, solved, seed=1)
        for _ in range(_HUNTS):
            cases = self._suspects(maps, second)
            n_hunted = including(self._exponents(len(cases)), cases[:, -1])
            solved = solved.joined(self._solve(cases[:, :-1], n_hunted, densities[0]))
            maps, second = fit_maps(sweep, solved, maps), fit_maps(sweep, solved, second)
        searched = errors(maps, self._search(maps, second))
        measured = {
            name: summary(found[np.isfinite(found)], searched[name][np.isfinite(searched[name])])
            for name, found in errors(maps, unseen).items()
        }
        if self.doubts:
            warn(f"the maps may be wrong at the edges of their ranges: {self.doubts[0]}")

        kt: Any = float(ln_kt[1][-1]) if np.isfinite(np.concatenate(ln_kt)).all() else None
        if kt is not None and sweep.shape:
            fitted = fit_kt(sweep, shapes[0][:, :-1], ln_kt[0])
            found = relative_errors("kt", fitted, shapes[1][:, :-1], ln_kt[1])
            kt, measured["kt"] = json.loads(fitted.to_json()), summary(found, np.empty(0))
        f, h, limit = (json.loads(fitted.to_json()) for fitted in maps.values())
        stored = FORMAT | {
            "state": states.pop(),
            "units": sweep.units,
            "designs": sweep.designs,
            "mesh_density": sweep.density,
            "errors": measured | weight_errors,
            "maps": {"f": f, "h": h, "limit": limit, "kt": kt, "weight": weight},
        }
        return json_by_lines(stored)

    def _weight_function(
        self, models: list[list[Model]], points: Sequence[Array], densities: Sequence[float]
    ) -> tuple[Any, dict[str, Any]]:
        """Its map and its errors, from the fitted designs and the unseen ones, if there is one."""
        if any(model.crack and model.crack.embedded for group in models for model in group):
            self.solver.skip(sum(map(len, models)))
            return None, {}
        known, unseen = map(self.solver.ln_weights, models, points, densities)
        if not (np.isfinite(known).all() and np.isfinite(unseen).all()):
            return None, {}
        fitted = fit_weights(self.sweep, points[0], known)
        misses = abs(np.expm1(fitted(points[1]) - unseen)).max(axis=1)
        return json.loads(fitted.to_json()), {"weight function": summary(misses, np.empty(0))}

    def _exponents(self, count: int) -> Array:
        """The margin puts some of them on the very ends of n's range."""
        return stratified(self.sweep.exponent._replace(power=0.3), count, _STRATA, 2, 0.08)

    def _suspects(self, maps: Maps, second: Maps) -> Array:
        return peaks(self.box, partial(disagreement, maps, second), self.hunted, self.generator)

    def _solve(self, points: Array, n: Array, density: float) -> Solved:
        """These designs crowd the corners, where an outline that serves elsewhere may just fail."""
        drawn = {}
        for i, point in enumerate(points.tolist()):
            try:
                drawn[i] = self.sweep.model(point)
            except InputError as error:
                self.doubts.append(str(error))
        blank = np.full(len(points), np.nan)
        solved = Solved(points, n, blank, blank.copy(), blank.copy(), np.full(n.shape, np.nan))
        if rows := list(drawn):
            found = self.solver.cracked(list(drawn.values()), points[rows], n[rows], density)
            for column, values in zip(solved[2:], found[2:], strict=True):
                column[rows] = values
        places = map(self.sweep.describe, points[solved.closed()])
        self.doubts += [f"the crack is closed, or barely creeps, at {place}" for place in places]
        return solved

    def _search(self, maps: Maps, second: Maps) -> Solved:
        """The solves of a search for the finished maps' worst errors."""
        batches = []

        def score(cases: Array) -> Array:
            batches.append(self._solve(cases[:, :-1], cases[:, -1:], self.sweep.density * _FINER))
            scaled = [
                found[:, 0] / NOISE[name] for name, found in errors(maps, batches[-1]).items()
            ]
            return np.asarray(np.fmax.reduce(scaled))

        options: dict[str, Any] = {"leaders": self.leaders, "tries": 3, "steps": _SEARCH_STEPS}
        climb(self.box, score, self._suspects(maps, second), self.generator, **options)
        return Solved(*map(np.concatenate, zip(*batches, strict=True)))


def _check(sweep: Sweep, solved: Solved) -> None:
    """Refuse a sweep with holes, since a network would give plausible numbers across them."""
    if (shut := solved.closed()).any():
        raise InputError(
            f"the crack is closed, or barely creeps, at {sweep.describe(solved.points[shut][0])} "
            f"and {shut.sum() - 1} more designs: check the loads, or narrow the ranges or n"
        )
    for what, values in (("creep solves", solved.ln_h), ("limit loads", solved.ln_limit[:, None])):
        if (failed := np.isnan(values)).mean() > _MOST_FAILURES:
            first = sweep.describe(solved.points[failed.any(axis=1)][0])
            raise InputError(
                f"{failed.mean():.0%} of the {what} do not converge, the first at {first}: "
                "narrow the ranges or n"
            )
    if solved.shear.max() > _MOST_SHEAR:
        warn(f"K_II is over {_MOST_SHEAR} K_I at some designs: a real crack would turn there")
