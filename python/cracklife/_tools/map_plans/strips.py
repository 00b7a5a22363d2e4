"""Plans for a part whose only variable is its crack's depth."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..._base.numbers import Array
from ..._maps.axes import Axis, sobol_designs
from ..._maps.curve import Curve
from ..._maps.samples import Samples, including, per_exponent
from ..._maps.sweep import Design
from ..._parts import Part
from .plan import (
    EXPONENT,
    TOLERANCES,
    Plan,
    Sweep,
    by_elements,
    exponents,
    h_tolerance,
    rounded,
)


def depth_plan(
    name: str,
    part: Part,
    depth: Axis,
    inputs: Sequence[Axis],
    solve: Callable[[Design], Sequence[float]],
    *,
    length: float = 1.0,
    ligament_power: float = 0.0,
) -> Plan:
    """A map of H takes the depth, the ligament and n. The others take the depth alone.

    Args:
        name: The map's name, which ends in its quantity.
        part: The part, with a unit width and a σ0 of 1.
        depth: The range of depths.
        inputs: Two coordinates of depth.
        solve: From a depth, and for H the exponents, to the logarithms of the quantity.
        length: The crack's length at a depth of 1.
        ligament_power: The baseline of H is the stress (1 - depth)^-ligament_power.
    """
    quantity = name.rpartition("-")[2]
    exact = partial(_exact, quantity, part, length, ligament_power)

    def depths() -> Array:
        return rounded(sobol_designs([depth], 128, 500, 0.02))

    if quantity != "h":
        return Plan(
            name,
            inputs,
            (),
            Curve(
                [0, 1], [0, 0, 1, 1, 1] if quantity == "limit" else [0, 1, 0], quantity == "limit"
            ),
            Sweep(name, solve, depths),
            lambda cases, values: [Samples.of(cases, values, TOLERANCES[quantity] / 4)],
            [depth],
            exact,
        )

    def samples(designs: Array, ln_h: Array) -> list[Samples]:
        cases = per_exponent(designs[:, :1], designs[:, 1:])
        stress = ln_h.ravel() / (cases[:, 1] + 1) + ligament_power * np.log1p(-cases[:, 0])
        return [Samples.of(cases, stress, h_tolerance(cases[:, 1]) / 4)]

    def first() -> Array:
        return rounded(np.hstack([depths(), exponents(128, 501)]))

    def covering(cases: Array) -> Array:
        return rounded(np.hstack([cases[:, :1], including(exponents(len(cases), 0), cases[:, 1])]))

    return Plan(
        name,
        (*inputs, EXPONENT),
        (8,),
        Curve([0, 1], [0, 0, 0, 0, 1, 1]),
        Sweep(name, solve, first, covering),
        samples,
        (depth, EXPONENT._replace(power=0.7)),
        exact,
        lambda cases: np.column_stack([cases[:, 0], 1 - cases[:, 0], cases[:, 1]]),
    )


def _exact(quantity: str, part: Part, length: float, power: float, case: Design) -> list[float]:
    return [by_elements(quantity, part, case[0] * length, *case[1:]) + power * np.log1p(-case[0])]
