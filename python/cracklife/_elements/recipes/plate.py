"""The edge-cracked plate's outline and load."""

from ..._base.errors import InputError
from ..._parts import EdgeCrackedPlate
from ..job import Body
from ..outline import plausible
from .base import Edge, Problem, checked_depth, strip


def edge_cracked_plate(a: float, plane_strain: bool) -> Body:
    """Half of a long plate with W = 1, under a unit stress."""
    ligament = 1.0 - a
    fine = ((a + 0.6 * ligament, 0.3 * ligament), 0.8 * ligament, 0.2 * ligament)
    return strip(a, 1.0, 3.0, Edge.FREE, plane_strain)._replace(refinements=[fine])


def plate_problem(part: EdgeCrackedPlate, a: float) -> Problem:
    if not a:
        raise InputError("an edge-cracked plate is always cracked: it needs a, and has no kt")
    depth = checked_depth(a, part.width, "a/W", high=0.95)
    stress = plausible(part.load / part.thickness / part.width, "the nominal stress")
    model = edge_cracked_plate(depth, part.state == "plane-strain")
    return Problem(model, a, stress, 0.3, part.width, stress)
