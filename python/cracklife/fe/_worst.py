"""A T-section's worst crack, with the curves that it was found from."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from .._base.checks import check_choice, expect
from .._base.errors import InputError
from .._base.numbers import Array, Numbers
from .._elements.problem import c_star_scale, problem_of, warn_of_stress_range
from .._elements.refine import Meshing
from .._elements.search import Forces, worst_inclination, worst_position
from .._elements.tasks import Task, finish_one
from .._kernel.request import check_threads
from .._materials.norton import Norton
from .._parts import TSection
from ._solution import Solution
from ._solve import Settings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Searches of α and then ψ alternate until α - ψ moves by less than this, or the rounds run out.
_SETTLED = math.radians(2)
_MOST_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class WorstCrack:
    """The crack with the greatest C*, or without a material the greatest K_I.

    The curves have a row for each angle tried: the angle in radians, and C* or K_I from the coarse
    mesh of the search. It is NaN where the crack closes or does not fit.

    Attributes:
        psi: Where it starts on the fillet, in radians.
        alpha: Its angle to the transverse direction.
        solution: Its results, on the full mesh.
        by_position: Against ψ, for cracks normal to the fillet.
        by_inclination: Against α, at about `psi`. None unless the inclination was searched.
    """

    psi: float
    alpha: float
    solution: Solution
    by_position: Array
    by_inclination: Array | None

    def __repr__(self) -> str:
        return f"WorstCrack(psi={self.psi:.4g}, alpha={self.alpha:.4g}, solution={self.solution})"

    def plot(self, figure: "Figure | None" = None) -> "Figure":
        """Draw the curves and mark the worst crack, in a new figure or an empty one."""
        from ._plots import draw_search

        return draw_search(self, figure)


def worst_crack(
    part: TSection,
    a: Numbers,
    material: Norton | None = None,
    *,
    inclination: bool = False,
    youngs_modulus: Numbers | None = None,
    limit_load: bool = False,
    mesh_density: float = 1.0,
    tolerance: float | None = 0.01,
    threads: int | None = None,
) -> WorstCrack:
    """Search a T-section's whole fillet for the worst crack of length `a`, in m.

    The crack is normal to the fillet unless `inclination` is set. The rest is as in `solve`.
    """
    check_choice("inclination", inclination, (False, True))
    problem = problem_of(expect("part", part, TSection, "a TSection"), a)
    settings = Settings.of(material, youngs_modulus, Meshing(mesh_density, tolerance), limit_load)
    moved, wanted, law = problem.moved, settings.wanted, settings.law
    if moved is None:
        raise InputError("a is None, but the search needs a crack length")
    scale = c_star_scale(problem, law) if law else problem.stress * math.sqrt(problem.length)

    def curve(found: Forces) -> Array:
        return np.array([(angle, found[angle] * scale) for angle in sorted(found)])

    def search() -> Task[WorstCrack]:
        psi, positions = yield from worst_position(problem, wanted)
        alpha, tilts = psi, None
        for turn in range(_MOST_ROUNDS * inclination):
            if turn:
                tilt = alpha - psi
                psi, _ = yield from worst_position(problem, wanted, tilt)
                alpha = psi + tilt
            before = alpha
            alpha, tilts = yield from worst_inclination(problem, wanted, psi)
            if abs(alpha - before) < _SETTLED:
                break
        found = yield from settings.solved(replace(moved(psi, alpha), moved=None))
        return WorstCrack(psi, alpha, found, curve(positions), curve(tilts) if tilts else None)

    worst = finish_one(search(), check_threads(threads))
    warn_of_stress_range(
        material, [worst.solution.reference_stress or worst.solution.nominal_stress]
    )
    return worst
