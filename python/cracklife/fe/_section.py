"""A rotor's true section by axisymmetric elements, beside the theory of thin discs."""

from dataclasses import dataclass, field

import numpy as np

from .._base.checks import expect
from .._base.errors import collected_warnings, warn
from .._elements.problem import problem_of
from .._elements.recipes.rotors import rotor_section
from .._elements.refine import STEP, Meshing, Wanted, refined
from .._elements.tasks import finish_one
from .._kernel.request import Request
from .._parts import Rotor
from ._fields import Fields

#: The thin disc's error, over the greater of the two hoop stresses, that passes without a warning.
_SOUND = 0.05


@dataclass(frozen=True, kw_only=True)
class Section:
    """The hoop stress at a rotor's two edges. Each pair is for the bore and then the rim, in MPa.

    Attributes:
        hoop_stress: The greatest along each edge of the true section.
        thin_disc: What `rotor_stress` gives there.
        thin_disc_error: Its difference from the true section's, over the greater of the two edges'.
        mesh_error: The true section's change from a mesh 1.7 times as coarse, measured likewise.
        fields: The stresses over half of the section, with x for the radius.
    """

    hoop_stress: tuple[float, float]
    thin_disc: tuple[float, float]
    thin_disc_error: tuple[float, float]
    mesh_error: float
    fields: Fields = field(compare=False)


def solve_section(rotor: Rotor, *, mesh_density: float = 1.0) -> Section:
    """Solve an uncracked rotor's true section, and warn if the thin disc's stress is over 5 % off.

    A thick hub does not stretch evenly through its thickness, as a thin disc is taken to. The
    section is symmetric about its mid-plane and has sharp corners at its stations; an axisymmetric
    `Model` takes any other.

    Args:
        rotor: One design.
        mesh_density: From 0.5 to 10, as in `solve`.
    """
    problem_of(expect("rotor", rotor, Rotor, "a Rotor"), None)
    problem, edges = problem_of(rotor_section(rotor), None), (rotor.radius[0], rotor.radius[-1])
    density = Meshing(mesh_density).checked().density

    def solved(density: float) -> tuple[Fields, list[float]]:
        task = refined(problem, Wanted(True, fields=True), Meshing(density, None, False))
        found = Fields._of(problem, finish_one(task, 1).answers, None, rotor.youngs_modulus)
        on_edges = (abs(found.nodes[:, 0] - radius) < 1e-9 * edges[1] for radius in edges)
        return found, [found.stress[nodes, 2].max() for nodes in on_edges]

    (fields, true), (_, coarse) = solved(density), solved(density / STEP)
    with collected_warnings():
        request = Request.of("rotor_stress", {"radius": edges}, part=rotor, greatest=False)
        thin = np.asarray(request.value())
    size = max(np.abs(true).max(), 1e-9)
    errors = (thin - true) / size
    for name, error, ours, theirs in zip(("bore", "rim"), errors, true, thin, strict=True):
        if abs(error) > _SOUND:
            warn(
                f"the thin disc is off at this rotor's {name}: its hoop stress there is "
                f"{theirs:.4g} MPa, and the true section's is up to {ours:.4g} MPa"
            )
    return Section(
        hoop_stress=(float(true[0]), float(true[1])),
        thin_disc=(float(thin[0]), float(thin[1])),
        thin_disc_error=(float(errors[0]), float(errors[1])),
        mesh_error=float(np.abs(np.subtract(true, coarse)).max() / size),
        fields=fields,
    )
