"""A function on a grid of named axes, and the tiles in which it is evaluated."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._base.errors import InputError
from .._base.numbers import Array, numbers
from .._base.pickling import pickled
from .._base.units import is_quantity
from .._kernel.stop import Stop

Tile: TypeAlias = tuple[slice, ...]
#: Each quantity on a tile, with a length of 1 along any axis that it does not depend on.
Results: TypeAlias = dict[str, NDArray[Any]]
#: The value of every axis and every quantity at one point.
Design: TypeAlias = dict[str, float | Stop]

_INDEX = re.compile(r"at index \(?(\d+(?:, \d+)*)\)?")


def is_stop(name: str) -> bool:
    """Whether this quantity holds the codes of `Stop`."""
    return name == "stop" or name.endswith("_stop")


def number_or_stop(value: np.number[Any]) -> float | Stop:
    """One value of an axis or a result. Only stops are kept as integers."""
    return Stop(int(value)) if isinstance(value, np.integer) else float(value)


def with_unit(value: float | Stop, name: str, units: Mapping[str, str]) -> str:
    return value.name if isinstance(value, Stop) else f"{value:.6g} {units.get(name, '')}".rstrip()


def check_name(name: object, what: str) -> None:
    """Names become keywords, columns and folders."""
    if not (isinstance(name, str) and name.isidentifier() and name[0] != "_"):
        raise InputError(f"{what} is named {name!r:.80}, but needs a name such as inner_radius")


@pickled
@dataclass(frozen=True)
class Grid:
    function: Callable[..., Mapping[str, Any]]
    #: What the function is given slices of: arrays or pint quantities.
    axes: Mapping[str, Any]
    units: Mapping[str, str]
    tile_points: int

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(values) for values in self.axes.values())

    def coordinates(self, name: str) -> Array:
        values = self.axes[name]
        return np.asarray(values.magnitude if is_quantity(values) else values)

    def axis_at(self, name: str, value: float) -> Any:
        """An axis of this one value, as the function takes it."""
        values, bare = self.axes[name], np.array([value], np.float64)
        return type(values)(bare, values.units) if is_quantity(values) else bare

    def heading(self, name: str) -> str:
        return f"{name} [{self.units[name]}]" if self.units.get(name) else name

    @property
    def tile_shape(self) -> tuple[int, ...]:
        """Whole rows of the last axes, so that tiles follow each other in the grid's own order."""
        room, sizes = self.tile_points, []
        for length in reversed(self.shape):
            sizes.append(max(1, min(length, room)))
            room //= length
        return tuple(reversed(sizes))

    def tiles(self) -> Iterator[Tile]:
        pairs = list(zip(self.shape, self.tile_shape, strict=True))
        counts = [-(-length // size) for length, size in pairs]
        for number in range(prod(counts)):
            places = map(int, np.unravel_index(number, counts))
            yield tuple(
                slice(place * size, min((place + 1) * size, length))
                for place, (length, size) in zip(places, pairs, strict=True)
            )

    def spread(self, values: Any, axis: int, tile: Tile) -> Any:
        """The tile's part of one axis, shaped to broadcast against the others."""
        return values[tile[axis]].reshape([-1 if i == axis else 1 for i in range(len(tile))])

    def columns(self, tile: Tile, results: Results) -> Results:
        """The tile's axes and then its results, which all broadcast together."""
        axes = enumerate(self.axes)
        return {name: self.spread(self.coordinates(name), i, tile) for i, name in axes} | results

    def design(self, tile: Tile, index: tuple[int, ...]) -> dict[str, float]:
        """The axes' values at an index of the tile."""
        places = zip(self.axes, tile, index, strict=True)
        return {name: float(self.coordinates(name)[span.start + i]) for name, span, i in places}

    def evaluate(self, tile: Tile) -> Results:
        arguments = {
            name: self.spread(values, axis, tile)
            for axis, (name, values) in enumerate(self.axes.items())
        }
        try:
            results = self.function(**arguments)
        except InputError as error:
            raise InputError(_INDEX.sub(lambda at: self._place(at, tile), str(error))) from None
        if not isinstance(results, Mapping) or not results:
            raise InputError(
                f"the scan's function returned {results!r:.80}, but must return a dict of arrays"
            )
        return {name: self._checked(name, values, tile) for name, values in results.items()}

    def _place(self, at: re.Match[str], tile: Tile) -> str:
        """An index within a tile means nothing to the user: name the design."""
        index, shape = tuple(map(int, at[1].split(","))), shape_of(tile)
        if len(index) != len(shape) or any(np.greater_equal(index, shape)):
            return at[0]
        values = self.design(tile, index).items()
        named = (f"{name} = {with_unit(x, name, self.units)}" for name, x in values)
        return f"for the design ({', '.join(named)})"

    def _checked(self, name: str, values: Any, tile: Tile) -> NDArray[Any]:
        check_name(name, "a scan's result")
        if name in self.axes:
            raise InputError(f"{name} names both an axis and a result of the scan")
        if is_stop(name):
            array = np.asarray(values)
            if array.dtype.kind not in "iu" or array.min() < 0 or array.max() > max(Stop):
                raise InputError(f"a result named {name} must be the stop of a life")
            array = array.astype(np.int8, copy=False)
        elif getattr(values, "dtype", type(values)) == np.dtype(bool):
            array = np.asarray(values, dtype=np.float64)
        else:
            array = np.asarray(numbers(values, self.units.get(name, ""), name))
        shape = shape_of(tile)
        if array.ndim == 0:
            return array.reshape([1] * len(shape))
        if array.ndim != len(shape) or any(
            ours not in (1, theirs) for ours, theirs in zip(array.shape, shape, strict=True)
        ):
            raise InputError(f"{name} has the shape {array.shape}, but its axes have {shape}")
        return array


def shape_of(tile: Tile) -> tuple[int, ...]:
    return tuple(span.stop - span.start for span in tile)
