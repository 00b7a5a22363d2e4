"""The discs' outline and loads."""

import math

from ..._base.checks import number
from ..._parts import Disc
from ..job import Body, Corner, Loads, Point
from ..outline import MPA_PER_PA, plausible
from .base import MIRRORS, Edge, Problem, checked_depth


def disc_loads(
    spin: float = 0.0, pressure: float = 0.0, face_pressure: float = 0.0, rim_stress: float = 0.0
) -> Loads:
    """A disc's loads, with `spin` = ρω²Ro²."""
    edges = ((Edge.BORE, pressure, (0.0, 0.0)), (Edge.RIM, -rim_stress, (0.0, 0.0)))
    return Loads(edges, face_pressure, spin)


def disc_stress(
    ratio: float, poisson: float, spin: float, pressure: float, rim_stress: float
) -> float:
    """σ0: the uncracked disc's elastic hoop stress at the bore."""
    square = ratio**2
    rotation = spin * (3 + poisson + (1 - poisson) * square) / 4
    return rotation + (pressure * (1 + square) + 2 * rim_stress) / (1 - square)


def disc(ratio: float, a: float, edge: str, cracks: int, loads: Loads) -> Body:
    """Half or a quarter of a disc with Ro = 1 and Ri = `ratio`. `a` = 0 leaves it uncracked."""
    sweep = math.pi / cracks
    far_edge = Edge.MIRROR_Y if cracks == 1 else Edge.MIRROR_X

    def far(radius: float, side: float) -> Point:
        return (-side * radius, 0.0) if cracks == 1 else (0.0, radius)

    # The crack always points along +x, so an outer one lies on the left.
    mouth, back = (ratio, 1.0) if edge == "inner" else (-1.0, -ratio)
    corners: list[Corner] = [((mouth, 0.0), 0.0, Edge.MIRROR_Y)]
    if a:
        corners.append(((mouth + a, 0.0), 0.0, Edge.MIRROR_Y))
    if edge == "inner":
        corners += [
            ((back, 0.0), sweep, Edge.RIM),
            (far(1.0, 1.0), 0.0, far_edge),
            (far(ratio, 1.0), -sweep, Edge.BORE),
        ]
    else:
        corners += [
            ((back, 0.0), -sweep, Edge.BORE),
            (far(ratio, -1.0), 0.0, far_edge),
            (far(1.0, -1.0), sweep, Edge.RIM),
        ]
    wall = 1.0 - ratio
    ligament = wall - a
    # A deep crack bends the whole ring, and at high n the stress jumps across the neutral axis.
    bending = wall * max(0.33, 2.0 - 7.0 * a / wall)
    return Body(
        [corners],
        ((mouth, 0.0), (mouth + a, 0.0), "mirrored") if a else None,
        MIRRORS,
        loads,
        refinements=[
            ((back - 0.4 * ligament, 0.0), 0.7 * ligament, 0.35 * ligament),
            ((0.0, 0.0), 1.0, bending),
        ],
    )


def disc_problem(part: Disc, a: float) -> Problem:
    outer = part.outer_radius
    ratio = number(part.inner_radius / outer, "", "inner_radius / outer_radius", 0.01, 0.98)
    checked_depth(a, outer - part.inner_radius, "a / (outer_radius - inner_radius)", 2e-5)
    spin = part.density * (part.omega * outer) * (part.omega * outer) * MPA_PER_PA
    loads = [spin, part.pressure, part.rim_stress]
    nominal = plausible(disc_stress(ratio, part.poisson, *loads), "the nominal stress")
    # An unloaded disc has the shape factors of a spinning one, and nothing to scale them.
    loads = loads if nominal else [1.0, 0.0, 0.0]
    unit = disc_stress(ratio, part.poisson, *loads)
    spin, pressure, rim = (load / unit for load in loads)
    faces = pressure if part.face_pressure and part.edge == "inner" else 0.0
    model = disc(ratio, a / outer, part.edge, part.cracks, disc_loads(spin, pressure, faces, rim))
    return Problem(model, a, nominal, part.poisson, outer, nominal)
