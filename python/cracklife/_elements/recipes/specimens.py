"""The laboratory specimens' outlines and loads."""

import math

from ..._base.checks import number
from ..._base.errors import InputError
from ..._parts import CompactTension, MiddleTension
from ..job import Body, Corner, Loads
from ..outline import plausible
from .base import MIRRORS, Edge, Problem, checked_depth, strip


def compact_tension(a: float, plane_strain: bool, *, bearing: bool = True) -> Body:
    """Half of ASTM E647's specimen with W = 1, under a unit load for each unit of thickness.

    The pin bears on the top half of its hole. Without `bearing` it pulls all round, which is for
    the limit load: with a short crack the hole would otherwise yield before the ligament.
    """
    corners: list[Corner] = [
        ((-0.25, 0.0), 0.0, Edge.FREE),
        ((a, 0.0), 0.0, Edge.MIRROR_Y),
        ((1.0, 0.0), 0.0, Edge.FREE),
        ((1.0, 0.6), 0.0, Edge.FREE),
        ((-0.25, 0.6), 0.0, Edge.FREE),
    ]
    hole: list[Corner] = [
        ((-0.125, 0.275), -math.pi, Edge.PIN),
        ((0.125, 0.275), -math.pi, Edge.FREE if bearing else Edge.PIN),
    ]
    ligament = 1.0 - a
    return Body(
        [corners, hole],
        ((-0.25, 0.0), (a, 0.0), "mirrored"),
        MIRRORS,
        Loads([(Edge.PIN, 0.0, (0.0, (8 if bearing else 4) / math.pi))]),
        plane_strain,
        [((a + 0.6 * ligament, 0.0), 0.6 * ligament, 0.17 * ligament), ((0.0, 0.3), 0.4, 0.2)],
    )


def middle_tension(a: float, plane_strain: bool) -> Body:
    """A quarter of a long panel with W = 1 and half crack length `a`, under a unit stress."""
    ligament = 0.5 - a
    # In plane strain a narrow band of slip crosses the ligament at 45°.
    size = (0.17 if plane_strain else 0.25) * ligament
    fine = ((a + 0.6 * ligament, 0.6 * ligament), 0.7 * ligament, size)
    return strip(a, 0.5, 2.0, Edge.MIRROR_X, plane_strain)._replace(refinements=[fine])


def specimen_problem(part: CompactTension | MiddleTension, a: float) -> Problem:
    if not a:
        raise InputError("a specimen is always cracked: it needs a, and has no kt")
    width, plane_strain, grooves, for_limit = part.width, part.state == "plane-strain", 1.0, None
    if isinstance(part, MiddleTension):
        model = middle_tension(checked_depth(2 * a, width, "2a/W") / 2, plane_strain)
    else:
        depth = checked_depth(a, width, "a/W", 0.2, 0.975)
        model = compact_tension(depth, plane_strain)
        for_limit = compact_tension(depth, plane_strain, bearing=False)
        if part.net_thickness is not None:
            net = part.net_thickness / part.thickness
            grooves = number(net, "", "net_thickness / thickness", 0.01, 1) ** -0.5
    stress = plausible(part.load * grooves / part.thickness / width, "the nominal stress")
    return Problem(model, a, stress, 0.3, width, stress, grooves, for_limit)
