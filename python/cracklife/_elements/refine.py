"""Solves one problem on finer meshes until two of them agree."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from .._base.checks import check_choice, number
from .._base.errors import InputError
from .factors import Status, status
from .job import ORDER, Answers, Job
from .recipes import Problem
from .tasks import Task

#: The ratio of one mesh's density to the next coarser one's.
STEP = 1.7
_MOST_REFINEMENTS = 3
#: The share of its stresses' own K against which the error of a signed sum is measured, at least.
_LEAST_SHARE = 0.03

OVERLAP = "the crack's faces overlap {}: the loads close it, and contact is not modelled"
_REFUSALS = {
    Status.CLOSED: OVERLAP.format("in steady creep at n = {n:g}"),
    Status.NOT_CONVERGED: "the creep solve did not converge at n = {n:g}",
    Status.STAGNANT: "at n = {n:g} the crack's tip creeps about a million times more slowly than "
    "another place in the part, or less, and its C* cannot be resolved",
}


@dataclass(frozen=True)
class Wanted:
    """Which analyses to run."""

    elastic: bool = False
    n: float | None = None
    limit_load: bool = False
    fields: bool = False


@dataclass(frozen=True)
class Meshing:
    density: float = 1.0
    #: The difference from a coarser mesh that is allowed, and whether to solve on one at all.
    tolerance: float | None = 0.01
    estimate: bool = True
    order: int = ORDER

    def checked(self) -> "Meshing":
        check_choice("order", self.order, (2, 3, 4))
        check_choice("error_estimate", self.estimate, (False, True))
        density = number(self.density, "", "mesh_density", 0.5, 10)
        limit = None if self.tolerance is None else number(self.tolerance, "", "tolerance", 1e-6, 1)
        return Meshing(density, limit, self.estimate, int(self.order))


class Solved(NamedTuple):
    answers: Answers
    #: Each result's relative difference from the coarser mesh's.
    error: dict[str, float]


def jobs(problem: Problem, wanted: Wanted, density: float, order: int = ORDER) -> list[Job]:
    """One job, and a second for the limit load if that has its own model."""
    model, apart = problem.model, wanted.limit_load and problem.limit_model
    if model.crack is None:
        density *= 2  # A peak stress converges more slowly than the integrals round a tip.
    if problem.only_elastic and (wanted.n is not None or wanted.limit_load):
        raise InputError(
            "the finite elements give only K for a primary profile, or for a temperature with no "
            "load: creep and collapse need the loads themselves"
        )
    loads = problem.elastic[0] if problem.elastic else model.loads
    elastic = [(loads, problem.poisson)] * wanted.elastic
    exponents = [] if wanted.n is None else [wanted.n]
    limit = wanted.limit_load and not apart
    first = Job(model, elastic, exponents, limit, density, order, wanted.fields)
    return [first, Job(apart, (), (), True, density, order)] if apart else [first]


def checked(results: list[Answers | str], wanted: Wanted, signed: bool = False) -> Answers:
    """The answers of `jobs` as one, unless any is unsound. A `signed` K may be negative."""
    first, last = results[0], results[-1]
    if isinstance(first, str) or isinstance(last, str):
        raise InputError(first if isinstance(first, str) else last)
    if not signed and any(case.faces_overlap for case in first.elastic):
        raise InputError(OVERLAP.format("on loading"))
    for case in first.creep:
        if refusal := _REFUSALS.get(status(case)):
            raise InputError(refusal.format(n=wanted.n))
    if wanted.limit_load and last.collapse_stress is None:
        raise InputError("the solve for the limit load did not converge")
    return first._replace(collapse_stress=last.collapse_stress)


def measures(answers: Answers) -> dict[str, list[complex]]:
    """The results by which meshes are compared, at each tip. K_I and K_II are one vector."""
    found: dict[str, list[complex]] = {}
    for case in answers.elastic:
        if case.peak:
            found["peak_stress"] = [case.peak[0]]
        else:
            found["k"] = [complex(k1[0], k2[0]) for k1, k2, _ in case.tips]
    for creep in answers.creep:
        if creep and creep.tips:
            found["c_star"] = [contours[0] for contours in creep.tips]
    if answers.collapse_stress is not None:
        found["reference_stress"] = [answers.collapse_stress]
    return found


def _differences(fine: Answers, coarse: list[Answers | str], least_k: float) -> dict[str, float]:
    first, last = coarse[0], coarse[-1]
    if isinstance(first, str) or isinstance(last, str):
        others = {}
    else:
        others = measures(first._replace(collapse_stress=last.collapse_stress))

    def apart(name: str, values: list[complex]) -> float:
        if name not in others:
            return math.inf
        gap = max(abs(a - b) for a, b in zip(values, others[name], strict=True))
        return gap and gap / max(*map(abs, values), least_k * (name == "k"), 1e-300)

    return {name: apart(name, values) for name, values in measures(fine).items()}


def _least_k(problem: Problem) -> float:
    """A signed K may cancel to nothing, so its error is measured against no less than this."""
    if problem.elastic is None:
        return 0.0
    loads = problem.elastic[0]
    a = problem.a / problem.length
    heat = max(loads.thermal.values) - min(loads.thermal.values) if loads.thermal else 0.0
    pressure = max((abs(p) for x, p in loads.face_profile if x <= a), default=0.0)
    return _LEAST_SHARE * (heat + pressure) * math.sqrt(math.pi * a)


def refined(problem: Problem, wanted: Wanted, meshing: Meshing) -> Task[Solved]:
    density, order, tolerance = meshing.density, meshing.order, meshing.tolerance
    first, signed = jobs(problem, wanted, density, order), problem.elastic is not None
    if not meshing.estimate:
        return Solved(checked((yield first), wanted, signed), {})
    rough = [job._replace(density=job.density / STEP, fields=False) for job in first]
    both = yield first + rough
    fine, coarse = both[: len(first)], both[len(first) :]
    for refinements in range(_MOST_REFINEMENTS + 1):
        answers = checked(fine, wanted, signed)
        error = _differences(answers, coarse, _least_k(problem))
        if tolerance is None or all(value <= tolerance for value in error.values()):
            return Solved(answers, error)
        density *= STEP
        if refinements == _MOST_REFINEMENTS:
            break
        coarse, fine = fine, (yield jobs(problem, wanted, density, order))
        if any(isinstance(result, str) for result in fine):
            break
    name = max(error, key=lambda name: error[name])
    hint = " (at a sharp corner or the end of a support the stress has no finite peak)"
    raise InputError(
        f"the mesh did not converge: {name} still changes by {error[name]:.2%} at "
        f"{answers.elements} elements, and the tolerance is {tolerance:.2%}"
        f"{hint * (name == 'peak_stress')}; tolerance=None accepts the first mesh"
    )
