"""A plate with one edge crack."""

from dataclasses import dataclass
from typing import Any, ClassVar, get_args

from .._base.numbers import Numbers
from .base import Part
from .specimens import State, stands_for_infinite


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class EdgeCrackedPlate(Part):
    """A long plate with one edge crack, pulled along its centre line and free to bend; a/W ≤ 0.8.

    Args:
        width: W, in m.
        thickness: In m.
        load: The maximum load, in MN.
        state: Matters in creep only.
    """

    width: Numbers
    thickness: Numbers
    load: Numbers
    state: State = "plane-stress"

    _KIND = "edge-cracked-plate"
    _LARGEST: ClassVar = {"width": 3, "thickness": 1}
    _OPTIONS: ClassVar = {"state": get_args(State)}
    _BULK_UNIT = "m^2"

    def _bulk(self) -> Any:
        return self.width * self.thickness

    def _looks_like_millimetres(self, name: str) -> bool:
        return super()._looks_like_millimetres(name) and not stands_for_infinite(self, name)
