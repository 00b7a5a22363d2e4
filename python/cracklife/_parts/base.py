"""The base of every part."""

from math import nan
from typing import Any, ClassVar

from .._base.errors import warn
from .._base.numbers import own_unit
from .._kernel.schema import Specified
from .._native import Prepared

#: A larger size is no likelier in millimetres, and is meant: as the width of an infinite plate.
_MOST_MILLIMETRES = 3000


class Part(Specified):
    """A cracked part. Its numeric fields are scalars or arrays that broadcast together."""

    _FAMILY = "part"
    #: For some sizes, the most in m that a real part has. More is likely to be millimetres.
    _LARGEST: ClassVar[dict[str, float]] = {}
    #: The effects that a life leaves out for this part alone.
    _LEFT_OUT: ClassVar[tuple[str, ...]] = ()
    #: The unit of `_bulk`, for a part that has one.
    _BULK_UNIT: ClassVar[str | None] = None

    #: For each question and method, the last material and a handle that only lacks the crack.
    _prepared: dict[tuple[str, str], tuple[object, Prepared]]

    def __post_init__(self) -> None:
        bare = [name for name in self._LARGEST if own_unit(getattr(self, name), name) is None]
        super().__post_init__()
        self._set("_prepared", {})
        for name in filter(self._looks_like_millimetres, bare):
            size = self._first(name)
            warn(
                f"{name} is {size:g} m, which looks like millimetres: bare sizes are in metres, so "
                f"{size:g} mm is {size / 1e3:g}"
            )
            break

    def _first(self, name: str) -> float:
        """A field's first number. A wrong unit is wrong throughout, so it stands for them all."""
        values = getattr(self, name)
        return values if isinstance(values, float) else next(values.flat, nan)

    def _looks_like_millimetres(self, name: str) -> bool:
        return self._LARGEST[name] < self._first(name) <= _MOST_MILLIMETRES

    def _bulk(self) -> Any:
        """An area or a volume in proportion to the mass, by which a scan finds the lightest."""
        raise NotImplementedError
