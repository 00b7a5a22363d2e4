"""Looks for a map's worst errors, which random points miss: they lie in narrow bumps at the faces.

A score is any function of designs, one a row, that is high where the map is likely to be wrong.
"""

from collections.abc import Callable, Sequence

import numpy as np

from .._base.numbers import Array
from .axes import Axis, place

Score = Callable[[Array], Array]

#: The share of candidates that lie on each face of the box.
_ON_FACES = 0.17
#: Chosen designs lie at least this far apart, where every axis is one unit long.
_APART = 0.12


def _fractions(axes: Sequence[Axis], designs: Array) -> Array:
    return np.column_stack([axis.fraction(x) for axis, x in zip(axes, designs.T, strict=True)])


def at_faces(axes: Sequence[Axis], count: int, generator: np.random.Generator) -> Array:
    """Random designs, most of them on a face, an edge or a corner of the box."""
    unit = generator.random((count, len(axes)))
    margins = generator.uniform(0, 2 * _ON_FACES, (count, 1))
    return place(axes, (unit - margins) / (1 - 2 * margins))


def near(
    axes: Sequence[Axis], designs: Array, step: float, generator: np.random.Generator
) -> Array:
    """A random neighbour of each design. One on a face often stays there."""
    unit = _fractions(axes, designs)
    moves = generator.normal(0, step, unit.shape)
    return place(axes, unit + moves * (generator.random(unit.shape) < 0.7))


def highest(axes: Sequence[Axis], designs: Array, scores: Array, count: int) -> Array:
    """The designs with the highest scores, passing over those beside a better one while it can."""
    order = np.argsort(-np.nan_to_num(scores, nan=-np.inf), kind="stable")
    unit, crowding = _fractions(axes, designs[order]), np.zeros(len(order), int)
    chosen = []
    for _ in range(min(count, len(order))):
        chosen.append(best := int(crowding.argmin()))
        crowding += np.linalg.norm(unit - unit[best], axis=1) < _APART
        crowding[best] = len(order)
    return np.asarray(designs[order[chosen]])


def climb(
    axes: Sequence[Axis],
    score: Score,
    designs: Array,
    generator: np.random.Generator,
    *,
    leaders: int,
    tries: int,
    steps: Sequence[float] = (0.1, 0.05, 0.025),
) -> tuple[Array, Array]:
    """Score `designs`, and then for each step `tries` neighbours of each of the `leaders` so far.

    Returns every design that was tried, and its score.
    """
    scores = score(designs)
    for step in steps:
        best = highest(axes, designs, scores, leaders)
        more = near(axes, best.repeat(tries, axis=0), step, generator)
        designs, scores = np.vstack([designs, more]), np.append(scores, score(more))
    return designs, scores


def peaks(axes: Sequence[Axis], score: Score, count: int, generator: np.random.Generator) -> Array:
    """Where a score that needs no solves is highest."""
    candidates = at_faces(axes, 100 * count, generator)
    return highest(axes, *climb(axes, score, candidates, generator, leaders=count, tries=8), count)
