"""Sharp re-entrant corners, where the elastic stress has no finite peak.

Two meshes can agree there by chance, so the corners are found from the outline itself.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from .._base.errors import InputError, warn
from .._elements.job import Corner, Point
from .._elements.recipes import Problem
from ._solution import Solution

#: A smaller turn is taken for the rounding of an outline that is meant to be smooth.
_LEAST_TURN = math.radians(1.01)
#: A peak this close to a corner, as a share of the corner's shorter edge, is the corner's own.
_NEAR = 0.05


def _reentrant(loop: Sequence[Corner], hole: bool) -> Iterator[tuple[Point, float]]:
    """Each such corner of a loop, with the length of its shorter edge."""
    points, sweeps = [corner[0] for corner in loop], [corner[1] for corner in loop]
    chords = [
        (x - u, y - v) for (u, v), (x, y) in zip(points, points[1:] + points[:1], strict=True)
    ]
    headings = [math.atan2(y, x) for x, y in chords]
    turns = [
        math.remainder(headings[i] - headings[i - 1] - (sweeps[i] + sweeps[i - 1]) / 2, math.tau)
        for i in range(len(loop))
    ]
    # A loop turns once in all: towards the material if it is the outline, and away if a hole.
    inwards = math.copysign(1, sum(turns) + sum(sweeps)) * (-1 if hole else 1)
    for i, turn in enumerate(turns):
        if turn * inwards < -_LEAST_TURN:
            yield points[i], min(math.hypot(*chords[i]), math.hypot(*chords[i - 1]))


def without_false_kt(problem: Problem, found: Solution, strict: bool) -> Solution:
    """Refuse a peak stress at a sharp corner. Unless `strict`, mark it: no kt, infinite error."""
    loops = enumerate(problem.model.loops)
    corners = [corner for i, loop in loops for corner in _reentrant(loop, hole=i > 0)]
    if found.peak_position is None or not corners:
        return found
    peak = [x / problem.length for x in found.peak_position]
    point, edge = min(corners, key=lambda corner: math.dist(corner[0], peak) / corner[1])
    x, y = (value * problem.length for value in point)
    cause = (
        f"the outline has a sharp re-entrant corner at ({x:.4g}, {y:.4g}) m, where the stress has "
        "no finite peak"
    )
    if math.dist(point, peak) > _NEAR * edge:
        warn(f"{cause}: kt and peak_stress are for another place, and leave that corner out")
        return found
    if strict:
        raise InputError(f"{cause}, so there is no kt: round it with an Arc, or give a crack")
    return replace(found, kt=None, error={**found.error, "peak_stress": math.inf})
