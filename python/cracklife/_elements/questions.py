"""The package's questions with `method="fe"`: a finite-element solution for each point."""

import math
from hashlib import sha256
from itertools import takewhile
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.numbers import Numbers, Values, check_fits_memory, common_shape, numbers
from .._kernel.request import Invalid, check_threads
from .._materials.norton import Norton
from .._parts import Part
from .problem import Law, c_star_scale, problem_of, recipe_of, warn_of_stress_range
from .recipes import Problem
from .refine import Meshing, Wanted, measures, refined
from .search import at_worst
from .superposition import without_secondary
from .tasks import Task, finish, reporter

#: More than this would take days: such grids are what the fitted maps are for.
MOST_POINTS = 1_000_000


def _value(question: str, problem: Problem, value: float, law: Law | None) -> float:
    if law:
        return value * c_star_scale(problem, law)
    scale = {
        "stress_concentration": 1.0,
        "stress_intensity": problem.elastic_stress * math.sqrt(problem.length),
        "primary_intensity": problem.stress * math.sqrt(problem.length),
        "reference_stress": problem.stress * problem.grooves,
    }
    return value * scale[question]


def _dimensionless(problem: Problem, wanted: Wanted) -> Task[float | InputError]:
    try:
        problem = yield from at_worst(problem, wanted)
        solved = yield from refined(problem, wanted, Meshing())
    except InputError as error:
        return error
    ((value,),) = measures(solved.answers).values()
    return value.real


def answer(
    question: str,
    part: Part,
    a: Numbers | None,
    material: Norton | None,
    *,
    invalid: Invalid,
    threads: int | None,
) -> Values:
    """kt, K_I, its primary part, C* or the reference stress, in the inputs' broadcast shape."""
    recipe_of(part)
    if question != "stress_intensity" and "primary" in part._profiles():
        raise InputError(
            f'method="fe" gives only K for a part with a primary profile, and no {question}: '
            "creep and collapse need the loads themselves"
        )
    inputs = dict(part._inputs())
    if question != "stress_concentration":
        inputs["a"] = numbers(a, "m", "a")
    if material is not None:
        inputs |= {"A": material._coefficient(), "n": material.n}
    shape = common_shape(inputs)
    if math.prod(shape) > MOST_POINTS:
        raise InputError(
            f'method="fe" solves each of the {math.prod(shape):,} points, and its limit is '
            f'{MOST_POINTS:,}: use method="fitted"'
        )
    check_fits_memory(shape, 16)
    grids = {name: np.broadcast_to(values, shape) for name, values in inputs.items()}
    stresses: list[float | None] = []
    # Designs that differ only in size, load or A share one dimensionless solution.
    known: dict[bytes, float | InputError | None] = {}

    def task(index: tuple[int, ...]) -> Task[float]:
        point: dict[str, Any] = {name: float(grid[index]) for name, grid in grids.items()}
        problem = problem_of(part._with(point), point.get("a"))
        if question != "stress_intensity":
            problem = without_secondary(problem)
        law = None if material is None else Law.of(point["A"], point["n"])
        limit = question == "reference_stress"
        wanted = Wanted(not (law or limit), law.n if law else None, limit)
        loads = problem.elastic and problem.elastic[0]
        key = sha256(repr((problem.model, problem.poisson, loads, wanted)).encode()).digest()
        if key not in known:
            known[key] = None
            known[key] = yield from _dimensionless(problem, wanted)
        while (value := known[key]) is None:
            yield []  # Another point is solving it.
        if isinstance(value, InputError):
            raise InputError(str(value))
        stresses.append(problem.nominal_stress)
        return _value(question, problem, value, law)

    result = np.full(shape, np.nan)
    failed: tuple[int, InputError] | None = None
    with reporter(None, result.size) as report:
        # After a failure no more points start, and the first of those running to fail is named.
        indices = takewhile(lambda _: failed is None, np.ndindex(shape))
        for done, (at, value) in enumerate(finish(map(task, indices), check_threads(threads)), 1):
            if not isinstance(value, InputError):
                result.flat[at] = value
            elif invalid == "raise" and (failed is None or at < failed[0]):
                failed = at, value
            report(done, result.size)
    if failed:
        where = [int(i) for i in np.unravel_index(failed[0], shape)]
        raise InputError(f"at index {where}: {failed[1]}" if shape else str(failed[1]))
    warn_of_stress_range(material, stresses)
    return result if shape else float(result)
