"""The T-section's outline and loads."""

import math

from ..._base.checks import number
from ..._base.errors import InputError
from ..._parts import TSection
from ..job import Body, Corner, Loads, Point
from ..outline import plausible
from .base import MIRRORS, Edge, Problem, checked_depth

QUARTER_TURN = math.pi / 2


def fillet_point(r: float, psi: float) -> Point:
    """Where the angle ψ lies on a T-section's right fillet. The shoulders are on y = 0."""
    return (0.5 + r - r * math.cos(psi), r * math.sin(psi) - r)


def fillet_angle(r: float, point: Point) -> float:
    """The ψ nearest to a point, on either fillet."""
    return min(max(math.atan2(point[1] + r, 0.5 + r - abs(point[0])), 0.0), QUARTER_TURN)


def t_section(
    h: float, w: float, r: float, a: float, psi: float, alpha: float, loading: str, cracks: int
) -> Body:
    """A T-section with d = 1 and a unit stress in the shank. `a` = 0 leaves it uncracked."""
    foot = -r - 3.0
    right: list[Corner] = [
        ((0.5, foot), 0.0, Edge.FREE),
        ((0.5, -r), -QUARTER_TURN, Edge.FREE),
        ((0.5 + r, 0.0), 0.0, Edge.SHOULDER),
        ((w / 2, 0.0), 0.0, Edge.FREE),
        ((w / 2, h), 0.0, Edge.TOP),
    ]
    if w / 2 - 0.5 - r < 1e-7:  # The fillet runs out to the head's side.
        del right[2]
    left: list[Corner] = [((0.0, h), 0.0, Edge.MIRROR_X), ((0.0, foot), 0.0, Edge.END)]
    if a and cracks == 1:
        arriving = [(0.0, Edge.END)] + [corner[1:] for corner in right[:-1]]
        left = [((-x, y), *edge) for ((x, y), _, _), edge in zip(right, arriving, strict=True)]
        left.reverse()
    reaction = (
        (Edge.SHOULDER, 1 / (w - 2 * r - 1), (0.0, 0.0))
        if loading == "projection"
        else (Edge.TOP, -1 / w, (0.0, 0.0))
    )
    x, y = fillet_point(r, psi)
    tip = (x - a * math.cos(alpha), y + a * math.sin(alpha))
    # Bands of strain cross the shank from the tip, and a shallow head bends and shears.
    refinements = [((0.0, -r), 0.75, 0.35), ((0.4, min(h, 1.0) / 2), 0.4, 0.35 * min(h, 1.5))]
    if loading == "projection":
        # The pressure starts with a step, and on a narrow shoulder it is what creeps fastest.
        flat = w / 2 - 0.5 - r
        refinements.append(((0.5 + r, 0.0), 0.0, 0.25 * min(r, flat)))
        refinements.append(((0.5 + r + flat / 2, 0.0), flat, 0.5 * flat))
    if cracks == 1:
        refinements += [((-x, y), radius, size) for (x, y), radius, size in refinements[1:]]
    return Body(
        [right + left],
        ((x, y), tip, "surface") if a else None,
        MIRRORS,
        Loads([(Edge.END, -1.0, (0.0, 0.0)), reaction]),
        refinements=refinements,
    )


def tee_problem(part: TSection, a: float) -> Problem:
    d = part.shank_width
    if part.stress is None:
        stress = plausible(part.load / (part.thickness * d), "the nominal stress")
    else:
        stress = plausible(part.stress, "stress")
    h = number(part.head_height / d, "", "head_height / shank_width (h/d)", 0.1, 20)
    w = number(part.head_width / d, "", "head_width / shank_width (w/d)", 1, 20)
    r = number(part.fillet_radius / d, "", "fillet_radius / shank_width (r/d)", 0.002, 10)
    if w - 1 - 2 * r < (1e-3 if part.loading == "projection" else -1e-9):
        raise InputError(
            f"head_width is {part.head_width:g} m, which leaves no shoulder beside the shank and "
            f"its fillets, {d * (1 + 2 * r):g} m wide"
        )
    depth = checked_depth(a, d, "a / shank_width (a/d)", high=0.49 if part.cracks == 2 else 0.9)

    def moved(psi: float, alpha: float) -> Problem:
        model = t_section(h, w, r, depth, psi, alpha, part.loading, part.cracks)
        if not a:
            return Problem(model, a, stress, 0.3, d, stress, fillet=r)
        return Problem(model, a, stress, 0.3, d, stress, fillet=r, angles=(psi, alpha), moved=moved)

    return moved(0.0, 0.0)
