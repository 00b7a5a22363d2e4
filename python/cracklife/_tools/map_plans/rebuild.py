"""Sweeps, fits and checks the built-in maps."""

import hashlib
from dataclasses import replace

import numpy as np

from ..._base.numbers import Array
from ..._maps.fit import fit
from ..._maps.network import Map
from ..._maps.samples import Samples, errors, r_squared, summary
from . import discs, plate, specimens, tees
from .plan import USUAL_EXPONENTS, Branch, Plan, Solver, h_tolerance

_ROUNDS, _STEPS_A_ROUND = 4, 90
#: Where two branches are equal, rounding off their maximum raises H by 0.3 % at n = 12.
_SOFTNESS = 3e-4


def plans() -> dict[str, Plan]:
    families = discs, plate, specimens, tees
    return {plan.name: plan for family in families for plan in family.plans()}


def gain(plan: Plan, points: Array) -> Array:
    """What turns the map's output into the logarithm of its quantity."""
    return points[:, -1] + 1 if plan.outputs == ["h"] else np.ones(len(points))


def tolerance(plan: Plan, points: Array) -> Array:
    if plan.outputs != ["h"]:
        return np.full(len(points), 0.005 if plan.name.endswith("limit") else 0.001)
    return h_tolerance(points[:, -1])


def _fitted(plan: Plan, branch: Branch, solver: Solver) -> Map:
    """Fit in rounds, each of which weights the points that the last one missed most.

    A round's file is named by a hash of its data and settings, so a rebuild can resume.
    """
    points, values = branch.samples
    settings = repr((plan.inputs, branch.widths, _STEPS_A_ROUND)).encode()
    samples = np.hstack(branch.samples).round(9).tobytes()
    digest = hashlib.sha256(settings + samples).hexdigest()[:12]
    allowed, fitted = np.hypot(tolerance(plan, points), branch.uncertainty), None
    for stage in range(_ROUNDS):
        path = solver.folder / f"{plan.name}-{digest}-{stage}.json"
        if not path.exists():
            misses = abs(fitted(points) - values).max(axis=1) / allowed if fitted else 0
            fit(
                plan.inputs,
                plan.outputs,
                points,
                values,
                tolerance=allowed / np.sqrt(1 + np.clip(misses, 0, 3)),
                widths=branch.widths,
                steps=_STEPS_A_ROUND,
                start=fitted,
                progress=solver.progress,
            ).save(path)
        fitted = Map.load(path)
    assert fitted is not None
    return fitted


def measured(plan: Plan, fitted: Map, trained_on: int, solver: Solver) -> Map:
    """The map, with its errors at the unseen points in its notes."""
    tried = plan.samples(plan.counts[1], True, solver)
    assert isinstance(tried, Samples)
    points, values = tried.solved()
    scale = gain(plan, points)
    misses = errors(fitted, points, values, scale)
    bands = {"all": summary(misses)}
    if plan.outputs == ["h"]:
        usual = points[:, -1] <= USUAL_EXPONENTS
        bands |= {"n ≤ 12": summary(misses[usual]), "n > 12": summary(misses[~usual])}
    notes = {
        "name": plan.name,
        "fitted points": trained_on,
        "errors at unseen points": bands,
        "unseen points without a solution": len(tried.points) - len(points),
        "R²": r_squared(fitted, points, values, scale),
    }
    return replace(fitted, notes=notes)


def build_map(plan: Plan, solver: Solver) -> Map:
    branches = plan.samples(plan.counts[0], False, solver)
    if isinstance(branches, Samples):
        branches = [Branch(branches.solved(), np.zeros(1), plan.widths)]
    fitted, *others = (_fitted(plan, branch, solver) for branch in branches)
    if others:
        fitted = replace(fitted, branches=[x.layers for x in others], softness=_SOFTNESS)
    return measured(plan, fitted, max(len(branch.samples.points) for branch in branches), solver)
