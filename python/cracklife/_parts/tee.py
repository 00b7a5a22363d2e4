"""The thin T-section."""

from dataclasses import dataclass
from math import pi
from typing import Any, ClassVar, Literal

from .._base.numbers import Numbers
from .base import Part


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TSection(Part):
    """A flat T-shaped plate in plane stress, cracked normal to its fillet at the worst place.

    Args:
        shank_width: d, in m.
        head_width: w, in m; 1.5 ≤ w/d ≤ 3.
        head_height: h, in m; 0.5 ≤ h/d ≤ 3.
        fillet_radius: r, in m; 0.05 ≤ r/d ≤ 0.2.
        stress: The maximum stress in the shank, in MPa.
        loading: `"projection"` presses on the shoulders; `"remote"` pulls the wide end.
        cracks: 1, or 2 that mirror each other.
    """

    shank_width: Numbers
    head_width: Numbers
    head_height: Numbers
    fillet_radius: Numbers
    stress: Numbers
    loading: Literal["projection", "remote"]
    cracks: int = 1

    _KIND = "t-section"
    _LARGEST: ClassVar = {"shank_width": 3}
    _OPTIONS: ClassVar = {"loading": ("projection", "remote"), "cracks": (1, 2)}
    _BULK_UNIT = "m^2"

    def _bulk(self) -> Any:
        fillets = (2 - pi / 2) * self.fillet_radius**2
        return self.head_width * self.head_height + fillets + 3 * self.shank_width**2
