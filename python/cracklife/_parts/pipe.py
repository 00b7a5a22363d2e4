"""The through-cracked pipe."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from .._base.errors import InputError
from .._base.labels import inherit_labels
from .._base.numbers import Numbers, Values
from .._kernel.request import Request
from .base import Part


def _ask(question: str, **arguments: Numbers) -> dict[str, Values]:
    answers = Request.of(question, arguments).answers()
    return {name: inherit_labels(x, *arguments.values()) for name, x in answers.items()}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Pipe(Part):
    """A thin pipe with a through crack of half length `a`. Loads are the maximum of a cycle.

    K is the series of Alshamma and Zainalaabdeen (2017), which holds up to
    ρ² = √(12(1 − ν²)) a² / (8 r t) = 1.25, with r the mean radius and r/t ≥ 5. With r/t ≤ 20 a
    circumferential crack goes on, by Zahoor's K_I, to 40 % of the circumference.

    Args:
        outer_diameter: In m.
        wall: The thickness t, in m.
        bending_stress: At the outer fibre, in MPa; negative on the compressed side.
        shear_stress: From torsion, at the outer fibre, in MPa. Its sign is the torque's.
        axial_stress: Uniform, in MPa.
        angle: Clockwise from the pipe's axis to the crack, in radians; π/2 is circumferential.
        poisson: Poisson's ratio.
    """

    outer_diameter: Numbers
    wall: Numbers
    bending_stress: Numbers
    shear_stress: Numbers
    axial_stress: Numbers = 0
    angle: Numbers = math.pi / 2
    poisson: Numbers = 0.3

    _KIND = "pipe"
    _LARGEST: ClassVar = {"outer_diameter": 10, "wall": 0.5}
    _LEFT_OUT = ("the crack's turning", "the change of K through the wall")
    _BULK_UNIT = "m^2"

    def _bulk(self) -> Any:
        return math.pi * self.wall * (self.outer_diameter - self.wall)

    @classmethod
    def from_moments(
        cls,
        *,
        outer_diameter: Numbers,
        wall: Numbers,
        bending_moment: Numbers = 0,
        torque: Numbers = 0,
        axial_force: Numbers = 0,
        angle: Numbers = math.pi / 2,
        poisson: Numbers = 0.3,
    ) -> Self:
        """The pipe under a bending moment and a torque, in MN·m, and a force, in MN."""
        sizes: dict[str, Any] = {"outer_diameter": outer_diameter, "wall": wall}
        stresses = _ask(
            "pipe_moments",
            bending_moment=bending_moment,
            torque=torque,
            axial_force=axial_force,
            **sizes,
        )
        return cls(**sizes, **stresses, angle=angle, poisson=poisson)

    @classmethod
    def from_rig(
        cls,
        *,
        outer_diameter: Numbers,
        wall: Numbers,
        length: Numbers,
        deflection: Numbers,
        twist: Numbers,
        youngs_modulus: Numbers,
        shear_modulus: Numbers,
        angle: Numbers = math.pi / 2,
        poisson: Numbers = 0.3,
    ) -> Self:
        """A cantilever of `length` (m) whose tip is moved by `deflection` (m) and `twist` (rad).

        The crack is at the clamp. The stresses are those of the uncracked pipe: σ = 3 E x r₀ / L²
        and τ = G φ r₀ / L, with the moduli in MPa.
        """
        sizes: dict[str, Any] = {"outer_diameter": outer_diameter, "wall": wall}
        bending = _ask(
            "pipe_deflection",
            length=length,
            deflection=deflection,
            youngs_modulus=youngs_modulus,
            **sizes,
        )["bending_stress"]
        shear = _ask("pipe_twist", length=length, twist=twist, shear_modulus=shear_modulus, **sizes)
        return cls(**sizes, bending_stress=bending, **shear, angle=angle, poisson=poisson)

    def rig_force(self, *, length: Numbers, deflection: Numbers, youngs_modulus: Numbers) -> Values:
        """The force 3 E I x / L³, in MN, that moves the tip by `deflection`, as in `from_rig`."""
        return _ask(
            "pipe_deflection",
            outer_diameter=self.outer_diameter,
            wall=self.wall,
            length=length,
            deflection=deflection,
            youngs_modulus=youngs_modulus,
        )["force"]

    def kink_angle_from_stresses(self) -> Values:
        """The kink angle of a circumferential crack, in radians, from τ/σ alone.

        This is the paper's short procedure. Within the series it equals that of `mixed_mode`.
        """
        if not np.all(np.abs(np.cos(self.angle)) < 1e-5):
            raise InputError("the kink angle follows from the stresses only if angle is π/2")
        return _ask(
            "kink_angle", k1=self.bending_stress + self.axial_stress, k2=-self.shear_stress
        )["kink_angle"]
