"""The stress normal to a crack, along a straight line through a mesh."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._base.errors import InputError
from .._base.numbers import Array, Numbers, numbers
from .cells import Cell, cell

#: How far outside its cell a place may lie, as a share of the cell. Files round their coordinates,
#: and the mouth may be on a curved edge that the mesh has made straight.
_SLACK, _SLACK_AT_MOUTH = 2e-3, 0.06
_PLACES_A_CELL = 8
_MOST_PLACES = 5000
_NEWTON_STEPS = 12


class Line(NamedTuple):
    """Each has three components. The mouth is in m, and the other two have unit length."""

    mouth: Array
    direction: Array
    normal: Array

    @classmethod
    def of(cls, mouth: Numbers, direction: Any, normal: Any, plane: bool) -> "Line":
        start, ahead = _vector(mouth, "m", "mouth"), _unit(direction, "direction")
        if normal is None and not plane:
            raise InputError("in a solid mesh, the normal to the crack's plane must be given")
        if plane and ahead[2]:
            raise InputError(f"direction is {direction!r:.80}, but must lie in the mesh's plane")
        across = np.cross([0, 0, 1], ahead) if normal is None else _unit(normal, "normal")
        if abs(across @ ahead) > 0.02:
            raise InputError(f"normal is {normal!r:.80}, but must be at right angles to direction")
        return cls(start, ahead, across)


def _vector(value: Numbers, unit: str, name: str) -> Array:
    found = np.asarray(numbers(value, unit, name))
    if found.shape not in ((2,), (3,)) or not np.isfinite(found).all():
        raise InputError(f"{name} is {value!r:.80}, but must be two or three finite numbers")
    return np.append(found, [0.0] * (3 - len(found)))


def _unit(value: Numbers, name: str) -> Array:
    found = _vector(value, "", name)
    if not found.any():
        raise InputError(f"{name} is {value!r:.80}, but must not be zero")
    found /= abs(found).max()
    return np.asarray(found / np.linalg.norm(found))


class Block(NamedTuple):
    """Cells of one kind: the coordinates of their nodes, and the stress normal to the crack."""

    shape: Cell
    nodes: Array
    stress: Array

    @classmethod
    def near(cls, line: Line, kind: str, points: Array, cells: Any, stress: Array) -> "Block":
        """Those that the line may meet. `stress` has a row for each cell."""
        shape = cell(kind)
        count, size = len(shape.powers), len(shape.centre)
        offsets = (points - line.mouth)[:, :size]
        # Coordinates along the line and across it.
        frame = np.linalg.svd(line.direction[None, :size])[2]
        frame[0] = line.direction[:size]
        turned, keep = offsets @ frame.T, np.full(len(cells), True)
        for axis in reversed(range(size)):
            own = turned[:, axis][cells[keep, :count]]
            low, high = own.min(axis=1), own.max(axis=1)
            margin = 0.3 * (high - low)
            keep[keep] = (high + margin >= 0) & ((low - margin <= 0) | (axis == 0))
        return cls(shape, turned[cells[keep, :count]], stress[keep, :count])

    def at(self, distances: Array) -> tuple[Array, Array, Array]:
        """For each pair of a distance and a cell near it: the distance's index, how far outside
        the cell it is, and the stress there."""
        low, high = self.nodes[..., 0].min(axis=1), self.nodes[..., 0].max(axis=1)
        margin = 0.2 * (high - low)
        first, last = np.searchsorted(distances, [low - margin, high + margin])
        cells = np.repeat(np.arange(len(low)), last - first)
        places = np.arange(len(cells)) - np.repeat(np.cumsum(last - first) - last, last - first)
        size = len(self.shape.centre)
        nodes = self.nodes[cells] - distances[places, None, None] * np.eye(size)[0]

        def miss(at: Array) -> Array:
            return np.asarray(np.einsum("pn,pnd->pd", self.shape.values(at), nodes))

        at = np.tile(self.shape.centre, (len(cells), 1))
        for _ in range(_NEWTON_STEPS):
            # A central difference is exact for these polynomials.
            slopes = np.stack([miss(at + x / 2) - miss(at - x / 2) for x in np.eye(size)], axis=2)
            slopes[np.linalg.det(slopes) == 0] = np.eye(size)
            at = (at - np.linalg.solve(slopes, miss(at)[..., None])[..., 0]).clip(-1, 2)
        found = np.linalg.norm(miss(at), axis=1) <= 1e-5 * (high - low)[cells]
        stress = np.einsum("pn,pn->p", self.shape.values(at), self.stress[cells])
        return places, np.where(found, self.shape.outside(at), np.inf), stress


def _sampled(blocks: Sequence[Block], distances: Array) -> tuple[Array, Array]:
    """At each rising distance, how far outside the mesh it is, and the stress."""
    places, outside, stress = map(
        np.concatenate, zip(*(x.at(distances) for x in blocks), strict=True)
    )
    order = np.argsort(-outside)
    found = np.full((2, len(distances)), np.inf)
    found[:, places[order]] = outside[order], stress[order]  # the nearest cell is written last
    return found[0], found[1]


def stress_along(line: Line, blocks: Sequence[Block]) -> tuple[Array, Array]:
    """Distances from the mouth to where the line leaves the mesh, and the stress at each."""
    along = [block.nodes[..., 0] for block in blocks]
    spans = np.concatenate([np.column_stack([x.min(axis=1), x.max(axis=1)]) for x in along])
    if not len(spans) or _sampled(blocks, np.zeros(1))[0][0] > _SLACK_AT_MOUTH:
        x, y, z = line.mouth
        raise InputError(f"the mouth, ({x:g}, {y:g}, {z:g}) m, is not on the mesh: check the units")
    places, sizes = [0.0], np.ptp(spans, axis=1)
    while places[-1] <= spans.max():
        apart = np.maximum(spans[:, 0] - places[-1], places[-1] - spans[:, 1]).clip(0)
        step = max((sizes + apart).min() / _PLACES_A_CELL, spans.max() / _MOST_PLACES)
        places.append(places[-1] + step)
    distances = np.array([*places, 2 * places[-1]])
    outside, stress = _sampled(blocks, distances)
    end = int(np.argmax(outside[1:] > _SLACK)) + 1
    if end < 3:
        raise InputError("direction leads out of the mesh from the mouth")
    last = distances[end - 1], stress[end - 1]
    gap = distances[end] - last[0]
    for _ in range(3):  # close in on the far side
        gap /= 16
        closer = last[0] + gap * np.arange(1, 16)
        beyond, there = _sampled(blocks, closer)
        if (inside := np.flatnonzero(beyond <= _SLACK / 20)).size:
            last = closer[inside[-1]], there[inside[-1]]
    distances[end - 1], stress[end - 1] = last
    if not np.isfinite(stress[:end]).all():
        where = distances[np.argmin(np.isfinite(stress[:end]))]
        raise InputError(f"the mesh has no stress at {where:g} m from the mouth")
    return distances[:end], stress[:end]
