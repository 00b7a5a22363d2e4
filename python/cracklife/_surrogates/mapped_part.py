"""A user's own part, from maps fitted to its outline."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._base.errors import InputError
from .._base.numbers import Numbers, Values, common_shape, numbers
from .._base.pickling import pickled
from .._parts.base import Part

if TYPE_CHECKING:
    from .part_map import PartMap


@pickled
@dataclass(frozen=True, init=False, eq=False, repr=False)
class MappedPart(Part):
    """A `PartMap` at some shape, load and size. Calling the `PartMap` makes one."""

    map: "PartMap"
    stress: Numbers
    scale: Numbers

    _KIND = "mapped"

    def __init__(
        self, *, map: "PartMap", stress: Numbers, scale: Numbers = 1, **shape: Numbers
    ) -> None:
        if shape.keys() != map._shape_units.keys():
            given, wanted = (", ".join(names) or "none" for names in (shape, map._shape_units))
            raise InputError(f"the shape's parameters are {wanted}, but were given as {given}")
        shape = {name: numbers(shape[name], unit, name) for name, unit in map._shape_units.items()}
        vars(self).update(map=map, stress=stress, scale=scale, **shape)
        self.__post_init__()
        common_shape(self._inputs())

    def _fields(self) -> dict[str, Any]:
        return {
            name: getattr(self, name) for name in ("map", "stress", "scale", *self.map._shape_units)
        }

    def _spec(self) -> dict[str, Any]:
        return self.map._spec

    def _inputs(self) -> dict[str, Values]:
        shape = {f"shape.{name}": getattr(self, name) for name in self.map._shape_units}
        return super()._inputs() | shape
