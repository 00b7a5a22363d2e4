"""The T-sections that are solved, and the coordinates in which the maps see them."""

from functools import partial

import numpy as np

from ...._base.numbers import Array
from ...._maps.axes import Axis, corner_designs, random_designs, sobol_designs

_H, _W, _R = Axis("h/d", 0.5, 3.0), Axis("w/d", 1.5, 3.0), Axis("r/d", 0.05, 0.2)
_CRACKS = Axis("cracks", 1.0, 2.0)
_UNSEEN = (_H, _W, _R, Axis("a/d", 1e-5, 0.2, 0.35), _CRACKS)
_TRAINING = (
    _H._replace(power=-0.4),
    _W._replace(power=0.0, shift=-1.0),
    _R._replace(power=0.5),
    Axis("a/d", 1e-5, 0.2, 0.3),
    _CRACKS,
)

SHAPE = (
    _H._replace(power=0.0),
    Axis("(w - 2r)/d - 1", 0.1, 1.9, power=0.0),
    _R._replace(power=0.0),
)
CRACKED = (
    *SHAPE,
    Axis("a/d", 0.0, 0.2, power=0.5, shift=1e-5),
    Axis("a/d", 0.0, 0.2, power=0.0, shift=2e-3),
    Axis("the second crack's a/d", 0.0, 0.2),
)
TINY = Axis("a/d", 0.0, 0.2, power=0.0, shift=1e-5)
WIDE = SHAPE[1]._replace(power=1.0)


def spread_shapes(loading: str, count: int, seed: int, unseen: bool, extra: bool = False) -> Array:
    axes = [*(_UNSEEN if unseen else _TRAINING)] + [Axis("place", 0.0, 1.0)] * extra
    margins = [0.06, 0.06, 0.08, 0.04, 0.0] + [0.04] * extra
    seed += (loading == "remote") + 1000 * unseen
    draw = random_designs if unseen else partial(sobol_designs, margin=margins)
    shapes = draw(axes, count, seed)
    shapes[:, 4] = shapes[:, 4].round()
    return shapes


def shapes_for(loading: str, count: int, seed: int, unseen: bool, more: int = 256) -> Array:
    """`count` over the whole range and, to fit to, `more` at its edges and at narrow shoulders."""
    if unseen:
        return spread_shapes(loading, count, seed, True)
    groups = [spread_shapes(loading, count, seed, False), corner_designs(_TRAINING, more, seed + 5)]
    if loading == "projection":
        narrow = (_TRAINING[0], Axis("w/d", 1.5, 1.7), Axis("r/d", 0.13, 0.2), *_TRAINING[3:])
        groups.append(sobol_designs(narrow, more, seed + 6, [0.08, 0.25, 0.15, 0.08, 0.0]))
    shapes = np.vstack(groups)
    shapes[:, 4] = shapes[:, 4].round()
    return shapes


def map_points(shapes: Array) -> Array:
    h, w, r, a, cracks = shapes.T[:5]
    return np.column_stack([h, w - 2 * r - 1, r, a, a * (cracks - 1)])
