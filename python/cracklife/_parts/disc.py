"""The thin rotating disc."""

from dataclasses import dataclass
from math import pi
from typing import Any, ClassVar, Literal

from .._base.numbers import Numbers
from .._loading.profile import Profile
from .base import Part


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Disc(Part):
    """A thin disc in plane stress with radial cracks. Loads are the maximum of a cycle.

    Args:
        inner_radius: Ri, in m; 0.1 ≤ Ri/Ro ≤ 0.95.
        outer_radius: Ro, in m.
        omega: The speed, in rad/s.
        density: In kg/m³.
        edge: The edge that is cracked.
        cracks: 1, or 2 opposite each other.
        pressure: On the bore, in MPa.
        face_pressure: Whether the pressure enters an inner crack, as a fluid's does and a shrink
            fit's does not.
        rim_stress: The blades' pull on the rim, in MPa.
        poisson: Poisson's ratio.
        primary: A further stress that cycles and scales with the loads, and counts in collapse.
        secondary: A thermal or residual stress, which does neither.
    """

    inner_radius: Numbers
    outer_radius: Numbers
    omega: Numbers
    density: Numbers
    edge: Literal["inner", "outer"]
    cracks: int = 1
    pressure: Numbers = 0
    face_pressure: bool = True
    rim_stress: Numbers = 0
    poisson: Numbers = 0.3
    primary: Profile | None = None
    secondary: Profile | None = None

    _KIND = "disc"
    _LARGEST: ClassVar = {"outer_radius": 10}
    _OPTIONS: ClassVar = {
        "edge": ("inner", "outer"),
        "cracks": (1, 2),
        "face_pressure": (True, False),
    }
    _BULK_UNIT = "m^2"

    def _bulk(self) -> Any:
        return pi * (self.outer_radius**2 - self.inner_radius**2)
