"""The discs' maps. `parts/disc.rs` reads them, and must define their inputs in the same way.

Each load counts by the hoop stress with which it would collapse the uncracked ring, and these
three stresses sum to 1. Unlike σ0, they do not depend on Poisson's ratio.
"""

import math
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..._base.numbers import Array
from ..._elements.factors import disc_unit_factors, factors
from ..._elements.job import Body
from ..._elements.recipes import disc, disc_loads
from ..._maps.axes import Axis, corner_designs, random_designs, sobol_designs
from ..._maps.samples import Samples, per_exponent
from ..._maps.sweep import Design
from .plan import EXPONENT, Plan, Solver, training_exponents, unseen_exponents

#: The second share is the rim's part of what the pressure leaves.
_MIX = (Axis("pressure", 0.0, 1.0), Axis("rim", 0.0, 1.0))
_TRAINING = (Axis("Ri/Ro", 0.2, 0.95, 1.5), Axis("depth", 1e-4, 0.7, 0.6), *_MIX)
_THICK = (Axis("Ri/Ro", 0.2, 0.95, 0.2), _TRAINING[1], _MIX[0]._replace(power=1.3), _MIX[1])
_UNSEEN = (Axis("Ri/Ro", 0.2, 0.95), Axis("depth", 1e-4, 0.7, 0.6), *_MIX)
_CRACKS = Axis("cracks", 1.0, 2.0)

_SPAN, _DEPTH = Axis("ln(Ro/Ri)", -math.log(0.95), -math.log(0.2)), Axis("a/(Ro - Ri)", 0.0, 0.7)
_SHAPE = (_SPAN, _SPAN._replace(power=0.0), _DEPTH, _DEPTH._replace(power=0.0, shift=0.02))
_LOADED = (*_SHAPE, Axis("pressure share", 0.0, 1.0), Axis("rim share", 0.0, 1.0))


class Kind(NamedTuple):
    name: str
    edge: str
    face_pressure: bool

    @property
    def closes(self) -> bool:
        return self.edge == "inner" and not self.face_pressure


KINDS = (Kind("inner", "inner", True), Kind("outer", "outer", False), Kind("dry", "inner", False))


def closure(ratio: Any, pressure_share: Any, n: Any) -> Any:
    """Above 1, creep leaves so little hoop tension at the bore that a dry crack may close."""
    return pressure_share * -np.log(ratio) * (1.16 - 1.5 / n) / (0.8 + 0.2 * pressure_share)


def _model(kind: Kind, cracks: int, design: Design) -> tuple[Body, float]:
    ratio, depth, share, rim = design[:4]
    pressure, a = share * -math.log(ratio), depth * (1 - ratio)
    loads = disc_loads(
        spin=(1 - share) * (1 - rim) * 3 / (1 + ratio + ratio**2),
        pressure=pressure,
        face_pressure=pressure * kind.face_pressure,
        rim_stress=(1 - share) * rim * (1 - ratio),
    )
    return disc(ratio, a, kind.edge, cracks, loads), a


def _points(designs: Array) -> Array:
    ratio, depth, share, rim = designs.T[:4]
    return np.column_stack([-np.log(ratio), depth, share, (1 - share) * rim])


def _solve_h(kind: Kind, cracks: int, unseen: bool, design: Design) -> list[float]:
    # The fit reaches a little past the rule, so that the rule's edge is not the fit's. Unseen
    # designs get a finer mesh, so that their errors include most of the mesh's own.
    reach, density = (1.0, 1.4) if unseen else (1.02, 1.0)
    n = [n for n in design[4:] if not kind.closes or closure(design[0], design[2], n) <= reach]
    model, a = _model(kind, cracks, design)
    h: Any = factors(model, a, n, poisson=None, density=density).h if n else []
    return [math.log(x) if x > 0 else math.nan for x in h] + [math.nan] * (len(design) - 4 - len(n))


