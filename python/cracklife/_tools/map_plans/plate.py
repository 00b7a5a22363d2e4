"""The edge-cracked plate's maps, which `parts/plate.rs` reads."""

from collections.abc import Iterator
from functools import partial

from ..._elements.factors import factors
from ..._elements.recipes import edge_cracked_plate
from ..._maps.axes import Axis
from ..._maps.sweep import Design
from ..._parts import EdgeCrackedPlate
from .plan import Plan, logarithms
from .strips import depth_plan

_DEPTH = Axis("a/W", 1e-5, 0.8, power=0.5)
_ROOT = Axis("a/W", 0.0, 0.8, 0.5, 1e-2)
_WITH_LIGAMENT, _ALONE = (
    (_ROOT, Axis("1 - a/W", 0.2, 1.0, power=0.0)),
    (Axis("a/W", 0.0, 0.8), _ROOT),
)


def _solve(quantity: str, state: str, design: Design) -> list[float]:
    a, *n = design
    model = edge_cracked_plate(a, state == "plane-strain")
    if quantity == "f":
        return logarithms([factors(model, a).f1], 5)
    if quantity == "limit":
        return logarithms([1 / factors(model, a, poisson=None, limit=True).limit])
    return logarithms(factors(model, a, n, poisson=None, density=1.3).h)


def plans() -> Iterator[Plan]:
    for state in ("plane-stress", "plane-strain"):
        part = EdgeCrackedPlate(width=1, thickness=1, load=1, state=state)
        for quantity, inputs in ("h", _WITH_LIGAMENT), ("limit", _ALONE):
            solve = partial(_solve, quantity, state)
            yield depth_plan(f"plate-{state}-{quantity}", part, _DEPTH, inputs, solve)
    yield depth_plan("plate-f", part, _DEPTH, _ALONE, partial(_solve, "f", "plane-stress"))
