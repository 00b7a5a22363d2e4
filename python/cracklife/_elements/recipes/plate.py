"""The edge-cracked plate's outline and load."""

from ..._base.errors import InputError
from ..._parts import EdgeCrackedPlate
from ..job import Body, Corner, Loads
from ..outline import plausible
from .base import MIRRORS, Edge, Problem, checked_depth, recipe


def edge_cracked_plate(a: float, plane_strain: bool) -> Body:
    """Half of a long plate with W = 1, under a unit stress."""
    corners: list[Corner] = [
        ((0.0, 0.0), 0.0, Edge.FREE),
        ((a, 0.0), 0.0, Edge.MIRROR_Y),
        ((1.0, 0.0), 0.0, Edge.FREE),
        ((1.0, 3.0), 0.0, Edge.END),
        ((0.0, 3.0), 0.0, Edge.FREE),
    ]
    ligament = 1.0 - a
    return Body(
        [corners],
        ((0.0, 0.0), (a, 0.0), "mirrored"),
        MIRRORS,
        Loads([(Edge.END, -1.0, (0.0, 0.0))]),
        plane_strain,
        [((a + 0.6 * ligament, 0.3 * ligament), 0.8 * ligament, 0.2 * ligament)],
    )


@recipe(EdgeCrackedPlate, lambda part: 0.9 * part.width)
def _pose(part: EdgeCrackedPlate, a: float) -> Problem:
    if not a:
        raise InputError("an edge-cracked plate is always cracked: it needs a, and has no kt")
    depth = checked_depth(a, part.width, "a/W", high=0.95)
    stress = plausible(part.load / part.thickness / part.width, "the nominal stress")
    model = edge_cracked_plate(depth, part.state == "plane-strain")
    return Problem(model, a, stress, 0.3, part.width, stress)