def _h(kind: Kind, cracks: int, count: int, unseen: bool, solver: Solver) -> Samples:
    seed = 100 + 10 * KINDS.index(kind) + cracks + 1000 * unseen
    if unseen:
        shapes = random_designs(_UNSEEN, count, seed, [0.04, 0.04, 0.15, 0.15])
        n = unseen_exponents(count, seed + 500)
    else:
        # Thin rings have the sharpest ridges, and thick discs under pressure the steepest slopes.
        thin = sobol_designs(_TRAINING, 1000, seed, [0.07, 0.06, 0.12, 0.25])
        thick = sobol_designs(_THICK, count - 1000, seed + 50, [0.07, 0.06, 0.12, 0.2])
        shapes, n = np.vstack([thin, thick]), training_exponents(count, seed)
    name = f"disc-{kind.name}-{cracks}-h" + "-unseen" * unseen
    ln_h = solver(name, partial(_solve_h, kind, cracks, unseen), np.hstack([shapes, n]))
    samples = per_exponent(_points(shapes), n, ln_h, -np.log1p(-shapes[:, 1]))
    allowed = (closure(shapes[:, :1], shapes[:, 2:3], n) <= 1.0).ravel()
    return Samples(*(x[allowed] for x in samples)) if unseen and kind.closes else samples


def _solve_f(edge: str, cracks: int, design: Design) -> list[float]:
    ratio, depth = design
    k = disc_unit_factors(ratio, depth * (1 - ratio), edge, cracks)
    spin, slope, pressure, _, rim = k.tolist()
    return [spin, spin + 0.5 * slope, pressure, rim]


def _f(edge: str, cracks: int, count: int, unseen: bool, solver: Solver) -> Samples:
    """K/√(πa) for each load, over its own share of the ligament's stress."""
    axes, seed = (_UNSEEN if unseen else _TRAINING)[:2], 200 + cracks + 1000 * unseen
    shapes = (random_designs if unseen else sobol_designs)(axes, count, seed)
    k = solver(f"disc-{edge}-{cracks}-f", partial(_solve_f, edge, cracks), shapes)
    ratio, depth = shapes.T
    spin = (1 + ratio + ratio**2) / 3
    hoop = np.column_stack([spin, spin, -1 / np.log(ratio), 1 / (1 - ratio)])
    return Samples(np.column_stack([-np.log(ratio), depth]), np.log(k / hoop))


def _solve_limit(kind: Kind, design: Design) -> list[float]:
    model, a = _model(kind, int(design[4]), design)
    return [factors(model, a, poisson=None, limit=True, density=0.8).limit]


def _limit(kind: Kind, count: int, unseen: bool, solver: Solver) -> Samples:
    """σref over the ligament's stress."""
    axes, seed = (*(_UNSEEN if unseen else _TRAINING), _CRACKS), 300 + 1000 * unseen
    draw = random_designs if unseen else sobol_designs
    shapes = draw(axes, count, seed, [0.06, 0.06, 0.12, 0.25, 0])
    if not unseen:
        thick = (_THICK[0]._replace(high=0.55), *_THICK[1:], _CRACKS)
        more = sobol_designs(thick, 384, 301, [0.1, 0.08, 0.12, 0.2, 0])
        shapes = np.vstack([shapes, more, corner_designs(axes, 192, 302)])
    shapes[:, 4] = shapes[:, 4].round()
    limit = solver(f"disc-{kind.name}-limit", partial(_solve_limit, kind), shapes)
    points = np.column_stack([_points(shapes), shapes[:, 4]])
    return Samples(points, np.log((1 - shapes[:, 1:2]) / limit))


def plans() -> Iterator[Plan]:
    for kind, cracks in product(KINDS, (1, 2)):
        name, samples = f"disc-{kind.name}-{cracks}-h", partial(_h, kind, cracks)
        yield Plan(name, (*_LOADED, EXPONENT), ["h"], (20, 16, 12), samples, (1500, 190))
    loads = ["rotation at ν = 0", "rotation at ν = 0.5", "pressure", "rim"]
    for edge, cracks in product(("inner", "outer"), (1, 2)):
        name, samples = f"disc-{edge}-{cracks}-f", partial(_f, edge, cracks)
        yield Plan(name, _SHAPE, loads, (8, 8), samples, (256, 520))
    inputs = (*_LOADED, _CRACKS)
    for kind in KINDS:
        name, samples = f"disc-{kind.name}-limit", partial(_limit, kind)
        yield Plan(name, inputs, ["reference stress"], (14, 12, 8), samples, (600, 510))
