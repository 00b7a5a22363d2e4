"""Cracks that open and slide at once, and the direction in which they turn."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._base.numbers import Numbers, Values
from .._kernel.request import Invalid, Request
from .._parts import Part
from .asking import part_request


@dataclass(frozen=True, eq=False)
class MixedMode:
    """K_I and K_II at the maximum load, in MPa√m, and the kink angle, in radians anticlockwise."""

    k1: Values
    k2: Values
    kink_angle: Values

    @property
    def closed(self) -> bool | NDArray[np.bool_]:
        """Whether the crack is pressed shut: K_I < 0."""
        return self.k1 < 0


def mixed_mode(
    part: Part, a: Numbers, *, invalid: Invalid = "raise", threads: int | None = None
) -> MixedMode:
    """K_I, K_II and the kink angle of a crack of length `a`, in m (a pipe's half length).

    A crack that is pressed shut keeps its negative K_I, warns, and turns as in pure mode II.
    """
    return MixedMode(**part_request("mixed_mode", part, {"a": a}).answers(invalid, threads))


def kink_angle(
    k1: Numbers, k2: Numbers, *, invalid: Invalid = "raise", threads: int | None = None
) -> Values:
    """The direction of the greatest hoop stress, in radians anticlockwise from the crack's line.

    `θ = 2 atan(−2 K_II / (K_I + √(K_I² + 8 K_II²)))`, which has the opposite sign to K_II and is at
    most 70.5°. A negative K_I counts as 0, with a warning. With no K_II the angle is 0.
    """
    return Request.of("kink_angle", {"k1": k1, "k2": k2}).value(invalid, threads)
