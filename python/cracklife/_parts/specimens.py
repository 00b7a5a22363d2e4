"""The laboratory specimens of ASTM E647."""

from dataclasses import dataclass
from typing import Any, ClassVar, Literal, get_args

from .._base.numbers import Numbers
from .._loading.profile import Profile
from .base import Part

State = Literal["plane-stress", "plane-strain"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CompactTension(Part):
    """A compact-tension specimen. The crack is measured from the load line; 0.2 ≤ a/W ≤ 0.975.

    Args:
        width: W, from the load line to the back face, in m.
        thickness: B, in m.
        load: The maximum load, in MN.
        net_thickness: Between side grooves, in m. K takes √(B B_net), and the limit load B_net.
        state: Matters in creep only.
    """

    width: Numbers
    thickness: Numbers
    load: Numbers
    net_thickness: Numbers | None = None
    state: State = "plane-stress"

    _KIND = "compact-tension"
    _LARGEST: ClassVar = {"width": 3, "thickness": 1}
    _OPTIONS: ClassVar = {"state": get_args(State)}
    _BULK_UNIT = "m^3"

    def _bulk(self) -> Any:
        return 1.25 * 1.2 * self.width**2 * self.thickness

    def _spec(self) -> dict[str, Any]:
        return super()._spec() | {"side_grooves": self.net_thickness is not None}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Panel(Part):
    """A long, flat plate that is pulled along its length."""

    width: Numbers
    thickness: Numbers
    load: Numbers
    state: State = "plane-stress"
    primary: Profile | None = None
    secondary: Profile | None = None

    _LARGEST: ClassVar = {"width": 3, "thickness": 1}
    _OPTIONS: ClassVar = {"state": get_args(State)}
    _BULK_UNIT = "m^2"

    def _bulk(self) -> Any:
        return self.width * self.thickness

    def _looks_like_millimetres(self, name: str) -> bool:
        # A great width may stand for an infinite plate, and then has a load to match. One that is
        # in millimetres would leave a thousandth of a metal's stress: under 1 MPa.
        width, thickness, load = map(self._first, ("width", "thickness", "load"))
        meant = name == "width" and not 0 < load < width * thickness
        return super()._looks_like_millimetres(name) and not meant


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MiddleTension(Panel):
    """A middle-tension specimen. `a` is half the crack's length; 2a/W ≤ 0.95.

    Args:
        width: The full width W, in m.
        thickness: B, in m.
        load: The maximum load, in MN.
        state: Matters in creep only.
        primary: A further stress that cycles and scales with the loads, and counts in collapse.
        secondary: A thermal or residual stress, which does neither. Each profile runs from the
            middle, and is the same on both sides.
    """

    _KIND = "middle-tension"
