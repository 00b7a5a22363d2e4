"""The laboratory specimens' maps of H, which `parts/specimen.rs` reads."""

from collections.abc import Iterator
from functools import partial

from ..._elements.factors import factors
from ..._elements.recipes import compact_tension, middle_tension
from ..._maps.axes import Axis
from ..._maps.sweep import Design
from ..._parts import CompactTension, MiddleTension
from .plan import Plan, logarithms
from .strips import depth_plan

_COMPACT = Axis("a/W", 0.2, 0.975)
_MIDDLE = Axis("2a/W", 1e-5, 0.95, power=0.5)


def _solve(compact: bool, state: str, design: Design) -> list[float]:
    a, recipe = (design[0], compact_tension) if compact else (design[0] / 2, middle_tension)
    model = recipe(a, state == "plane-strain")
    return logarithms(factors(model, a, design[1:], poisson=None, density=1.3).h)


def plans() -> Iterator[Plan]:
    """The ligament bends in a compact specimen, and only stretches in the other."""
    for state in ("plane-stress", "plane-strain"):
        yield depth_plan(
            f"compact-{state}-h",
            CompactTension(width=1, thickness=1, load=1, state=state),
            _COMPACT,
            (_COMPACT, Axis("1 - a/W", 0.025, 0.8, power=0.0)),
            partial(_solve, True, state),
            ligament_power=2,
        )
        yield depth_plan(
            f"middle-{state}-h",
            MiddleTension(width=1, thickness=1, load=1, state=state),
            _MIDDLE,
            (Axis("2a/W", 0.0, 0.95, 0.5, 1e-5), Axis("1 - 2a/W", 0.05, 1.0, power=0.0)),
            partial(_solve, False, state),
            length=0.5,
            ligament_power=1,
        )
